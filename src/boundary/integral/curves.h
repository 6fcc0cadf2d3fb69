/* A plane surface grid as closed polygons, each anticlockwise. */
#ifndef WABC_BOUNDARY_INTEGRAL_CURVES_H
#define WABC_BOUNDARY_INTEGRAL_CURVES_H

#include <complex.h>

#include <waveabc/plugin.h>

/* Vertices are numbered along the curves. Segment v runs from vertex v to next[v]. */
typedef struct {
    int count;
    double complex *points;
    int *next, *previous, *node; /* `node` is the host's number */
    bool regular;                /* one regular polygon, on which all the operators are circulant */
} wabc_curves;

/* Refuses curves that cross, touch or enclose one another. */
wabc_status wabc_curves_create(const wabc_mesh *mesh, wabc_curves *self);
void wabc_curves_release(wabc_curves *self);

/* The distance to the nearest curve; negative inside one. */
double wabc_curves_distance(const wabc_curves *self, double complex point);

/* The angle inside the curve at a vertex, and the direction that halves it. */
double wabc_curves_angle(const wabc_curves *self, int vertex, double complex *inwards);

/* The parameter in [0, 1] of the point of a segment that is nearest to `point`. */
double wabc_segment_nearest(double complex from, double complex to, double complex point);

#endif
