/* Loading checkpoints. If the boundaries chose otherwise then, they are set up again, aside.
 * Nothing of the scheme changes until all is known to fit. */
#include <string.h>

#include "base/error.h"
#include "base/file.h"
#include "core/checkpoint.h"

typedef struct {
    wabc_scheme *scheme;
    wabc_heading own;
    wabc_stored stored;
    bool rebuilt;
    wabc_arrangement arrangement; /* the scheme's own, unless it is rebuilt */
    wabc_catalogue catalogue;
    uint64_t *values;
} loader;

static wabc_status check_set_up(loader *self, const void *bytes, size_t size) {
    WABC_TRY(wabc_checkpoint_decode(bytes, size, &self->stored));
    for (int print = 0; print < WABC_PRINT_COUNT; print++)
        if (self->stored.heading.prints[print] != self->own.prints[print])
            return WABC_FAIL(WABC_BAD_CHECKPOINT, "the checkpoint is of another set-up: %s differs",
                             wabc_print_name(print));
    return WABC_OK;
}

static bool has_other_choices(const loader *self) {
    const wabc_restart *then = &self->stored.heading.restart, *now = &self->own.restart;
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        if (then->count[side] != now->count[side] ||
            memcmp(then->choices[side], now->choices[side],
                   (size_t)now->count[side] * sizeof(double)) != 0)
            return true;
    return false;
}

/* The host has its vector already, and may have its matrix. A boundary of the impedance coupling
 * keeps its matrix for format 1, and migrates. */
static wabc_status rebuild(loader *self) {
    wabc_scheme *scheme = self->scheme;
    const wabc_restart *restart = &self->stored.heading.restart;
    if (scheme->site.coupling == WABC_IMPEDANCE_COUPLING && restart->format == 1)
        return WABC_OK;
    if (scheme->gave_matrix)
        return WABC_FAIL(WABC_BAD_ORDER, "the checkpoint's boundary has another matrix than this "
                                         "one; load the checkpoint before assembling that");
    wabc_arrangement next;
    WABC_TRY(wabc_arrangement_create(scheme, scheme->arrangement.options, restart, &next));
    next.spare_size =
        wabc_arrangement_host_size(&scheme->arrangement) - wabc_arrangement_host_size(&next);
    self->arrangement = next;
    self->rebuilt = true;
    return wabc_link_agree(
        scheme->site.link,
        next.spare_size >= 0
            ? WABC_OK
            : WABC_FAIL(WABC_BAD_CHECKPOINT,
                        "the checkpoint's boundaries have a state of %lld values, but the host "
                        "keeps %lld",
                        (long long)next.state_size,
                        (long long)wabc_arrangement_host_size(&scheme->arrangement)));
}

static bool may_be_partial(const loader *self, const wabc_state_array *array) {
    return self->stored.heading.restart.format == 1 &&
           self->arrangement.options[array->side].type->migrate;
}

static bool fits(const wabc_state_array *stored, const wabc_state_array *own, bool partly) {
    for (int axis = 0; axis < 3; axis++)
        if (stored->first[axis] != own->first[axis] || stored->count[axis] > own->count[axis] ||
            stored->count[axis] < (partly ? 1 : own->count[axis]))
            return false;
    return true;
}

/* Copies the next values of the checkpoint into the low corner of an array. */
static bool take_array(loader *self, const wabc_state_array *stored, const wabc_state_array *own,
                       int64_t *taken) {
    const int64_t *count = stored->count;
    if (count[0] * count[1] * count[2] > self->stored.value_count - *taken)
        return false;
    for (int64_t k = 0; k < count[2]; k++)
        for (int64_t j = 0; j < count[1]; j++)
            for (int64_t i = 0; i < count[0]; i++)
                self->values[own->start + i + own->count[0] * (j + own->count[1] * k)] =
                    wabc_stored_value(&self->stored, (*taken)++);
    return true;
}

/* Both lists of arrays are sorted. */
static wabc_status take_values(loader *self) {
    self->values = wabc_allocate(self->catalogue.value_count, WABC_WORD);
    if (!self->values)
        return WABC_NO_MEMORY;
    int64_t next = 0, taken = 0;
    bool agree = true;
    for (int64_t n = 0; n < self->catalogue.array_count && agree; n++) {
        const wabc_state_array *own = &self->catalogue.arrays[n];
        const wabc_state_array stored = next < self->stored.array_count
                                            ? wabc_stored_array(&self->stored, next)
                                            : (wabc_state_array){.side = -1};
        const bool is_stored = stored.side == own->side && stored.key == own->key;
        agree = is_stored ? fits(&stored, own, may_be_partial(self, own)) &&
                                take_array(self, &stored, own, &taken)
                          : may_be_partial(self, own);
        next += is_stored;
    }
    if (!agree || next < self->stored.array_count || taken < self->stored.value_count)
        return WABC_FAIL(WABC_BAD_CHECKPOINT,
                         "the checkpoint is of another set-up: its arrays have other shapes");
    return WABC_OK;
}

static wabc_status prepare(loader *self, wabc_status so_far, const void *bytes, size_t size) {
    const wabc_link *link = self->scheme->site.link;
    WABC_TRY(wabc_link_agree(link, so_far == WABC_OK ? check_set_up(self, bytes, size) : so_far));
    self->arrangement = self->scheme->arrangement;
    if (has_other_choices(self))
        WABC_TRY(rebuild(self));
    WABC_TRY(wabc_catalogue_create(self->scheme, &self->arrangement, &self->catalogue));
    return wabc_link_agree(link, take_values(self));
}

static void adopt(loader *self, void *state) {
    wabc_scheme *scheme = self->scheme;
    const wabc_heading *heading = &self->stored.heading;
    wabc_scheme_gather_gradient(scheme);
    if (self->rebuilt)
        wabc_arrangement_release(&scheme->arrangement);
    scheme->arrangement = self->arrangement;
    self->rebuilt = false;
    if (state) /* its padding too */
        memset(state, 0,
               (size_t)wabc_arrangement_host_size(&scheme->arrangement) *
                   (scheme->site.single ? sizeof(float) : sizeof(double)));
    wabc_keeper_reset(&scheme->arrangement.keeper);
    wabc_catalogue_write(&self->catalogue, self->values, state);
    for (int i = 0; heading->restart.format == 1 && i < scheme->arrangement.instance_count; i++) {
        const wabc_instance *instance = &scheme->arrangement.instances[i];
        if (instance->active && instance->type->migrate)
            instance->type->migrate(instance->state, heading->restart.format);
    }
    scheme->steps_run = heading->steps_run;
    scheme->levels_filled = heading->levels_filled;
    scheme->announced_step = 0;
    scheme->watch = heading->watch;
    scheme->broken_somewhere = scheme->was_reset = scheme->is_transposed = false;
    scheme->started = true;
}

static wabc_status load(loader *self, wabc_status so_far, void *state, const void *bytes,
                        size_t size) {
    const wabc_status status = prepare(self, so_far, bytes, size);
    if (status == WABC_OK)
        adopt(self, state);
    if (self->rebuilt)
        wabc_arrangement_release(&self->arrangement);
    wabc_catalogue_release(&self->catalogue);
    wabc_free(self->values);
    return status;
}

wabc_status wabc_scheme_load(wabc_scheme *scheme, void *state, const void *buffer, size_t size) {
    WABC_NOT_NULL(scheme);
    loader self = {.scheme = scheme};
    WABC_TRY(wabc_checkpoint_begin(scheme, state != NULL, buffer != NULL, __func__, &self.own));
    return load(&self, WABC_OK, state, buffer, size);
}

wabc_status wabc_scheme_load_file(wabc_scheme *scheme, void *state, const char *path) {
    WABC_NOT_NULL(scheme);
    loader self = {.scheme = scheme};
    WABC_TRY(wabc_checkpoint_begin(scheme, state != NULL, path != NULL, __func__, &self.own));
    void *opening = NULL, *bytes = NULL;
    size_t size = 0;
    wabc_status status = wabc_file_read(path, WABC_CHECKPOINT_OPENING, &opening, &size);
    if (status == WABC_OK)
        status = wabc_file_read(path, wabc_checkpoint_extent(opening, size), &bytes, &size);
    status = load(&self, status, state, bytes, size);
    wabc_free(opening);
    wabc_free(bytes);
    return status;
}
