/* A host of the linearised Euler equations at unit density and sound speed, by central differences
 * with selective damping. It may carry a jet along x, of which the library is not told. */
#ifndef TESTS_GAS_HOST_H
#define TESTS_GAS_HOST_H

#include "support/box_connect.h"

typedef struct {
    int ndim, reach;
    int64_t nodes[3];
    double spacing[3], velocity[3], damping, dt;
    double jet,
        jet_width; /* it adds jet 2^-(y / jet_width)^2 to the flow, with y from the middle */

    /* With WABC_WHOLE_STEPS the host takes steps of RK4 with ghosts that stand still, and with
     * WABC_ONE_STAGE steps of Lax and Wendroff's method, for which the reach is 1. */
    wabc_integrator integrator;
    box_side sides[6]; /* BOX_NEUMANN is a slip wall */
} gas_problem;

typedef struct {
    gas_problem problem;
    wabc_scheme *scheme;
    int64_t stride[3], origin, field_size, size, step;
    double *y; /* the fields, then the boundaries' state; then three more such vectors */
} gas_host;

/* The longest step at which the interior is stable. */
double gas_step_limit(const gas_problem *problem);

/* At rest. It must be destroyed even if this fails. */
wabc_status gas_host_create(const gas_problem *problem, const char *spec, gas_host *self);
void gas_host_destroy(gas_host *self);

int64_t gas_node_count(const gas_problem *problem);

/* Field f at node n, counted with axis 0 fastest. */
double *gas_host_at(const gas_host *self, int f, int64_t n);

wabc_status gas_host_step(gas_host *self);

/* The root mean square over all fields and nodes. */
double gas_host_norm(const gas_host *self);

#endif
