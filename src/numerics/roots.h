/* The roots of a polynomial whose coefficients change little from one call to the next. */
#ifndef WABC_NUMERICS_ROOTS_H
#define WABC_NUMERICS_ROOTS_H

#include <complex.h>
#include <stdbool.h>

/* Of the sum of coefficients[k] z^k up to k = degree. On entry `roots` holds those of a nearby
 * polynomial, or zeros. The result says whether they have settled. */
bool wabc_find_roots(int degree, const double complex coefficients[], double complex roots[]);

#endif
