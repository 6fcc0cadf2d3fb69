#include "boundary/matched/stand_in.h"

#include <math.h>

#include "boundary/delegate.h"
#include "boundary/matched/layer.h"

/* A wave that is guided along a side of length L, at a depth d, gains at most about 0.14 L / d in
 * its logarithm on the way, and a local condition at the end keeps a tenth of it. A layer there
 * keeps a millionth. The shortest waves gain as d^-3. */
enum { LENGTHS_PER_DEPTH = 4, LENGTHS_PER_THICKNESS = 50, LEAST_SAFE_NODES = 16 };

/* These conditions have no duration. The layer is accurate for as long as `matched` is by default,
 * and guarded for a hundred times that. */
enum { ACCURATE_CROSSINGS = 100, GUARDED_CROSSINGS = 10000 };

/* A slower part holds long waves, and a faster one those that are too short for the rest. They
 * graze the boundary, which reflects them as a soft wall would. So a quarter of their wavelength
 * along the normal must fit into the grid. Half of that counts here, at the grid's highest
 * frequency. */
static bool varies_enough(const wabc_site *site, int side, int thickness) {
    const int normal = side / 2;
    double highest = 0;
    for (int axis = 0; axis < site->ndim; axis++)
        highest += pow(M_PI * site->spacing[normal] / site->spacing[axis], 2);
    return sqrt(highest * site->whole->contrast) *
               (double)(site->global_nodes[normal] + thickness) >
           M_PI / 4;
}

bool wabc_medium_traps(const wabc_site *site, int side, int thickness) {
    const int normal = side / 2;
    if (site->whole->uniform_depth[side] >= site->global_nodes[normal] ||
        !varies_enough(site, side, thickness))
        return false;
    const int64_t depth = site->whole->uniform_depth[side] + thickness;
    const double safe_length =
        (double)(LENGTHS_PER_DEPTH * depth + LENGTHS_PER_THICKNESS * (int64_t)thickness) *
        site->spacing[normal];
    bool can_escape = site->ndim > 1 && depth >= LEAST_SAFE_NODES;
    for (int other = 0; other < 2 * site->ndim; other++) {
        const int axis = other / 2;
        const wabc_closure closure = site->whole->closure[other];
        if (axis != normal)
            can_escape &= (closure == WABC_OPEN || closure == WABC_UNSET) &&
                          safe_length >= (double)site->global_nodes[axis] * site->spacing[axis];
    }
    return !can_escape;
}

bool wabc_layer_can_stand_in(const wabc_site *site) {
    for (int own = 0; own < 2 * site->ndim; own++)
        for (int other = 0; site->all_options[own] && other < 2 * site->ndim; other++)
            if (other / 2 != own / 2 && !site->all_options[other] &&
                site->whole->closure[other] == WABC_OPEN)
                return false;
    return site->geometry == WABC_CARTESIAN;
}

bool wabc_layer_stood_in(const wabc_site *site) {
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->all_options[side] && site->restart->choices[side][0] > 0)
            return site->physics == WABC_WAVE && wabc_layer_can_stand_in(site);
    return false;
}

/* It has no bound, since the user asked for none. */
static void report(const void *state, int side, wabc_report *report) {
    wabc_layer_report(state, side, report);
    report->method = "matched";
}

static const wabc_boundary_type stand_in = {.report = report,
                                            .destroy = wabc_layer_destroy,
                                            .visit_state = wabc_layer_visit_state,
                                            .fill_ghosts = wabc_layer_fill_ghosts,
                                            .begin_stage = wabc_layer_begin_stage,
                                            .state_size = wabc_layer_state_size,
                                            .get_choices = wabc_matched_get_choices};

wabc_status wabc_create_stand_in(const wabc_site *site, const double tolerances[WABC_MAX_SIDES],
                                 void **state) {
    wabc_layer_request requests[WABC_MAX_SIDES] = {0};
    for (int side = 0; side < 2 * site->ndim; side++) {
        const double crossing = wabc_crossing_time(site, side);
        requests[side] = (wabc_layer_request){.tolerance = fmax(1e-8, fmin(1e-2, tolerances[side])),
                                              .duration = ACCURATE_CROSSINGS * crossing,
                                              .resolution = WABC_NARROW_RESOLUTION,
                                              .guarded_time = GUARDED_CROSSINGS * crossing};
    }
    wabc_delegate *delegate = *state = wabc_delegate_to(&stand_in);
    return delegate ? wabc_matched_create(site, requests, &delegate->state) : WABC_NO_MEMORY;
}
