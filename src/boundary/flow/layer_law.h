/* The equations of every layer for Euler hosts. Graded and designed ones, and the sponge, differ in
 * their profiles. */
#ifndef WABC_BOUNDARY_FLOW_LAYER_LAW_H
#define WABC_BOUNDARY_FLOW_LAYER_LAW_H

#include "boundary/flow/drift.h"
#include "boundary/flow/step.h"
#include "boundary/flow/sweep.h"

typedef struct {
    wabc_flow_engine engine;
    wabc_flow_sweep_fn sweep;
    unsigned drifting; /* bits of the axes along which the flow runs, if there are two or more */
    unsigned closed;   /* and of those among them that have no layer */
    wabc_flow_profile profiles[WABC_MAX_SIDES], beside[3];
    bool has_friction, has_real_stretch;
    double radial_integral[WABC_TILE_LANES]; /* of sigma up to each node, on side x-high */
    double stiffening[3]; /* the decay at a node is the sum over its normals of sigma times this */
    wabc_pacing pacing;   /* all 0 if the profiles leave the host's step room enough */
} wabc_flow_layer;

/* Gives a layer of zeros its law, and profiles that only go on with the host's own scheme. */
void wabc_flow_layer_begin(const wabc_site *site, unsigned drifting, wabc_flow_layer *layer);

#endif
