/* `matched` for Euler hosts: a PML whose numbers are fitted, node by node, to the exact reflection
 * that the host's own stencil and damping give. Where that theory ends, the bound is infinite. */
#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/delegate.h"
#include "boundary/flow/drift.h"
#include "boundary/flow/ends.h"
#include "boundary/flow/matched/layer.h"
#include "boundary/matched/options.h"
#include "boundary/matched/plan.h"

static const wabc_option options[] = WABC_MATCHED_OPTIONS(1e-4, 12);

typedef struct {
    wabc_delegate delegate;            /* first, for its slots */
    const char *caveat;                /* why there is no bound, or NULL */
    double tolerances[WABC_MAX_SIDES]; /* 0 on another's side */
} matched;

/* What plane waves in a uniform gas do not describe. There the graded layer of `pml` takes over. */
static const char *obstacle_of(const wabc_site *site) {
    if (site->mean_flow)
        return "the mean flow is not uniform";
    if (site->geometry == WABC_CYLINDRICAL && site->all_options[1])
        return "a layer round an axis meets no plane waves";
    return NULL;
}

static const char *caveat_of(const wabc_site *site) {
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    unsigned layered = 0, others = 0;
    for (int side = 0; side < 2 * site->ndim; side++)
        layered |= (unsigned)(site->all_options[side] != NULL) << side / 2;
    for (int side = 0; side < 2 * site->ndim; side++)
        if (!site->all_options[side] && layered & ~(1U << side / 2))
            others |= wabc_flow_is_open(site, side, site->whole->closure[side]);
    if (obstacle_of(site))
        return obstacle_of(site);
    if (site->coupling == WABC_GHOST_COUPLING)
        return "whole steps meet the layer at second order in time";
    if (others)
        return "the layer stops at a different open boundary";
    if (site->ndim == 3 && wabc_set_has_several(wabc_flowing_axes(&gas) & layered))
        return "the edges of a 3D layer are not matched in oblique flow";
    return NULL;
}

static const wabc_boundary_type *engine_for(const wabc_site *site) {
    return obstacle_of(site) ? &wabc_flow_pml : &wabc_designed_flow_layer;
}

static wabc_status check(const wabc_site *site) {
    return engine_for(site)->check(site);
}

static wabc_status setup(const wabc_site *site, void **state) {
    matched *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    self->delegate.engine = engine_for(site);
    self->caveat = caveat_of(site);
    for (int side = 0; side < 2 * site->ndim; side++)
        self->tolerances[side] =
            site->options[side] ? wabc_options_get(site->options[side], "tolerance") : 0;
    return self->delegate.engine->setup(site, &self->delegate.state);
}

static void report(const void *state, int side, wabc_report *report) {
    wabc_delegate_report(state, side, report);
    if (((const matched *)state)->caveat)
        report->error_bound = INFINITY;
}

static wabc_status check_assumptions(const void *state) {
    const matched *self = state;
    if (self->caveat)
        return WABC_FAIL(WABC_BROKEN_ASSUMPTION, "its tolerance is an aim and no bound, since %s",
                         self->caveat);
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        wabc_report own = {.size = sizeof own};
        if (self->tolerances[side] > 0)
            report(state, side, &own);
        WABC_TRY(wabc_check_kept_bound(side, &own, self->tolerances[side]));
    }
    return WABC_OK;
}

const wabc_boundary_type wabc_flow_matched = {
    WABC_TYPE_WITH_OPTIONS(options),
    .name = "matched",
    WABC_FLOW_HOSTS | WABC_TAKES_NEW_DURATION, /* the macro ends with the abilities */
    .check = check,
    .setup = setup,
    .report = report,
    .destroy = wabc_delegate_destroy,
    .visit_state = wabc_delegate_visit_state,
    .inspect = wabc_delegate_inspect,
    WABC_DELEGATES_GHOSTS,
    WABC_DELEGATES_RATES,
    .get_choices = wabc_delegate_get_choices,
    .check_assumptions = check_assumptions,
};
