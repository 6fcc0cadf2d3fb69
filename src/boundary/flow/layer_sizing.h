/* The width and strength of the PML and the sponge for Euler hosts. */
#ifndef WABC_BOUNDARY_FLOW_LAYER_SIZING_H
#define WABC_BOUNDARY_FLOW_LAYER_SIZING_H

#include "boundary/flow/layer_law.h"

typedef enum { WABC_FLOW_SPONGE, WABC_FLOW_PML } wabc_flow_layer_kind;

/* Refuses a side that would be too wide, or too strong for the host's step. */
wabc_status wabc_flow_layer_check_size(const wabc_site *site, wabc_flow_layer_kind kind);

/* The axes along which the memory of a PML must drift. */
unsigned wabc_flow_layer_drift(const wabc_site *site);

/* Grades the profiles of a layer that has been begun. */
void wabc_flow_layer_size(const wabc_site *site, wabc_flow_layer_kind kind, wabc_flow_layer *layer);

#endif
