/* A host of the linearised Euler equations at unit density and sound speed, by central differences
 * with selective damping. From a reach of 5 on they are Bogey and Bailly's. It may carry a jet. */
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
     * WABC_ONE_STAGE steps of Lax and Wendroff's method, for which the reach is 1. With
     * WABC_OWN_WALLS it takes the former, but renews the ghosts of its closed sides. */
    wabc_integrator integrator;
    box_side sides[6]; /* BOX_NEUMANN is a slip wall */

    const char *specs[6]; /* in place of a side's usual one; with "host" it makes its own wall */
    bool declares_jet;    /* as a mean flow */
    bool axisymmetric;    /* axis 0 is radial, and a jet runs along axis 1 */
    double filter;        /* after each step: Bogey and Bailly's, or the damping's stencil */
    bool is_silent;       /* the start makes no sound, so a large domain may be smaller */
    double jitter;        /* steps are shorter than dt by a changing share of up to this */

    bool is_conservative; /* round an axis its divergence is D(r u) / r, and not D u + u / r */
    bool is_berland;      /* its six stages are Berland's, and not Bogey and Bailly's */
    double turning; /* the flow along y rises by this across x, and is declared as a mean flow */

    /* Points count from `middle` nodes into the grid, or if that is 0 from its middle or axis. The
     * first writes the fields at the start, and the second gives a source of sound. */
    double middle[3];
    void (*start)(int ndim, const double point[3], double fields[]);
    double (*source)(const double point[3], double time);
} gas_problem;

typedef struct {
    gas_problem problem;
    wabc_scheme *scheme;
    int64_t stride[3], origin, field_size, size, step;
    double time;
    double *y; /* the fields, then the boundaries' state; then three more such vectors */
} gas_host;

/* The longest step at which the interior is stable. */
double gas_step_limit(const gas_problem *problem);

/* At its start. It must be destroyed even if this fails. */
wabc_status gas_host_create(const gas_problem *problem, const char *spec, gas_host *self);
void gas_host_destroy(gas_host *self);

int64_t gas_node_count(const gas_problem *problem);

/* Nodes are counted with axis 0 fastest. */
void gas_node_indices(const gas_problem *problem, int64_t n, int64_t node[3]);

/* The index from which points count along an axis. */
double gas_middle(const gas_problem *problem, int axis);

/* Field f at a node. */
double *gas_host_at_node(const gas_host *self, int f, const int64_t node[3]);
double *gas_host_at(const gas_host *self, int f, int64_t n);

wabc_status gas_host_step(gas_host *self);

/* The root mean square over all fields and nodes. */
double gas_host_norm(const gas_host *self);

#endif
