/* `matched` and `pml` for Euler hosts. Given a tolerance, each is a PML whose numbers are fitted,
 * node by node, to the exact reflection that the host's own stencil and damping give. Where that
 * theory ends, a graded PML takes over. */
#include <string.h>

#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/delegate.h"
#include "boundary/flow/drift.h"
#include "boundary/flow/ends.h"
#include "boundary/flow/layers.h"
#include "boundary/flow/matched/layer.h"
#include "boundary/flow/matched/plan.h"
#include "boundary/flow/step.h"
#include "boundary/graded/options.h"
#include "boundary/matched/options.h"
#include "boundary/matched/plan.h"

static const wabc_option options[] = WABC_MATCHED_OPTIONS(WABC_FLOW_TOLERANCE);

/* Of the tolerance. */
static const double share_for_shear = 0.1;

typedef struct {
    wabc_delegate delegate;            /* first, for its slots */
    const char *caveat;                /* why the tolerance is no bound, or NULL */
    double tolerances[WABC_MAX_SIDES]; /* as given; 0 on another's side */
} matched;

/* A mean flow reflects about as much as it departs from the gas of the design. */
static bool is_nearly_uniform(const wabc_site *site) {
    for (int side = 0; site->mean_flow && side < 2 * site->ndim; side++)
        if (site->all_options[side] &&
            site->mean_flow->top_departure >
                share_for_shear *
                    wabc_options_get_or(site->all_options[side], "tolerance", WABC_FLOW_TOLERANCE))
            return false;
    return true;
}

/* What plane waves in a uniform gas do not describe. */
static const char *obstacle_of(const wabc_site *site) {
    if (!is_nearly_uniform(site))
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

/* `pml` is graded as the user says, if the user says how. */
static bool is_graded_by_hand(const wabc_site *site) {
    static const char *const names[] = {"width", "reflection", "strength"};
    for (int side = 0; side < 2 * site->ndim; side++)
        for (size_t n = 0; site->all_options[side] && n < sizeof names / sizeof *names; n++)
            if (!isnan(wabc_options_get(site->all_options[side], names[n])))
                return true;
    return false;
}

static wabc_status check(const wabc_site *site) {
    if (obstacle_of(site) || is_graded_by_hand(site))
        return wabc_graded_flow_layer.check(site);
    WABC_TRY(wabc_require_weak_vortices(site));
    WABC_TRY(wabc_flow_require_subsonic(site));
    return wabc_flow_check_step(site);
}

static wabc_status take_graded(const wabc_site *site, wabc_delegate *self) {
    *self = (wabc_delegate){&wabc_graded_flow_layer, NULL};
    WABC_TRY(self->engine->check(site));
    return self->engine->setup(site, &self->state);
}

static wabc_status take_designed(const wabc_site *site, bool is_attempt, wabc_delegate *self) {
    self->engine = &wabc_designed_flow_layer;
    return wabc_designed_flow_create(site, is_attempt, &self->state);
}

static wabc_status begin(const wabc_site *site, void **state) {
    matched *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    self->caveat = caveat_of(site);
    for (int side = 0; side < 2 * site->ndim; side++)
        self->tolerances[side] = wabc_options_get_or(site->options[side], "tolerance", 0);
    return WABC_OK;
}

/* `pml` makes do with the graded layer where no design is found, and `matched` is then refused. */
static wabc_status setup(const wabc_site *site, bool is_pml, void **state) {
    WABC_TRY(begin(site, state));
    matched *self = *state;
    if (is_graded_by_hand(site)) {
        self->caveat = NULL;
        return take_graded(site, *state);
    }
    const bool may_be_graded = is_pml || site->mean_flow;
    if (!obstacle_of(site) && !(may_be_graded && site->restart &&
                                wabc_was_graded(site->restart, __builtin_ctz(site->sides)))) {
        const wabc_status status = take_designed(site, is_pml, *state);
        if (status != WABC_UNREACHABLE || !is_pml)
            return status;
        self->delegate.engine->destroy(self->delegate.state);
    }
    if (!self->caveat)
        self->caveat = site->restart
                           ? "it has the graded layer of a checkpoint"
                           : "no layer could be designed for it, and a graded one stands in";
    return take_graded(site, *state);
}

static wabc_status setup_matched(const wabc_site *site, void **state) {
    return setup(site, false, state);
}

static wabc_status setup_pml(const wabc_site *site, void **state) {
    return setup(site, true, state);
}

static void report_matched(const void *state, int side, wabc_report *report) {
    wabc_delegate_report(state, side, report);
    if (((const matched *)state)->caveat)
        report->error_bound = INFINITY;
}

/* It has no options for the duration and the band that a bound would depend on. */
static void report_pml(const void *state, int side, wabc_report *report) {
    wabc_report own = *report;
    wabc_delegate_report(state, side, &own);
    report->width = own.width;
    report->bytes = own.bytes;
    report->method = own.method;
}

static wabc_status check_caveat(const void *state) {
    const matched *self = state;
    for (int side = 0; self->caveat && side < WABC_MAX_SIDES; side++)
        if (self->tolerances[side] > 0)
            return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                             "its tolerance is an aim and no bound, since %s", self->caveat);
    return WABC_OK;
}

static wabc_status check_bounds(const void *state) {
    const matched *self = state;
    WABC_TRY(check_caveat(state));
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        wabc_report own = {.size = sizeof own};
        if (self->tolerances[side] > 0)
            report_matched(state, side, &own);
        WABC_TRY(wabc_check_kept_bound(side, &own, self->tolerances[side]));
    }
    return WABC_OK;
}

static double usual_value(const char *option, int format) {
    return strcmp(option, "tolerance") == 0                  ? WABC_FLOW_TOLERANCE
           : strcmp(option, "resolution") == 0 && format < 3 ? (double)WABC_PLAIN_RESOLUTION
                                                             : NAN;
}

#define COMMON_METHODS                                                                             \
    .check = check, .destroy = wabc_delegate_destroy, .visit_state = wabc_delegate_visit_state,    \
    .inspect = wabc_delegate_inspect, WABC_DELEGATES_GHOSTS,                                       \
    .begin_stage = wabc_delegate_begin_stage, .state_size = wabc_delegate_state_size,              \
    .get_choices = wabc_delegate_get_choices, .usual_value = usual_value

const wabc_boundary_type wabc_flow_matched = {
    WABC_TYPE_WITH_OPTIONS(options),
    .name = "matched",
    WABC_FLOW_HOSTS | WABC_TAKES_NEW_DURATION |
        WABC_SETS_UP_LATE, /* the macro ends with the abilities */
    .setup = setup_matched,
    .report = report_matched,
    .check_assumptions = check_bounds,
    COMMON_METHODS,
};

const wabc_boundary_type wabc_flow_pml = {
    WABC_TYPE_WITH_OPTIONS(wabc_pml_options),
    .variant = &wabc_zone_pml,
    .name = "pml",
    WABC_FLOW_HOSTS | WABC_SETS_UP_LATE,
    .setup = setup_pml,
    .report = report_pml,
    .check_assumptions = check_caveat,
    COMMON_METHODS,
};
