/* The PML and the sponge as source terms in the host's own cells. */
#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/graded/options.h"
#include "boundary/zone/laws.h"

static void find_terms(const void *state, const wabc_batch *batch) {
    ((const wabc_zone *)state)->law(state, batch);
}

static int memory_rows(const void *state, unsigned sides) {
    return wabc_zone_memory_rows(state, sides);
}

static bool needs_slope(const void *state, unsigned sides, int axis, int field) {
    const wabc_zone *self = state;
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        if (sides >> side & 1 && self->size.vortex_decay[side] > 0)
            return true;
    return (sides & self->sides) >> 2 * axis & 3 &&
           (self->size.is_crossed[axis] || field == self->ndim + 1 ||
            (field > 0 && field <= self->ndim && self->shape.axes[axis][field - 1] != 0));
}

static wabc_status setup(const wabc_site *site, wabc_zone_kind kind, void **state) {
    wabc_zone *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    *self = (wabc_zone){.shape = *site->points,
                        .ndim = site->ndim,
                        .field_count = site->field_count,
                        .sides = site->sides,
                        .fluid = wabc_fluid_of(site->flow),
                        .law = wabc_zone_law_of(kind)};
    return wabc_zone_choose_size(site, kind, &self->size);
}

static wabc_status check_assumptions(const void *state) {
    const wabc_zone *self = state;
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        if (self->shape.thickness[side] < self->size.advised[side] * (1 - 1e-6))
            return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                             "the zone on side %s is %g thick, but its tolerance needs %.3g",
                             wabc_side_name(side), self->shape.thickness[side],
                             self->size.advised[side]);
    return WABC_OK;
}

static wabc_status check_pml(const wabc_site *site) {
    return wabc_zone_choose_size(site, WABC_ZONE_PML, &(wabc_zone_size){0});
}

static wabc_status check_sponge(const wabc_site *site) {
    return wabc_zone_choose_size(site, WABC_ZONE_SPONGE, &(wabc_zone_size){0});
}

static wabc_status setup_zone_pml(const wabc_site *site, void **state) {
    return setup(site, WABC_ZONE_PML, state);
}

static wabc_status setup_zone_sponge(const wabc_site *site, void **state) {
    return setup(site, WABC_ZONE_SPONGE, state);
}

const wabc_boundary_type wabc_zone_pml = {
    WABC_TYPE_WITH_OPTIONS(wabc_pml_options),
    .name = "pml",
    .geometries = WABC_ZONE,
    .physics = WABC_EULER,
    .needs_slope = needs_slope,
    .check = check_pml,
    .setup = setup_zone_pml,
    .check_assumptions = check_assumptions,
    .find_terms = find_terms,
    .memory_rows = memory_rows,
};

const wabc_boundary_type wabc_zone_sponge = {
    WABC_TYPE_WITH_OPTIONS(wabc_sponge_options),
    .name = "sponge",
    .geometries = WABC_ZONE,
    .physics = WABC_EULER,
    .check = check_sponge,
    .setup = setup_zone_sponge,
    .find_terms = find_terms,
};
