/* From the options and the flow on a side to the rule of its local condition. */
#ifndef WABC_BOUNDARY_FLOW_RULES_H
#define WABC_BOUNDARY_FLOW_RULES_H

#include "boundary/flow/laws.h"

/* A slower flow does not carry steady disturbances off before they can grow. */
#define WABC_SWEEPING_MACH 0.2

wabc_status wabc_read_side_rule(const wabc_site *site, int side, wabc_node_law law,
                                wabc_side_rule *rule);

#endif
