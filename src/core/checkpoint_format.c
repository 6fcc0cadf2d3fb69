#include "core/checkpoint_format.h"

#include <string.h>

#include "base/error.h"

enum { FORMAT = 2, ARRAY_WORDS = 8 };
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

static uint64_t word_at(const void *bytes, int64_t index) {
    uint64_t word = 0;
    for (int b = 0; b < WABC_WORD; b++)
        word |= (uint64_t)((const unsigned char *)bytes)[index * WABC_WORD + b] << 8 * b;
    return word;
}

int64_t wabc_checkpoint_length(const wabc_heading *heading, const wabc_catalogue *catalogue) {
    int64_t length = HEADER_WORDS + 1 + WABC_WATCH_WORDS;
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

void wabc_checkpoint_encode(const wabc_heading *heading, const wabc_catalogue *catalogue,
                            uint64_t words[], unsigned char *bytes) {
    const int64_t length = wabc_checkpoint_length(heading, catalogue);
    words[MAGIC] = word_at(magic, 0);
    words[VERSION] = FORMAT;
    words[LENGTH] = (uint64_t)length;
    words[STEPS_RUN] = (uint64_t)heading->steps_run;
    words[LEVELS_FILLED] = (uint64_t)heading->levels_filled;
    words[ARRAY_COUNT] = (uint64_t)catalogue->array_count;
    memcpy(words + PRINTS, heading->prints, sizeof heading->prints);
    uint64_t *next = words + HEADER_WORDS;
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        next = put_list(next, heading->restart.count[side], heading->restart.choices[side]);
    next = put_list(next, WABC_WATCH_WORDS, &heading->watch);
    for (int64_t n = 0; n < catalogue->array_count; n++, next += ARRAY_WORDS) {
        const wabc_state_array *a = &catalogue->arrays[n];
        const int64_t entry[ARRAY_WORDS] = {a->side,     a->key,      a->first[0], a->first[1],
                                            a->first[2], a->count[0], a->count[1], a->count[2]};
        memcpy(next, entry, sizeof entry);
    }
    uint64_t checksum = 0;
    for (int64_t n = 0; n < length; n++) {
        const uint64_t word = n + 1 < length ? words[n] : checksum;
        checksum = wabc_hash_step(checksum, word);
        for (int b = 0; b < WABC_WORD; b++)
            bytes[n * WABC_WORD + b] = (unsigned char)(word >> 8 * b);
    }
}

static bool has_magic(const void *bytes, size_t size) {
    return size == 0 || memcmp(bytes, magic, size < WABC_WORD ? size : WABC_WORD) == 0;
}

static bool is_known_format(uint64_t version) {
    return version >= 1 && version <= FORMAT;
}

size_t wabc_checkpoint_extent(const void *opening, size_t size) {
    if (size < WABC_CHECKPOINT_OPENING || !has_magic(opening, size) ||
        !is_known_format(word_at(opening, VERSION)))
        return size;
    const uint64_t length = word_at(opening, LENGTH);
    return length > SIZE_MAX / WABC_WORD
               ? SIZE_MAX
               : (length > HEADER_WORDS ? length : HEADER_WORDS + 1) * WABC_WORD;
}

static wabc_status fail_as_corrupted(void) {
    return WABC_FAIL(WABC_BAD_CHECKPOINT,
                     "the checkpoint is corrupted: its checksum or header is wrong");
}

static wabc_status check_whole(const void *bytes, size_t size) {
    if (!has_magic(bytes, size))
        return WABC_FAIL(WABC_BAD_CHECKPOINT, "this is not a checkpoint");
    if (size / WABC_WORD > VERSION && !is_known_format(word_at(bytes, VERSION)))
        return WABC_FAIL(WABC_BAD_CHECKPOINT,
                         "the checkpoint has format version %llu, and this release reads up to %d",
                         (unsigned long long)word_at(bytes, VERSION), FORMAT);
    if (size / WABC_WORD <= HEADER_WORDS || size / WABC_WORD < word_at(bytes, LENGTH))
        return WABC_FAIL(WABC_BAD_CHECKPOINT, "the checkpoint is truncated after %zu bytes", size);
    const int64_t length = (int64_t)word_at(bytes, LENGTH);
    uint64_t checksum = 0;
    for (int64_t n = 0; n + 1 < length; n++)
        checksum = wabc_hash_step(checksum, word_at(bytes, n));
    if (length <= HEADER_WORDS || checksum != word_at(bytes, length - 1) ||
        (word_at(bytes, STEPS_RUN) | word_at(bytes, LEVELS_FILLED)) >> 60)
        return fail_as_corrupted();
    return WABC_OK;
}

/* Moves *at past a list. Returns its length, or -1 if it is too long. */
static int take_list(const void *bytes, int64_t *at, int most, void *values) {
    const uint64_t count = word_at(bytes, *at);
    if (count > (uint64_t)most || (uint64_t)*at + count + 1 >= word_at(bytes, LENGTH))
        return -1;
    for (int64_t n = 0; n < (int64_t)count; n++)
        memcpy((char *)values + n * WABC_WORD, &(uint64_t){word_at(bytes, *at + 1 + n)}, WABC_WORD);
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
    return take_list(bytes, at, WABC_WATCH_WORDS, &heading->watch) == WABC_WATCH_WORDS;
}

wabc_status wabc_checkpoint_decode(const void *bytes, size_t size, wabc_stored *stored) {
    WABC_TRY(check_whole(bytes, size));
    *stored = (wabc_stored){.bytes = bytes, .arrays_start = HEADER_WORDS};
    wabc_heading *heading = &stored->heading;
    heading->restart.size = sizeof heading->restart;
    heading->restart.format = (int)word_at(bytes, VERSION);
    heading->steps_run = (int64_t)word_at(bytes, STEPS_RUN);
    heading->levels_filled = (int64_t)word_at(bytes, LEVELS_FILLED);
    for (int print = 0; print < WABC_PRINT_COUNT; print++)
        heading->prints[print] = word_at(bytes, PRINTS + print);
    const int64_t end = (int64_t)word_at(bytes, LENGTH) - 1;
    if (!take_lists(bytes, &stored->arrays_start, heading) ||
        word_at(bytes, ARRAY_COUNT) > (uint64_t)(end - stored->arrays_start) / ARRAY_WORDS)
        return fail_as_corrupted();
    stored->array_count = (int64_t)word_at(bytes, ARRAY_COUNT);
    stored->values_start = stored->arrays_start + ARRAY_WORDS * stored->array_count;
    stored->value_count = end - stored->values_start;
    return WABC_OK;
}

wabc_state_array wabc_stored_array(const wabc_stored *stored, int64_t n) {
    int64_t entry[ARRAY_WORDS];
    for (int w = 0; w < ARRAY_WORDS; w++)
        entry[w] = (int64_t)word_at(stored->bytes, stored->arrays_start + n * ARRAY_WORDS + w);
    return (wabc_state_array){entry[0], entry[1], .first = {entry[2], entry[3], entry[4]},
                              .count = {entry[5], entry[6], entry[7]}};
}

uint64_t wabc_stored_value(const wabc_stored *stored, int64_t n) {
    return word_at(stored->bytes, stored->values_start + n);
}
