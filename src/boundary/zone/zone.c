/* The PML and the sponge as source terms in the host's own cells. */
#include <string.h>

#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/graded/options.h"
#include "boundary/zone/vortices.h"
#include "grid/link.h"
#include "migration/zone_memory.h"

static wabc_status check(const wabc_site *site, wabc_zone_kind kind) {
    wabc_zone_size size;
    const wabc_status status = wabc_zone_choose_size(site, kind, &size);
    wabc_free(size.slabs);
    return status;
}

static wabc_status check_pml(const wabc_site *site) {
    return check(site, WABC_ZONE_PML);
}

static wabc_status check_sponge(const wabc_site *site) {
    return check(site, WABC_ZONE_SPONGE);
}

static void list_slopes(wabc_zone *self) {
    const wabc_point_set *set = self->view.set;
    for (int64_t b = 0; b < set->batch_count; b++) {
        const unsigned sides = set->batches[b].sides;
        const double *const *across = self->profile.batches[b].rows + WABC_ACROSS;
        for (int n = 0; n < 9 * wabc_zone_memories(self, sides); n++)
            if (across[n] != wabc_zero_row)
                self->slope_axes[sides] |= 1U << n / 3 % 3;
        if (wabc_zone_matches_vortices(self, sides)) {
            self->slope_axes[sides] = (unsigned char)((1U << self->ndim) - 1);
            self->has_strong_vortices = true;
        }
    }
}

static wabc_status setup(const wabc_site *site, wabc_zone_kind kind, void **state) {
    wabc_zone *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    *self = (wabc_zone){.view = *site->points,
                        .ndim = site->ndim,
                        .field_count = site->field_count,
                        .sides = site->sides,
                        .is_linear = site->flow->variables == WABC_PERTURBATIONS,
                        .fluid = wabc_fluid_of(site->flow),
                        .density = site->flow->density,
                        .isa = wabc_cpu_isa()};
    memcpy(self->velocity, site->flow->velocity, (size_t)site->ndim * sizeof *self->velocity);
    WABC_TRY(wabc_zone_choose_size(site, kind, &self->size));
    WABC_TRY(wabc_profile_create(site, kind, &self->size, &self->profile));
    if (kind == WABC_ZONE_PML)
        list_slopes(self);
    return WABC_OK;
}

static wabc_status setup_pml(const wabc_site *site, void **state) {
    WABC_TRY(wabc_link_agree(site->link, setup(site, WABC_ZONE_PML, state)));
    wabc_zone *self = *state;
    return wabc_drift_create(site, &self->size, &self->drift);
}

static wabc_status setup_sponge(const wabc_site *site, void **state) {
    return setup(site, WABC_ZONE_SPONGE, state);
}

static void destroy(void *state) {
    wabc_zone *self = state;
    wabc_drift_release(&self->drift);
    wabc_profile_release(&self->profile);
    wabc_free(self->size.slabs);
    wabc_free(self);
}

static void report(const void *state, int side, wabc_report *own) {
    (void)side;
    own->bytes = ((const wabc_zone *)state)->profile.bytes;
}

static int sponge_rows(const void *state, unsigned sides) {
    const wabc_zone *self = state;
    (void)sides;
    return self->size.follows ? self->field_count : 0;
}

static bool needs_slope(const void *state, unsigned sides, int axis, int field) {
    (void)field;
    return ((const wabc_zone *)state)->slope_axes[sides] >> axis & 1;
}

static int get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]) {
    const wabc_zone_choices *own = &((const wabc_zone *)state)->size.choices;
    (void)side;
    memcpy(choices, own, sizeof *own);
    return own->steepens != 0 || own->sound != 0 ? sizeof *own / sizeof *choices : 0;
}

static wabc_status check_assumptions(const void *state) {
    const wabc_zone *self = state;
    const wabc_zone_shape *shape = &self->view.set->zone;
    for (int n = 0; n < shape->slab_count; n++)
        if (shape->slabs[n].thickness < self->size.slabs[n].advised * (1 - 1e-6))
            return WABC_FAIL(
                WABC_BROKEN_ASSUMPTION, "the zone%s%s is %g thick, but its tolerance needs %.3g",
                self->view.is_box ? " on side " : "", self->view.is_box ? wabc_side_name(n) : "",
                shape->slabs[n].thickness, self->size.slabs[n].advised);
    return WABC_OK;
}

static double usual_value(const char *option, int format) {
    return format < 3 && strcmp(option, "mean") == 0 ? WABC_DECLARED_MEAN : NAN;
}

static bool is_carried(const void *state, const wabc_zone_course *course) {
    return wabc_drift_is_on(&((const wabc_zone *)state)->drift, course);
}

static void carry(const void *state, double span) {
    wabc_drift_carry(&((const wabc_zone *)state)->drift, span);
}

static bool has_notes(const void *state) {
    return ((const wabc_zone *)state)->size.follows;
}

/* See wabc_zone_scale. */
static double longest_step(const void *state) {
    (void)state;
    return INFINITY;
}

#define IN_A_ZONE                                                                                  \
    .geometries = WABC_ZONE, .physics = WABC_EULER, .destroy = destroy, .report = report,          \
    .get_choices = get_choices, .usual_value = usual_value

const wabc_boundary_type wabc_zone_pml = {
    WABC_TYPE_WITH_OPTIONS(wabc_pml_options),
    IN_A_ZONE,
    .name = "pml",
    .needs_slope = needs_slope,
    .check = check_pml,
    .setup = setup_pml,
    .check_assumptions = check_assumptions,
    .find_terms = wabc_pml_find_terms,
    .memory_rows = wabc_pml_rows,
    .point_slots = &(const wabc_point_slots){wabc_pml_start_memory, wabc_convert_pml_memory,
                                             is_carried, carry, has_notes, longest_step},
};

const wabc_boundary_type wabc_zone_sponge = {
    WABC_TYPE_WITH_OPTIONS(wabc_sponge_options),
    IN_A_ZONE,
    .name = "sponge",
    .check = check_sponge,
    .setup = setup_sponge,
    .find_terms = wabc_sponge_find_terms,
    .memory_rows = sponge_rows,
    .point_slots = &(const wabc_point_slots){wabc_sponge_start_memory, wabc_convert_sponge_memory,
                                             .longest_step = longest_step},
};
