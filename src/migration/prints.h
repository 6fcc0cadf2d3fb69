/* The set-up of a checkpoint of format 1 or 2, which holds only hashes of its options. */
#ifndef WABC_MIGRATION_PRINTS_H
#define WABC_MIGRATION_PRINTS_H

#include "core/checkpoint/format.h"

/* Whether a side had these options, but for what may change. It notes a new duration. */
bool wabc_side_had_options(wabc_options options, int side, wabc_heading *then);

#endif
