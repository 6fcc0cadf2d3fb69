/* Hosts that solve the Euler equations of a perfect gas, linearised or in full: on a Cartesian
 * or axisymmetric grid, or on any mesh through <waveabc/zone.h> and <waveabc/patch.h>.
 *
 * The fields are the density, each component of the velocity or momentum, and the pressure or total
 * energy. All get ghosts. For interleaved fields, give the grid the strides of one field and point
 * each entry of `fields` at its own first element. */
#ifndef WAVEABC_FLOW_H
#define WAVEABC_FLOW_H

#include <waveabc/solver.h>

typedef enum wabc_variables {
    WABC_PERTURBATIONS, /* of density, velocity and pressure: the linearised equations */
    WABC_PRIMITIVE,     /* density, velocity and pressure */
    WABC_CONSERVATIVE   /* density, momentum and total energy, per unit volume */
} wabc_variables;

/* Writes the perturbations of density, velocity and pressure of a wave that comes from outside.
 * `point` counts from the first node, and lies within the stencil's reach of an open side. In a
 * zone or on a patch it is in the host's own coordinates, and any scalars follow the pressure. */
typedef void (*wabc_incoming_fn)(void *context, double time, const double point[3],
                                 double perturbation[]);

typedef struct wabc_flow {
    size_t size;
    wabc_variables variables;
    double gamma;                          /* the ratio of specific heats; in a zone it may be 1 */
    double density, velocity[3], pressure; /* of the uniform flow outside */

    /* The host reads `reach` ghosts, from 1 to 6. Its derivative is the sum over k of
     * weights[k] (u[k + 1] - u[-k - 1]) / spacing. Weights of 0 mean the central difference of
     * order 2 reach, which also stands in for upwind schemes. A fifth and a sixth weight follow
     * from the others, since such a difference is of fourth order at least. */
    int reach;
    double weights[4];

    /* The host adds -damping (sound speed / spacing) (-D / 4)^reach u for each axis, where D is the
     * second difference. The boundaries continue this term, so 0 is allowed. */
    double damping;

    wabc_incoming_fn incoming; /* may be NULL; it should start from 0 */
    void *context;
} wabc_flow;

/* With a Runge-Kutta integrator the host uses the rate coupling. With WABC_WHOLE_STEPS,
 * WABC_OWN_WALLS or WABC_ONE_STAGE it calls wabc_scheme_fill_field_ghosts after each step, and
 * starts with the undisturbed flow in its ghosts. The first takes no walls, periodic sides or axis,
 * since stages that hold their ghosts still are unstable. A step is of dt, unless
 * wabc_scheme_begin_step has announced a shorter one. The flow is copied. Open boundaries refuse a
 * step at which the declared stencil and integrator grow. On an axisymmetric grid the velocity is
 * radial and then axial, and the ghosts across the axis are filled too.
 *
 * A zone or a patch is called at every stage, whatever the method. There WABC_WHOLE_STEPS stands
 * for any explicit method that is not listed, and dt is its longest step if the host keeps the
 * state. With WABC_BDF2 or WABC_BACKWARD_EULER, dt is only a usual step. */
WABC_API wabc_status wabc_scheme_create_euler(const wabc_grid *grid, const wabc_flow *flow,
                                              double dt, wabc_integrator integrator,
                                              wabc_scheme **scheme);

/* Says that after each step of dt the host takes from each field, along each axis, the sum over
 * |k| <= reach of weights[|k|] u[k]. The boundaries continue that filter as a damping. For the
 * filter's ghosts, call them once more on the new level. Allowed until the first step. */
WABC_API wabc_status wabc_scheme_set_filter(wabc_scheme *scheme, const double weights[]);

typedef enum wabc_differences {
    WABC_DRP,    /* a dispersion-relation-preserving stencil of 7 points */
    WABC_COMPACT /* of sixth order */
} wabc_differences;

/* The linearised equations with selective damping, on a Cartesian grid of at least 9 nodes a side,
 * which needs no ghosts. The flow's variables, reach and weights are ignored. A source is added to
 * the pressure's rate, and isentropically to the density's. */
WABC_API wabc_status wabc_solver_create_euler(const wabc_grid *grid, const wabc_flow *flow,
                                              wabc_differences differences, double dt,
                                              wabc_integrator integrator, wabc_solver **solver);

#endif
