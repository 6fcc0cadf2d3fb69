/* Finding the thinnest layer that does a side's task. */
#ifndef WABC_BOUNDARY_FLOW_MATCHED_DESIGN_H
#define WABC_BOUNDARY_FLOW_MATCHED_DESIGN_H

#include "boundary/flow/matched/task.h"

/* If no stable layer meets the tolerance, the result is WABC_UNREACHABLE, and design->bound is the
 * best that any reached. */
wabc_status wabc_flow_design_for(const wabc_flow_task *task, wabc_flow_design *design);

/* Finds the bound of a design that was made for another task. */
wabc_status wabc_flow_design_judge(const wabc_flow_task *task, wabc_flow_design *design);

#endif
