/* Built-in solvers: the interior schemes of the papers, for those who have none of their own.
 *
 * A solver is a host like any other. It owns a scheme, to which the user attaches boundaries, and
 * it advances fields that the user owns. */
#ifndef WAVEABC_SOLVER_H
#define WAVEABC_SOLVER_H

#include <waveabc/impedance.h>

typedef struct wabc_solver wabc_solver;

/* u_t = q, q_t = speed^2 laplacian(u) + source on a plane Cartesian or curvilinear grid of at
 * least 9 x 9 nodes, by sixth-order compact differences and an explicit Runge-Kutta method. The
 * fields are u, then q. The grid needs no ghosts. */
WABC_API wabc_status wabc_solver_create_compact(const wabc_grid *grid, double speed, double dt,
                                                wabc_integrator integrator, wabc_solver **solver);

/* The transonic small-disturbance equation 2 u_xt = K u_xx + u_yy, or with `full_frequency` nonzero
 * u_tt + 2 u_xt = K u_xx + u_yy, marched downstream on a plane Cartesian grid. The first ghosts are
 * the boundary nodes, so the grid needs one. The fields are u and, at full frequency, u a step
 * earlier. */
WABC_API wabc_status wabc_solver_create_small_disturbance(const wabc_grid *grid, double k,
                                                          int full_frequency, double dt,
                                                          wabc_solver **solver);

/* p_t / speed^2 + div(v) = q, v_t + grad(p) = b, by the second-order staggered scheme on an
 * axisymmetric grid with a ghost. The fields are as for wabc_scheme_fill_field_ghosts. The source
 * at time t is three arrays in a row: q at t + dt / 2, then b's two components at t. */
WABC_API wabc_status wabc_solver_create_axisymmetric(const wabc_grid *grid, double speed, double dt,
                                                     wabc_solver **solver);

/* What holds at a node of a mesh. Walls that are not marked are rigid. */
typedef enum wabc_mark {
    WABC_FREE_NODE,
    WABC_DIRICHLET_NODE, /* u is given */
    WABC_NEUMANN_NODE,   /* the outward derivative is given, on edges whose nodes all say so */
    WABC_OPEN_NODE       /* likewise, the edge belongs to the open boundary */
} wabc_mark;

/* u_tt / speed^2 = laplacian(u) + source, by finite elements on a plane or axisymmetric mesh of
 * triangles or quadrilaterals, with a mark for each node. The integrator is WABC_CRANK_NICOLSON,
 * WABC_TIME_DG or WABC_TIME_HARMONIC. The fields are u and u_t at the nodes, and are read before
 * the first step only. If time-harmonic they are the real and imaginary parts, one step solves for
 * them, and callbacks are asked for those parts at times 0 and 1. */
WABC_API wabc_status wabc_solver_create_elements(const wabc_mesh *mesh, const wabc_mark marks[],
                                                 double speed, const wabc_stepping *stepping,
                                                 wabc_solver **solver);

/* The same by finite differences between two circles about the origin, without WABC_TIME_DG. There
 * are nodes[0] nodes round each of nodes[1] rings, the first on the positive x axis. The inner ring
 * is a WABC_DIRICHLET_NODE or WABC_NEUMANN_NODE obstacle, and the outer one is open. */
WABC_API wabc_status wabc_solver_create_polar(const int64_t nodes[2], const double radii[2],
                                              wabc_mark obstacle, double speed,
                                              const wabc_stepping *stepping, wabc_solver **solver);

/* Where boundaries are attached. The scheme is the solver's: do not step or destroy it. */
WABC_API wabc_scheme *wabc_solver_get_scheme(wabc_solver *solver);

/* Filters the fields after every `period` steps with a compact filter of order 2, 4, 6 or 8, which
 * drops in order near the sides. `alpha` is above -0.5 and at most 0.5, where it does nothing. */
WABC_API wabc_status wabc_solver_set_filter(wabc_solver *solver, int order, double alpha,
                                            int period);

/* Writes the source at `time` into `values`, which start at zero and are dense, without ghosts and
 * with axis 0 fastest. Any result but 0 stops the solver. */
typedef int (*wabc_source_fn)(void *context, double time, double *values);

/* A NULL source removes it. */
WABC_API wabc_status wabc_solver_set_source(wabc_solver *solver, wabc_source_fn source,
                                            void *context);

/* Gives the values at Dirichlet and Neumann nodes, in an array over all nodes. They are 0 without.
 */
WABC_API wabc_status wabc_solver_set_wall_data(wabc_solver *solver, wabc_source_fn data,
                                               void *context);

/* Advances the fields, which are laid out as the grid says. Time starts at 0 and carries on from
 * one call to the next. After a failure the fields hold the last whole step. */
WABC_API wabc_status wabc_solver_advance(wabc_solver *solver, double *const fields[],
                                         int64_t steps);

/* NULL is allowed. */
WABC_API void wabc_solver_destroy(wabc_solver *solver);

#endif
