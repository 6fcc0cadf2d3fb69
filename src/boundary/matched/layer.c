#include "boundary/matched/layer.h"

#include <math.h>

#include "base/error.h"
#include "boundary/matched/choices.h"
#include "boundary/matched/general.h"
#include "grid/wave_host.h"

/* A checkpoint of format 1 has a wall in place of the guards. A guard with a feed of -1 is exactly
 * that wall, so the guards start there and fade in. Every layer on the way reflects no more than
 * the old one, and a fade over this many crossings of a cell makes no short waves. */
static const double fade_crossings = 400;
enum { FADE_KEY = -1, STAGES_PER_STEP = 4 };

typedef struct {
    wabc_general_rule rule; /* first, for the laws */
    wabc_layer_design designs[WABC_MAX_SIDES];
    double durations[WABC_MAX_SIDES], tolerances[WABC_MAX_SIDES];
    double fade_calls, calls_to_fade, share_of_guards;
    double omitted_residue; /* see keeps_residue */
} matched;

/* The filter is (tau - 1) / (tau + 1), with tau = slope s + offset and the trapezoidal
 * s = (2 / dt) (1 - delay) / (1 + delay). */
static wabc_filter stepped_filter(wabc_cell cell, double dt) {
    const double present = cell.offset + 2 * cell.slope / dt;
    const double past = cell.offset - 2 * cell.slope / dt;
    const double feed = (1 - present) / (1 + present), keep = -(1 + past) / (1 + present);
    return (wabc_filter){feed, keep, (1 - past) / (1 + present) + keep * feed};
}

/* The same with s = d/dt / (1 + lag d/dt). Rates are divided by `crossing`, the unit of time. */
static wabc_filter continuous_filter(wabc_cell cell, double lag, double crossing) {
    const double inertia = lag * (1 + cell.offset) + cell.slope;
    const double feed = (lag * (1 - cell.offset) - cell.slope) / inertia;
    const double keep = -(1 + cell.offset) / inertia;
    return (wabc_filter){feed, keep / crossing,
                         ((1 - cell.offset) / inertia + keep * feed) / crossing};
}

static void set_guards(matched *self, double share) {
    self->share_of_guards = share;
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        const wabc_layer_design *design = &self->designs[side];
        for (int j = 0; j < design->guard_count; j++)
            self->rule.sweeps.normals[side].filters[design->count + j].feed =
                2 * share / (1 + design->guards[j].offset) - 1;
    }
}

static wabc_status write_normal(const wabc_site *site, int side, const wabc_layer_design *design,
                                wabc_normal *normal) {
    const wabc_difference *stencil = &site->wave_host->stencil.line;
    const double crossing = wabc_gap_beyond(site, side) / site->fastest[side],
                 dt = site->dt / crossing;
    normal->remembering = design->count;
    for (int j = 0; j < design->count; j++)
        normal->filters[j] =
            site->coupling == WABC_GHOST_COUPLING
                ? stepped_filter(design->cells[j], dt)
                : continuous_filter(design->cells[j], wabc_filter_lag(dt), crossing);
    normal->has_transition = design->transition_nodes > 0;
    normal->plain = site->reach - 1 + design->transition_nodes;
    wabc_stencil_weights(stencil->reach, stencil->polynomial, normal->weights);
    normal->stencil =
        normal->has_transition ? (wabc_difference){1, {wabc_chain_stiffness(stencil)}} : *stencil;
    return normal->has_transition ? wabc_transition_find_weights(stencil, design->transition_nodes,
                                                                 &normal->transition)
                                  : WABC_OK;
}

static wabc_status write_rule(const wabc_site *site, const wabc_layer_design designs[],
                              wabc_sweep_rule *rule) {
    const bool steps = site->coupling == WABC_GHOST_COUPLING;
    rule->inertia = steps;
    rule->isa = wabc_cpu_isa();
    for (int side = 0; side < 2 * site->ndim; side++) {
        rule->scale[side / 2] = pow((steps ? site->dt : 1) / wabc_gap_beyond(site, side), 2);
        rule->single |= designs[side].single;
        WABC_TRY(write_normal(site, side, &designs[side], &rule->normals[side]));
    }
    return WABC_OK;
}

/* The same on every rank, whichever sides it has. */
static double count_fade_calls(const wabc_site *site) {
    double longest = 0;
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->slowest[side] > 0)
            longest = fmax(longest, site->spacing[side / 2] / site->slowest[side]);
    return ceil(fade_crossings * longest / site->dt) *
           (site->coupling == WABC_RATE_COUPLING ? STAGES_PER_STEP : 1);
}

/* Weights that sum to more than 0 make the longest waves grow, at the rate speed sqrt(sum) /
 * spacing. The layer follows the host in that only if it comes to nothing within the duration. */
static bool keeps_residue(const wabc_site *site, const wabc_layer_request requests[]) {
    const double harmless_gain = 0.25;
    double growth = 0;
    for (int axis = 0; axis < site->ndim; axis++)
        growth += site->wave_host->stencil.residue / (site->spacing[axis] * site->spacing[axis]);
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->all_options[side] &&
            growth * pow(site->fastest[side] * requests[side].duration, 2) >
                harmless_gain * harmless_gain)
            return false;
    return true;
}

static wabc_status create(const wabc_site *site, const wabc_layer_request requests[], matched *self,
                          void **state) {
    const wabc_wave_host *host = site->wave_host;
    wabc_sweep_rule *rule = &self->rule.sweeps;
    self->fade_calls = site->whole->empty ? 0 : count_fade_calls(site);
    WABC_TRY(wabc_plan_sides(site, requests, self->designs));
    WABC_TRY(write_rule(site, self->designs, rule));
    rule->residue = keeps_residue(site, requests) ? host->stencil.residue : 0;
    self->omitted_residue = host->stencil.residue - rule->residue;
    set_guards(self, 1);
    int width[WABC_MAX_SIDES];
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        width[side] =
            rule->normals[side].plain + self->designs[side].count + self->designs[side].guard_count;
        self->durations[side] = site->options[side] ? requests[side].duration : 0;
        self->tolerances[side] = requests[side].tolerance;
    }
    return (wabc_is_separable(host) && !host->has_adjoint
                ? wabc_sweep_create
                : wabc_general_create)(site, self, sizeof *self, width, state);
}

/* The draft is too large for a thread's stack. */
wabc_status wabc_matched_create(const wabc_site *site, const wabc_layer_request requests[],
                                void **state) {
    matched *draft = wabc_allocate(1, sizeof *draft);
    const wabc_status status = draft ? create(site, requests, draft, state) : WABC_NO_MEMORY;
    wabc_free(draft);
    return status;
}

void wabc_matched_destroy(void *state) {
    matched *self = wabc_layer_get_rule(state);
    if (self)
        wabc_programs_release(&self->rule.programs);
    wabc_layer_destroy(state);
}

wabc_status wabc_matched_check_assumptions(const void *state) {
    const matched *self = wabc_layer_get_rule(state);
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        if (isinf(self->designs[side].bound))
            return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                             "on side %s the tolerance could be met only for waves of %d nodes or "
                             "more; if yours are, say so with resolution=%d",
                             wabc_side_name(side), WABC_NARROW_RESOLUTION, WABC_NARROW_RESOLUTION);
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        WABC_TRY(wabc_check_kept_bound(side,
                                       &(wabc_report){.error_bound = self->designs[side].bound,
                                                      .duration = self->durations[side]},
                                       self->tolerances[side]));
    if (self->omitted_residue == 0)
        return WABC_OK;
    return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                     "the weights sum to %g, so that long waves grow within the duration; lower "
                     "weights[0] by that much",
                     self->omitted_residue);
}

void wabc_matched_report(const void *state, int side, wabc_report *report) {
    const matched *self = wabc_layer_get_rule(state);
    wabc_layer_report(state, side, report);
    report->error_bound = self->omitted_residue == 0 ? self->designs[side].bound : INFINITY;
    report->duration = self->durations[side];
}

int wabc_matched_get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]) {
    const matched *self = wabc_layer_get_rule(state);
    return wabc_design_to_choices(&self->designs[side], choices);
}

void wabc_matched_visit_state(void *state, wabc_piece_fn visit, void *context) {
    matched *self = wabc_layer_get_rule(state);
    wabc_layer_visit_state(state, visit, context);
    wabc_show_array(FADE_KEY, &self->calls_to_fade, self->fade_calls > 0, visit, context);
}

void wabc_matched_migrate(void *state, int format) {
    matched *self = wabc_layer_get_rule(state);
    self->calls_to_fade = format == 1 ? self->fade_calls : 0;
}

/* erfc(6) is below rounding. */
static void fade_guards_in(matched *self) {
    if (self->calls_to_fade > 0)
        set_guards(self, erfc(12 * self->calls_to_fade-- / self->fade_calls - 6) / 2);
    else if (self->share_of_guards != 1)
        set_guards(self, 1);
}

wabc_status wabc_matched_fill_ghosts(void *state, const wabc_exchange *exchange) {
    matched *self = wabc_layer_get_rule(state);
    self->rule.tape = exchange->tape;
    fade_guards_in(self);
    return wabc_layer_fill_ghosts(state, exchange);
}

wabc_status wabc_matched_begin_stage(void *state, const wabc_exchange *exchange) {
    fade_guards_in(wabc_layer_get_rule(state));
    return wabc_layer_begin_stage(state, exchange);
}
