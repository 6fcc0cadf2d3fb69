/* A small finite-volume solver of the full Euler equations, written on the public API alone. An
 * isentropic vortex starts in the middle of a square and leaves with a flow at Mach 0.5. */
#ifndef EXAMPLES_FINITE_VOLUME_H
#define EXAMPLES_FINITE_VOLUME_H

#include "output.h"

typedef struct {
    int cells;        /* across the square, whose side is 1 */
    double swirl;     /* the vortex's top speed, over the flow's */
    bool whole_steps; /* use the ghost coupling, not the rate coupling */
} outflow_problem;

/* In units of density times the flow's speed times the vortex's. */
typedef struct {
    double spurious; /* the largest difference in pressure from a run on a larger domain */
    double drift;    /* of the mean pressure at the end */
} outflow_errors;

/* Runs each spec beside one reference; "extrapolate" is the host's own zero gradient. The first
 * one writes what `settings` asks for. */
void outflow_measure(const outflow_problem *problem, const cli *settings, int count,
                     const char *const specs[], outflow_errors errors[]);

#endif
