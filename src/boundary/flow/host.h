/* Passing between the host's variables and the collar's. */
#ifndef WABC_BOUNDARY_FLOW_HOST_H
#define WABC_BOUNDARY_FLOW_HOST_H

#include "boundary/flow/engine.h"

/* Fills the halos that a tile takes from the host, in one level for each field. */
void wabc_flow_import(const wabc_flow_engine *engine, const wabc_tile_plan *tile,
                      const wabc_exchange *exchange, double *levels);

/* Writes the tile's share of the host's ghosts, from the engine's levels. */
void wabc_flow_export(const wabc_flow_engine *engine, const wabc_tile_plan *tile,
                      const wabc_exchange *exchange);

#endif
