/* The matched layer's inner loops. */
#ifndef WABC_BOUNDARY_MATCHED_SWEEP_H
#define WABC_BOUNDARY_MATCHED_SWEEP_H

#include "boundary/matched/design.h"
#include "collar/layer.h"
#include "base/cpu.h"

/* A cell as a filter of one state: out = state - feed in. The state's next value, or under the
 * rate coupling its time derivative, is keep state - gain in. */
typedef struct {
    double feed, keep, gain;
} wabc_filter;

typedef struct {
    int ndim, reach;
    double polynomial[WABC_MAX_REACH];
    double scale[3];                    /* (dt / spacing)^2, or 1 / spacing^2 for rates */
    double inertia;                     /* 1, or 0 for rates */
    double weights[WABC_MAX_REACH + 1]; /* of the plain stencil */
    wabc_filter filters[WABC_MAX_SIDES][WABC_MAX_CELLS + WABC_MAX_GUARDS];
    int remembering[WABC_MAX_SIDES]; /* the filters that have a state; the guards follow them */
    wabc_isa isa;
} wabc_sweep_rule;

/* Its rule is a wabc_sweep_rule. */
extern const wabc_layer_kernel wabc_sweep_kernel;

#endif
