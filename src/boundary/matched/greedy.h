/* A design for any sample of waves. */
#ifndef WABC_BOUNDARY_MATCHED_GREEDY_H
#define WABC_BOUNDARY_MATCHED_GREEDY_H

#include "boundary/matched/waves.h"

/* Adds cells and guards until no wave `for_judging` reflects more than the target, or there is no
 * room. It leaves the worst reflection as the bound. The worst waves join those `for_fitting`. */
wabc_status wabc_grow_design(const wabc_layer_task *task, wabc_waves *for_fitting,
                             wabc_waves *for_judging, double target, wabc_layer_design *design);

#endif
