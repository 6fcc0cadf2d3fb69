/* What a characteristic condition holds on average, on a Cartesian side or on a patch. Gases are in
 * primitive variables, normals point outwards, and a temperature is the pressure over the density.
 */
#ifndef WABC_BOUNDARY_TARGETS_H
#define WABC_BOUNDARY_TARGETS_H

#include "numerics/euler.h"
#include "numerics/vector.h"

/* The first four are the choices of the option `hold`, for an inflow. */
typedef enum {
    WABC_HOLD_VELOCITY,  /* and temperature */
    WABC_HOLD_TOTAL,     /* pressure, temperature, and the direction */
    WABC_HOLD_MASS_FLOW, /* temperature, and the velocity along the side */
    WABC_HOLD_WAVES,     /* only what enters, as a far field does */
    WABC_HOLD_PRESSURE   /* an outflow */
} wabc_hold;

/* `characteristic` has all of these. An outflow has the first three, and an inflow those from the
 * third on. */
enum { WABC_TARGET_OPTIONS = 10, WABC_OUTFLOW_OPTIONS = 3, WABC_FIRST_INFLOW_OPTION = 2 };
extern const wabc_option wabc_target_options[WABC_TARGET_OPTIONS];

/* What the user gave; NAN for the rest, which comes from the flow outside. */
typedef struct {
    int ndim;
    double gamma;
    wabc_hold inflow;
    double pressure, velocity[3], temperature, total_pressure, total_temperature, mass_flux;
} wabc_targets;

/* Refuses targets that contradict each other or that no gas can meet. A mass flow is spread over
 * `area`. */
wabc_status wabc_targets_read(const wabc_site *site, const wabc_options *options, double area,
                              wabc_targets *targets);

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

#endif
