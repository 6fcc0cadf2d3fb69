/* The zeros of K(n + 1/2), which are the poles of a sphere's outgoing wave of degree n. */
#ifndef WABC_NUMERICS_HANKEL_ZEROS_H
#define WABC_NUMERICS_HANKEL_ZEROS_H

#include <complex.h>

#include <waveabc/status.h>

/* Writes all n, in their order along the arc on which they lie. */
wabc_status wabc_hankel_zeros(int n, double complex zeros[]);

#endif
