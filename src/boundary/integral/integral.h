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
    const wabc_surface *surface;
    wabc_curves curves;
    wabc_sparse values,
        loads; /* u at the vertices from the host's; M, from vertices to its nodes */

    /* The curves on which the equation is set. If only rounding keeps them from being a regular
     * polygon, they are made one. */
    wabc_curves ideal;
    bool was_rounded;
    double moved;

    wabc_exterior exterior; /* its points are in `points` */
    int parts, size;        /* values for each vertex, and in all */
    double dt;
    double complex rate;       /* s / c of a time-harmonic host */
    wabc_directions far_field; /* its units are the scheme's */
    int64_t step, step_limit;

    /* The vertices; if time-harmonic a point inside from each; the microphones; the sources. */
    double complex *points;
    wabc_potential on_curves, inside, from_sources, at_microphones;
    wabc_initial_wave initial;

    double *factors, *solved; /* A's LU factors and A^-1 B, column-major */
    int *pivots;
    double *incoming, *input, *heard, *work; /* A^-1 incoming; lambda, u and the signals */
    double *earlier; /* lambda at the last two levels, under central differences; or NULL */
    double *column;  /* scratch on the host's nodes */
    bool incoming_ready;
    size_t bytes;
} wabc_integral_state;

/* Of the field outside, with no targets. */
static inline wabc_potential_layout wabc_outside_layout(const wabc_integral_state *self) {
    return (wabc_potential_layout){&self->curves, (int)self->exterior.source_count,
                                   .sources =
                                       self->points + self->size + self->exterior.microphone_count};
}

wabc_status wabc_integral_set_up(const wabc_site *site, wabc_integral_state *self);

#endif
