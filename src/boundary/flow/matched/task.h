/* What one side of a matched flow layer must do, and the numbers that do it. Lengths are in cells
 * along the normal, and times in crossings of one by sound. docs/matched-flow.md has the method. */
#ifndef WABC_BOUNDARY_FLOW_MATCHED_TASK_H
#define WABC_BOUNDARY_FLOW_MATCHED_TASK_H

#include "gas/operator.h"
#include "gas/stretch.h"

typedef struct {
    wabc_line_stencil stencil;                           /* its damping includes the filter */
    double damping, difference[WABC_MAX_FLOW_REACH + 1]; /* that is damping d^T d */
    double filter[WABC_MAX_FLOW_REACH + 1];              /* the host's, for one step */
    double mach;                                         /* outwards */
    double tolerance, duration, distance;
    double top_wavenumber; /* at `resolution` */

    /* Along the side. */
    int ndim;
    double fineness[2], along[2]; /* of each axis: cells in a unit of length, and the Mach number */
    bool is_open[2];              /* this layer goes round a corner there */
    double grazing_time;          /* for which sound can run along it; infinite in a duct */

    wabc_integrator integrator; /* WABC_WHOLE_STEPS if the library picks a stable step itself */
    double dt;
    double least_kappa, most_sigma, most_gamma; /* that such a step can follow */
} wabc_flow_task;

/* At a node the normal is stretched by kappa (1 + sigma / (s + alpha)). The selective damping is
 * the sum of gamma d d^T / kappa, where d is the task's difference, starting there. */
enum { WABC_KAPPA, WABC_SIGMA, WABC_ALPHA, WABC_GAMMA, WABC_NUMBERS_PER_NODE };
enum { WABC_MAX_FLOW_NODES = 63 };

typedef struct {
    int count;
    double nodes[WABC_MAX_FLOW_NODES][WABC_NUMBERS_PER_NODE];
    double bound, resolution; /* the second is the band for which the first holds */
} wabc_flow_design;

/* Finds the task's damping and difference from its stencil and filter. */
wabc_status wabc_flow_task_factor_damping(wabc_flow_task *task);

/* The selective damping of each node, without the division by its kappa. */
void wabc_flow_design_damping(const wabc_flow_task *task, const wabc_flow_design *design,
                              double rows[][WABC_FLOW_TAPS]);

/* The speeds outwards of p + u, of p - u and of the velocity along the side. */
static inline double wabc_task_speed(const wabc_flow_task *task, int family) {
    return task->mach + (family == 0) - (family == 1);
}

/* On the finest axis along the side, a wave of a given length is best resolved. */
static inline double wabc_task_fineness(const wabc_flow_task *task) {
    return task->ndim > 1 ? fmax(task->fineness[0], task->fineness[1]) : 1;
}

/* A flow along the side moves the frequency of a wave by its product with the wavenumber. Where the
 * flow crosses the side, the memory drifts with it, and so does the shift of time along closed
 * axes. This is the Mach number along an axis that is left to tell them from the fields. */
static inline double wabc_task_lag(const wabc_flow_task *task, int axis) {
    return task->mach == 0 || task->is_open[axis] ? task->along[axis] : 0;
}

#endif
