/* The three test cases of the compact scheme, for their drivers and the tests. */
#ifndef EXAMPLES_COMPACT_CASES_H
#define EXAMPLES_COMPACT_CASES_H

#include "output.h"

/* The compact solver with fields that have no ghosts. On a polar grid `u` is over (r, theta). */
typedef struct {
    wabc_solver *solver;
    double *fields[2], *x, *y;
    lattice u;
    double dt;
    int64_t step;
} compact_run;

/* A square of side (nodes - 1) spacing, at rest, with `spec` all round. */
compact_run compact_square(int64_t nodes, double spacing, double centre, double dt,
                           const char *spec);
void compact_advance(compact_run *run, int64_t steps);
void compact_destroy(compact_run *run);

/* exp(-0.4 r^2) at the centre of [10, 60]^2, widened by `margin` nodes on each side. */
compact_run pulse_create(double spacing, double dt, int64_t margin, const char *spec);

/* Against a large domain. The first two are largest values over time, relative to the initial
 * field; the last is the largest error at t = 30 over the largest wave that reached a side. */
typedef struct {
    double l2, energy, reflection;
} pulse_errors;

/* `settings` gives the spec, the final time and what to write. */
pulse_errors pulse_measure(const cli *settings);

/* Two vortices that circle each other. Over the last two periods, at the first probe: */
typedef struct {
    double amplitude_ratio, phase_lag, error;
} vortex_errors;

/* Of the acoustic pressure p - p_inc, which is what is solved for, and of p itself. */
vortex_errors vortex_measure(const cli *settings, vortex_errors *with_near_field);

/* A pulse scattered by a cylinder. Gives each probe's largest error over its own exact peak. */
void cylinder_measure(const cli *settings, int64_t rings, int64_t rays, double errors[]);

#endif
