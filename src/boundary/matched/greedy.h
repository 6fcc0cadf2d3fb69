/* Choosing a layer's cells one by one. */
#ifndef WABC_BOUNDARY_MATCHED_GREEDY_H
#define WABC_BOUNDARY_MATCHED_GREEDY_H

#include "boundary/matched/waves.h"

/* A wabc_designer. */
wabc_status wabc_grow_design(const wabc_layer_task *task, double target, double negligible,
                             wabc_layer_design *design);

#endif
