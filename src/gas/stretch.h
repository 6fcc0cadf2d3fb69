/* The perfectly matched layer at one point. Along its normal the slope of each field u gains
 *
 *     c = sigma (beta u - q),    and its memory q changes at    slope + c + alpha (beta u - q).
 *
 * With s for d/dt, that turns d/dx into (d/dx - beta s) / S + beta s, for the complex stretch
 * S = 1 + sigma / (s + alpha). A steady flow sees only a longer domain. Zones take the slopes from
 * the host, and layers from their own stencils. */
#ifndef WABC_GAS_STRETCH_H
#define WABC_GAS_STRETCH_H

#include "base/cpu.h"

/* Of sound that runs with the flow, as it crosses a cell of a PML. Beyond this the layer is so
 * poorly resolved that it grows. */
#define WABC_MOST_DECAY_PER_CELL 2.2

/* Hu's shift of time in a PML, under which every wave's phase runs the way that the wave does. */
static inline double wabc_time_shift(double velocity, double sound) {
    return velocity / (sound * sound - velocity * velocity);
}

WABC_INLINE double wabc_stretch_lag(double beta, double u, double memory) {
    return beta * u - memory;
}

WABC_INLINE double wabc_stretch_correction(double sigma, double lag) {
    return sigma * lag;
}

WABC_INLINE double wabc_stretch_memory_rate(double alpha, double lag, double corrected_slope) {
    return corrected_slope + alpha * lag;
}

#endif
