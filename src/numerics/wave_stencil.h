/* The whole Laplacian of a wave host, as a polynomial in the second differences D of its axes:
 *
 *     sum scale P(D) + scale (pairs sum D D' + triple D D' D'') + epsilon (sum scale C(D))^2.
 *
 * A scale is 1 / spacing^2, and epsilon = (speed dt)^2 / 12. */
#ifndef WABC_NUMERICS_WAVE_STENCIL_H
#define WABC_NUMERICS_WAVE_STENCIL_H

#include <stdbool.h>

#include "numerics/stencil.h"

/* As in numerics/stencil.h. */
typedef struct {
    int reach;
    double polynomial[WABC_MAX_WAVE_REACH];
} wabc_difference;

typedef struct {
    wabc_difference line, correction; /* P and C; without the modified equation C has no reach */
    double pairs, triple;
    double residue; /* the sum of the weights of P, where they have been rounded */
    int half; /* the weights of a staggered difference whose square is P; 0 if there is none */
    double slope[WABC_HIGHEST_ORDER / 2];
    bool has_own_weights;
} wabc_wave_stencil;

/* How far it reaches along two axes at once. */
static inline int wabc_stencil_diagonal_reach(const wabc_wave_stencil *stencil) {
    return stencil->pairs != 0 || stencil->triple != 0 ? 1 : stencil->correction.reach;
}

static inline double wabc_difference_symbol(const wabc_difference *difference, double lambda) {
    return creal(wabc_stencil_symbol(difference->reach, difference->polynomial, lambda));
}

/* For a wave on which the D of the other two axes are `others`, writes what depends on the first
 * axis, without any vanishing powers, and returns the rest. An absent axis has a scale of 0. */
double wabc_stencil_along(const wabc_wave_stencil *stencil, const double scales[3], double epsilon,
                          const double others[2], wabc_difference *along);

/* The least and the most of -P over the waves that a grid can hold, apart from the constant one. */
void wabc_difference_range(const wabc_difference *difference, double *least, double *most);

/* The largest speed * dt at which leapfrog is stable; 0 if some wave grows at any step. */
double wabc_stencil_leapfrog_limit(const wabc_wave_stencil *stencil, const double scales[3]);

/* Whether the frequency of every wave rises with its wavenumber along the first axis. If not, some
 * carry their energy against their crests, and a layer that damps the others amplifies them. */
bool wabc_stencil_runs_forwards(const wabc_wave_stencil *stencil, const double scales[3],
                                double epsilon);

#endif
