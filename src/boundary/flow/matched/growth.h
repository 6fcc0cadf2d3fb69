/* Whether a layer lets anything grow. */
#ifndef WABC_BOUNDARY_FLOW_MATCHED_GROWTH_H
#define WABC_BOUNDARY_FLOW_MATCHED_GROWTH_H

#include "boundary/flow/matched/task.h"

/* The largest real part of a mode's rate, and the largest rate at which the host's steps make a
 * mode grow that the equations do not. Neither is below 0. */
typedef struct {
    double of_equations, of_steps;
} wabc_flow_growth;

wabc_status wabc_flow_find_growth(const wabc_flow_task *task, const wabc_flow_design *design,
                                  wabc_flow_growth *growth);

#endif
