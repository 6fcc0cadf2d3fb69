/* The scheme: the host's equation, stencil and time step, and the boundary on each side.
 *
 * Calls come in this order: create; describe the medium; attach until every side has a boundary;
 * step. One thread at a time may use a scheme. */
#ifndef WAVEABC_SCHEME_H
#define WAVEABC_SCHEME_H

#include <stddef.h>
#include <stdint.h>

#include <waveabc/boundary.h>
#include <waveabc/equation.h>
#include <waveabc/grid.h>

typedef struct wabc_scheme wabc_scheme;

typedef enum wabc_integrator {
    WABC_LEAPFROG, /* three levels; staggered schemes reduce to it */
    WABC_RK3,      /* any explicit Runge-Kutta method of three stages and third order */
    WABC_RK4,    /* any of four stages and fourth order, or one that is stable wherever those are */
    WABC_LDDRK4, /* Hu, Hussaini and Manthey's four stages of low dispersion and dissipation */
    WABC_WHOLE_STEPS, /* any method whose stages the boundaries do not see */
    WABC_NEWMARK,     /* this and the next four are for <waveabc/impedance.h> */
    WABC_CRANK_NICOLSON,
    WABC_BDF2,
    WABC_TIME_DG,           /* time-discontinuous Galerkin, quadratic in time */
    WABC_TIME_HARMONIC,     /* no stepping: the Helmholtz equation */
    WABC_ONE_STAGE,         /* whole steps that read the ghosts once, as Lax and Wendroff's do */
    WABC_LDDRK6,            /* six stages of low storage: Bogey and Bailly's, or Berland's */
    WABC_GENERALISED_ALPHA, /* Chung and Hulbert's, with HHT and WBZ; for <waveabc/impedance.h> */
    /* Whole steps, in which the host itself renews the ghosts of walls, periodic sides and the axis
     * at every stage. */
    WABC_OWN_WALLS,
    WABC_BACKWARD_EULER /* like WABC_BDF2, it serves an implicit host of a zone or a patch */
} wabc_integrator;

/* u_tt = speed^2 laplacian(u), by central differences of an even order up to 16 in space and the
 * three-level leapfrog in time. The grid needs order / 2 ghosts. A step beyond the stability
 * limit is WABC_UNSTABLE. On an axisymmetric or a spherical grid the order is 2, and on the
 * latter only the radial limit is checked.
 */
WABC_API wabc_status wabc_scheme_create_leapfrog(const wabc_grid *grid, int order, double speed,
                                                 double dt, wabc_scheme **scheme);

/* p_t = -density speed^2 div(v), density v_t = -grad(p), at constant density, with p at the nodes,
 * each component of v midway between them, and differences of an even order up to 16. The library
 * sees only the pressure and needs order - 1 ghosts of it. The host advances every velocity that
 * its pressure update reads: those on the order / 2 faces beyond each end node too. */
WABC_API wabc_status wabc_scheme_create_staggered(const wabc_grid *grid, int order, double speed,
                                                  double dt, wabc_scheme **scheme);

/* u_t = q, q_t = speed^2 laplacian(u), by central differences of an even order up to 16 and the
 * host's own Runge-Kutta method, with steps of at most dt. The grid needs order / 2 ghosts, and may
 * be curvilinear. The fields are u, then q; only u gets ghosts. */
WABC_API wabc_status wabc_scheme_create_runge_kutta(const wabc_grid *grid, int order, double speed,
                                                    double dt, wabc_integrator integrator,
                                                    wabc_scheme **scheme);

/* Any second-order hyperbolic equation, such as the convected wave equation, by the host's own
 * explicit scheme on a Cartesian grid. It reads `reach` ghosts, from 1 to 4, and uses the ghost
 * coupling. The stability of the interior is the host's affair. */
WABC_API wabc_status wabc_scheme_create_explicit(const wabc_grid *grid,
                                                 const wabc_equation *equation, int reach,
                                                 double dt, wabc_scheme **scheme);

/* Replaces the uniform speed with one per node, laid out as a field; its ghosts are not read.
 * Outside the grid the medium is taken to continue unchanged from the nearest node. The library
 * copies what it needs. Allowed until the first step, and again after wabc_scheme_reset. */
WABC_API wabc_status wabc_scheme_set_speed_field(wabc_scheme *scheme, const double *speed);

/* Puts a copy of the boundary on `sides`, replacing whatever was there. Allowed until the first
 * step. The call that leaves no side unset allocates all that stepping needs; but on a grid that is
 * not shared, a layer that is designed waits for the first call that needs it. A boundary that
 * does not fit is WABC_UNSUPPORTED, and the message names those that do. */
WABC_API wabc_status wabc_scheme_attach(wabc_scheme *scheme, wabc_boundary *boundary,
                                        unsigned sides);

/* For a host that keeps its loop: call once per step, on the level just computed. It writes the
 * ghosts within the stencil's reach, those at edges and corners too, and nothing else. Open
 * boundaries start from rest, so initial data should vanish near them. */
WABC_API wabc_status wabc_scheme_fill_ghosts(wabc_scheme *scheme, double *field);

/* The same for a scheme of several fields. A staggered one in a moving domain gives the pressure
 * and then each velocity component, half a step older, whose element i is on the face below node i.
 */
WABC_API wabc_status wabc_scheme_fill_field_ghosts(wabc_scheme *scheme, double *const fields[]);

/* Advances the interior one step, points *field at the new level and returns 0. Any other value
 * stops the run. `step` counts from 0 and carries on from one run to the next. */
typedef int (*wabc_step_fn)(void *host, int64_t step, double **field);

/* Runs the loop: the callback, then the ghosts, `steps` times. After WABC_STOPPED another run
 * may follow; it starts with the step that was refused. */
WABC_API wabc_status wabc_scheme_run(wabc_scheme *scheme, wabc_step_fn step, void *host,
                                     int64_t steps);

/* The rate coupling, for Runge-Kutta hosts. The boundaries have a state of this many doubles,
 * perhaps none. The host allocates it, starts it at zero, and integrates it with its own fields. */
WABC_API wabc_status wabc_scheme_get_state_size(const wabc_scheme *scheme, int64_t *size);

/* Call at the start of every stage, with that stage's time, fields and state. It fills the ghosts
 * and overwrites `rate` with the state's time derivative. The library remembers nothing between
 * calls, so stages may be repeated and steps rejected. With no state, both may be NULL. */
WABC_API wabc_status wabc_scheme_begin_stage(wabc_scheme *scheme, double time,
                                             double *const fields[], const double *state,
                                             double *rate);

/* What the boundaries chose. The caller sets `size` to sizeof(wabc_report). */
typedef struct wabc_report {
    size_t size;
    int width;          /* nodes of the library's own beyond the host's, along the normal */
    size_t bytes;       /* memory; a method that serves several sides is counted whole, once */
    double error_bound; /* on the relative error: 0 for a wall, infinite if none is known to hold */
    double duration;    /* the time for which the bound holds */
    /* Nonzero if the ghosts only encode the outward derivative at the end node, as
     * u[-k] = u[k] + 2 k d du/dn, with d the distance from u[0] to u[1]. */
    int gives_slope;
    /* For a flow, the nodes to a wavelength of the shortest waves that the bound covers in full.
     * Otherwise 0. */
    double resolution;
    /* The boundary whose method runs there, which may stand in for the one attached; or "several".
     * The text lasts as long as the library. */
    const char *method;
} wabc_report;

/* Reports the largest width and bound and the shortest duration among `sides`, and whether all
 * of them give a slope. Every side of the scheme must have its boundary. On a shared grid it speaks
 * of this rank's part. */
WABC_API wabc_status wabc_scheme_get_report(const wabc_scheme *scheme, unsigned sides,
                                            wabc_report *report);

/* Asks whether the run so far has kept to what its boundaries assume. If it has not, the result is
 * WABC_BROKEN_ASSUMPTION, wabc_last_error says in a sentence which assumption, and reports give an
 * infinite bound. It looks for a field at the open sides that is growing or not finite, a flow
 * there far from the declared one, data there at the start, a time past the boundaries' duration,
 * and a boundary that had to settle for less than it was asked. Stepping may go on regardless. */
WABC_API wabc_status wabc_scheme_check_assumptions(wabc_scheme *scheme);

/* On a shared grid, takes the reduction out of each step and stage; every rank must ask for it. A
 * call that fails then says so only on its own rank, and spoils the run. The others hear of it from
 * wabc_scheme_check_assumptions or when they save, until a reset or a load. */
WABC_API wabc_status wabc_scheme_defer_agreement(wabc_scheme *scheme);

/* Puts the boundaries back at rest and the time back to 0, for another run. A host of the rate
 * coupling zeroes the state itself. A wave host may then give a new medium; `matched` keeps its
 * design if that still meets the tolerance, and otherwise the state's size may change. */
WABC_API wabc_status wabc_scheme_reset(wabc_scheme *scheme);

/* NULL is allowed. Not from within one of the scheme's own callbacks. */
WABC_API void wabc_scheme_destroy(wabc_scheme *scheme);

#endif
