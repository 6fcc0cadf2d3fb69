/* The Euler equations on one row of nodes, for the perturbations of density, velocity and pressure.
 * The built-in solver and the boundaries share these loops. */
#ifndef WABC_NUMERICS_EULER_H
#define WABC_NUMERICS_EULER_H

#include <waveabc/plugin.h>

#include "base/cpu.h"
#include "numerics/operator.h"

/* Of sound that runs with the flow, as it crosses a cell of a PML. Beyond this the layer is so
 * poorly resolved that it grows. */
#define WABC_MOST_DECAY_PER_CELL 2.2

typedef struct {
    int ndim, field_count; /* the pressure is the last field */
    bool nonlinear;
    double gamma, density, velocity[3], pressure, speed;
} wabc_gas;

/* The derivative and the damping along one direction, by distance from the centre. */
typedef struct {
    int reach;
    double slope[WABC_MAX_REACH + 1], damping[WABC_MAX_REACH + 1];
} wabc_line_stencil;

/* Checks the gas of a flow, but not the host's stencil. */
wabc_status wabc_flow_check_gas(const wabc_flow *flow, int ndim);

wabc_gas wabc_gas_of(const wabc_flow *flow, int ndim);

static inline double wabc_gas_mach(const wabc_gas *gas) {
    return hypot(hypot(gas->velocity[0], gas->velocity[1]), gas->velocity[2]) / gas->speed;
}

wabc_line_stencil wabc_line_stencil_of(const wabc_flow *flow, double spacing);

/* The linearised equations as terms, and from those the stencil along an axis, or if `sense` is -1
 * against it. */
void wabc_write_euler_terms(const wabc_flow *flow, int ndim, const double spacing[],
                            wabc_term_table *table);
wabc_line_stencil wabc_line_stencil_along(const wabc_site *site, int axis, int sense);

/* A bound on the frequencies, and on the rates of damping, of the discrete equations. */
double wabc_flow_highest_frequency(const wabc_flow *flow, int ndim, const double spacing[]);
double wabc_flow_highest_damping(const wabc_flow *flow, int ndim, const double spacing[]);

/* The weight of node k in the derivative at node 0, from the nodes -behind to `ahead`. */
double wabc_slope_weight(int behind, int ahead, int k);

WABC_INLINE void wabc_differentiate_at_reach(int reach, const wabc_line_stencil *stencil,
                                             int64_t count, const double *u, int64_t stride,
                                             double *slope, double *rate) {
    const wabc_line_stencil s = *stencil;
#pragma omp simd
    for (int64_t i = 0; i < count; i++) {
        double odd = 0, even = s.damping[0] * u[i];
        WABC_UNROLL(4)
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
    else
        wabc_differentiate_at_reach(4, stencil, count, u, stride, slope, rate);
}

WABC_INLINE void wabc_add_transport_in(int ndim, bool nonlinear, const wabc_gas *gas, int axis,
                                       int64_t count, const double *const u[],
                                       double *const slope[], double *const rate[]) {
    const wabc_gas g = *gas;
    const int along = 1 + axis, across = 1 + (axis + 1) % ndim, third = 1 + (axis + 2) % ndim,
              last = ndim + 1;
#pragma omp simd
    for (int64_t i = 0; i < count; i++) {
        const double density = g.density + (nonlinear ? u[0][i] : 0),
                     velocity = g.velocity[axis] + (nonlinear ? u[along][i] : 0),
                     stiffness = g.gamma * (g.pressure + (nonlinear ? u[last][i] : 0));
        const double stretch = slope[along][i], push = slope[last][i];
        rate[0][i] -= velocity * slope[0][i] + density * stretch;
        rate[along][i] -= velocity * stretch + push * (1 / density);
        rate[across][i] -= velocity * slope[across][i];
        if (ndim == 3)
            rate[third][i] -= velocity * slope[third][i];
        rate[last][i] -= velocity * push + stiffness * stretch;
    }
}

/* Adds the terms that hold the slopes along one axis. */
WABC_INLINE void wabc_add_transport(const wabc_gas *gas, int axis, int64_t count,
                                    const double *const u[], double *const slope[],
                                    double *const rate[]) {
    if (gas->ndim == 2 && gas->nonlinear)
        wabc_add_transport_in(2, true, gas, axis, count, u, slope, rate);
    else if (gas->ndim == 2)
        wabc_add_transport_in(2, false, gas, axis, count, u, slope, rate);
    else if (gas->nonlinear)
        wabc_add_transport_in(3, true, gas, axis, count, u, slope, rate);
    else
        wabc_add_transport_in(3, false, gas, axis, count, u, slope, rate);
}

#endif
