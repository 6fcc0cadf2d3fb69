/* The PML in a flow that is oblique to the grid. There the memory of the layer normal
 * to axis j drifts along it, and obeys D_j q = R_j with D_j = d/dt + sum_(k != j) U_k X_k, where
 * X_k is the stretched derivative. */
#ifndef WABC_BOUNDARY_FLOW_DRIFT_H
#define WABC_BOUNDARY_FLOW_DRIFT_H

#include "boundary/flow/engine.h"

/* Sets of axes are bits. */
static inline bool wabc_set_has(unsigned set, int axis) {
    return set >> axis & 1;
}

static inline bool wabc_set_has_several(unsigned set) {
    return set & (set - 1);
}

/* A slower flow along an axis needs no drift. */
#define WABC_LEAST_MACH 1e-6

static inline unsigned wabc_flowing_axes(const wabc_gas *gas) {
    unsigned flowing = 0;
    for (int axis = 0; axis < 3; axis++)
        flowing |= (unsigned)(fabs(gas->velocity[axis]) > WABC_LEAST_MACH * gas->speed) << axis;
    return flowing;
}

/* None unless the flow is oblique. */
static inline unsigned wabc_drifting_axes(const wabc_gas *gas) {
    const unsigned flowing = wabc_flowing_axes(gas);
    return wabc_set_has_several(flowing) ? flowing : 0;
}

WABC_INLINE void wabc_add_scaled(int64_t lanes, double factor, const double *in, double *out) {
#pragma omp simd
    for (int64_t i = 0; i < lanes; i++)
        out[i] += factor * in[i];
}

WABC_INLINE void wabc_solve_corner_in(int ndim, const wabc_gas *gas, const wabc_flow_row *row,
                                      unsigned set) {
    const int p = ndim + 1;
    const double stiffness = wabc_gas_jacobian(gas, 0).stiffness,
                 lightness = wabc_gas_jacobian(gas, 0).volume;
    double slowness[3] = {0}, determinant = 1, *rate[WABC_MAX_FIELDS] = {0};
    const double *push[3] = {0}, *stretch[3] = {0};
    for (int f = 0; f <= p; f++)
        rate[f] = row->rate[set][f];
    for (int axis = 0; axis < ndim; axis++) {
        const int driver = wabc_set_has(set, axis) ? axis : __builtin_ctz(set);
        slowness[axis] = driver == axis ? 1 / gas->velocity[axis] : 0;
        determinant -= stiffness * lightness * slowness[axis] * slowness[axis];
        push[axis] = row->slope[set & ~(1U << driver)][driver][p];
        stretch[axis] = row->slope[set & ~(1U << driver)][driver][1 + driver];
    }
    const double to_pressure = stiffness / determinant, to_density = gas->density / stiffness;
    const int64_t lanes = row->tile->lanes;
#pragma omp simd
    for (int64_t i = 0; i < lanes; i++) {
        double divergence = 0;
        WABC_UNROLL(3)
        for (int axis = 0; axis < ndim; axis++)
            divergence +=
                slowness[axis] * (stretch[axis][i] - slowness[axis] * lightness * push[axis][i]);
        const double pressure = to_pressure * divergence;
        rate[0][i] -= to_density * pressure;
        rate[p][i] -= pressure;
        WABC_UNROLL(3)
        for (int axis = 0; axis < ndim; axis++)
            rate[1 + axis][i] -= slowness[axis] * lightness * (push[axis][i] - pressure);
    }
}

/* Where drifting layers meet, D_j q_S = R_j holds the unknown X_k q_S of the other axes in the set
 * S. But q_S solves the Euler equations, as u does, and that determines them. With
 * W = (D_j + U_j X_j) q_S, which is the same for every j, and A_j the acoustic matrices,
 *
 *     (1 + sum_S A_j / U_j) W = sum_S A_j R_j / U_j,
 *
 * and the rate gains (1 - |S|) W. The matrix is regular in subsonic flow. This is exact in the
 * plane. Along an edge it leaves out - A_k X_k q_S, which would make it elliptic.
 *
 * R_j is in the slopes along j of the group S - j. */
WABC_INLINE void wabc_solve_corner(const wabc_gas *gas, const wabc_flow_row *row, unsigned set) {
    if (gas->ndim == 2)
        wabc_solve_corner_in(2, gas, row, set);
    else
        wabc_solve_corner_in(3, gas, row, set);
}

/* What an edge leaves out lets some waves grow, but more slowly than this. It is a quarter of the
 * second largest sigma. */
static inline double wabc_edge_decay(double a, double b, double c) {
    const double low = a < b ? a : b, high = a < b ? b : a;
    return (c < low ? low : c > high ? high : c) / 4;
}

#endif
