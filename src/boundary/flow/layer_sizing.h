/* The width and strength of the PML and the sponge for Euler hosts. */
#ifndef WABC_BOUNDARY_FLOW_LAYER_SIZING_H
#define WABC_BOUNDARY_FLOW_LAYER_SIZING_H

#include "boundary/flow/layer_law.h"

/* Refuses a side that would be too wide, or too strong for the host's step. */
wabc_status wabc_flow_layer_check_size(const wabc_site *site, wabc_flow_layer_kind kind);

/* The axes along which the memory of a PML must drift. */
unsigned wabc_flow_layer_drift(const wabc_site *site);

/* Fills in all of a layer that follows from its kind and drift, up to wabc_flow_engine_create. */
void wabc_flow_layer_size(const wabc_site *site, wabc_flow_layer *layer);

#endif
