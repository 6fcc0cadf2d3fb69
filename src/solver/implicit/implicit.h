/* What the finite-element and the polar solver share: M u_tt / c^2 + K u = loads, with walls and
 * an open surface, under an implicit integrator. They differ in M and K, and in how they solve. */
#ifndef WABC_SOLVER_IMPLICIT_IMPLICIT_H
#define WABC_SOLVER_IMPLICIT_IMPLICIT_H

#include "numerics/circulant.h"
#include "numerics/time_rule.h"
#include "solver/solver.h"

typedef struct {
    wabc_solver solver;

    /* Set by the constructor. */
    wabc_stepping stepping;
    double speed;
    int64_t nodes, rays; /* `rays` is 0 unless the nodes are rings of that many */
    wabc_sparse mass, stiffness, wall_mass;
    wabc_mark *marks;
    int64_t *scheme_nodes, scheme_node_count; /* the node at each place of the scheme's vectors */

    /* Values are numbered by node and stage, and the boundary's own come last. */
    int stages;
    int64_t values, scheme_values, free_count;
    int64_t *free_index;       /* of each value; -1 if it is known before the solve */
    wabc_sparse system, known; /* the free rows, by free index and by value */
    wabc_band band;
    wabc_circulant circulant;
    wabc_recursion of_mass, of_stiffness;
    double *y, *right_side, *work, *start_error, *exchanged;
} wabc_implicit;

/* Checks the stepping, and makes the solver and its scheme on this surface. */
wabc_status wabc_implicit_create(const wabc_grid *surface, int64_t nodes, double speed,
                                 const wabc_stepping *stepping, wabc_solver **solver);

#endif
