/* What the PML adds on a side that strong vortices leave. */
#ifndef WABC_BOUNDARY_ZONE_VORTICES_H
#define WABC_BOUNDARY_ZONE_VORTICES_H

#include "boundary/zone/laws.h"

/* Amends the terms and the memory's rate that the PML has just written for this side, whose memory
 * starts at `first_row`. */
void wabc_zone_match_vortices(const wabc_zone *self, const wabc_batch *batch, int side,
                              int64_t first_row);

#endif
