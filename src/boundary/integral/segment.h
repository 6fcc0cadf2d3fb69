/* A straight or parabolic piece of a plane curve, with a parameter from 0 to 1. */
#ifndef WABC_BOUNDARY_INTEGRAL_SEGMENT_H
#define WABC_BOUNDARY_INTEGRAL_SEGMENT_H

#include <complex.h>

/* Its degree + 1 vertices are evenly spaced in the parameter. */
typedef struct {
    int degree, vertices[3];
    double complex points[3];
} wabc_segment;

/* About one parameter, the way from a point to the segment is offset + tangent t + bend t^2. */
typedef struct {
    double complex offset, tangent, bend;
} wabc_segment_view;

static inline double wabc_plane_cross(double complex a, double complex b) {
    return cimag(conj(a) * b);
}

void wabc_segment_shapes(int degree, double place, double values[3]);

/* The offset is exactly 0 from one of its own vertices. */
wabc_segment_view wabc_segment_seen_from(const wabc_segment *self, double place,
                                         double complex point);

/* The parameter of the point of the segment that is nearest to `point`. */
double wabc_segment_nearest(const wabc_segment *self, double complex point);

#endif
