/* Loading checkpoints. If the boundaries chose otherwise then, they are set up again, aside.
 * Nothing of the scheme changes until all is known to fit. */
#include <string.h>

#include "base/error.h"
#include "base/file.h"
#include "core/arrangement.h"
#include "core/attach/attach.h"
#include "core/checkpoint/catalogue.h"
#include "core/checkpoint/format.h"
#include "core/checkpoint/leeway.h"
#include "core/checkpoint/lines.h"
#include "core/checkpoint/save.h"
#include "core/checkpoint/shared_file.h"
#include "core/host/mean_flow.h"
#include "core/points/start.h"
#include "migration/origin.h"

typedef struct {
    wabc_scheme *scheme;
    wabc_heading own;
    wabc_stored stored;
    bool rebuilt;
    unsigned partial; /* the lowest sides of boundaries whose state the checkpoint holds in part */
    wabc_arrangement arrangement; /* the scheme's own, unless it is rebuilt */
    wabc_catalogue catalogue;
    wabc_shared_file file; /* open if the values are not among the stored bytes */
    uint64_t *share;
} loader;

static bool has_other_choices(const loader *self) {
    const wabc_restart *then = &self->stored.heading.restart, *now = &self->own.restart;
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        if (then->count[side] != now->count[side] ||
            memcmp(then->choices[side], now->choices[side],
                   (size_t)now->count[side] * sizeof(double)) != 0)
            return true;
    return false;
}

static wabc_status follow_longer_state(wabc_arrangement *next) {
    if (next->spare_size >= 0)
        return WABC_OK;
    if (wabc_arrangement_host_size(next) >= WABC_FOLLOWER_SLOTS)
        return wabc_follower_create(next->state_size, &next->follower);
    return WABC_FAIL(
        WABC_BAD_CHECKPOINT,
        "the checkpoint's boundaries have a state of %lld values, but the host keeps only %lld",
        (long long)next->state_size, (long long)wabc_arrangement_host_size(next));
}

/* The host has its vector already, and may have its matrix. A boundary of the impedance coupling
 * keeps its matrix for format 1, and migrates. */
static wabc_status rebuild(loader *self) {
    wabc_scheme *scheme = self->scheme;
    const wabc_restart *restart = &self->stored.heading.restart;
    if (scheme->site.coupling == WABC_IMPEDANCE_COUPLING && restart->format == 1)
        return WABC_OK;
    if (scheme->progress.gave_matrix)
        return WABC_FAIL(WABC_BAD_ORDER, "the checkpoint's boundary has another matrix than this "
                                         "one; load the checkpoint before assembling that");
    wabc_arrangement next;
    WABC_TRY(wabc_arrangement_create(scheme, scheme->arrangement.options, restart, &next));
    next.spare_size =
        wabc_arrangement_host_size(&scheme->arrangement) - wabc_arrangement_host_size(&next);
    self->arrangement = next;
    self->rebuilt = true;
    return wabc_link_agree(scheme->site.link, follow_longer_state(&self->arrangement));
}

static bool may_be_partial(const loader *self, const wabc_state_array *array) {
    return self->stored.heading.restart.format < WABC_CHECKPOINT_FORMAT &&
           (self->scheme->site.geometry == WABC_ZONE ||
            (array->side < WABC_MAX_SIDES && self->arrangement.options[array->side].type->migrate));
}

static bool fits(const wabc_state_array *stored, const wabc_state_array *own, bool partly) {
    for (int axis = 0; axis < 3; axis++)
        if (stored->first[axis] != own->first[axis] || stored->count[axis] > own->count[axis] ||
            stored->count[axis] < (partly ? 1 : own->count[axis]))
            return false;
    return true;
}

/* Gives each array the start and counts that it has in the checkpoint. Both lists are sorted. */
static wabc_status match_arrays(loader *self) {
    int64_t next = 0, taken = 0;
    bool agree = true;
    for (int64_t n = 0; n < self->catalogue.array_count && agree; n++) {
        wabc_state_array *own = &self->catalogue.arrays[n];
        const wabc_state_array stored = next < self->stored.array_count
                                            ? wabc_stored_array(&self->stored, next)
                                            : (wabc_state_array){0};
        const bool is_stored =
            next < self->stored.array_count && stored.side == own->side && stored.key == own->key;
        agree =
            is_stored ? fits(&stored, own, may_be_partial(self, own)) : may_be_partial(self, own);
        self->partial |= (unsigned)!(is_stored && fits(&stored, own, false)) << own->side;
        for (int axis = 0; axis < 3; axis++)
            own->count[axis] = is_stored && agree ? stored.count[axis] : 0;
        own->start = taken;
        taken += own->count[0] * own->count[1] * own->count[2];
        next += is_stored;
    }
    if (agree && next == self->stored.array_count && taken == self->stored.value_count)
        return WABC_OK;
    return WABC_FAIL(WABC_BAD_CHECKPOINT,
                     "the checkpoint is of another set-up: its arrays have other shapes%s",
                     self->stored.heading.restart.has_new_step ? ", which depend on the step" : "");
}

static void take_line(void *context, const wabc_line *line) {
    const loader *self = context;
    for (int64_t i = 0; i < line->run.count; i++)
        self->share[line->part->start + line->first + i] =
            wabc_word_at(self->stored.bytes, self->stored.values_start + line->run.start + i);
}

static wabc_status take_share(loader *self) {
    const wabc_link *link = self->scheme->site.link;
    WABC_TRY(wabc_link_agree(link, match_arrays(self)));
    self->share = wabc_allocate(self->catalogue.share, WABC_WORD);
    WABC_TRY(wabc_link_agree(link, self->share ? WABC_OK : WABC_NO_MEMORY));
    if (self->file.is_open)
        return wabc_shared_read(&self->file, &self->stored, &self->catalogue, self->share);
    wabc_visit_lines(&self->catalogue, 0, self->catalogue.array_count, take_line, self);
    return WABC_OK;
}

/* Choices that were made for a longer step are stable at a shorter one. */
static wabc_status check_set_up(loader *self) {
    wabc_heading *then = &self->stored.heading;
    WABC_TRY(wabc_compare_set_ups(self->scheme, &self->own, &self->stored));
    if (then->restart.has_new_step && self->own.course.dt > then->course.dt &&
        has_other_choices(self))
        return WABC_FAIL(WABC_BAD_CHECKPOINT,
                         "the checkpoint's boundaries were designed for steps of at most %g",
                         then->course.dt);
    return WABC_OK;
}

static wabc_status prepare(loader *self, wabc_status so_far) {
    WABC_TRY(
        wabc_link_agree(self->scheme->site.link, so_far == WABC_OK ? check_set_up(self) : so_far));
    self->arrangement = self->scheme->arrangement;
    if (has_other_choices(self))
        WABC_TRY(rebuild(self));
    WABC_TRY(wabc_catalogue_create(self->scheme, &self->arrangement,
                                   self->stored.heading.restart.format, &self->catalogue));
    return take_share(self);
}

/* Earlier formats hold no share of a gradient, and leave the scheme's as it is. */
static void forget_gradient(wabc_scheme *scheme, const wabc_heading *heading) {
    const wabc_coefficient *gradients[4];
    wabc_scheme_gather_gradient(scheme);
    if (heading->restart.format < 3)
        return;
    for (int n = 0; n < wabc_scheme_list_gradients(scheme, gradients); n++)
        memset(gradients[n]->shares, 0, (size_t)gradients[n]->size * sizeof(double));
    scheme->progress.lacked_tape = heading->course.lacked_tape != 0;
}

static void migrate(const loader *self) {
    const wabc_arrangement *arrangement = &self->scheme->arrangement;
    const int format = self->stored.heading.restart.format;
    for (const wabc_instance *own = arrangement->instances;
         own < arrangement->instances + arrangement->instance_count; own++)
        if (own->active && own->type->migrate && (format == 1 || own->sides & self->partial))
            own->type->migrate(own->state, format);
}

static void adopt(loader *self, void *state) {
    wabc_scheme *scheme = self->scheme;
    const wabc_heading *heading = &self->stored.heading;
    forget_gradient(scheme, heading);
    if (self->rebuilt)
        wabc_arrangement_release(&scheme->arrangement);
    scheme->arrangement = self->arrangement;
    self->rebuilt = false;
    if (state) /* its padding too */
        memset(state, 0,
               (size_t)wabc_arrangement_host_size(&scheme->arrangement) *
                   (scheme->site.single ? sizeof(float) : sizeof(double)));
    wabc_keeper_reset(&scheme->arrangement.keeper);
    wabc_follower_reset(&scheme->arrangement.follower);
    wabc_share_write(&self->catalogue, self->share, state);
    if (scheme->site.geometry == WABC_ZONE && heading->restart.format < 3)
        wabc_migrate_to_origin(scheme, state);
    wabc_survey_origin(&scheme->arrangement);
    migrate(self);
    if (wabc_holds_targets(scheme, heading->restart.format))
        wabc_point_host_survey_mean(scheme, &scheme->points);
    scheme->progress.steps_run = heading->steps_run;
    scheme->progress.levels_filled = heading->levels_filled;
    scheme->progress.announced_step = 0;
    scheme->watch = heading->watch;
    scheme->progress.is_transposed = heading->course.is_transposed != 0;
    scheme->progress.broken_somewhere = scheme->progress.was_reset = false;
    scheme->progress.deferral.status = WABC_OK;
    scheme->progress.started = true;
}

/* Once self->stored is known, unless that has failed `so_far`. */
static wabc_status load(loader *self, wabc_status so_far, void *state) {
    wabc_status status = prepare(self, so_far);
    if (self->file.link)
        status = wabc_shared_close(&self->file, status);
    if (status == WABC_OK)
        adopt(self, state);
    if (self->rebuilt)
        wabc_arrangement_release(&self->arrangement);
    wabc_catalogue_release(&self->catalogue);
    wabc_free(self->share);
    return status;
}

wabc_status wabc_scheme_load(wabc_scheme *scheme, void *state, const void *buffer, size_t size) {
    WABC_NOT_NULL(scheme);
    loader self = {.scheme = scheme};
    WABC_TRY(wabc_checkpoint_begin(scheme, state != NULL, buffer != NULL, __func__, &self.own));
    return load(&self, wabc_checkpoint_decode(buffer, size, &self.stored), state);
}

static wabc_status read_whole(const char *path, void **bytes, wabc_stored *stored) {
    void *opening = NULL;
    size_t size = 0;
    wabc_status status = wabc_file_read(path, WABC_CHECKPOINT_OPENING, &opening, &size);
    if (status == WABC_OK)
        status = wabc_file_read(path, wabc_checkpoint_extent(opening, size), bytes, &size);
    wabc_free(opening);
    return status == WABC_OK ? wabc_checkpoint_decode(*bytes, size, stored) : status;
}

wabc_status wabc_scheme_load_file(wabc_scheme *scheme, void *state, const char *path) {
    WABC_NOT_NULL(scheme);
    loader self = {.scheme = scheme};
    WABC_TRY(wabc_checkpoint_begin(scheme, state != NULL, path != NULL, __func__, &self.own));
    void *bytes = NULL;
    bool is_shared = false;
    wabc_status status = WABC_OK;
    if (wabc_scheme_shares_files(scheme))
        status = wabc_shared_open(scheme->site.link, path, &self.file, &self.stored, &is_shared);
    status = load(&self, is_shared ? status : read_whole(path, &bytes, &self.stored), state);
    wabc_free(bytes);
    return status;
}
