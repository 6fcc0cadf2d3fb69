/* Choosing the factors of a product of one-way operators. */
#ifndef WABC_BOUNDARY_LOCAL_PRODUCT_H
#define WABC_BOUNDARY_LOCAL_PRODUCT_H

#include "boundary/local/one_way.h"
#include "numerics/equation.h"

/* The product that lets through waves with these outward group velocities. The equation of a wave
 * host is taken at the side's fastest speed. `damping` is per unit length, NAN for the default. */
wabc_status wabc_local_product(const wabc_site *site, int side, int order,
                               const double velocities[], double damping, wabc_product *product);

/* The side's view of the host's equation. */
wabc_status wabc_local_ray_fan(const wabc_site *site, int side, wabc_ray_fan *fan);

/* Whether a plane wave leaves through the side without spreading, as in 1D or between rigid or
 * periodic walls. A source with a mean then leaves a constant behind, which must stay. */
bool wabc_keeps_constants(const wabc_site *site, int side);

#endif
