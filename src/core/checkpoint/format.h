/* The words of a checkpoint, which docs/restart.md describes. Each is 64 bits, little-endian. */
#ifndef WABC_CORE_CHECKPOINT_FORMAT_H
#define WABC_CORE_CHECKPOINT_FORMAT_H

#include "core/attach/fingerprint.h"
#include "core/checkpoint/catalogue.h"
#include "core/checkpoint/signature.h"

enum { WABC_WORD = 8, WABC_CHECKPOINT_OPENING = 6 * WABC_WORD };

/* Flags are 0 or 1. */
typedef struct {
    double dt, is_transposed, lacked_tape;
} wabc_course;

/* All but the arrays. What an earlier format lacks is 0. */
typedef struct {
    int64_t steps_run, levels_filled;
    uint64_t prints[WABC_PRINT_COUNT]; /* those of the sides only in formats 1 and 2 */
    wabc_restart restart;
    wabc_watch watch;
    wabc_course course;
    wabc_signature signatures[WABC_TOPICS];
    const wabc_options *options;      /* of each side, to be written as specs */
    double durations[WABC_MAX_SIDES]; /* only in format 2: the option as given, or 0 */
} wabc_heading;

/* In words. The values are the last ones but the checksum. */
int64_t wabc_checkpoint_length(const wabc_heading *heading, const wabc_catalogue *catalogue);

/* Between this machine's words and the format's bytes. The two may be the same memory. */
void wabc_words_encode(int64_t count, const uint64_t words[], void *bytes);
uint64_t wabc_word_at(const void *bytes, int64_t index);

/* Carries the checksum over that many words. It starts at 0. */
uint64_t wabc_checksum_add(uint64_t checksum, int64_t count, const void *bytes);

/* Sets the words that come before the values. */
void wabc_checkpoint_write_front(const wabc_heading *heading, const wabc_catalogue *catalogue,
                                 uint64_t words[]);

/* Writes a checkpoint whose values are in their places in `words`. `bytes` may be `words`. */
void wabc_checkpoint_encode(const wabc_heading *heading, const wabc_catalogue *catalogue,
                            uint64_t words[], unsigned char *bytes);

/* The bytes worth reading of a file that starts with `size` bytes, up to WABC_CHECKPOINT_OPENING.
 */
size_t wabc_checkpoint_extent(const void *opening, size_t size);

/* Refuses a file of `size` bytes that cannot be a whole checkpoint. Otherwise it gives the length,
 * and how many of those words hold all that comes before the values. */
wabc_status wabc_checkpoint_check_opening(const void *opening, size_t size, int64_t *length,
                                          int64_t *front);

/* A checkpoint of any format. */
typedef struct {
    wabc_heading heading;
    const void *bytes;
    const char *specs[WABC_MAX_SIDES][2]; /* of each boundary and its lining; empty for none */
    int64_t array_count, arrays_start, values_start, value_count;
} wabc_stored;

/* The first takes a whole one. The second takes the front of one whose opening has been checked. */
wabc_status wabc_checkpoint_decode(const void *bytes, size_t size, wabc_stored *stored);
wabc_status wabc_checkpoint_decode_front(const void *bytes, bool checksum_is_right,
                                         wabc_stored *stored);

/* Array n; its `start` is left 0. */
wabc_state_array wabc_stored_array(const wabc_stored *stored, int64_t n);

#endif
