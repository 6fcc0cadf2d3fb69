/* The slopes of a zone's mean flow. */
#ifndef WABC_CORE_HOST_MEAN_SLOPES_H
#define WABC_CORE_HOST_MEAN_SLOPES_H

#include "core/scheme.h"

/* Collective: gives `next`, which has its mean, a new array of slopes or none. They are the host's
 * `gradients`. A host of perturbations that gives none, or zeros, has them found from its points.
 */
wabc_status wabc_find_mean_slopes(const wabc_scheme *scheme, const double *const gradients[],
                                  wabc_point_host *next);

/* What a host's conversions between variables leave of a uniform field. */
double wabc_field_rounding(const wabc_scheme *scheme, int f);

#endif
