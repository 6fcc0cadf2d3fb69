#include "gas/targets.h"

#include <string.h>

static double given_or(double value, double otherwise) {
    return isnan(value) ? otherwise : value;
}

static const double *velocity_of(const wabc_targets *self, const double outside[]) {
    return isnan(self->velocity[0]) ? outside + 1 : self->velocity;
}

/* In a gas at rest only the targets can say where it enters. */
bool wabc_targets_enter(const wabc_targets *targets, const double outside[],
                        const double normal[3]) {
    const double *velocity = velocity_of(targets, outside);
    const double squared = wabc_along(targets->ndim, velocity, velocity);
    /* A face that rounding has turned into the flow still lies along it. */
    return squared > 0 ? wabc_along(targets->ndim, velocity, normal) < -1e-6 * sqrt(squared)
                       : !isnan(targets->total_pressure) || !isnan(targets->mass_flux);
}

/* The velocity's direction, scaled to enter at unit speed; or if it does not enter, the normal's.
 */
static void find_heading(int ndim, const double velocity[], const double normal[],
                         double heading[3]) {
    const double entering = -wabc_along(ndim, velocity, normal);
    for (int axis = 0; axis < ndim; axis++)
        heading[axis] = entering > 0 ? velocity[axis] / entering : -normal[axis];
}

typedef struct {
    double pressure, temperature;
} totals;

/* The fall of the temperature from rest to a squared speed. */
static double cooling(const wabc_targets *self, double squared_speed) {
    return (self->fluid.gamma - 1) / (2 * self->fluid.gamma) * squared_speed;
}

static totals totals_of(const wabc_targets *self, const double gas[]) {
    const double pressure = gas[self->ndim + 1], temperature = pressure / gas[0],
                 total = temperature + cooling(self, wabc_along(self->ndim, gas + 1, gas + 1));
    return (totals){
        pressure * pow(total / temperature, self->fluid.gamma / (self->fluid.gamma - 1)), total};
}

void wabc_targets_apply(const wabc_targets *targets, bool is_inflow, const double outside[],
                        const double normal[3], double target[]) {
    const int ndim = targets->ndim, p = ndim + 1;
    memcpy(target, outside, (size_t)(p + 1) * sizeof *target);
    double temperature = outside[p] / outside[0], entering = NAN, heading[3] = {0};
    target[p] = given_or(targets->pressure, outside[p]);
    if (is_inflow) {
        memcpy(target + 1, velocity_of(targets, outside), (size_t)ndim * sizeof *target);
        find_heading(ndim, target + 1, normal, heading);
        temperature = given_or(targets->temperature, temperature);
        entering = targets->mass_flux * temperature / target[p];
    }
    if (is_inflow && !(isnan(targets->total_pressure) && isnan(targets->total_temperature))) {
        /* The gas expands from the totals to the pressure outside, but no further than Mach 0.9,
         * since a supersonic target would be imposed whole. */
        const totals own = totals_of(targets, outside);
        const double pressure = given_or(targets->total_pressure, own.pressure),
                     total = given_or(targets->total_temperature, own.temperature),
                     exponent = (targets->fluid.gamma - 1) / targets->fluid.gamma,
                     coolest = 1 / (1 + (targets->fluid.gamma - 1) / 2 * 0.9 * 0.9),
                     ratio = fmax(coolest, fmin(1, pow(target[p] / pressure, exponent)));
        temperature = ratio * total;
        target[p] = pressure * pow(ratio, 1 / exponent);
        entering =
            sqrt((total - temperature) / cooling(targets, wabc_along(ndim, heading, heading)));
    }
    for (int axis = 0; !isnan(entering) && axis < ndim; axis++)
        target[1 + axis] = entering * heading[axis];
    if (target[p] != outside[p] || temperature != outside[p] / outside[0])
        target[0] = target[p] / temperature;
}

/* One step of Newton's method. Incoming sound raises the speed of entry by dp / (rho c). */
static wabc_correction correct_totals(const wabc_targets *self, const wabc_boundary_gas *gas) {
    const int ndim = self->ndim, p = ndim + 1;
    const totals wanted = totals_of(self, gas->target);
    double velocity[3] = {0}, heading[3] = {0};
    for (int axis = 0; axis < ndim; axis++)
        velocity[axis] = gas->target[1 + axis] + gas->departure[1 + axis];
    find_heading(ndim, gas->target + 1, gas->normal, heading);
    const double leaving = wabc_along(ndim, velocity, gas->normal), entering = fmax(0, -leaving),
                 slant = wabc_along(ndim, heading, heading),
                 pressure = gas->target[p] + gas->departure[p];
    const double temperature = fmax(
        wanted.temperature / 2, wanted.temperature - cooling(self, slant * entering * entering));
    wabc_correction change = {
        .pressure = (wanted.pressure * pow(temperature / wanted.temperature,
                                           self->fluid.gamma / (self->fluid.gamma - 1)) -
                     pressure) /
                    (1 + slant * entering / gas->sound),
        .density = pressure / temperature - gas->density};
    for (int axis = 0; axis < ndim; axis++)
        change.tangential[axis] = entering * (heading[axis] + gas->normal[axis]) -
                                  (velocity[axis] - leaving * gas->normal[axis]);
    return change;
}

wabc_correction wabc_targets_correct(const wabc_targets *targets, wabc_hold hold,
                                     const wabc_boundary_gas *gas) {
    if (hold == WABC_HOLD_TOTAL)
        return correct_totals(targets, gas);
    const int ndim = targets->ndim, p = ndim + 1;
    const double *u = gas->departure, leaving = wabc_along(ndim, u + 1, gas->normal),
                 impedance = gas->density * gas->sound;
    wabc_correction change = {0};
    for (int axis = 0; axis < ndim; axis++)
        change.tangential[axis] = leaving * gas->normal[axis] - u[1 + axis];
    if (hold == WABC_HOLD_PRESSURE || hold == WABC_HOLD_WAVES) {
        change.pressure = (hold == WABC_HOLD_WAVES ? impedance * leaving : 0) - u[p];
        change.density = u[p] / (gas->sound * gas->sound) - u[0];
        return change;
    }
    change.density = u[p] * gas->target[0] / gas->target[p] - u[0];
    change.pressure = impedance * leaving;
    if (hold == WABC_HOLD_MASS_FLOW) { /* the density carries more too, as the pressure rises */
        const double entering = -wabc_along(ndim, gas->target + 1, gas->normal);
        change.pressure = (gas->density * leaving - entering * u[0]) * gas->sound /
                          (1 + targets->fluid.gamma * fabs(entering) / gas->sound);
    }
    return change;
}
