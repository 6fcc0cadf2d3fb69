/* The drive z of one memory of the PML: the divergence of the flux, weighted by that memory's
 * `across` and less that of any mean flow. */
#ifndef WABC_BOUNDARY_ZONE_DRIVE_H
#define WABC_BOUNDARY_ZONE_DRIVE_H

#include "boundary/zone/local.h"

/* Writes a row for each field, one after another. */
void wabc_find_drive(const wabc_local *local, int memory, double *drive);

#endif
