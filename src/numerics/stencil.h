/* Central second derivatives as polynomials in the second difference D:
 * the sum over k < reach of polynomial[k] D^(k+1). */
#ifndef WABC_NUMERICS_STENCIL_H
#define WABC_NUMERICS_STENCIL_H

#include <complex.h>

enum { WABC_HIGHEST_ORDER = 16, WABC_MAX_WAVE_REACH = WABC_HIGHEST_ORDER };

/* The central difference of an even order. Returns its reach, order / 2. */
int wabc_stencil_central(int order, double polynomial[]);

/* The staggered first difference of an even order, applied twice. Returns order - 1. */
int wabc_stencil_staggered(int order, double polynomial[]);

/* The weights of that first difference, from its centre outwards. */
void wabc_stencil_staggered_weights(int order, double weights[]);

/* The polynomials of any such weights. The first ignores weights[0], as if all summed to 0. The
 * second takes `half` of a staggered difference, and returns the reach. */
void wabc_stencil_of_weights(int reach, const double weights[], double polynomial[]);
int wabc_stencil_of_staggered(int half, const double weights[], double polynomial[]);

/* The polynomial's value where D has the eigenvalue `lambda`. */
double complex wabc_stencil_symbol(int reach, const double polynomial[], double complex lambda);

/* Its derivative by `lambda`. */
double complex wabc_stencil_slope(int reach, const double polynomial[], double complex lambda);

/* The stencil itself: weights[0] at the centre, weights[k] at k nodes to either side. */
void wabc_stencil_weights(int reach, const double polynomial[], double weights[]);

/* Finds all `reach` eigenvalues of D at which the symbol equals `value`. On entry `roots` holds
 * those of a nearby value, or zeros. */
void wabc_stencil_solve(int reach, const double polynomial[], double complex value,
                        double complex roots[]);

#endif
