/* A wave solver with everything that <waveabc/waves.h> can describe, written from that header's
 * formulas. A reference is the same solver with margins from which nothing returns. */
#ifndef TESTS_MEDIUM_HOST_H
#define TESTS_MEDIUM_HOST_H

#include "common/box.h"
#include "support/attach.h"

typedef enum { BY_LEAPFROG, BY_STAGGERING, BY_STAGES, BY_ISOTROPIC, BY_MODIFIED } medium_method;
enum { MEDIUM_MECHANISMS = 3 };

typedef struct {
    const char *name;
    medium_method method;
    int order, correction_order;
    double pairs, triple;
    const double *weights; /* NULL for Taylor's */

    /* The medium is made of blocks of this many nodes, each with its own random values. The speed
     * falls from 1 by up to `slowing`, and the density and the gaps rise from 1 by up to theirs. */
    int grain;
    double slowing, weighting, stretching;
    double friction, quality; /* 0 for none */
    bool loss_varies;

    int ndim;
    int64_t nodes[3], source[3];
    box_side sides[6];
    double share;  /* of the longest step at which `matched` serves the stencil */
    double period; /* of the source's Ricker wavelet; 0 for one step of 1 */
    bool has_plane_wave, has_adjoint;
    uint64_t seed;
} medium_problem;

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

double medium_step_of(const medium_problem *problem);

/* It must be destroyed even if the attach fails. It must not move: the library has its address. */
wabc_status medium_host_create(const medium_problem *problem, const char *spec, medium_host *self);
void medium_host_destroy(medium_host *self);

/* Tells the library of the speeds, or of the stiffness and buoyancy, as they now are. */
wabc_status medium_host_declare(const medium_host *self);

void medium_host_step(medium_host *self);
double medium_host_norm(const medium_host *self);

/* Where node n of the problem is. Returns false past the last. */
bool medium_host_locate(const medium_host *self, int64_t n, int64_t *place);

/* E for each spec. */
void medium_measure(const medium_problem *problem, double duration, int count,
                    const char *const specs[], double errors[], wabc_report reports[]);

#endif
