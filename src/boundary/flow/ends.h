/* Where a flow boundary's collar stops: at a different open boundary, or at a side of the host's
 * own through which the flow passes. */
#ifndef WABC_BOUNDARY_FLOW_ENDS_H
#define WABC_BOUNDARY_FLOW_ENDS_H

#include "boundary/flow/engine.h"

/* Of the mirrors, only that of `host` lets a flow through. */
static inline bool wabc_flow_is_open(const wabc_site *site, int side, wabc_closure closure) {
    return closure == WABC_OPEN || (site->flow->velocity[side / 2] != 0 &&
                                    closure != WABC_PERIODIC && closure != WABC_NEIGHBOUR);
}

/* The site with all such sides open, and their bits. */
wabc_site wabc_flow_open_ends(const wabc_site *site, unsigned *loose_ends);

/* Has the tiles at those ends write the ghosts of the host's corners too. */
void wabc_flow_widen_ghosts(const wabc_site *site, wabc_flow_engine *engine);

/* The rate for wabc_flow_calm_ends. */
double wabc_flow_end_decay(const wabc_site *site);

/* Only the Euler equations are sure to be stable at such an end. For a law with other terms along
 * the side, this makes all groups decay on the row's nodes there. */
void wabc_flow_calm_ends(const wabc_flow_engine *engine, const wabc_flow_row *row);

/* Fills the tile's halos there, in the levels of the fields. */
void wabc_flow_close_ends(const wabc_flow_engine *engine, const wabc_tile_plan *tile);

#endif
