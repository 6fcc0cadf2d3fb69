/* The stencils of a layer for Euler hosts, along one direction of a row. */
#ifndef WABC_BOUNDARY_FLOW_SWEEP_H
#define WABC_BOUNDARY_FLOW_SWEEP_H

#include <waveabc/collar.h>

#include "numerics/line_stencil.h"

/* Numbers by depth, in the host's units. They are padded with zeros, since in a corner the lanes
 * run along them. A direction beside the host has the same at every node. */
enum { WABC_PROFILE_SIZE = WABC_TILE_LANES + WABC_LANES };
typedef double wabc_taps[WABC_FLOW_TAPS][WABC_PROFILE_SIZE];

typedef struct {
    double scale[WABC_PROFILE_SIZE]; /* 1 / kappa */
    double mu[WABC_PROFILE_SIZE], sigma[WABC_PROFILE_SIZE], alpha[WABC_PROFILE_SIZE];
    double absorbed[WABC_PROFILE_SIZE]; /* the exponent of sound's decay up to the node */
    double friction[WABC_PROFILE_SIZE]; /* of a sponge */
    wabc_taps damping;
    double velocity[3], beta; /* of the average flow on the side */
} wabc_flow_profile;

/* For each of `count` fields, with y = D u / kappa + sigma (beta u - q), it writes
 *
 *     out = in - velocity y - damping u,
 *
 * and y too if `slopes` is set. Without that, kappa must be 1 and sigma 0, or the velocity 0. */
typedef struct {
    const wabc_line_stencil *stencil;
    const wabc_flow_profile *profile;
    const wabc_taps *damping; /* NULL for none */
    int64_t depth;            /* in the profile; -1 if the lanes run along it */
    int64_t stride, lanes;
    double velocity;
    bool slopes;
    int count;
    struct {
        const double *u, *q, *in;
        double *y, *out;
    } fields[WABC_MAX_FIELDS];
} wabc_flow_sweep;

typedef void (*wabc_flow_sweep_fn)(const wabc_flow_sweep *sweep);

/* For this processor. */
wabc_flow_sweep_fn wabc_flow_sweeper(void);

#endif
