/* The matched layer's inner loops. */
#ifndef WABC_BOUNDARY_MATCHED_SWEEP_H
#define WABC_BOUNDARY_MATCHED_SWEEP_H

#include <waveabc/collar.h>

#include "base/cpu.h"
#include "boundary/matched/design.h"

/* A cell as a filter of one state: out = state - feed in. The state's next value, or under the
 * rate coupling its time derivative, is keep state - gain in. */
typedef struct {
    double feed, keep, gain;
} wabc_filter;

typedef struct {
    int reach;
    double polynomial[WABC_MAX_WAVE_REACH];
    double residue;  /* of the weights along each axis */
    double scale[3]; /* (dt / spacing)^2, or 1 / spacing^2 for rates */
    double inertia;  /* 1, or 0 for rates */
    wabc_filter filters[WABC_MAX_SIDES][WABC_MAX_CELLS + WABC_MAX_GUARDS];
    int remembering[WABC_MAX_SIDES]; /* the filters that have a state; the guards follow them */
    wabc_isa isa;
} wabc_sweep_rule;

/* For a rule of that size, which starts with a wabc_sweep_rule. */
wabc_layer_law wabc_sweep_law(size_t rule_size);

#endif
