/* A wave problem with everything that <waveabc/waves.h> can describe: its stencil and its medium.
 */
#ifndef TESTS_MEDIUM_PROBLEM_H
#define TESTS_MEDIUM_PROBLEM_H

#include "common/box.h"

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

bool medium_has_fluxes(const medium_problem *problem);

/* From the centre outwards: Taylor's second difference, and the problem's own difference. */
void medium_write_central(int half, double weights[]);
void medium_write_weights(const medium_problem *problem, double weights[]);

/* Minus the second difference of a wave, and minus its Laplacian without the modified equation's
 * correction. */
double medium_symbol_of(bool is_staggered, int half, const double weights[], double angle);
double medium_laplacian_of(const medium_problem *problem, const double angles[3]);

double medium_step_of(const medium_problem *problem);
double medium_top_group_speed(const medium_problem *problem);

/* A random value from 0 to 1. That of kind OF_GAP + axis depends on its own axis alone. The second
 * is the mean of the node `shift` along an axis and the one below it. */
enum { OF_SPEED, OF_DENSITY, OF_LOSS, OF_GAP };
double medium_shade(const medium_problem *problem, int kind, const int64_t node[3]);
double medium_face_shade(const medium_problem *problem, int kind, const int64_t node[3], int axis,
                         int shift);

#endif
