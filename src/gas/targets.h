/* What a characteristic condition holds on average, on a Cartesian side or on a patch. Gases are in
 * primitive variables, normals point outwards, and a temperature is the pressure over the density.
 */
#ifndef WABC_GAS_TARGETS_H
#define WABC_GAS_TARGETS_H

#include "gas/gas.h"
#include "numerics/vector.h"

/* The first four are the choices of the option `hold`, for an inflow. */
typedef enum {
    WABC_HOLD_VELOCITY,  /* and temperature */
    WABC_HOLD_TOTAL,     /* pressure, temperature, and the direction */
    WABC_HOLD_MASS_FLOW, /* temperature, and the velocity along the side */
    WABC_HOLD_WAVES,     /* only what enters, as a far field does */
    WABC_HOLD_PRESSURE   /* an outflow */
} wabc_hold;

/* What the user gave; NAN for the rest, which comes from the flow outside. */
typedef struct {
    int ndim;
    wabc_fluid fluid;
    wabc_hold inflow;
    double pressure, velocity[3], temperature, total_pressure, total_temperature, mass_flux;
} wabc_targets;

/* Whether the targets, in the flow `outside`, make this an inflow. */
bool wabc_targets_enter(const wabc_targets *targets, const double outside[],
                        const double normal[3]);

/* Writes the gas that meets the targets, and is otherwise the flow outside. */
void wabc_targets_apply(const wabc_targets *targets, bool is_inflow, const double outside[],
                        const double normal[3], double target[]);

/* A gas at the boundary, as its departure from the target. The local density and speed of sound are
 * the target's for a linearised host, for which all of this is linear. */
typedef struct {
    const double *target, *departure, *normal;
    double density, sound;
} wabc_boundary_gas;

/* The changes that would meet the target, by waves that enter. That of the pressure is sound, and
 * comes with a change of the normal velocity; that of the density is at constant pressure. */
typedef struct {
    double pressure, density, tangential[3];
} wabc_correction;

wabc_correction wabc_targets_correct(const wabc_targets *targets, wabc_hold hold,
                                     const wabc_boundary_gas *gas);

/* Poinsot and Lele's K = sigma c (1 - M^2) / L, at which the targets are approached. `pull` is
 * sigma / L, and 1 - M^2 counts as at least `least_share`. */
static inline double wabc_relaxation_rate(double pull, double sound, double mach,
                                          double least_share) {
    return pull * sound * fmax(1 - mach * mach, least_share);
}

/* The share of the divergence along the side that drives incoming sound, unless the user has given
 * one. A vortex that leaves at Mach M needs M, or it would make sound. */
static inline double wabc_transverse_share(double given, bool is_inflow, double mach) {
    return !isnan(given) ? given : is_inflow ? 0 : fabs(mach);
}

#endif
