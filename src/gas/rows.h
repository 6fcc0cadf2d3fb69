/* Between the conservative and the primitive variables of a perfect gas with scalars, on rows of
 * values. Each function takes one row for each field, and may work in place. */
#ifndef WABC_GAS_ROWS_H
#define WABC_GAS_ROWS_H

#include "gas/fluid.h"

typedef struct {
    int ndim, field_count, count;
    wabc_fluid fluid;
} wabc_gas_rows;

WABC_INLINE void wabc_rows_to_conservative(int ndim, wabc_gas_rows rows, double *const gas[]) {
    for (int i = 0; i < rows.count; i++) {
        gas[ndim + 1][i] = wabc_energy_of(rows.fluid, gas[ndim + 1][i]);
        for (int f = 1; f <= ndim; f++)
            gas[ndim + 1][i] += gas[0][i] * gas[f][i] * gas[f][i] / 2;
        for (int f = 1; f < rows.field_count; f++)
            gas[f][i] *= f == ndim + 1 ? 1 : gas[0][i];
    }
}

/* The same for small changes, such as slopes and rates, of a gas in primitive variables. */
WABC_INLINE void wabc_changes_to_primitive(int ndim, wabc_gas_rows rows, const double *const gas[],
                                           const double *const from[], double *const to[]) {
    for (int f = ndim + 2; f < rows.field_count; f++) {
#pragma omp simd
        for (int i = 0; i < rows.count; i++)
            to[f][i] = (from[f][i] - gas[f][i] * from[0][i]) / gas[0][i];
    }
#pragma omp simd
    for (int i = 0; i < rows.count; i++) {
        const double volume = 1 / gas[0][i], mass = from[0][i];
        double internal = from[ndim + 1][i];
        WABC_UNROLL(3)
        for (int f = 1; f <= ndim; f++) {
            const double momentum = from[f][i], velocity = gas[f][i];
            internal -= velocity * (momentum - velocity * mass / 2);
            to[f][i] = (momentum - velocity * mass) * volume;
        }
        to[0][i] = mass;
        to[ndim + 1][i] = wabc_pressure_of(rows.fluid, internal);
    }
}

WABC_INLINE void wabc_changes_to_conservative(int ndim, wabc_gas_rows rows,
                                              const double *const gas[], double *const change[]) {
    for (int f = ndim + 2; f < rows.field_count; f++) {
#pragma omp simd
        for (int i = 0; i < rows.count; i++)
            change[f][i] = gas[0][i] * change[f][i] + gas[f][i] * change[0][i];
    }
    const double per_pressure = wabc_energy_of(rows.fluid, 1);
#pragma omp simd
    for (int i = 0; i < rows.count; i++) {
        const double density = gas[0][i], mass = change[0][i];
        double energy = per_pressure * change[ndim + 1][i];
        WABC_UNROLL(3)
        for (int f = 1; f <= ndim; f++) {
            const double velocity = gas[f][i], push = density * change[f][i];
            energy += velocity * (push + velocity * mass / 2);
            change[f][i] = push + velocity * mass;
        }
        change[ndim + 1][i] = energy;
    }
}

#endif
