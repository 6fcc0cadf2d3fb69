/* The equations of the PML and the sponge for Euler hosts. layer_sizing.c fills in their numbers.
 */
#ifndef WABC_BOUNDARY_FLOW_LAYER_LAW_H
#define WABC_BOUNDARY_FLOW_LAYER_LAW_H

#include "boundary/flow/drift.h"
#include "boundary/flow/step.h"

typedef enum { WABC_FLOW_SPONGE, WABC_FLOW_PML } wabc_flow_layer_kind;

typedef struct {
    wabc_flow_engine engine;
    wabc_flow_layer_kind kind;
    unsigned drifting; /* bits of the axes along which the flow runs, if there are two or more */
    double velocity[WABC_MAX_SIDES][3], beta[WABC_MAX_SIDES]; /* of each side's average flow */
    double sigma[WABC_MAX_SIDES][WABC_TILE_LANES];
    double radial_integral[WABC_TILE_LANES]; /* of sigma up to each node, on side x-high */
    double fading;                           /* the rate at which the PML's memory is forgotten */

    double stiffening[3]; /* the decay at a node is the sum over its normals of sigma times this */
    wabc_pacing pacing;
} wabc_flow_layer;

/* For the engine of a wabc_flow_layer. */
wabc_flow_law wabc_flow_layer_law(void);

#endif
