/* The equations of the PML and the sponge for Euler hosts. layer_sizing.c fills in their numbers.
 */
#ifndef WABC_BOUNDARY_FLOW_LAYER_LAW_H
#define WABC_BOUNDARY_FLOW_LAYER_LAW_H

#include "boundary/flow/drift.h"

typedef enum { WABC_FLOW_SPONGE, WABC_FLOW_PML } wabc_flow_layer_kind;

typedef struct {
    wabc_flow_engine engine;
    wabc_flow_layer_kind kind;
    unsigned drifting; /* bits of the axes along which the flow runs, if there are two or more */
    double sigma[WABC_MAX_SIDES][WABC_TILE_LANES], beta[3];
    double radial_integral[WABC_TILE_LANES]; /* of sigma up to each node, on side x-high */
    double fading;                           /* the rate at which the PML's memory is forgotten */

    /* Where layers meet, the rates of decay sigma * stiffening add up. Their sum is held to what a
     * Runge-Kutta host can follow. That takes effect only deep in two layers at once. */
    double stiffening[3], most_decay;
} wabc_flow_layer;

/* For the engine of a wabc_flow_layer. */
wabc_flow_law wabc_flow_layer_law(void);

#endif
