/* Reading targets from a spec. */
#ifndef WABC_BOUNDARY_TARGETS_OPTIONS_H
#define WABC_BOUNDARY_TARGETS_OPTIONS_H

#include "gas/targets.h"

/* `characteristic` has all of these. An outflow has the first three, and an inflow those from the
 * third on. */
enum { WABC_TARGET_OPTIONS = 10, WABC_OUTFLOW_OPTIONS = 3, WABC_FIRST_INFLOW_OPTION = 2 };
extern const wabc_option wabc_target_options[WABC_TARGET_OPTIONS];

/* Refuses targets that contradict each other or that no gas can meet. A mass flow is spread over
 * `area`. */
wabc_status wabc_targets_read(const wabc_site *site, const wabc_options *options, double area,
                              wabc_targets *targets);

#endif
