/* The PML and the sponge for Euler hosts. */
#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/flow/layer_sizing.h"
#include "boundary/graded/options.h"

static wabc_status check(const wabc_site *site, wabc_flow_layer_kind kind) {
    WABC_TRY(wabc_require_weak_vortices(site));
    if (kind == WABC_FLOW_PML)
        WABC_TRY(wabc_flow_require_subsonic(site));
    return wabc_flow_layer_check_size(site, kind);
}

static wabc_status setup(const wabc_site *site, wabc_flow_layer_kind kind, void **state) {
    wabc_flow_layer *layer = *state = wabc_allocate(1, sizeof *layer);
    if (!layer)
        return WABC_NO_MEMORY;
    layer->kind = kind;
    layer->engine.law = wabc_flow_layer_law();
    layer->engine.subsonic_only = kind == WABC_FLOW_PML;
    wabc_flow_layer_size(site, layer);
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

const wabc_boundary_type wabc_flow_pml = {
    WABC_TYPE_WITH_OPTIONS(wabc_pml_options),
    .variant = &wabc_zone_pml,
    .name = "pml",
    .check = check_pml,
    .setup = setup_pml,
    .usual_value = wabc_flow_layer_usual_value,
    .report = wabc_flow_report,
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
