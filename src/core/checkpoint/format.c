#include "core/checkpoint/format.h"

#include <string.h>

#include "base/error.h"
#include "core/attach/fingerprint.h"
#include "core/spec/spec.h"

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

/* The last list of format 2 is this much of the watch. The step and the durations may follow. */
enum { WATCH_OF_FORMAT_2 = 161, REST_OF_FORMAT_2 = 1 + WABC_MAX_SIDES };

enum {
    COURSE_WORDS = sizeof(wabc_course) / WABC_WORD,
    SIGNATURE_WORDS = WABC_TOPICS * sizeof(wabc_signature) / WABC_WORD,
    MOST_SPEC_WORDS = 1 << 13,
    LISTS = WABC_MAX_SIDES + 4,
    FIXED_WORDS = HEADER_WORDS + LISTS + WABC_WATCH_WORDS + COURSE_WORDS + SIGNATURE_WORDS
};

/* Each side's boundary and then its lining, with a 0 after each. Returns the words that they fill.
 */
static int write_specs(const wabc_options options[], wabc_text text) {
    for (const wabc_options *own = options; own < options + WABC_MAX_SIDES; own++) {
        wabc_spec_write(own->type, own->values, &text);
        text.length++;
        wabc_spec_write(own->lining_type, own->lining_values, &text);
        text.length++;
    }
    return (int)((text.length + WABC_WORD - 1) / WABC_WORD);
}

int64_t wabc_checkpoint_length(const wabc_heading *heading, const wabc_catalogue *catalogue) {
    int64_t length = FIXED_WORDS + write_specs(heading->options, (wabc_text){0});
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        length += heading->restart.count[side];
    return length + ARRAY_WORDS * catalogue->array_count + catalogue->value_count + 1;
}

/* A list is its length and then its words. Returns what follows it. */
static uint64_t *put_list(uint64_t *next, int count, const void *values) {
    *next = (uint64_t)count;
    memcpy(next + 1, values, (size_t)count * WABC_WORD);
    return next + 1 + count;
}

static uint64_t *put_specs(uint64_t *next, const wabc_options options[]) {
    const int count = write_specs(options, (wabc_text){0});
    *next++ = (uint64_t)count;
    memset(next, 0, (size_t)count * WABC_WORD);
    write_specs(options, (wabc_text){(char *)next, (size_t)count * WABC_WORD, 0});
    for (int n = 0; n < count; n++) /* so that the bytes keep their order on any machine */
        next[n] = wabc_word_at(next, n);
    return next + count;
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
    next = put_list(next, WABC_WATCH_WORDS, &heading->watch);
    next = put_list(next, COURSE_WORDS, &heading->course);
    next = put_list(next, SIGNATURE_WORDS, heading->signatures);
    next = put_specs(next, heading->options);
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
    const int64_t most = FIXED_WORDS + WABC_MAX_SIDES * WABC_MAX_CHOICES + MOST_SPEC_WORDS +
                         ARRAY_WORDS * (int64_t)wabc_word_at(opening, ARRAY_COUNT);
    *front = most < *length ? most : *length;
    return WABC_OK;
}

/* Moves *at past a list, and copies it unless `values` is NULL. Returns its length, or -1 if it is
 * too long. */
static int take_list(const void *bytes, int64_t *at, int most, void *values) {
    const uint64_t count = wabc_word_at(bytes, *at);
    if (count > (uint64_t)most || (uint64_t)*at + count + 1 >= wabc_word_at(bytes, LENGTH))
        return -1;
    for (int64_t n = 0; values && n < (int64_t)count; n++)
        memcpy((char *)values + n * WABC_WORD, &(uint64_t){wabc_word_at(bytes, *at + 1 + n)},
               WABC_WORD);
    *at += 1 + (int64_t)count;
    return (int)count;
}

static bool take_specs(int64_t *at, wabc_stored *stored) {
    const char *next = (const char *)stored->bytes + (*at + 1) * WABC_WORD;
    if (take_list(stored->bytes, at, MOST_SPEC_WORDS, NULL) < 0)
        return false;
    const char *const end = (const char *)stored->bytes + *at * WABC_WORD;
    for (int n = 0; n < 2 * WABC_MAX_SIDES; n++) {
        stored->specs[n / 2][n % 2] = next;
        next = memchr(next, 0, (size_t)(end - next));
        if (!next++)
            return false;
    }
    return true;
}

static bool take_end_of_format_2(const void *bytes, int64_t *at, wabc_heading *heading) {
    double last[WATCH_OF_FORMAT_2 + REST_OF_FORMAT_2] = {0};
    const int count = take_list(bytes, at, WATCH_OF_FORMAT_2 + REST_OF_FORMAT_2, last);
    memcpy(&heading->watch, last, WATCH_OF_FORMAT_2 * sizeof *last);
    heading->course.dt = last[WATCH_OF_FORMAT_2];
    memcpy(heading->durations, last + WATCH_OF_FORMAT_2 + 1, sizeof heading->durations);
    return count == WATCH_OF_FORMAT_2 || count == WATCH_OF_FORMAT_2 + REST_OF_FORMAT_2;
}

/* Format 1 has no lists. Its run is past its start, of which nothing is known. */
static bool take_lists(int64_t *at, wabc_stored *stored) {
    const void *bytes = stored->bytes;
    wabc_heading *heading = &stored->heading;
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
    if (restart->format == 2)
        return take_end_of_format_2(bytes, at, heading);
    return take_list(bytes, at, WABC_WATCH_WORDS, &heading->watch) >= 0 &&
           take_list(bytes, at, COURSE_WORDS, &heading->course) >= 0 &&
           take_list(bytes, at, SIGNATURE_WORDS, heading->signatures) >= 0 &&
           take_specs(at, stored);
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
    if (!take_lists(&stored->arrays_start, stored) ||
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
