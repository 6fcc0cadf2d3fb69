/* The terms of the PML and the sponge, for one batch of a zone's points. */
#ifndef WABC_BOUNDARY_ZONE_LAWS_H
#define WABC_BOUNDARY_ZONE_LAWS_H

#include "boundary/zone/sizing.h"
#include "gas/fluid.h"

typedef struct wabc_zone wabc_zone;
typedef void (*wabc_zone_law)(const wabc_zone *self, const wabc_batch *batch);

struct wabc_zone {
    wabc_zone_size size;
    wabc_points shape;
    int ndim, field_count;
    unsigned sides;
    wabc_fluid fluid;
    wabc_zone_law law;
};

/* The side of an axis in whose zone these sides lie, or -1 if that is not one of this boundary's.
 */
static inline int wabc_zone_side_along(const wabc_zone *self, unsigned sides, int axis) {
    const unsigned pair = (sides & self->sides) >> 2 * axis & 3;
    return pair ? 2 * axis + (pair == 2) : -1;
}

/* For this processor. */
wabc_zone_law wabc_zone_law_of(wabc_zone_kind kind);

/* Of the PML's memory, at points in the zones of these sides. */
int wabc_zone_memory_rows(const wabc_zone *self, unsigned sides);

#endif
