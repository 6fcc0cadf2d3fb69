/* What the PML adds on a side that strong vortices leave. */
#ifndef WABC_BOUNDARY_ZONE_VORTICES_H
#define WABC_BOUNDARY_ZONE_VORTICES_H

#include "boundary/zone/local.h"

/* Whether points with these sides lie there. */
bool wabc_zone_matches_vortices(const wabc_zone *zone, unsigned sides);

/* Amends the terms and the rate of Q that the PML has just written. */
void wabc_zone_match_vortices(const wabc_local *local);

#endif
