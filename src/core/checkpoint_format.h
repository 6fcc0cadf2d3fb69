/* The words of a checkpoint, which docs/restart.md describes. Each is 64 bits, little-endian. */
#ifndef WABC_CORE_CHECKPOINT_FORMAT_H
#define WABC_CORE_CHECKPOINT_FORMAT_H

#include "core/catalogue.h"
#include "core/fingerprint.h"

enum { WABC_WORD = 8, WABC_CHECKPOINT_OPENING = 3 * WABC_WORD };

/* All but the arrays. */
typedef struct {
    int64_t steps_run, levels_filled;
    uint64_t prints[WABC_PRINT_COUNT];
    wabc_restart restart;
    wabc_watch watch;
} wabc_heading;

/* In words. The values are the last ones but the checksum. */
int64_t wabc_checkpoint_length(const wabc_heading *heading, const wabc_catalogue *catalogue);

/* Writes a checkpoint whose values are in their places in `words`, and whose other words are set
 * here. `bytes` may be `words`. */
void wabc_checkpoint_encode(const wabc_heading *heading, const wabc_catalogue *catalogue,
                            uint64_t words[], unsigned char *bytes);

/* The bytes worth reading of a file that starts with `size` bytes, up to WABC_CHECKPOINT_OPENING.
 */
size_t wabc_checkpoint_extent(const void *opening, size_t size);

/* A checkpoint of any format, found whole. */
typedef struct {
    wabc_heading heading;
    const void *bytes;
    int64_t array_count, arrays_start, values_start, value_count;
} wabc_stored;

wabc_status wabc_checkpoint_decode(const void *bytes, size_t size, wabc_stored *stored);

/* Array n; its `start` is left 0. */
wabc_state_array wabc_stored_array(const wabc_stored *stored, int64_t n);
uint64_t wabc_stored_value(const wabc_stored *stored, int64_t n);

#endif
