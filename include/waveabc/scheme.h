/* The scheme: the host's equation, stencil and time step, and the boundary on each side.
 *
 * Calls come in this order: create; describe the medium; attach until every side has a boundary;
 * step. One thread at a time may use a scheme. */
#ifndef WAVEABC_SCHEME_H
#define WAVEABC_SCHEME_H

#include <stddef.h>
#include <stdint.h>

#include <waveabc/boundary.h>
#include <waveabc/grid.h>

typedef struct wabc_scheme wabc_scheme;

/* u_tt = speed^2 laplacian(u), by central differences of order 2, 4, 6 or 8 in space and the
 * three-level leapfrog in time. The grid needs order / 2 ghosts. A step beyond the stability
 * limit is WABC_UNSTABLE. */
WABC_API wabc_status wabc_scheme_create_leapfrog(const wabc_grid *grid, int order, double speed,
                                                 double dt, wabc_scheme **scheme);

/* p_t = -density speed^2 div(v), density v_t = -grad(p), at constant density, with p at the nodes,
 * each component of v midway between them, and differences of order 2 or 4. The library sees only
 * the pressure and needs order - 1 ghosts of it. The host advances every velocity that its
 * pressure update reads: those on the order / 2 faces beyond each end node too. */
WABC_API wabc_status wabc_scheme_create_staggered(const wabc_grid *grid, int order, double speed,
                                                  double dt, wabc_scheme **scheme);

/* Replaces the uniform speed with one per node, laid out as a field; its ghosts are not read.
 * Outside the grid the medium is taken to continue unchanged from the nearest node. The library
 * copies what it needs. Allowed until the first step. */
WABC_API wabc_status wabc_scheme_set_speed_field(wabc_scheme *scheme, const double *speed);

/* Puts a copy of the boundary on `sides`, replacing whatever was there. Allowed until the first
 * step. The call that leaves no side unset allocates all that stepping needs. A boundary that
 * does not fit is WABC_UNSUPPORTED, and the message names those that do. */
WABC_API wabc_status wabc_scheme_attach(wabc_scheme *scheme, wabc_boundary *boundary,
                                        unsigned sides);

/* For a host that keeps its loop: call once per step, on the level just computed. It writes the
 * ghosts within the stencil's reach, those at edges and corners too, and nothing else. Open
 * boundaries start from rest, so initial data should vanish near them. */
WABC_API wabc_status wabc_scheme_fill_ghosts(wabc_scheme *scheme, double *field);

/* Advances the interior one step, points *field at the new level and returns 0. Any other value
 * stops the run. `step` counts from 0 and carries on from one run to the next. */
typedef int (*wabc_step_fn)(void *host, int64_t step, double **field);

/* Runs the loop: the callback, then the ghosts, `steps` times. After WABC_STOPPED another run
 * may follow; it starts with the step that was refused. */
WABC_API wabc_status wabc_scheme_run(wabc_scheme *scheme, wabc_step_fn step, void *host,
                                     int64_t steps);

/* What the boundaries chose. The caller sets `size` to sizeof(wabc_report). */
typedef struct wabc_report {
    size_t size;
    int width;          /* nodes of the library's own beyond the host's, along the normal */
    size_t bytes;       /* memory; a method that serves several sides is counted whole, once */
    double error_bound; /* on the relative error: 0 for a wall, infinite if none is known */
    double duration;    /* the time for which the bound holds */
} wabc_report;

/* Reports the largest width and bound and the shortest duration among `sides`. Every side of the
 * scheme must have its boundary. */
WABC_API wabc_status wabc_scheme_get_report(const wabc_scheme *scheme, unsigned sides,
                                            wabc_report *report);

/* NULL is allowed. Not from within one of the scheme's own callbacks. */
WABC_API void wabc_scheme_destroy(wabc_scheme *scheme);

#endif
