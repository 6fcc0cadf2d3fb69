/* A host of the Euler equations in 1 to 3 dimensions, by sixth-order differences with selective
 * damping and RK4. The density and the speed of sound outside are 1. Its mesh is a window centred
 * on the origin and a margin round that, which is a zone or makes a large domain. Beyond it the
 * mean flow stands in the ghosts. */
#ifndef TESTS_ZONE_HOST_H
#define TESTS_ZONE_HOST_H

#include <stdbool.h>

#include <waveabc.h>

enum { ZONE_FIELDS = 6 };

/* Changes a gas at a point: density, velocity, pressure and perhaps a scalar. */
typedef void (*gas_fn)(int ndim, const double point[3], double gas[]);

typedef enum { HOST_KEEPS, KEPT_BY_TABLEAU, KEPT_BY_TIMES } state_keeper;

typedef struct {
    int ndim, window[3];
    bool linear, has_scalar;
    bool wall;      /* y-low is a slip wall, with no margin */
    bool is_closed; /* a control in the plane: the ends are joined, and both sides are slip walls */
    bool axisymmetric;  /* it is the axis */
    double velocity[3]; /* the average across the stream */
    gas_fn mean, start; /* the first may be NULL; the second adds a disturbance to nothing */
    double stretch; /* the spacing grows from 1 in the middle to 1 + stretch at the window's edge */
    double viscosity, dt, until;
    bool is_exacting; /* the large domain is so large that not even its shortest waves return */

    /* How the library is used. */
    bool hides_mean, hides_slopes, turns_box;
    double declared_dt;  /* if not 0 */
    double running_mean; /* negative for the default time */
    state_keeper keeper;
    wabc_incoming_fn incoming;
} zone_problem;

typedef struct {
    zone_problem problem;
    int field_count, margin;
    int64_t nodes[3], stride[3], origin, field_size, size, step;
    double *coordinates[3], *metrics[3];
    double *y, *stage, *rate, *sum;
    double *mean, *imbalance, *slopes, *mean_slopes;
    wabc_scheme *scheme;
} zone_host;

/* With a NULL spec the margin is more of the same. It must be destroyed even if this fails. */
wabc_status zone_host_create(const zone_problem *problem, int margin, const char *spec,
                             zone_host *self);
void zone_host_destroy(zone_host *self);
wabc_status zone_host_step(zone_host *self);

/* The parts of a stage, for timing: the host's own rates, the zone's, and the update. */
void zone_host_find_rates(const zone_host *self, double *y);
wabc_status zone_host_add_rates(const zone_host *self, double time, const double *y);
void zone_host_update(const zone_host *self, int stage, int64_t size);

/* Fills every node with noise of this size. */
void zone_host_disturb(const zone_host *self, double size, uint64_t seed);

/* The root mean square of the departure from the mean, over all nodes. */
double zone_host_norm(const zone_host *self);

/* E in the window for each spec in a zone of its width, against one large domain. */
void zone_measure(const zone_problem *problem, int count, const char *const specs[],
                  const int widths[], double errors[]);

/* The flows of docs/zones.md, each with its disturbance. */
typedef enum {
    UNIFORM_FLOW,
    MIXING_LAYER,
    JET,
    BOUNDARY_LAYER,
    STRETCHED_GRID,
    STRATIFIED_GAS,
    VISCOUS_VORTEX,
    STRONG_VORTEX,
    ZONE_FLOWS
} zone_flow;
extern const char *const zone_flow_names[ZONE_FLOWS];
zone_problem zone_problem_of(zone_flow flow);

#endif
