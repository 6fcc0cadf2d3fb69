/* The boundary-integral condition's state. Its equation at the vertices is
 *
 *     A lambda = B u - incoming,
 *
 * where `incoming` holds the history and the exterior's waves, and the host's load is -M lambda.
 * Vectors have one value for each vertex, or a real and an imaginary one together. */
#ifndef WABC_BOUNDARY_INTEGRAL_INTEGRAL_H
#define WABC_BOUNDARY_INTEGRAL_INTEGRAL_H

#include "boundary/integral/initial.h"
#include "boundary/integral/potential.h"

typedef struct {
    wabc_curves curves;
    wabc_exterior exterior; /* its points are in `points` */
    int parts, size;        /* values for each vertex, and in all */
    double dt;
    int64_t step, step_limit;

    /* The vertices; if time-harmonic a point inside from each; the microphones; the sources. */
    double complex *points;
    wabc_potential on_curves, inside, from_sources, at_microphones;
    wabc_initial_wave initial;

    double *factors, *solved; /* A's LU factors and A^-1 B, column-major */
    int *pivots;
    double *incoming, *input, *heard, *work; /* A^-1 incoming; lambda, u and the signals */
    bool incoming_ready;
    size_t bytes;
} wabc_integral_state;

wabc_status wabc_integral_set_up(const wabc_site *site, wabc_integral_state *self);

#endif
