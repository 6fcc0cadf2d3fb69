/* Saving checkpoints. */
#include "core/checkpoint/save.h"

#include <string.h>

#include "base/error.h"
#include "base/file.h"
#include "core/arrangement.h"
#include "core/attach/consensus.h"
#include "core/attach/fingerprint.h"
#include "core/attach/ready.h"
#include "core/checkpoint/catalogue.h"
#include "core/checkpoint/census.h"
#include "core/checkpoint/format.h"
#include "core/checkpoint/lines.h"
#include "core/checkpoint/shared_file.h"
#include "core/checkpoint/signature.h"
#include "core/coupling/stages.h"
#include "core/host/inner.h"

/* A checkpoint in this machine's byte order. */
typedef struct {
    wabc_heading heading;
    wabc_catalogue catalogue;
    int64_t length;
    const void *state;
    uint64_t *words;
} image;

static void release(image *self) {
    wabc_catalogue_release(&self->catalogue);
    wabc_free(self->words);
}

static wabc_status check_call(const wabc_scheme *scheme, bool has_state, bool has_target,
                              const char *caller) {
    WABC_TRY(wabc_scheme_require_visible_state(scheme, caller));
    const wabc_keeper *keeper = &scheme->arrangement.keeper;
    if (scheme->arrangement.state_size > 0 && !keeper->vector_count && !has_state)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "%s: state is NULL, but the host keeps %lld values of it", caller,
                         (long long)scheme->arrangement.state_size);
    return has_target
               ? WABC_OK
               : WABC_FAIL(WABC_BAD_ARGUMENT, "%s: the size, buffer or path is NULL", caller);
}

wabc_status wabc_checkpoint_begin(wabc_scheme *scheme, bool has_state, bool has_target,
                                  const char *caller, wabc_heading *heading) {
    const wabc_link *link = scheme->site.link;
    WABC_TRY(wabc_link_agree(scheme->progress.running ? NULL : link,
                             check_call(scheme, has_state, has_target, caller)));
    *heading = (wabc_heading){
        scheme->progress.steps_run, scheme->progress.levels_filled, .watch = scheme->watch,
        .course = {scheme->site.dt, scheme->progress.is_transposed, scheme->progress.lacked_tape},
        .options = scheme->arrangement.options};
    wabc_scheme_fingerprint(scheme, scheme->arrangement.options, heading->prints);
    memset(heading->prints + WABC_SIDE_PRINTS, 0, WABC_MAX_SIDES * sizeof *heading->prints);
    WABC_TRY(wabc_scheme_take_census(scheme));
    WABC_TRY(wabc_scheme_sign(scheme, heading->signatures));
    heading->prints[WABC_GRID_PRINT] ^= scheme->census.hash;
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        heading->restart.count[side] =
            wabc_scheme_get_choices(scheme, side, heading->restart.choices[side]);
    wabc_merge_choices(link, &heading->restart);
    wabc_link_merge(link, WABC_WATCH_WORDS, &heading->watch);
    wabc_link_most(link, 1, &heading->course.lacked_tape);
    return wabc_link_agree(link, WABC_OK);
}

static wabc_status measure(wabc_scheme *scheme, bool has_state, bool has_target, const char *caller,
                           image *self) {
    WABC_TRY(wabc_checkpoint_begin(scheme, has_state, has_target, caller, &self->heading));
    WABC_TRY(wabc_catalogue_create(scheme, &scheme->arrangement, WABC_CHECKPOINT_FORMAT,
                                   &self->catalogue));
    self->length = wabc_checkpoint_length(&self->heading, &self->catalogue);
    return WABC_OK;
}

static wabc_status prepare(wabc_scheme *scheme, const void *state, bool has_target,
                           const char *caller, image *self) {
    WABC_TRY(measure(scheme, state != NULL, has_target, caller, self));
    /* First, since a rank that has failed may be at another stage than the rest. */
    WABC_TRY(wabc_link_agree(scheme->site.link, wabc_scheme_deferred_failure(scheme)));
    const wabc_keeper *keeper = &scheme->arrangement.keeper;
    if (keeper->stage > 0 && keeper->stage < keeper->method.stages)
        return WABC_FAIL(WABC_BAD_ORDER, "%s: the step has had only %d of its %d stages", caller,
                         keeper->stage, keeper->method.stages);
    const wabc_coefficient *gradients[4];
    wabc_scheme_gather_gradient(scheme);
    for (int n = 0; n < wabc_scheme_list_gradients(scheme, gradients); n++)
        wabc_coefficient_settle_shares(&scheme->site, gradients[n]);
    wabc_scheme_follow_host(scheme, state);
    self->state = state;
    return WABC_OK;
}

static uint64_t *values_of(const image *self) {
    return self->words + self->length - 1 - self->catalogue.value_count;
}

static void copy_line(void *context, const wabc_line *line) {
    const image *self = context;
    wabc_line_read(&self->catalogue, line, self->state, values_of(self) + line->run.start);
}

/* The whole checkpoint's values, on every rank. */
static wabc_status gather(const wabc_link *link, image *self) {
    self->words = wabc_allocate(self->length, WABC_WORD);
    WABC_TRY(wabc_link_agree(link, self->words ? WABC_OK : WABC_NO_MEMORY));
    wabc_visit_lines(&self->catalogue, 0, self->catalogue.array_count, copy_line, self);
    wabc_link_merge(link, self->catalogue.value_count, values_of(self));
    return wabc_link_agree(link, WABC_OK);
}

wabc_status wabc_scheme_get_checkpoint_size(wabc_scheme *scheme, size_t *size) {
    WABC_NOT_NULL(scheme);
    image self = {0};
    const wabc_status status = measure(scheme, true, size != NULL, __func__, &self);
    if (status == WABC_OK && size)
        *size = (size_t)self.length * WABC_WORD;
    release(&self);
    return status;
}

wabc_status wabc_scheme_save(wabc_scheme *scheme, const void *state, void *buffer,
                             size_t capacity) {
    WABC_NOT_NULL(scheme);
    image self = {0};
    wabc_status status = prepare(scheme, state, buffer != NULL, __func__, &self);
    if (status == WABC_OK)
        status = wabc_link_agree(
            scheme->site.link,
            capacity / WABC_WORD >= (size_t)self.length
                ? WABC_OK
                : WABC_FAIL(WABC_BAD_ARGUMENT,
                            "%s: capacity = %zu, but the checkpoint needs %zu bytes", __func__,
                            capacity, (size_t)self.length * WABC_WORD));
    if (status == WABC_OK)
        status = gather(scheme->site.link, &self);
    if (status == WABC_OK)
        wabc_checkpoint_encode(&self.heading, &self.catalogue, self.words, buffer);
    release(&self);
    return status;
}

static wabc_status write_file(const wabc_scheme *scheme, const char *path, image *self) {
    const wabc_link *link = scheme->site.link;
    bool is_shared = false;
    if (wabc_scheme_shares_files(scheme))
        WABC_TRY(wabc_shared_save(link, &self->heading, &self->catalogue, self->state, path,
                                  &is_shared));
    if (is_shared)
        return WABC_OK;
    WABC_TRY(gather(link, self));
    wabc_checkpoint_encode(&self->heading, &self->catalogue, self->words,
                           (unsigned char *)self->words);
    return wabc_link_agree(
        link, link && link->rank > 0
                  ? WABC_OK
                  : wabc_file_replace(path, self->words, (size_t)self->length * WABC_WORD));
}

wabc_status wabc_scheme_save_file(wabc_scheme *scheme, const void *state, const char *path) {
    WABC_NOT_NULL(scheme);
    image self = {0};
    wabc_status status = prepare(scheme, state, path != NULL, __func__, &self);
    if (status == WABC_OK)
        status = write_file(scheme, path, &self);
    release(&self);
    return status;
}
