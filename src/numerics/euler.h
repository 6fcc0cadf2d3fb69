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
    double slope[WABC_MAX_FLOW_REACH + 1], damping[WABC_MAX_FLOW_REACH + 1];
} wabc_line_stencil;

/* A row of weights, by reach + the distance from the node. */
enum { WABC_FLOW_TAPS = 2 * WABC_MAX_FLOW_REACH + 1 };

/* The weight in the derivative of the node that is k ahead. */
static inline double wabc_line_slope(const wabc_line_stencil *stencil, int k) {
    return k < 0 ? -stencil->slope[-k] : stencil->slope[k];
}

/* Checks the gas of a flow, but not the host's stencil. */
wabc_status wabc_flow_check_gas(const wabc_flow *flow, int ndim);

wabc_gas wabc_gas_of(const wabc_flow *flow, int ndim);

/* Its density, a component of its velocity, or its pressure. */
static inline double wabc_gas_field(const wabc_gas *gas, int f) {
    return f == 0 ? gas->density : f <= gas->ndim ? gas->velocity[f - 1] : gas->pressure;
}

/* The size against which that field's departures count. */
static inline double wabc_gas_unit(const wabc_gas *gas, int f) {
    return f % (gas->ndim + 1) ? gas->speed : wabc_gas_field(gas, f);
}

/* Between the primitive variables and the density, momentum and total energy, in place. */
void wabc_gas_to_primitive(const wabc_gas *gas, double u[]);
void wabc_gas_to_conservative(const wabc_gas *gas, double u[]);

static inline double wabc_gas_mach(const wabc_gas *gas) {
    return hypot(hypot(gas->velocity[0], gas->velocity[1]), gas->velocity[2]) / gas->speed;
}

/* Hu's shift of time in a PML, under which every wave's phase runs the way that the wave does. */
static inline double wabc_time_shift(double velocity, double sound) {
    return velocity / (sound * sound - velocity * velocity);
}

/* The average of the site's mean flow over one side. */
wabc_gas wabc_gas_on_side(const wabc_site *site, int side);

/* The site's gas, with the largest speeds of its mean flow if it has one. */
wabc_gas wabc_fastest_gas_of(const wabc_site *site);

wabc_line_stencil wabc_line_stencil_of(const wabc_flow *flow, double spacing);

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

/* The linearised equations as terms, with a filter after each step as a damping; and from those the
 * stencil along an axis, or if `sense` is -1 against it. */
void wabc_write_euler_terms(const wabc_site *site, const double filter[], wabc_term_table *table);
wabc_line_stencil wabc_line_stencil_along(const wabc_site *site, int axis, int sense);

/* The part of that damping which stands for the host's filter. */
wabc_line_stencil wabc_site_filter(const wabc_site *site, int axis);

/* A bound on the frequencies, and on the rates of damping, of the discrete equations. */
typedef struct {
    double frequency, damping;
} wabc_flow_rates;

wabc_flow_rates wabc_flow_highest_rates(const wabc_gas *gas, const wabc_line_stencil by_axis[]);
wabc_flow_rates wabc_site_highest_rates(const wabc_site *site);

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

WABC_INLINE void wabc_add_transport_in(int ndim, bool varies, const wabc_gas *gas, int axis,
                                       int64_t count, const double *const u[],
                                       double *const slope[], double *const rate[]) {
    const wabc_gas g = *gas;
    const int along = 1 + axis, across = 1 + (axis + 1) % ndim, third = 1 + (axis + 2) % ndim,
              last = ndim + 1;
#pragma omp simd
    for (int64_t i = 0; i < count; i++) {
        const double density = g.density + (varies ? u[0][i] : 0),
                     velocity = g.velocity[axis] + (varies ? u[along][i] : 0),
                     stiffness = g.gamma * (g.pressure + (varies ? u[last][i] : 0));
        const double stretch = slope[along][i], push = slope[last][i];
        rate[0][i] -= velocity * slope[0][i] + density * stretch;
        rate[along][i] -= velocity * stretch + push * (1 / density);
        if (ndim > 1)
            rate[across][i] -= velocity * slope[across][i];
        if (ndim == 3)
            rate[third][i] -= velocity * slope[third][i];
        rate[last][i] -= velocity * push + stiffness * stretch;
    }
}

/* Adds the terms that hold the slopes along one axis. Their coefficients are those of the gas plus
 * u, which is NULL for the uniform gas. */
WABC_INLINE void wabc_add_transport(const wabc_gas *gas, int axis, int64_t count,
                                    const double *const u[], double *const slope[],
                                    double *const rate[]) {
    if (gas->ndim == 1 && u)
        wabc_add_transport_in(1, true, gas, axis, count, u, slope, rate);
    else if (gas->ndim == 1)
        wabc_add_transport_in(1, false, gas, axis, count, u, slope, rate);
    else if (gas->ndim == 2 && u)
        wabc_add_transport_in(2, true, gas, axis, count, u, slope, rate);
    else if (gas->ndim == 2)
        wabc_add_transport_in(2, false, gas, axis, count, u, slope, rate);
    else if (u)
        wabc_add_transport_in(3, true, gas, axis, count, u, slope, rate);
    else
        wabc_add_transport_in(3, false, gas, axis, count, u, slope, rate);
}

#endif
