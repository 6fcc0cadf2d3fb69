/* The checkpoint format, which docs/restart.md describes. It is all 64-bit little-endian words. */
#include <string.h>

#include "core/catalogue.h"
#include "core/error.h"
#include "core/file.h"
#include "core/fingerprint.h"

enum { FORMAT = 1, WORD = 8, ARRAY_WORDS = 8 };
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
static const char magic[WORD + 1] = "WAVEABC\n";

/* A checkpoint in this machine's byte order. */
typedef struct {
    wabc_catalogue catalogue;
    int64_t length;
    uint64_t *words;
} image;

static uint64_t word_at(const void *bytes, int64_t index) {
    uint64_t word = 0;
    for (int b = 0; b < WORD; b++)
        word |= (uint64_t)((const unsigned char *)bytes)[index * WORD + b] << 8 * b;
    return word;
}

/* `bytes` may be the image's own words. */
static void encode(const image *self, unsigned char *bytes) {
    uint64_t checksum = 0;
    for (int64_t n = 0; n < self->length; n++) {
        const uint64_t word = n + 1 < self->length ? self->words[n] : checksum;
        checksum = wabc_hash_step(checksum, word);
        for (int b = 0; b < WORD; b++)
            bytes[n * WORD + b] = (unsigned char)(word >> 8 * b);
    }
}

static int64_t values_start(const image *self) {
    return HEADER_WORDS + ARRAY_WORDS * self->catalogue.array_count;
}

static void release(image *self) {
    wabc_catalogue_release(&self->catalogue);
    wabc_free(self->words);
}

static wabc_status check_call(const wabc_scheme *scheme, bool has_state, bool has_target,
                              const char *caller) {
    WABC_TRY(wabc_scheme_require_visible_state(scheme, caller));
    if (scheme->arrangement.state_size > 0 && !has_state)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "%s: state is NULL, but the host keeps %lld values of it", caller,
                         (long long)scheme->arrangement.state_size);
    return has_target
               ? WABC_OK
               : WABC_FAIL(WABC_BAD_ARGUMENT, "%s: the size, buffer or path is NULL", caller);
}

static wabc_status measure(wabc_scheme *scheme, bool has_state, bool has_target, const char *caller,
                           image *self) {
    WABC_TRY(wabc_link_agree(scheme->running ? NULL : scheme->site.link,
                             check_call(scheme, has_state, has_target, caller)));
    WABC_TRY(wabc_catalogue_create(scheme, &self->catalogue));
    self->length = values_start(self) + self->catalogue.value_count + 1;
    return WABC_OK;
}

/* Writes all but the values and the checksum. */
static wabc_status describe(wabc_scheme *scheme, bool has_state, bool has_target,
                            const char *caller, image *self) {
    WABC_TRY(measure(scheme, has_state, has_target, caller, self));
    uint64_t *words = self->words = wabc_allocate(self->length, WORD);
    WABC_TRY(wabc_link_agree(scheme->site.link, words ? WABC_OK : WABC_NO_MEMORY));
    memcpy(words,
           (uint64_t[]){word_at(magic, 0), FORMAT, (uint64_t)self->length,
                        (uint64_t)scheme->steps_run, (uint64_t)scheme->levels_filled,
                        (uint64_t)self->catalogue.array_count},
           (size_t)PRINTS * WORD);
    wabc_scheme_fingerprint(scheme, scheme->arrangement.options, words + PRINTS);
    for (int64_t n = 0; n < self->catalogue.array_count; n++) {
        const wabc_state_array *a = &self->catalogue.arrays[n];
        const int64_t entry[ARRAY_WORDS] = {a->side,     a->key,      a->first[0], a->first[1],
                                            a->first[2], a->count[0], a->count[1], a->count[2]};
        memcpy(words + HEADER_WORDS + n * ARRAY_WORDS, entry, sizeof entry);
    }
    return WABC_OK;
}

static wabc_status capture(wabc_scheme *scheme, const void *state, bool has_target,
                           const char *caller, image *self) {
    WABC_TRY(describe(scheme, state != NULL, has_target, caller, self));
    wabc_catalogue_read(&self->catalogue, state, self->words + values_start(self));
    wabc_link_merge(scheme->site.link, self->catalogue.value_count,
                    self->words + values_start(self));
    return WABC_OK;
}

static wabc_status check_whole(const void *bytes, size_t size) {
    if (size > 0 && memcmp(bytes, magic, size < WORD ? size : WORD) != 0)
        return WABC_FAIL(WABC_BAD_CHECKPOINT, "this is not a checkpoint");
    if (size / WORD > VERSION && word_at(bytes, VERSION) != FORMAT)
        return WABC_FAIL(WABC_BAD_CHECKPOINT,
                         "the checkpoint has format version %llu, and this release reads up to %d",
                         (unsigned long long)word_at(bytes, VERSION), FORMAT);
    if (size / WORD <= HEADER_WORDS || size / WORD < word_at(bytes, LENGTH))
        return WABC_FAIL(WABC_BAD_CHECKPOINT, "the checkpoint is truncated after %zu bytes", size);
    const int64_t length = (int64_t)word_at(bytes, LENGTH);
    uint64_t checksum = 0;
    for (int64_t n = 0; n + 1 < length; n++)
        checksum = wabc_hash_step(checksum, word_at(bytes, n));
    if (length <= HEADER_WORDS || checksum != word_at(bytes, length - 1) ||
        (word_at(bytes, STEPS_RUN) | word_at(bytes, LEVELS_FILLED)) >> 60)
        return WABC_FAIL(WABC_BAD_CHECKPOINT,
                         "the checkpoint is corrupted: its checksum or header is wrong");
    return WABC_OK;
}

static wabc_status check_match(const image *self, const void *bytes, size_t size) {
    WABC_TRY(check_whole(bytes, size));
    for (int print = 0; print < WABC_PRINT_COUNT; print++)
        if (word_at(bytes, PRINTS + print) != self->words[PRINTS + print])
            return WABC_FAIL(WABC_BAD_CHECKPOINT, "the checkpoint is of another set-up: %s differs",
                             wabc_print_name(print));
    for (int64_t n = LENGTH; n < values_start(self); n++)
        if (n != STEPS_RUN && n != LEVELS_FILLED && word_at(bytes, n) != self->words[n])
            return WABC_FAIL(WABC_BAD_CHECKPOINT,
                             "the checkpoint is of another set-up: its arrays have other shapes");
    return WABC_OK;
}

static wabc_status restore(wabc_scheme *scheme, wabc_status so_far, image *self, void *state,
                           const void *bytes, size_t size) {
    WABC_TRY(wabc_link_agree(scheme->site.link,
                             so_far == WABC_OK ? check_match(self, bytes, size) : so_far));
    for (int64_t n = 0; n < self->length; n++)
        self->words[n] = word_at(bytes, n);
    if (state) /* its padding too */
        memset(state, 0,
               (size_t)scheme->arrangement.state_size *
                   (scheme->site.single ? sizeof(float) : sizeof(double)));
    wabc_catalogue_write(&self->catalogue, self->words + values_start(self), state);
    scheme->steps_run = (int64_t)self->words[STEPS_RUN];
    scheme->levels_filled = (int64_t)self->words[LEVELS_FILLED];
    scheme->started = true;
    return WABC_OK;
}

wabc_status wabc_scheme_get_checkpoint_size(wabc_scheme *scheme, size_t *size) {
    WABC_NOT_NULL(scheme);
    image self = {0};
    const wabc_status status = measure(scheme, true, size != NULL, __func__, &self);
    if (status == WABC_OK && size)
        *size = (size_t)self.length * WORD;
    release(&self);
    return status;
}

wabc_status wabc_scheme_save(wabc_scheme *scheme, const void *state, void *buffer,
                             size_t capacity) {
    WABC_NOT_NULL(scheme);
    image self = {0};
    wabc_status status = capture(scheme, state, buffer != NULL, __func__, &self);
    if (status == WABC_OK)
        status = wabc_link_agree(
            scheme->site.link,
            capacity / WORD >= (size_t)self.length
                ? WABC_OK
                : WABC_FAIL(WABC_BAD_ARGUMENT,
                            "%s: capacity = %zu, but the checkpoint needs %zu bytes", __func__,
                            capacity, (size_t)self.length * WORD));
    if (status == WABC_OK)
        encode(&self, buffer);
    release(&self);
    return status;
}

wabc_status wabc_scheme_load(wabc_scheme *scheme, void *state, const void *buffer, size_t size) {
    WABC_NOT_NULL(scheme);
    image self = {0};
    wabc_status status = describe(scheme, state != NULL, buffer != NULL, __func__, &self);
    if (status == WABC_OK)
        status = restore(scheme, WABC_OK, &self, state, buffer, size);
    release(&self);
    return status;
}

wabc_status wabc_scheme_save_file(wabc_scheme *scheme, const void *state, const char *path) {
    WABC_NOT_NULL(scheme);
    const wabc_link *link = scheme->site.link;
    image self = {0};
    wabc_status status = capture(scheme, state, path != NULL, __func__, &self);
    if (status == WABC_OK) {
        encode(&self, (unsigned char *)self.words);
        status = wabc_link_agree(
            link, link && link->rank > 0
                      ? WABC_OK
                      : wabc_file_replace(path, self.words, (size_t)self.length * WORD));
    }
    release(&self);
    return status;
}

wabc_status wabc_scheme_load_file(wabc_scheme *scheme, void *state, const char *path) {
    WABC_NOT_NULL(scheme);
    image self = {0};
    void *bytes = NULL;
    size_t size = 0;
    wabc_status status = describe(scheme, state != NULL, path != NULL, __func__, &self);
    if (status == WABC_OK) {
        status = wabc_file_read(path, &bytes, &size);
        status = restore(scheme, status, &self, state, bytes, size);
    }
    wabc_free(bytes);
    release(&self);
    return status;
}
