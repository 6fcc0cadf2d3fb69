/* The mean flow or the targets of a zone or a patch, and the mean flow on a grid. */
#ifndef WABC_CORE_HOST_MEAN_FLOW_H
#define WABC_CORE_HOST_MEAN_FLOW_H

#include "core/scheme.h"
#include "gas/fluid.h"

/* Gives a patch the uniform flow as its targets, in a new array. */
wabc_status wabc_point_host_start_targets(int field_count, wabc_point_host *host);

/* Finds which fields of the mean or the targets vary. */
void wabc_point_host_survey_mean(const wabc_scheme *scheme, wabc_point_host *host);

/* Collective: finds the view's extremes and its usual speed of sound. */
void wabc_point_host_find_extremes(const wabc_link *link, int ndim, wabc_fluid fluid,
                                   wabc_point_host *host);

/* Collective: takes the new description if every rank has one and the boundaries accept it.
 * Whichever arrays are then left over are freed. */
wabc_status wabc_scheme_adopt_points(wabc_scheme *scheme, wabc_status so_far, wabc_point_host next,
                                     int field_count);

wabc_status wabc_scheme_set_mean_on_nodes(wabc_scheme *scheme, const double *const fields[]);

#endif
