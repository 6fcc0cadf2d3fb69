/* The mean flow or the targets of a zone or a patch, and the mean flow on a grid. */
#ifndef WABC_CORE_HOST_MEAN_FLOW_H
#define WABC_CORE_HOST_MEAN_FLOW_H

#include "core/scheme.h"
#include "gas/fluid.h"

/* Gives a patch the uniform flow as its targets, in a new array. */
wabc_status wabc_point_host_start_targets(int field_count, wabc_point_host *host);

/* Finds which fields of the mean or the targets vary. */
void wabc_point_host_survey_mean(const wabc_scheme *scheme, wabc_point_host *host);

/* Raises the view's extremes to those of one gas, whose primitive variables are `stride` apart. */
void wabc_points_widen_extremes(int ndim, wabc_fluid fluid, const double gas[], int64_t stride,
                                wabc_points *view);

wabc_status wabc_scheme_set_mean_on_nodes(wabc_scheme *scheme, const double *const fields[]);

#endif
