/* Asking things of the boundaries that are set up. */
#ifndef WABC_CORE_ARRANGEMENT_H
#define WABC_CORE_ARRANGEMENT_H

#include "core/scheme.h"

/* Moves the share of a gradient from the boundaries to the medium, which outlasts them. */
void wabc_scheme_gather_gradient(wabc_scheme *scheme);

/* The medium's coefficients that have such a share, which it counts. */
int wabc_scheme_list_gradients(const wabc_scheme *scheme, const wabc_coefficient *list[4]);

/* Puts the boundary's name before the message of a failure. */
wabc_status wabc_blame(const wabc_boundary_type *type, wabc_status status);

/* NULL, or no choices, for a side that this rank does not have. */
const wabc_instance *wabc_arrangement_instance_on(const wabc_arrangement *arrangement,
                                                  const wabc_site *site, int side);
int wabc_arrangement_get_choices(const wabc_arrangement *arrangement, const wabc_site *site,
                                 int side, double choices[WABC_MAX_CHOICES]);

wabc_report wabc_instance_report(const wabc_instance *instance, int side);

/* What the boundaries on these sides promise, whatever the run has done since. */
wabc_report wabc_scheme_promise(const wabc_scheme *scheme, unsigned sides);

/* The length of the state vector that the host keeps. */
int64_t wabc_arrangement_host_size(const wabc_arrangement *arrangement);

#endif
