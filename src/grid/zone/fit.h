/* A zone that fits itself. The host's grid only holds the mesh; each scheme makes its own from
 * that, once the flow and the other ranks are known. */
#ifndef WABC_GRID_ZONE_FIT_H
#define WABC_GRID_ZONE_FIT_H

#include <math.h>

#include "grid/grid.h"

/* Collective. `mach` is the declared velocity over the speed of sound. */
wabc_status wabc_zone_fit(const wabc_grid *mesh, const double mach[3], wabc_grid **fitted);

/* Collective: finds the spacing at each point of a fitted zone, and in each slab. */
wabc_status wabc_zone_measure(wabc_grid *fitted);

/* A point's share in an average: its cell's volume, as a whole number up to 2^12. Sums of those do
 * not depend on the decomposition. */
static inline uint64_t wabc_zone_weight_at(const wabc_point_set *set, int64_t n) {
    double volume = 0x1p12 / set->zone.largest_cell;
    for (int axis = 0; axis < set->zone.ndim; axis++)
        volume *= set->zone.spacings[axis * set->view.count + n];
    return (uint64_t)fmax(volume + 0.5, 1);
}

#endif
