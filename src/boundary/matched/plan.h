/* From what is asked of each side of a matched layer to its design, or back from a checkpoint. */
#ifndef WABC_BOUNDARY_MATCHED_PLAN_H
#define WABC_BOUNDARY_MATCHED_PLAN_H

#include "boundary/matched/task.h"

/* For smooth sources. */
enum { WABC_NARROW_RESOLUTION = 4 };

/* To two digits, so that the printed value can be asked for. */
double wabc_round_tolerance_up(double value);

/* Fails where a restart has asked more of a layer than it was designed for. */
wabc_status wabc_check_kept_bound(int side, const wabc_report *report, double tolerance);

/* Whether rounding alone may keep a side from its tolerance. */
bool wabc_request_is_doubtful(const wabc_site *site, int side, const wabc_layer_request *request);

/* For each of the site's own sides, from the requests of all that have this boundary. If the site
 * has a checkpoint's designs, it takes those. */
wabc_status wabc_plan_sides(const wabc_site *site, const wabc_layer_request requests[],
                            wabc_layer_design designs[]);

#endif
