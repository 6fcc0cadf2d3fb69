/* The memory of a PML in a passage with swirl.
 *
 * There a vortex whose phase runs against the stream would be amplified. It is not if the layer is
 * that of an observer who moves with the swirl V. So the term T drifts along the side, and its
 * memory gains -V dT/dy. Any upwind difference leaves the layer matched, so the points' neighbours
 * serve. Round an axis, it is the velocity's cylindrical components that drift. */
#ifndef WABC_BOUNDARY_ZONE_DRIFT_H
#define WABC_BOUNDARY_ZONE_DRIFT_H

#include "boundary/zone/sizing.h"
#include "grid/zone/vicinity.h"

/* The hands of numerics/neighbours.h. */
enum { WABC_DRIFT_POINTS = 6 };

typedef struct {
    double frame[3][3];                   /* the normal, the tangent and the radius */
    double weights[2][WABC_DRIFT_POINTS]; /* for a drift against the tangent, and along it */

    /* Of one call. */
    double speed, loss, response; /* the last is the change of T with what it gains */
} wabc_drift_point;

typedef struct {
    bool exists;
    int ndim, field_count, cap_count;
    int64_t count;
    double most_loss, easy_step;
    wabc_drift_point *points;
    int64_t (*neighbours)[WABC_DRIFT_POINTS];
    double *tangents, *gains; /* rows for each axis, and for each field */
    double *alone;            /* T without any gain, laid out as the halo's values */
    wabc_halo halo;
} wabc_drift;

/* Collective. It must be released even if it fails. */
wabc_status wabc_drift_create(const wabc_site *site, const wabc_zone_size *size, wabc_drift *self);
void wabc_drift_release(wabc_drift *self);

bool wabc_drift_is_on(const wabc_drift *self, const wabc_zone_course *course);

/* It is 0 at a point that has no neighbours to drift from. */
static inline const double *wabc_drift_tangent(const wabc_drift *self, const wabc_batch *batch,
                                               int axis) {
    return self->tangents + axis * self->count + batch->setting->first;
}

/* The memory loses `loss` times a point's own T, and gains as much of its neighbours'. Where the
 * layer gives way, the drift does too. */
void wabc_drift_find_loss(const wabc_drift *self, const wabc_batch *batch, const double matched[],
                          const double swirl[], const double fading[], double loss[]);
const double *wabc_drift_gain(const wabc_drift *self, const wabc_batch *batch, int64_t f);

/* In a rehearsal there is no gain. This notes its T, for one field. */
void wabc_drift_note(const wabc_drift *self, const wabc_batch *batch, int64_t f,
                     const double terms[]);

/* Collective: finds the gains from those. */
void wabc_drift_carry(const wabc_drift *self, double span);

#endif
