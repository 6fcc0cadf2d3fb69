/* A few nodes that carry the waves of a wide stencil into a chain of three-point nodes. */
#ifndef WABC_NUMERICS_TRANSITION_H
#define WABC_NUMERICS_TRANSITION_H

#include <waveabc/status.h>

#include "numerics/wave_stencil.h"

enum {
    WABC_MAX_TRANSITION = 24,
    WABC_TRANSITION_SPAN = WABC_MAX_WAVE_REACH + WABC_MAX_TRANSITION + 1
};

typedef struct {
    int nodes;        /* 0 if there is no transition */
    double stiffness; /* of the chain, whose stencil is this times the second difference */
    double error;     /* its largest reflection, with a chain that never ends */
    double pace;      /* the least decay of a wave in a node of the host, over that in the chain */
} wabc_transition;

/* The stencil of each node, from `reach` nodes before the transition to the first one after it. The
 * first `reach` nodes hold the wide stencil's ghosts. Only the first ghost is as accurate as the
 * field; the others are only as accurate as their weights need. */
typedef struct {
    double of_node[WABC_MAX_TRANSITION][WABC_TRANSITION_SPAN];
} wabc_transition_weights;

/* Finds the fewest nodes whose error is within the limit, or none. The stencil's symbol must fall
 * all the way to the sawtooth. */
wabc_status wabc_transition_choose(const wabc_difference *stencil, double most_error,
                                   wabc_transition *transition);

/* For more nodes than the stencil's reach. */
wabc_status wabc_transition_find_weights(const wabc_difference *stencil, int nodes,
                                         wabc_transition_weights *weights);

/* The factor of the second difference whose band is the stencil's. */
static inline double wabc_chain_stiffness(const wabc_difference *stencil) {
    return -wabc_difference_symbol(stencil, -4) / 4;
}

#endif
