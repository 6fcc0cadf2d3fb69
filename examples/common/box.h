/* The interior of the benchmarks: a wave solver on a box, which never calls the library. Errors are
 * measured against a larger copy of it. */
#ifndef EXAMPLES_BOX_H
#define EXAMPLES_BOX_H

#include "lattice.h"

typedef enum { BOX_OPEN, BOX_DIRICHLET, BOX_NEUMANN, BOX_PERIODIC } box_side;

typedef struct box_problem {
    int ndim, order;
    bool staggered;
    int64_t nodes[3];
    double spacing[3];
    double speed, dt, duration;
    box_side sides[6];

    /* If not NULL, the speed at a node as a fraction of `speed`. */
    double (*medium)(const int64_t node[3]);

    /* Each step adds dt^2 signal(t / period - 2) at one node. NULL is Ricker's wavelet. */
    int64_t source[3];
    double period;
    double (*signal)(double phase);
} box_problem;

typedef struct {
    box_problem problem;
    int ghost;
    int64_t margin[6];               /* extra nodes beyond each side, in a reference */
    int64_t stride[3], origin, size; /* node (0, 0, 0) of the problem is at `origin` */
    double *now, *before;            /* a staggered solver has no level before */
    double *velocity[3];             /* element i is on the face below node i */
    double *speeds;                  /* NULL in a uniform medium */
    double source_sum;
    int64_t step;
} box_solver;

/* "box2d", "duct2d" or "box3d", at the same fraction of the stability limit whatever the stencil.
 * The result has ndim 0 for any other name. */
box_problem box_benchmark(const char *name, int order, bool staggered);

int64_t box_steps(const box_problem *problem);
int box_ghost(const box_problem *problem);
double box_step_limit(const box_problem *problem);

/* A solver at rest. A reference has margins from which nothing returns within the duration, and
 * applies its own walls. Both exit if memory runs out. */
box_solver box_create(const box_problem *problem);
box_solver box_create_reference(const box_problem *problem);
void box_destroy(box_solver *solver);

/* What the source adds in the step that starts at time t, over dt^2. */
double box_signal(const box_problem *problem, double t);

/* Adds `factor` speed^2 laplacian(u) to `out` at every node, for hosts with other integrators. */
void box_add_laplacian(const box_solver *solver, const double *u, double factor, double *out);

/* Fills the ghosts of a reference's closed sides. */
void box_apply_walls(const box_solver *reference, double *u);

/* Advances the interior and returns the new level. */
double *box_advance(box_solver *solver);
void box_advance_reference(box_solver *reference);

/* The latest level. */
lattice lattice_of_box(const box_solver *solver);

/* When the source's wave comes to the side x-low, and when it is half way out of the box. */
double box_arrival(const box_problem *problem);
double box_passage(const box_problem *problem);

/* E: the largest L2 norm of the difference so far, over the largest norm of the reference. */
typedef struct {
    double difference, reference;
} box_error;

void box_compare(const box_solver *solver, const box_solver *reference, box_error *error);
double box_relative(box_error error);

#endif
