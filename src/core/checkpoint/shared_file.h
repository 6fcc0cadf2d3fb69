/* Checkpoint files of which each rank moves only its own share. All calls are collective. */
#ifndef WABC_CORE_CHECKPOINT_SHARED_FILE_H
#define WABC_CORE_CHECKPOINT_SHARED_FILE_H

#include "core/checkpoint/format.h"

/* If the ranks cannot all reach one file by the path, these two do nothing and leave *is_shared
 * false. */
wabc_status wabc_shared_save(const wabc_link *link, const wabc_heading *heading,
                             const wabc_catalogue *catalogue, const void *state, const char *path,
                             bool *is_shared);

typedef struct {
    const wabc_link *link;
    bool is_open;
    void *front;
} wabc_shared_file;

/* It checks the whole file. It must be closed even if this fails. */
wabc_status wabc_shared_open(const wabc_link *link, const char *path, wabc_shared_file *file,
                             wabc_stored *stored, bool *is_shared);

/* For a catalogue whose arrays have the file's starts and counts. */
wabc_status wabc_shared_read(const wabc_shared_file *file, const wabc_stored *stored,
                             const wabc_catalogue *catalogue, uint64_t share[]);

/* Returns the failure `so_far`, or its own. */
wabc_status wabc_shared_close(wabc_shared_file *file, wabc_status so_far);

#endif
