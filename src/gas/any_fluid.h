/* A fluid whose law of state only the host knows. At a point it is told by its speed of sound c and
 * Grueneisen's parameter G. With h for the enthalpy, and E for the internal energy of a unit
 * volume,
 *
 *     dp - c^2 d(rho) = G (dE - h d(rho)).
 *
 * A perfect gas has G = gamma - 1. */
#ifndef WABC_GAS_ANY_FLUID_H
#define WABC_GAS_ANY_FLUID_H

#include "gas/fluid.h"

/* Its pressure equals E, so conversions with it give changes of E in place of the pressure's. */
static inline wabc_fluid wabc_fluid_of_energy(void) {
    return (wabc_fluid){2};
}

typedef struct {
    double squared_sound, grueneisen, enthalpy;
} wabc_any_fluid;

/* Of a mixture of ideal gases, whose specific heats may vary. */
WABC_INLINE double wabc_ideal_grueneisen(double density, double pressure, double squared_sound) {
    return density * squared_sound / pressure - 1;
}

WABC_INLINE double wabc_pressure_change(wabc_any_fluid fluid, double density, double energy) {
    return fluid.squared_sound * density + fluid.grueneisen * (energy - fluid.enthalpy * density);
}

/* Where G is 0 but for rounding, the pressure says nothing of the energy, and the entropy stays. */
WABC_INLINE double wabc_energy_change(wabc_any_fluid fluid, double density, double pressure) {
    return fluid.enthalpy * density + (pressure - fluid.squared_sound * density) *
                                          fluid.grueneisen /
                                          (fluid.grueneisen * fluid.grueneisen + 1e-12);
}

#endif
