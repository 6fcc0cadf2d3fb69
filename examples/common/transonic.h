/* A pulse in small-disturbance flow on [-1, 1]^2, with one side open and u = 0 on the others. */
#ifndef EXAMPLES_TRANSONIC_H
#define EXAMPLES_TRANSONIC_H

#include "output.h"

enum { UPSTREAM, DOWNSTREAM, SIDEWALL, TRANSONIC_SIDES };
enum { FIRST_ORDER, ENGQUIST_MAJDA, GROUP_VELOCITY, TRANSONIC_CONDITIONS };
extern const char *const transonic_side_names[TRANSONIC_SIDES];
extern const char *const transonic_specs[TRANSONIC_SIDES][TRANSONIC_CONDITIONS];

typedef struct {
    wabc_solver *solver;
    double *fields[2], dt;
    lattice u; /* the 61 x 41 nodes of the square */
} transonic_run;

/* `extra` columns or rows are added beyond the open side. */
transonic_run transonic_create(int side, const char *spec, int64_t extra, bool full_frequency);
void transonic_destroy(transonic_run *run);

/* The integral of K u_x^2 + u_y^2 over the square, for u less `other` if that is not NULL. */
double transonic_energy(const lattice *u, const lattice *other);

/* Every 10 steps: the energy that is left, as a percentage of that between four walls, and the
 * energy of the difference from a run on a larger domain, as a fraction of the initial energy. */
void transonic_measure(int side, const char *spec, bool full_frequency, int samples, double left[],
                       double reflected[]);

#endif
