/* The designed layer, as an engine of `matched`. */
#ifndef WABC_BOUNDARY_FLOW_MATCHED_LAYER_H
#define WABC_BOUNDARY_FLOW_MATCHED_LAYER_H

#include <waveabc/plugin.h>

extern const wabc_boundary_type wabc_designed_flow_layer;

#endif
