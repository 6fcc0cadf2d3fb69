/* A plane surface grid as closed curves, each anticlockwise. */
#ifndef WABC_BOUNDARY_INTEGRAL_CURVES_H
#define WABC_BOUNDARY_INTEGRAL_CURVES_H

#include "boundary/integral/segment.h"
#include "grid/surface.h"

/* Vertices are numbered along the curves, the middles of quadratic segments too. A segment starts
 * at each multiple of `degree`. */
typedef struct {
    int count, degree;
    double complex *points;
    int *next, *previous, *node; /* `node` is the host's number; of twins, the first */
} wabc_curves;

/* Refuses curves that cross, touch or enclose one another. */
wabc_status wabc_curves_create(const wabc_surface *surface, wabc_curves *self);
void wabc_curves_release(wabc_curves *self);

wabc_segment wabc_curves_segment(const wabc_curves *self, int first_vertex);

/* The distance to the nearest curve; negative inside one. */
double wabc_curves_distance(const wabc_curves *self, double complex point);

/* The angle inside the curve at a vertex, and the direction that halves it. */
double wabc_curves_angle(const wabc_curves *self, int vertex, double complex *inwards);

/* On one regular polygon all the operators are circulant. The first says whether they are one to
 * working precision. The second says whether they are one but for rounding, and if so writes its
 * vertices and how far the furthest has moved. */
bool wabc_curves_are_regular(const wabc_curves *self);
bool wabc_curves_make_regular(const wabc_curves *self, double rounding, double complex points[],
                              double *moved);

#endif
