/* From the host and the options to each side's task and design, or back from a checkpoint. */
#ifndef WABC_BOUNDARY_FLOW_MATCHED_PLAN_H
#define WABC_BOUNDARY_FLOW_MATCHED_PLAN_H

#include "boundary/flow/matched/task.h"

/* The option, or its default, in the host's units. */
double wabc_flow_duration(const wabc_site *site, int side);

/* Refuses a step at which the host's own waves grow. */
wabc_status wabc_flow_check_step(const wabc_site *site);

wabc_status wabc_flow_describe_task(const wabc_site *site, int side, wabc_flow_task *task);

/* The task of each of the layer's sides, and the design of this rank's. If the site has a
 * checkpoint's designs, it takes those. */
wabc_status wabc_flow_plan_sides(const wabc_site *site, wabc_flow_task tasks[],
                                 wabc_flow_design designs[]);

/* Writes a design as a checkpoint's choices, and returns their number. */
int wabc_flow_design_to_choices(const wabc_flow_design *design, double choices[WABC_MAX_CHOICES]);

#endif
