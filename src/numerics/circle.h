/* Fitting a circle or a sphere to points. */
#ifndef WABC_NUMERICS_CIRCLE_H
#define WABC_NUMERICS_CIRCLE_H

#include <stdint.h>

typedef struct {
    double centre[3], radius; /* the radius is infinite if the points are flat */
    int64_t worst;            /* the point furthest off it */
    double misfit;            /* its distance, over the radius */
} wabc_circle;

/* Coordinate `axis` of point p is coordinates[axis][p * stride]. */
wabc_circle wabc_circle_fit(int ndim, int64_t count, const double *const coordinates[],
                            int64_t stride);

#endif
