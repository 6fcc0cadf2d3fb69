/* The place of each point of a zone or a patch in a checkpoint. It follows from the point itself,
 * and not from the rank that has it or the order in which the host lists it. */
#ifndef WABC_CORE_CHECKPOINT_CENSUS_H
#define WABC_CORE_CHECKPOINT_CENSUS_H

#include "core/scheme.h"

/* Collective. The first call fills in scheme->census. Other grids have none. */
wabc_status wabc_scheme_take_census(wabc_scheme *scheme);

#endif
