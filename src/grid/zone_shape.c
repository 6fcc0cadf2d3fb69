#include "grid/zone_shape.h"

#include <string.h>

#include "numerics/vector.h"

/* Of the thickness. A point that rounding has put just beyond a plane still lies on it. */
static const double slack = 1e-4;

static bool is_within_bounds(const wabc_slab *slab, const double point[3]) {
    for (int axis = 0; axis < 3; axis++) {
        const double x = wabc_along(3, slab->frame[axis], point);
        if (x < slab->low[axis] || x > slab->high[axis])
            return false;
    }
    return true;
}

int wabc_shape_find_hits(const wabc_zone_shape *shape, const double point[3], wabc_hit hits[]) {
    double apart[3];
    wabc_subtract(point, shape->centre, apart);
    if (wabc_along(3, apart, apart) < shape->clear_radius * shape->clear_radius)
        return 0;
    int count = 0;
    for (int n = 0; n < shape->slab_count; n++) {
        const wabc_slab *slab = &shape->slabs[n];
        const double beyond = wabc_along(3, slab->frame[0], point) - slab->inner;
        if (beyond <= slack * slab->thickness ||
            (slab->is_bounded && !is_within_bounds(slab, point)))
            continue;
        const wabc_hit hit = {n, fmin(beyond / slab->thickness, 1)};
        /* Where the ends of ducts meet, the nearer one counts. */
        if (count == 0 || n >= shape->cap_count)
            hits[count++] = hit;
        else if (hit.depth > hits[0].depth)
            hits[0] = hit;
    }
    return count;
}

/* By Rodrigues's formula. */
void wabc_period_move(const wabc_period *period, int way, double point[3]) {
    double arm[3], across[3];
    wabc_subtract(point, period->centre, arm);
    wabc_cross(period->axis, arm, across);
    wabc_add_multiple(-wabc_along(3, arm, period->axis), period->axis, arm);
    wabc_add_multiple(cos(period->angle) - 1, arm, point);
    wabc_add_multiple(way * sin(period->angle), across, point);
    wabc_add_multiple(way, period->shift, point);
}
