/* A first derivative and a selective damping along a line of nodes. */
#ifndef WABC_NUMERICS_LINE_STENCIL_H
#define WABC_NUMERICS_LINE_STENCIL_H

#include <waveabc/plugin.h>

#include "base/cpu.h"

/* The derivative and the damping along one direction, by distance from the centre. */
typedef struct {
    int reach;
    double slope[WABC_MAX_FLOW_REACH + 1], damping[WABC_MAX_FLOW_REACH + 1];
} wabc_line_stencil;

/* A row of weights, by reach + the distance from the node. */
enum { WABC_FLOW_TAPS = 2 * WABC_MAX_FLOW_REACH + 1 };

/* The weight in the derivative of the node that is k ahead. */
static inline double wabc_line_slope(const wabc_line_stencil *stencil, int k) {
    return k < 0 ? -stencil->slope[-k] : stencil->slope[k];
}

/* Adds strength (-D / 4)^reach to the damping, where D is the second difference. */
void wabc_line_stencil_damp(wabc_line_stencil *stencil, double strength);

/* The weights of the difference d of that order, scaled so that d^T d is (-D / 4)^order. */
void wabc_write_difference(int order, double weights[]);

/* The wavenumber that the stencil sees in exp(i angle j), and the rate at which it damps that. */
typedef struct {
    double wavenumber, damping;
} wabc_line_symbol;

wabc_line_symbol wabc_line_symbol_at(const wabc_line_stencil *stencil, double angle);

/* The largest of each over all angles. */
wabc_line_symbol wabc_line_symbol_top(const wabc_line_stencil *stencil);

/* How much of a wave a flow's bound covers: all up to the top wavenumber, and beyond it a Gaussian.
 * That falls to 1e-3 at three times the top, and at least as fast as the spectrum of a pulse with a
 * half-width of 3 nodes. */
static inline double wabc_band_weight(double top, double squared_wavenumber) {
    return exp(-fmax(log(1e3) / 8 / (top * top), 3.15) * fmax(0, squared_wavenumber - top * top));
}

/* The weight of node k in the derivative at node 0, from the nodes -behind to `ahead`. */
double wabc_slope_weight(int behind, int ahead, int k);

WABC_INLINE void wabc_differentiate_at_reach(int reach, const wabc_line_stencil *stencil,
                                             int64_t count, const double *u, int64_t stride,
                                             double *slope, double *rate) {
    const wabc_line_stencil s = *stencil;
#pragma omp simd
    for (int64_t i = 0; i < count; i++) {
        double odd = 0, even = s.damping[0] * u[i];
        WABC_UNROLL(6)
        for (int k = 1; k <= reach; k++) {
            odd += s.slope[k] * (u[i + k * stride] - u[i - k * stride]);
            even += s.damping[k] * (u[i + k * stride] + u[i - k * stride]);
        }
        slope[i] = odd;
        rate[i] -= even;
    }
}

/* Writes the slope of u, and adds its damping to the rate. */
WABC_INLINE void wabc_differentiate(const wabc_line_stencil *stencil, int64_t count,
                                    const double *u, int64_t stride, double *slope, double *rate) {
    if (stencil->reach == 1)
        wabc_differentiate_at_reach(1, stencil, count, u, stride, slope, rate);
    else if (stencil->reach == 2)
        wabc_differentiate_at_reach(2, stencil, count, u, stride, slope, rate);
    else if (stencil->reach == 3)
        wabc_differentiate_at_reach(3, stencil, count, u, stride, slope, rate);
    else if (stencil->reach == 4)
        wabc_differentiate_at_reach(4, stencil, count, u, stride, slope, rate);
    else if (stencil->reach == 5)
        wabc_differentiate_at_reach(5, stencil, count, u, stride, slope, rate);
    else
        wabc_differentiate_at_reach(6, stencil, count, u, stride, slope, rate);
}

#endif
