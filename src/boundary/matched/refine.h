/* Moving a layer's cells to lower its largest reflection of a set of waves. */
#ifndef WABC_BOUNDARY_MATCHED_REFINE_H
#define WABC_BOUNDARY_MATCHED_REFINE_H

#include "boundary/matched/waves.h"

wabc_status wabc_refine_cells(const wabc_layer_task *task, wabc_waves *waves, int count,
                              wabc_cell cells[]);

#endif
