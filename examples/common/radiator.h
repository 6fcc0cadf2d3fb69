/* Thompson and Pinsky's radiators, of radius 1: how they move, and the exact fields that they make.
 */
#ifndef EXAMPLES_RADIATOR_H
#define EXAMPLES_RADIATOR_H

#include <complex.h>

#include "ring_mesh.h"

/* The radiator moves as sin(t) times Legendre's polynomial of this degree, or as a piston. In the
 * plane it is a cylinder that moves as sin(t) cos(degree angle). The speed of sound is 1 / ka. */
enum { PISTON = -1 };
typedef struct {
    wabc_space space;
    int degree;
    double ka;
} radiator;

/* What multiplies sin(t) at a point on the radiator. */
double radiator_shape(const radiator *body, const double point[2]);

/* The largest difference from the steady state so far, over its largest value: anywhere, and on the
 * open boundary alone. Round a piston's rim the first leaves out r < 1.2. */
typedef struct {
    double anywhere, on_boundary;
} steady_errors;

typedef struct {
    radiator body;
    const ring_mesh *grid;
    double complex *amplitudes; /* the steady state is the imaginary part of -amplitude exp(-i t) */
    double error[2], peak[2];
} steady_state;

steady_state steady_state_create(const radiator *body, const ring_mesh *grid);

/* The first compares a field at time t, and the second the two parts of a time-harmonic one. */
void steady_state_compare(steady_state *self, double t, const double *u);
void steady_state_compare_parts(steady_state *self, const double *real, const double *imaginary);

/* It frees the comparison. */
steady_errors steady_state_finish(steady_state *self);

/* The field of a sphere at (0, 1) that gives half a sine wave, at unit speed. */
double offset_pulse(const double point[2], double t);

#endif
