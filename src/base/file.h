/* Whole files. */
#ifndef WABC_BASE_FILE_H
#define WABC_BASE_FILE_H

#include <sys/stat.h>

#include <waveabc/plugin.h>

enum { WABC_PATH_SIZE = 4096 };

/* A new file beside `path`, which gets that name only once it is whole and on the disk. A symbolic
 * link is written through, and a file that is replaced passes on its mode and group. */
typedef struct {
    const char *path;
    int file;
    bool replaces;
    struct stat old;
    char name[WABC_PATH_SIZE], target[WABC_PATH_SIZE];
} wabc_draft;

/* It first removes the drafts that killed processes have left beside the path. */
wabc_status wabc_draft_open(const char *path, wabc_draft *draft);

/* Gives it its size, for other processes to write their parts. */
wabc_status wabc_draft_share(const wabc_draft *draft, int64_t size);

wabc_status wabc_draft_write(const wabc_draft *draft, int64_t offset, const void *bytes,
                             size_t size);

/* Gives it its name, or after a failure `so_far` removes it and returns that. */
wabc_status wabc_draft_finish(wabc_draft *draft, wabc_status so_far);

/* All of that in one. */
wabc_status wabc_file_replace(const char *path, const void *bytes, size_t size);

/* Of a regular file that this process may use; otherwise -1. */
int64_t wabc_file_size(const char *path, bool to_write);

/* Reads the first `most` bytes, or all if there are fewer. The caller frees *bytes, even after a
 * failure. */
wabc_status wabc_file_read(const char *path, size_t most, void **bytes, size_t *size);

#endif
