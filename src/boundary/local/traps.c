#include "boundary/local/traps.h"

#include <math.h>

#include "boundary/matched/layer.h"

/* A wave that is guided along a side of length L, at a depth d, gains at most about 0.14 L / d in
 * its logarithm on the way, and an open end keeps a tenth of it. The shortest waves gain as d^-3.
 */
enum { LENGTHS_PER_SAFE_DEPTH = 4, LEAST_SAFE_NODES = 16 };

/* These conditions have no duration. The layer is accurate for as long as `matched` is by default,
 * and guarded for a hundred times that. */
enum { ACCURATE_CROSSINGS = 100, GUARDED_CROSSINGS = 10000, MOST_DIGITS = 6, RESOLUTION = 4 };

bool wabc_medium_traps(const wabc_site *site, int side) {
    const int normal = side / 2;
    const int64_t depth = site->interior->uniform_depth[side];
    if (depth >= site->global_nodes[normal])
        return false;
    bool can_escape = site->ndim > 1 && depth >= LEAST_SAFE_NODES;
    for (int other = 0; other < 2 * site->ndim; other++) {
        const int axis = other / 2;
        const wabc_closure closure = site->all_closures[other];
        if (axis != normal)
            can_escape &= (closure == WABC_OPEN || closure == WABC_UNSET) &&
                          LENGTHS_PER_SAFE_DEPTH * (double)depth * site->spacing[normal] >=
                              (double)site->global_nodes[axis] * site->spacing[axis];
    }
    return !can_escape;
}

bool wabc_layer_can_stand_in(const wabc_site *site) {
    for (int own = 0; own < 2 * site->ndim; own++)
        for (int other = 0; site->all_options[own] && other < 2 * site->ndim; other++)
            if (other / 2 != own / 2 && !site->all_options[other] &&
                site->all_closures[other] == WABC_OPEN)
                return false;
    return site->geometry == WABC_CARTESIAN;
}

wabc_status wabc_create_stand_in(const wabc_site *site, const int orders[WABC_MAX_SIDES],
                                 void **layer) {
    wabc_layer_request requests[WABC_MAX_SIDES] = {0};
    for (int side = 0; side < 2 * site->ndim; side++) {
        const double crossing = wabc_crossing_time(site, side);
        requests[side] =
            (wabc_layer_request){.tolerance = pow(10, -fmin(orders[side], MOST_DIGITS)),
                                 .duration = ACCURATE_CROSSINGS * crossing,
                                 .resolution = RESOLUTION,
                                 .guarded_time = GUARDED_CROSSINGS * crossing};
    }
    return wabc_matched_create(site, requests, layer);
}
