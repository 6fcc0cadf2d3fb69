/* The fluid at one point: its law of state, what it admits, and the Jacobian of the Euler
 * equations. Its primitive variables are the density, the velocity and the pressure, in that order.
 */
#ifndef WABC_GAS_FLUID_H
#define WABC_GAS_FLUID_H

#include <waveabc/plugin.h>

#include "base/cpu.h"

/* A perfect gas. No other folder reads its member. */
typedef struct {
    double gamma;
} wabc_fluid;

static inline wabc_fluid wabc_fluid_of(const wabc_flow *flow) {
    return (wabc_fluid){flow->gamma};
}

/* Whether its pressure follows from its energy, as that of an isothermal gas does not. */
static inline bool wabc_has_energy(wabc_fluid fluid) {
    return fluid.gamma > 1;
}

/* rho c^2. Like the next two it is linear, and so serves a change of the pressure too. */
WABC_INLINE double wabc_stiffness(wabc_fluid fluid, double pressure) {
    return fluid.gamma * pressure;
}

/* Between the pressure and the internal energy of a unit volume. */
WABC_INLINE double wabc_pressure_of(wabc_fluid fluid, double energy) {
    return (fluid.gamma - 1) * energy;
}

WABC_INLINE double wabc_energy_of(wabc_fluid fluid, double pressure) {
    return pressure / (fluid.gamma - 1);
}

WABC_INLINE double wabc_sound_speed(wabc_fluid fluid, double density, double pressure) {
    return sqrt(wabc_stiffness(fluid, pressure) / density);
}

/* It has no branch, so that loops round it are vectorised. */
WABC_INLINE bool wabc_is_admissible(double density, double pressure) {
    return (density > 0) & (pressure > 0);
}

/* The same of one primitive variable, which must be finite too. */
static inline bool wabc_must_be_positive(int ndim, int field) {
    return field == 0 || field == ndim + 1;
}

static inline bool wabc_admits(int ndim, int field, double value) {
    return isfinite(value) && (value > 0 || !wabc_must_be_positive(ndim, field));
}

/* The equations are u_t + sum_j A(e_j) d_j u = 0. For a unit vector n, A(n) v is `speed` times v,
 * plus the flux of sound below. */
typedef struct {
    double speed; /* along n */
    double density, volume, stiffness;
} wabc_jacobian;

WABC_INLINE wabc_jacobian wabc_jacobian_at(wabc_fluid fluid, double speed, double density,
                                           double pressure) {
    return (wabc_jacobian){speed, density, 1 / density, wabc_stiffness(fluid, pressure)};
}

/* By how much it changes with these changes of a gas whose density was `before`. */
WABC_INLINE wabc_jacobian wabc_jacobian_change(wabc_fluid fluid, double before, double speed,
                                               double density, double pressure) {
    return (wabc_jacobian){speed, density, -density / (before * (before + density)),
                           wabc_stiffness(fluid, pressure)};
}

typedef struct {
    double density, velocity, pressure; /* the velocity is along n */
} wabc_sound_flux;

/* It reads only the velocity along n and the pressure of v. */
WABC_INLINE wabc_sound_flux wabc_sound_flux_of(wabc_jacobian a, double velocity, double pressure) {
    return (wabc_sound_flux){a.density * velocity, a.volume * pressure, a.stiffness * velocity};
}

#endif
