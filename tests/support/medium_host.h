/* A solver for a medium_problem, written from the formulas in <waveabc/waves.h>.
 * A reference is the same solver with margins from which nothing returns. */
#ifndef TESTS_MEDIUM_HOST_H
#define TESTS_MEDIUM_HOST_H

#include "support/attach.h"
#include "support/medium_problem.h"

typedef struct {
    medium_problem problem;
    wabc_scheme *scheme;
    double dt, weights[17], correction[9], times[MEDIUM_MECHANISMS], strengths[MEDIUM_MECHANISMS];
    int ghost;
    int64_t margin[6], nodes[3], stride[3], origin, size, state_size, step;
    double *block, *gaps[3];
    double *speed, *stiffness, *buoyancy[3], *loss, *over_gap[3], *over_width[3], *work[4];
    double *now, *before, *memory[MEDIUM_MECHANISMS];
    double *stages; /* four vectors of u, u_t, the memory and the boundaries' state */
} medium_host;

/* It must be destroyed even if the attach fails. It must not move: the library has its address. */
wabc_status medium_host_create(const medium_problem *problem, const char *spec, medium_host *self);
wabc_status medium_host_create_with_margin(const medium_problem *problem, const char *spec,
                                           int64_t margin, medium_host *self);
void medium_host_destroy(medium_host *self);

/* Tells the library of the speeds, or of the stiffness and buoyancy, as they now are. */
wabc_status medium_host_declare(const medium_host *self);

/* Of one of the vectors in `stages`. */
int64_t medium_host_vector_size(const medium_host *self);

/* The plane wave at a place in the arrays, now; or 0. */
double medium_host_incident(const medium_host *self, int64_t place);

void medium_host_step(medium_host *self);
double medium_host_norm(const medium_host *self);

/* Where node n of the problem is. Returns false past the last. */
bool medium_host_locate(const medium_host *self, int64_t n, int64_t *place);

/* E for each spec. */
void medium_measure(const medium_problem *problem, double duration, int count,
                    const char *const specs[], double errors[], wabc_report reports[]);

#endif
