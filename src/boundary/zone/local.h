/* What the PML makes of the gas at each point of a batch, in one call. */
#ifndef WABC_BOUNDARY_ZONE_LOCAL_H
#define WABC_BOUNDARY_ZONE_LOCAL_H

#include "boundary/zone/settling.h"

typedef struct {
    const wabc_zone *zone;
    const wabc_batch *batch;
    const double *const *rows; /* of the profile */
    const double *direction;   /* of the time shift */
    double scale;
    wabc_forgetting forgetting;
    bool drifts;

    /* The Jacobian is the local gas's, which suits strong vortices better than the mean's does. */
    double volume[WABC_BATCH_POINTS], stiffness[WABC_BATCH_POINTS], compliance[WABC_BATCH_POINTS];

    /* From 1 to 0 where the layer gives way. What is left is a sponge on e, which cannot grow. */
    double matched[WABC_BATCH_POINTS];
    double beta[WABC_BATCH_POINTS];
    double fading[WABC_BATCH_POINTS];
    double swirl[WABC_BATCH_POINTS]; /* the recent speed along the drift's tangent */
} wabc_local;

/* `recent` has the rows of m, or the departure itself at the start. */
void wabc_local_find(const wabc_zone *zone, const wabc_batch *batch, const double *const recent[],
                     wabc_local *self);

WABC_INLINE wabc_jacobian wabc_local_jacobian(const wabc_local *self, const double *density,
                                              double speed, int i) {
    return (wabc_jacobian){speed, density[i], self->volume[i], self->stiffness[i]};
}

/* T, Q and G count the density in units of itself, and the pressure in units of rho c^2. So the
 * force of a memory falls with the gas that it acts on, and cannot drain a cell. */
WABC_INLINE const double *wabc_local_unit(const wabc_local *self, int64_t f) {
    return f == 0                      ? self->batch->flow[0]
           : f == self->zone->ndim + 1 ? self->stiffness
                                       : wabc_unit_row;
}

WABC_INLINE const double *wabc_local_per_unit(const wabc_local *self, int64_t f) {
    return f == 0 ? self->volume : f == self->zone->ndim + 1 ? self->compliance : wabc_unit_row;
}

#endif
