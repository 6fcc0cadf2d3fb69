/* The designed layer, as an engine of `matched`. */
#ifndef WABC_BOUNDARY_FLOW_MATCHED_LAYER_H
#define WABC_BOUNDARY_FLOW_MATCHED_LAYER_H

#include <waveabc/plugin.h>

extern const wabc_boundary_type wabc_designed_flow_layer;

/* For wabc_flow_plan_sides. After a failure there may be something to destroy. */
wabc_status wabc_designed_flow_create(const wabc_site *site, bool is_attempt, void **state);

#endif
