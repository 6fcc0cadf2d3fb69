/* Central second derivatives as polynomials in the second difference D:
 * the sum over k < reach of polynomial[k] D^(k+1). */
#ifndef WABC_NUMERICS_STENCIL_H
#define WABC_NUMERICS_STENCIL_H

#include <complex.h>

/* The central difference of an even order. Returns its reach, order / 2. */
int wabc_stencil_central(int order, double polynomial[]);

/* The staggered first difference of an even order, applied twice. Returns order - 1. */
int wabc_stencil_staggered(int order, double polynomial[]);

/* The polynomial's value where D has the eigenvalue `lambda`. */
double complex wabc_stencil_symbol(int reach, const double polynomial[], double complex lambda);

/* The stencil itself: weights[0] at the centre, weights[k] at k nodes to either side. */
void wabc_stencil_weights(int reach, const double polynomial[], double weights[]);

/* Finds all `reach` eigenvalues of D at which the symbol equals `value`. On entry `roots` holds
 * those of a nearby value, or zeros. */
void wabc_stencil_solve(int reach, const double polynomial[], double complex value,
                        double complex roots[]);

#endif
