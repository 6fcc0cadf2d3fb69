/* The graded PML and the sponge for Euler hosts. */
#include "boundary/flow/layers.h"

#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/flow/layer_sizing.h"
#include "boundary/graded/options.h"

static wabc_status check(const wabc_site *site, wabc_flow_layer_kind kind) {
    WABC_TRY(wabc_require_weak_vortices(site));
    if (kind == WABC_FLOW_PML)
        WABC_TRY(wabc_flow_require_subsonic(site));
    WABC_TRY(wabc_flow_check_step(site));
    return wabc_flow_layer_check_size(site, kind);
}

/* Up to format 2 the drift followed from the declared flow, and was no choice. */
static unsigned choose_drift(const wabc_site *site) {
    const wabc_gas declared = wabc_gas_of(site->flow, site->ndim);
    const wabc_restart *restart = site->restart;
    const int side = __builtin_ctz(site->sides);
    const unsigned needed = wabc_flow_layer_drift(site);
    return !restart || (restart->count[side] && restart->choices[side][0] == needed)
               ? needed
               : wabc_drifting_axes(&declared);
}

static int get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]) {
    (void)side;
    choices[0] = ((const wabc_flow_layer *)state)->drifting;
    return 1;
}

static wabc_status setup(const wabc_site *site, wabc_flow_layer_kind kind, void **state) {
    wabc_flow_layer *layer = *state = wabc_allocate(1, sizeof *layer);
    if (!layer)
        return WABC_NO_MEMORY;
    wabc_flow_layer_begin(site, kind == WABC_FLOW_PML ? choose_drift(site) : 0, layer);
    layer->engine.subsonic_only = kind == WABC_FLOW_PML;
    wabc_flow_layer_size(site, kind, layer);
    return wabc_flow_engine_create(site, &layer->engine);
}

static wabc_status check_pml(const wabc_site *site) {
    return check(site, WABC_FLOW_PML);
}

static wabc_status check_sponge(const wabc_site *site) {
    return check(site, WABC_FLOW_SPONGE);
}

static wabc_status setup_pml(const wabc_site *site, void **state) {
    return setup(site, WABC_FLOW_PML, state);
}

static wabc_status setup_sponge(const wabc_site *site, void **state) {
    return setup(site, WABC_FLOW_SPONGE, state);
}

static void report_pml(const void *state, int side, wabc_report *report) {
    wabc_flow_report(state, side, report);
    report->method = "pml";
}

const wabc_boundary_type wabc_graded_flow_layer = {
    .check = check_pml,
    .setup = setup_pml,
    .get_choices = get_choices,
    .report = report_pml,
    WABC_FLOW_METHODS,
};

const wabc_boundary_type wabc_flow_sponge = {
    WABC_TYPE_WITH_OPTIONS(wabc_sponge_options),
    .variant = &wabc_zone_sponge,
    .name = "sponge",
    .check = check_sponge,
    .setup = setup_sponge,
    .report = wabc_flow_report,
    WABC_FLOW_METHODS,
};
