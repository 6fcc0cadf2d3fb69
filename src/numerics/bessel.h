/* The modified Bessel functions that the two-dimensional Green's function needs. */
#ifndef WABC_NUMERICS_BESSEL_H
#define WABC_NUMERICS_BESSEL_H

#include <complex.h>

/* K0 and K1, for z other than 0 with Re z >= 0. */
void wabc_bessel_k(double complex z, double complex k[2]);

/* The same over sqrt(pi / (2 z)) exp(-z), from 1 / z, which may be 0. */
void wabc_bessel_scaled_k(double complex inverse, double complex k[2]);

/* I0 and I1 times exp(-x), for x >= 0. */
void wabc_bessel_scaled_i(double x, double i[2]);

#endif
