/* Moving a layer's cells to lower its largest reflection of a set of waves. */
#ifndef WABC_BOUNDARY_MATCHED_REFINE_H
#define WABC_BOUNDARY_MATCHED_REFINE_H

#include "boundary/matched/waves.h"

/* Cells that are mostly from an earlier refinement can skip its gentlest, dearest stage. */
typedef enum { WABC_FROM_GUESS, WABC_FROM_FIT } wabc_start;

wabc_status wabc_refine_cells(const wabc_layer_task *task, wabc_waves *waves, wabc_start start,
                              int count, wabc_cell cells[]);

#endif
