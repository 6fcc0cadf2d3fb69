/* The perfectly matched layer at one point. With s for d/dt, it turns d/dx along its normal into
 *
 *     (d/dx - beta s) / S + beta s,    S = 1 + sigma / (s + alpha).
 *
 * A layer on the library's own nodes does just that. The slope of each field u gains
 *
 *     c = sigma (beta u - q),    and its memory q changes at    slope + c + alpha (beta u - q).
 *
 * In a zone that would cancel most of the host's flux with a copy, and magnify any difference. So
 * there the equation is multiplied by S, which leaves the flux alone. The rates lose
 *
 *     sigma (1 + beta A) e + Q,    e = u s / (s + alpha),    Q = sigma z / (s + alpha),
 *
 * where z is the divergence of the flux along the side. */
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

/* A memory that changes at drive - fading * memory. In an implicit step it is history + span *
 * rate, and `ease` is 1 / (1 + span * fading). */
WABC_INLINE double wabc_fading_rate(double drive, double fading, double history, double ease) {
    return (drive - fading * history) * ease;
}

#endif
