/* Thompson and Pinsky's test cases, for their drivers and the tests. The radiator has radius 1. */
#ifndef EXAMPLES_SPHERE_CASES_H
#define EXAMPLES_SPHERE_CASES_H

#include "rings.h"

/* The radiator moves as sin(t) times Legendre's polynomial of this degree, or as a piston. In the
 * plane it is a cylinder that moves as sin(t) cos(degree angle). */
enum { PISTON = -1 };
typedef struct {
    wabc_space space;
    int degree;
    double ka;
    int64_t around, outwards; /* cells, out to radius 2 */
    double dt;                /* 0 for the time-harmonic problem */
} radiator;

ring_run *radiator_create(const radiator *problem, const char *spec);

/* Against the steady state over the last period: the largest error anywhere over the largest value,
 * and the same on the open boundary alone. Round a piston's rim the first leaves out r < 1.2. */
typedef struct {
    double anywhere, on_boundary;
} steady_errors;

steady_errors radiator_measure(const radiator *problem, const cli *settings);

/* The radiator, one radius off the centre of a boundary of radius 3, gives half a sine wave. */
ring_run *offset_create(int64_t around, const char *spec);

/* The largest error over the largest value, against the exact pulse. */
double offset_measure(int64_t around, const cli *settings);

/* What each boundary adds to the error: the largest difference, over the largest value, from a run
 * with as many exact harmonics as the mesh resolves. A NULL problem is the offset sphere. */
void boundary_shares(const radiator *problem, int64_t around, double until, int count,
                     const char *const specs[], double shares[]);

/* Prints them for S1, S2 and the chosen boundary. */
void print_shares(const radiator *problem, int64_t around, const cli *settings);

#endif
