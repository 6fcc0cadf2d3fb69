/* The Euler equations on a row of points, for the departures from a gas. */
#ifndef WABC_GAS_TRANSPORT_H
#define WABC_GAS_TRANSPORT_H

#include "gas/gas.h"

/* Subtracts A(e_axis) times the slopes along that axis, at point i. */
WABC_INLINE void wabc_transport_at(int ndim, wabc_jacobian a, int axis, int64_t i,
                                   double *const slope[], double *const rate[]) {
    const int along = 1 + axis, across = 1 + (axis + 1) % ndim, third = 1 + (axis + 2) % ndim,
              last = ndim + 1;
    const double stretch = slope[along][i], push = slope[last][i];
    const wabc_sound_flux sound = wabc_sound_flux_of(a, stretch, push);
    rate[0][i] -= a.speed * slope[0][i] + sound.density;
    rate[along][i] -= a.speed * stretch + sound.velocity;
    if (ndim > 1)
        rate[across][i] -= a.speed * slope[across][i];
    if (ndim == 3)
        rate[third][i] -= a.speed * slope[third][i];
    rate[last][i] -= a.speed * push + sound.pressure;
}

/* Whose Jacobian it is: the uniform gas's, that of the gas plus u, or the difference. */
typedef enum { WABC_UNIFORM_GAS, WABC_LOCAL_GAS, WABC_CHANGE_OF_GAS } wabc_carrier;

WABC_INLINE void wabc_transport_row(int ndim, wabc_carrier carrier, const wabc_gas *gas, int axis,
                                    int64_t count, const double *const u[], double *const slope[],
                                    double *const rate[]) {
    const wabc_gas g = *gas;
    const wabc_jacobian uniform = wabc_gas_jacobian(gas, axis);
#pragma omp simd
    for (int64_t i = 0; i < count; i++)
        wabc_transport_at(
            ndim,
            carrier == WABC_UNIFORM_GAS ? uniform
            : carrier == WABC_LOCAL_GAS
                ? wabc_jacobian_at(g.fluid, uniform.speed + u[1 + axis][i], g.density + u[0][i],
                                   g.pressure + u[ndim + 1][i])
                : wabc_jacobian_change(g.fluid, g.density, u[1 + axis][i], u[0][i], u[ndim + 1][i]),
            axis, i, slope, rate);
}

/* In the gas plus u, which is NULL for the uniform gas. */
WABC_INLINE void wabc_add_transport(const wabc_gas *gas, int axis, int64_t count,
                                    const double *const u[], double *const slope[],
                                    double *const rate[]) {
    if (u)
        WABC_FOR_NDIM(gas->ndim, wabc_transport_row, WABC_LOCAL_GAS, gas, axis, count, u, slope,
                      rate);
    else
        WABC_FOR_NDIM(gas->ndim, wabc_transport_row, WABC_UNIFORM_GAS, gas, axis, count, u, slope,
                      rate);
}

#endif
