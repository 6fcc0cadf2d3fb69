#include "boundary/matched/plan.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "boundary/matched/choices.h"
#include "boundary/matched/greedy.h"
#include "boundary/matched/guards.h"
#include "migration/cells.h"

/* A design for a scheme with an adjoint is this much better than it need be, so that it still fits
 * after a small change of the medium. */
static const double headroom_for_inversion = 1.25;

/* The most of the tolerance that goes to a transition, and to the rounding of floats. */
static const double share_for_transition = 0.3, share_for_floats = 0.7;

bool wabc_request_is_doubtful(const wabc_site *site, int side, const wabc_layer_request *request) {
    wabc_layer_task task;
    wabc_describe_task(site, side, request, &task);
    return request->tolerance < 2 * wabc_layer_floor(&task);
}

double wabc_round_tolerance_up(double value) {
    const double unit = pow(10, floor(log10(value)) - 1);
    return ceil(1.01 * value / unit) * unit;
}

wabc_status wabc_check_kept_bound(int side, const wabc_report *report, double tolerance) {
    if (report->error_bound <= tolerance)
        return WABC_OK;
    return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                     "side %s has the layer of a checkpoint, which over duration = %g meets only "
                     "tolerance = %.2g",
                     wabc_side_name(side), report->duration,
                     wabc_round_tolerance_up(report->error_bound));
}

static wabc_status design_for(const wabc_site *site, int side, const wabc_layer_request *request,
                              wabc_layer_design *design) {
    wabc_layer_task task;
    wabc_describe_task(site, side, request, &task);
    const bool is_of_format_1 =
        site->restart && site->restart->format == 1 && request->resolution > 2;
    WABC_TRY(wabc_layer_design_for(&task, request->tolerance,
                                   is_of_format_1 ? wabc_design_as_in_format_1 : wabc_grow_design,
                                   design));
    design->transition_nodes = request->transition.nodes;
    design->single = request->single;
    return wabc_layer_guard(&task, design);
}

/* A band that had to be narrowed has no bound. */
static wabc_status design_side(const wabc_site *site, int side, const wabc_layer_request *asked,
                               wabc_layer_design *design) {
    const double headroom = site->wave_host->has_adjoint ? headroom_for_inversion : 1;
    wabc_layer_request request = *asked;
    request.tolerance /= headroom;
    request.guarded_time *= headroom;
    wabc_status status = design_for(site, side, &request, design);
    if ((status == WABC_UNREACHABLE || status == WABC_UNSTABLE) && request.transition.nodes) {
        request.transition.nodes = 0; /* its share of the tolerance may be what is missing */
        status = design_for(site, side, &request, design);
    }
    if ((status == WABC_UNREACHABLE || status == WABC_UNSTABLE) && request.may_narrow) {
        request.resolution = WABC_NARROW_RESOLUTION;
        status = design_for(site, side, &request, design);
        design->bound = status == WABC_OK ? INFINITY : design->bound;
    }
    if (status == WABC_UNREACHABLE)
        return WABC_FAIL(WABC_UNREACHABLE,
                         "tolerance = %g cannot be reached on side %s; the best reachable over "
                         "duration = %g is %.2g",
                         asked->tolerance, wabc_side_name(side), asked->duration,
                         wabc_round_tolerance_up(headroom * design->bound));
    return status;
}

/* Whether the host's layer may have a transition and floats. */
static bool can_economise(const wabc_site *site) {
    return wabc_is_separable(site->wave_host) && !site->wave_host->has_adjoint &&
           !(site->restart && site->restart->format == 1);
}

/* A host of doubles may be far outside the range of floats. The answer is the same on every rank.
 */
static bool floats_suffice(const wabc_site *site, const wabc_layer_request requests[]) {
    bool suffice = site->single && site->coupling == WABC_GHOST_COUPLING && can_economise(site);
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->all_options[side])
            suffice &= wabc_float_error(site, &requests[side]) <=
                       share_for_floats * requests[side].tolerance;
    return suffice;
}

/* What is asked of each side, with its economies. */
typedef struct {
    wabc_layer_request request;
    wabc_layer_task task;
} brief;

static wabc_status write_briefs(const wabc_site *site, const wabc_layer_request requests[],
                                brief briefs[]) {
    const bool single = floats_suffice(site, requests);
    for (int side = 0, last = -1; side < 2 * site->ndim; side++) {
        if (!site->options[side])
            continue;
        wabc_layer_request *own = &briefs[side].request;
        *own = requests[side];
        own->single = single;
        if (last >= 0 && own->tolerance == requests[last].tolerance)
            own->transition = briefs[last].request.transition;
        else if (site->reach > 1 && can_economise(site))
            WABC_TRY(wabc_transition_choose(&site->wave_host->stencil.line,
                                            share_for_transition * own->tolerance /
                                                wabc_transition_echoes(site),
                                            &own->transition));
        wabc_describe_task(site, side, own, &briefs[side].task);
        last = side;
    }
    return WABC_OK;
}

/* The state belongs to the checkpoint's cells. For another duration they stay, and are judged
 * again. */
static wabc_status recall_side(const wabc_site *site, int side, brief own,
                               wabc_layer_design *design) {
    WABC_TRY(wabc_design_from_choices(site->restart, side, design));
    if ((design->transition_nodes || design->single) &&
        (!can_economise(site) ||
         (design->transition_nodes && design->transition_nodes <= site->reach)))
        return WABC_FAIL(WABC_BAD_CHECKPOINT,
                         "the checkpoint's layer on side %s is for another host",
                         wabc_side_name(side));
    if (site->restart->has_new_step)
        return WABC_FAIL(WABC_BAD_CHECKPOINT,
                         "the checkpoint's layer was designed for its step, which must stay");
    if (!site->restart->has_new_duration)
        return WABC_OK;
    if (!design->transition_nodes)
        own.request.transition.nodes = 0;
    own.request.single = design->single;
    wabc_describe_task(site, side, &own.request, &own.task);
    return wabc_layer_judge(&own.task, own.request.tolerance, design);
}

/* The cells keep their slopes in the host's own units, and so the very same filters. */
static wabc_status try_earlier(const wabc_site *site, int side, const brief *own,
                               wabc_layer_design *design, bool *fits) {
    const wabc_earlier_design *earlier = site->wave_host->earlier;
    if (!earlier || wabc_design_from_choices(&earlier->design, side, design) != WABC_OK ||
        design->transition_nodes != own->request.transition.nodes ||
        design->single != own->request.single)
        return WABC_OK;
    for (int j = 0; j < design->count; j++)
        design->cells[j].slope *= site->fastest[side] / earlier->fastest[side];
    WABC_TRY(wabc_layer_judge(&own->task, own->request.tolerance, design));
    const int guard_count = design->guard_count;
    *fits = design->bound <= own->request.tolerance &&
            wabc_layer_guard(&own->task, design) == WABC_OK && design->guard_count == guard_count;
    return WABC_OK;
}

wabc_status wabc_plan_sides(const wabc_site *site, const wabc_layer_request requests[],
                            wabc_layer_design designs[]) {
    brief briefs[WABC_MAX_SIDES];
    bool is_new[WABC_MAX_SIDES] = {0};
    WABC_TRY(write_briefs(site, requests, briefs));
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->options[side])
            continue;
        int twin = 0;
        while (!site->options[twin] || requests[twin].tolerance != requests[side].tolerance ||
               memcmp(&briefs[twin].task, &briefs[side].task, sizeof briefs->task) != 0)
            twin++;
        bool is_kept = false;
        WABC_TRY(try_earlier(site, side, &briefs[side], &designs[side], &is_kept));
        is_new[side] = !is_kept;
        if (site->restart && site->restart->format > 1)
            WABC_TRY(recall_side(site, side, briefs[side], &designs[side]));
        else if (!is_kept && twin < side && is_new[twin])
            designs[side] = designs[twin];
        else if (!is_kept)
            WABC_TRY(design_side(site, side, &briefs[side].request, &designs[side]));
    }
    return WABC_OK;
}
