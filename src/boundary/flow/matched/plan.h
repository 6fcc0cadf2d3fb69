/* From the host and the options to each side's task and design, or back from a checkpoint. */
#ifndef WABC_BOUNDARY_FLOW_MATCHED_PLAN_H
#define WABC_BOUNDARY_FLOW_MATCHED_PLAN_H

#include "boundary/flow/engine.h"
#include "boundary/flow/matched/task.h"

/* The band that every stencil gets, and that of format 2. */
enum { WABC_PLAIN_RESOLUTION = 12 };

/* The option, or its default, in the host's units. */
double wabc_flow_duration(const wabc_site *site, int side);

wabc_status wabc_flow_describe_task(const wabc_site *site, int side, wabc_flow_task *task);

/* The task of each of the layer's sides, and the design of this rank's. If the site has a
 * checkpoint's designs, it takes those. An attempt has another layer to fall back on. It designs
 * all sides, so that every rank fails alike, and does not look for a tolerance that would do. */
wabc_status wabc_flow_plan_sides(const wabc_site *site, bool is_attempt, wabc_flow_task tasks[],
                                 wabc_flow_design designs[]);

/* Writes a design as a checkpoint's choices, and returns their number. */
int wabc_flow_design_to_choices(const wabc_flow_design *design, double choices[WABC_MAX_CHOICES]);

#endif
