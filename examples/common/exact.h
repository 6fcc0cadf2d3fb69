/* Exact solutions of the wave equation at unit speed. */
#ifndef EXAMPLES_EXACT_H
#define EXAMPLES_EXACT_H

#include <complex.h>

/* A signal as a sum of cosines, which a quadrature over frequency gives. */
enum { SIGNAL_TERMS = 2400 };
typedef struct {
    double frequency[SIGNAL_TERMS], amplitude[SIGNAL_TERMS];
} cosine_sum;

double cosine_sum_at(const cosine_sum *signal, double t);

/* In the plane, at distance r from the centre of u = exp(-b r^2), u_t = 0. */
void exact_pulse(double b, double r, cosine_sum *signal);

/* The same for exp(-ln(2) r^2 / 9), at one time, however late. */
double exact_wide_pulse(double r, double t);

/* The first at (x, y), with the pulse at (centre, 0) and a rigid cylinder at the origin. */
void exact_cylinder(double b, double centre, double radius, double x, double y, cosine_sum *signal);

/* In the plane, at distance r from the source f = signal(t) delta(x), which is 0 before t = 0. */
double exact_point_source(double (*signal)(double t), double r, double t);

/* In the plane, the field of a time-harmonic unit source at (source, 0), beside a soft disc at the
 * origin. */
double complex exact_soft_disc(double wavenumber, double radius, double source,
                               const double point[2]);

/* The spherical Hankel function of the first kind, and Legendre's polynomial (1 for degree -1). */
double complex spherical_hankel(int degree, double x);
double legendre(int degree, double x);

double complex hankel(int order, double x);

#endif
