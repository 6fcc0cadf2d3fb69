/* The impedance coupling, for hosts that solve a linear system at each step.
 *
 * If the host's system with nothing done at the boundary is A u = b, then with the boundary it is
 *
 *     (A + Z) u = b + h.
 *
 * The matrix Z is constant: assemble it once, or apply it. The history h changes at each step. A
 * step is: add the history, solve, commit the solution. */
#ifndef WAVEABC_IMPEDANCE_H
#define WAVEABC_IMPEDANCE_H

#include <waveabc/scheme.h>

/* Finite differences on a Cartesian grid of one or two axes, with one ghost and positive strides.
 * The vectors are whole fields. The first ghosts are unknowns too, for which A and b have empty
 * rows and Z and h give the equations. Commit the initial field before the first step. */
WABC_API wabc_status wabc_scheme_create_implicit(const wabc_grid *grid,
                                                 const wabc_equation *equation, double dt,
                                                 wabc_scheme **scheme);

/* The length of the vectors below. */
WABC_API wabc_status wabc_scheme_get_unknowns(const wabc_scheme *scheme, int64_t *count);

typedef void (*wabc_entry_fn)(void *context, int64_t row, int64_t column, double value);

/* Calls `visit` for the entries of Z, in no set order. Entries at the same place add up. */
WABC_API wabc_status wabc_scheme_visit_matrix(wabc_scheme *scheme, wabc_entry_fn visit,
                                              void *context);

/* Adds Z u to `out`. For a non-local boundary this is far cheaper than the dense matrix. */
WABC_API wabc_status wabc_scheme_add_product(wabc_scheme *scheme, const double *u, double *out);

/* Adds the coming step's h to `right_side`. It may be called again before the commit. */
WABC_API wabc_status wabc_scheme_add_history(wabc_scheme *scheme, double *right_side);

/* Ends the step with its solution. */
WABC_API wabc_status wabc_scheme_commit_step(wabc_scheme *scheme, const double *u);

#endif
