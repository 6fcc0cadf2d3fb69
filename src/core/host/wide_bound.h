/* The highest frequency of a medium under a wide staggered difference. Such a difference joins
 * stiff nodes to light faces across a jump, so the frequency can far exceed that of the fastest
 * speed. */
#ifndef WABC_CORE_HOST_WIDE_BOUND_H
#define WABC_CORE_HOST_WIDE_BOUND_H

#include "core/scheme.h"

/* Collective. Raises the scheme's top speed to that of a uniform medium whose frequencies are at
 * least as high. The arrays are the host's, and a NULL one is uniform. */
wabc_status wabc_bound_wide_stencil(wabc_scheme *scheme, const double *stiffness,
                                    const double *const buoyancy[3]);

#endif
