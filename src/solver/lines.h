/* What the method-of-lines solvers share: one vector of their fields, each with four ghosts, and
 * the boundaries' state; Runge-Kutta steps on it; and the filter. */
#ifndef WABC_SOLVER_LINES_H
#define WABC_SOLVER_LINES_H

#include "numerics/compact.h"
#include "numerics/runge_kutta.h"
#include "solver/solver.h"

typedef struct {
    wabc_solver solver; /* first, as it is in turn in each solver's own struct */
    const wabc_runge_kutta *method;
    wabc_rate_fn rate; /* its context is the solver */
    int64_t stride[3], origin, field_size, size;
    double *y, *work, *source;
    wabc_compact filters[2];
} wabc_lines;

/* Makes the solver's own grid, to create its scheme from: the user's, dense with four ghosts. */
wabc_status wabc_lines_lay_out(wabc_lines *self, wabc_integrator integrator, wabc_grid **padded);

wabc_status wabc_lines_prepare(wabc_lines *self);
wabc_status wabc_lines_advance(wabc_solver *solver, double *const fields[], int64_t steps);
void wabc_lines_release(wabc_lines *self);

/* Fills the ghosts in y and the boundaries' part of the rate. */
wabc_status wabc_lines_begin_stage(wabc_lines *self, double time, double *y, double *rate);

/* The first asks the user for the source, if there is one. The second adds it to a field's rate. */
wabc_status wabc_lines_evaluate_source(wabc_lines *self, double time);
void wabc_lines_add_source(const wabc_lines *self, double factor, double *field_rate);

#endif
