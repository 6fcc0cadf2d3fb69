#include "core/checkpoint_format.h"

#include <string.h>

#include "base/error.h"

enum { ARRAY_WORDS = 8 };
enum {
    MAGIC,
    VERSION,
    LENGTH,
    STEPS_RUN,
    LEVELS_FILLED,
    ARRAY_COUNT,
    PRINTS,
    HEADER_WORDS = PRINTS + WABC_PRINT_COUNT
};
static const char magic[WABC_WORD + 1] = "WAVEABC\n";

uint64_t wabc_word_at(const void *bytes, int64_t index) {
    uint64_t word = 0;
    for (int b = 0; b < WABC_WORD; b++)
        word |= (uint64_t)((const unsigned char *)bytes)[index * WABC_WORD + b] << 8 * b;
    return word;
}

void wabc_words_encode(int64_t count, const uint64_t words[], void *bytes) {
    for (int64_t n = 0; n < count; n++) {
        const uint64_t word = words[n];
        for (int b = 0; b < WABC_WORD; b++)
            ((unsigned char *)bytes)[n * WABC_WORD + b] = (unsigned char)(word >> 8 * b);
    }
}

uint64_t wabc_checksum_add(uint64_t checksum, int64_t count, const void *bytes) {
    for (int64_t n = 0; n < count; n++)
        checksum = wabc_hash_step(checksum, wabc_word_at(bytes, n));
    return checksum;
}

/* The last list. It may end after the watch. */
typedef struct {
    wabc_watch watch;
    wabc_leeway leeway;
} last_list;

enum { LAST_WORDS = sizeof(last_list) / WABC_WORD };

int64_t wabc_checkpoint_length(const wabc_heading *heading, const wabc_catalogue *catalogue) {
    int64_t length = HEADER_WORDS + 1 + LAST_WORDS;
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        length += 1 + heading->restart.count[side];
    return length + ARRAY_WORDS * catalogue->array_count + catalogue->value_count + 1;
}

/* A list is its length and then its doubles. Returns what follows it. */
static uint64_t *put_list(uint64_t *next, int count, const void *values) {
    *next = (uint64_t)count;
    memcpy(next + 1, values, (size_t)count * WABC_WORD);
    return next + 1 + count;
}

void wabc_checkpoint_write_front(const wabc_heading *heading, const wabc_catalogue *catalogue,
                                 uint64_t words[]) {
    const int64_t length = wabc_checkpoint_length(heading, catalogue);
    words[MAGIC] = wabc_word_at(magic, 0);
    words[VERSION] = WABC_CHECKPOINT_FORMAT;
    words[LENGTH] = (uint64_t)length;
    words[STEPS_RUN] = (uint64_t)heading->steps_run;
    words[LEVELS_FILLED] = (uint64_t)heading->levels_filled;
    words[ARRAY_COUNT] = (uint64_t)catalogue->array_count;
    memcpy(words + PRINTS, heading->prints, sizeof heading->prints);
    uint64_t *next = words + HEADER_WORDS;
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        next = put_list(next, heading->restart.count[side], heading->restart.choices[side]);
    next = put_list(next, LAST_WORDS, &(last_list){heading->watch, heading->leeway});
    for (int64_t n = 0; n < catalogue->array_count; n++, next += ARRAY_WORDS) {
        const wabc_state_array *a = &catalogue->arrays[n];
        const int64_t entry[ARRAY_WORDS] = {a->side,     a->key,      a->first[0], a->first[1],
                                            a->first[2], a->count[0], a->count[1], a->count[2]};
        memcpy(next, entry, sizeof entry);
    }
}

void wabc_checkpoint_encode(const wabc_heading *heading, const wabc_catalogue *catalogue,
                            uint64_t words[], unsigned char *bytes) {
    const int64_t last = wabc_checkpoint_length(heading, catalogue) - 1;
    wabc_checkpoint_write_front(heading, catalogue, words);
    wabc_words_encode(last, words, bytes);
    wabc_words_encode(1, &(uint64_t){wabc_checksum_add(0, last, bytes)}, bytes + last * WABC_WORD);
}

static bool has_magic(const void *bytes, size_t size) {
    return size == 0 || memcmp(bytes, magic, size < WABC_WORD ? size : WABC_WORD) == 0;
}

static bool is_known_format(uint64_t version) {
    return version >= 1 && version <= WABC_CHECKPOINT_FORMAT;
}

size_t wabc_checkpoint_extent(const void *opening, size_t size) {
    if (size < WABC_CHECKPOINT_OPENING || !has_magic(opening, size) ||
        !is_known_format(wabc_word_at(opening, VERSION)))
        return size;
    const uint64_t length = wabc_word_at(opening, LENGTH);
    return length > SIZE_MAX / WABC_WORD
               ? SIZE_MAX
               : (length > HEADER_WORDS ? length : HEADER_WORDS + 1) * WABC_WORD;
}

static wabc_status fail_as_corrupted(void) {
    return WABC_FAIL(WABC_BAD_CHECKPOINT,
                     "the checkpoint is corrupted: its checksum or header is wrong");
}

wabc_status wabc_checkpoint_check_opening(const void *opening, size_t size, int64_t *length,
                                          int64_t *front) {
    if (!has_magic(opening, size))
        return WABC_FAIL(WABC_BAD_CHECKPOINT, "this is not a checkpoint");
    if (size / WABC_WORD > VERSION && !is_known_format(wabc_word_at(opening, VERSION)))
        return WABC_FAIL(WABC_BAD_CHECKPOINT,
                         "the checkpoint has format version %llu, and this release reads up to %d",
                         (unsigned long long)wabc_word_at(opening, VERSION),
                         WABC_CHECKPOINT_FORMAT);
    if (size / WABC_WORD <= HEADER_WORDS || size / WABC_WORD < wabc_word_at(opening, LENGTH))
        return WABC_FAIL(WABC_BAD_CHECKPOINT, "the checkpoint is truncated after %zu bytes", size);
    *length = (int64_t)wabc_word_at(opening, LENGTH);
    if (*length <= HEADER_WORDS ||
        wabc_word_at(opening, ARRAY_COUNT) > (uint64_t)*length / ARRAY_WORDS)
        return fail_as_corrupted();
    const int64_t most = HEADER_WORDS + WABC_MAX_SIDES * (1 + WABC_MAX_CHOICES) + 1 + LAST_WORDS +
                         ARRAY_WORDS * (int64_t)wabc_word_at(opening, ARRAY_COUNT);
    *front = most < *length ? most : *length;
    return WABC_OK;
}

/* Moves *at past a list. Returns its length, or -1 if it is too long. */
static int take_list(const void *bytes, int64_t *at, int most, void *values) {
    const uint64_t count = wabc_word_at(bytes, *at);
    if (count > (uint64_t)most || (uint64_t)*at + count + 1 >= wabc_word_at(bytes, LENGTH))
        return -1;
    for (int64_t n = 0; n < (int64_t)count; n++)
        memcpy((char *)values + n * WABC_WORD, &(uint64_t){wabc_word_at(bytes, *at + 1 + n)},
               WABC_WORD);
    *at += 1 + (int64_t)count;
    return (int)count;
}

/* Format 1 has no lists. Its run is past its start, of which nothing is known. */
static bool take_lists(const void *bytes, int64_t *at, wabc_heading *heading) {
    wabc_restart *restart = &heading->restart;
    if (restart->format == 1) {
        heading->watch.calls = 1;
        return true;
    }
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        restart->count[side] = take_list(bytes, at, WABC_MAX_CHOICES, restart->choices[side]);
        if (restart->count[side] < 0)
            return false;
    }
    last_list last = {0};
    const int count = take_list(bytes, at, LAST_WORDS, &last);
    heading->watch = last.watch;
    heading->leeway = last.leeway;
    return count == WABC_WATCH_WORDS || count == LAST_WORDS;
}

wabc_status wabc_checkpoint_decode_front(const void *bytes, bool checksum_is_right,
                                         wabc_stored *stored) {
    if (!checksum_is_right ||
        (wabc_word_at(bytes, STEPS_RUN) | wabc_word_at(bytes, LEVELS_FILLED)) >> 60)
        return fail_as_corrupted();
    *stored = (wabc_stored){.bytes = bytes, .arrays_start = HEADER_WORDS};
    wabc_heading *heading = &stored->heading;
    heading->restart.size = sizeof heading->restart;
    heading->restart.format = (int)wabc_word_at(bytes, VERSION);
    heading->steps_run = (int64_t)wabc_word_at(bytes, STEPS_RUN);
    heading->levels_filled = (int64_t)wabc_word_at(bytes, LEVELS_FILLED);
    for (int print = 0; print < WABC_PRINT_COUNT; print++)
        heading->prints[print] = wabc_word_at(bytes, PRINTS + print);
    const int64_t end = (int64_t)wabc_word_at(bytes, LENGTH) - 1;
    if (!take_lists(bytes, &stored->arrays_start, heading) ||
        wabc_word_at(bytes, ARRAY_COUNT) > (uint64_t)(end - stored->arrays_start) / ARRAY_WORDS)
        return fail_as_corrupted();
    stored->array_count = (int64_t)wabc_word_at(bytes, ARRAY_COUNT);
    stored->values_start = stored->arrays_start + ARRAY_WORDS * stored->array_count;
    stored->value_count = end - stored->values_start;
    return WABC_OK;
}

wabc_status wabc_checkpoint_decode(const void *bytes, size_t size, wabc_stored *stored) {
    int64_t length = 0, front = 0;
    WABC_TRY(wabc_checkpoint_check_opening(bytes, size, &length, &front));
    return wabc_checkpoint_decode_front(
        bytes, wabc_checksum_add(0, length - 1, bytes) == wabc_word_at(bytes, length - 1), stored);
}

wabc_state_array wabc_stored_array(const wabc_stored *stored, int64_t n) {
    int64_t entry[ARRAY_WORDS];
    for (int w = 0; w < ARRAY_WORDS; w++)
        entry[w] = (int64_t)wabc_word_at(stored->bytes, stored->arrays_start + n * ARRAY_WORDS + w);
    return (wabc_state_array){entry[0], entry[1], .first = {entry[2], entry[3], entry[4]},
                              .count = {entry[5], entry[6], entry[7]}};
}
