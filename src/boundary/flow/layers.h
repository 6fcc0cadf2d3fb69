/* The graded PML for Euler hosts, as an engine of `pml` and `matched`. */
#ifndef WABC_BOUNDARY_FLOW_LAYERS_H
#define WABC_BOUNDARY_FLOW_LAYERS_H

#include <waveabc/plugin.h>

extern const wabc_boundary_type wabc_graded_flow_layer;

/* Whether a checkpoint has it on a side, and not the designed layer. */
static inline bool wabc_was_graded(const wabc_restart *restart, int side) {
    return restart->count[side] <= 1;
}

#endif
