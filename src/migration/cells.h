/* Checkpoints of format 1 do not hold their cells. This finds them again, so it must not change. */
#ifndef WABC_MIGRATION_CELLS_H
#define WABC_MIGRATION_CELLS_H

#include "boundary/matched/design.h"

/* A wabc_designer. */
wabc_status wabc_design_as_in_format_1(const wabc_layer_task *task, double target,
                                       double negligible, wabc_layer_design *design);

#endif
