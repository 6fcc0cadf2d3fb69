#include "boundary/targets/options.h"

#include "base/error.h"

const wabc_option wabc_target_options[] = {
    {"transverse", WABC_REAL, 0, 1, NAN,
     .help = "the share of the divergence along the side that drives incoming sound; if not given, "
             "the normal Mach number at an outflow, and 0 at an inflow"},
    {"pressure", WABC_REAL, 1e-100, 1e100, NAN,
     .help = "held at an outflow; this and the other targets are the flow's if not given"},
    {"relaxation", WABC_REAL, 0, 100, 0.25,
     .help = "Poinsot and Lele's sigma; 0 is Thompson's condition"},
    {"hold", WABC_CHOICE, .fallback = WABC_HOLD_WAVES + 1,
     .choices = "velocity|total|mass-flow|waves|auto",
     .help = "at an inflow; auto follows the targets that are given, or holds the velocity"},
    {"velocity", WABC_LIST, -1e100, 1e100, NAN,
     .help = "at an inflow; with other targets, only its direction counts"},
    {"temperature", WABC_REAL, 1e-100, 1e100, NAN, .help = "at an inflow"},
    {"total-pressure", WABC_REAL, 1e-100, 1e100, NAN, .help = "at an inflow"},
    {"total-temperature", WABC_REAL, 1e-100, 1e100, NAN, .help = "at an inflow"},
    {"mass-flow", WABC_REAL, 1e-100, 1e100, NAN,
     .help = "into the domain, through the whole patch or side"},
    {"gas-constant", WABC_REAL, 1e-100, 1e100, NAN,
     .help = "pressure over density and temperature; needed with a temperature"},
};

static bool is_given(double value) {
    return !isnan(value);
}

static wabc_status choose_hold(const wabc_options *options, wabc_targets *self) {
    const bool is_total = is_given(self->total_pressure) || is_given(self->total_temperature),
               is_mass = is_given(self->mass_flux);
    const double asked = wabc_options_get(options, "hold");
    const wabc_hold implied = is_total  ? WABC_HOLD_TOTAL
                              : is_mass ? WABC_HOLD_MASS_FLOW
                                        : WABC_HOLD_VELOCITY;
    self->inflow = asked <= WABC_HOLD_WAVES ? (wabc_hold)asked : implied;
    if ((is_total && is_mass) || ((is_total || is_mass) && self->inflow != implied) ||
        (self->inflow == WABC_HOLD_TOTAL && is_given(self->temperature)))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "the targets contradict each other: an inflow holds a velocity and a "
                         "temperature, or a mass flow and a temperature, or total conditions");
    /* With no relaxation nothing is held, but the corners of a Cartesian grid still relax. */
    if (!(asked <= WABC_HOLD_WAVES) && wabc_options_get(options, "relaxation") == 0)
        self->inflow = WABC_HOLD_WAVES;
    return WABC_OK;
}

static wabc_status check_possible(const wabc_site *site, const wabc_targets *self, double area) {
    const wabc_flow *flow = site->flow;
    const bool has_values = is_given(self->pressure) || is_given(self->velocity[0]) ||
                            is_given(self->temperature) || is_given(self->mass_flux);
    if (flow->variables == WABC_PERTURBATIONS && (has_values || self->inflow == WABC_HOLD_TOTAL))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "a host of perturbations has its mean flow as its "
                                            "target, and cannot hold total conditions");
    if (self->total_pressure < self->pressure)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "total-pressure = %g is below pressure = %g, so no gas would enter",
                         self->total_pressure, self->pressure);
    const double pressure = is_given(self->pressure) ? self->pressure : flow->pressure,
                 temperature = is_given(self->temperature) ? self->temperature
                                                           : flow->pressure / flow->density;
    const double sonic_flux =
        pressure / temperature * wabc_sound_speed(self->fluid, 1, temperature);
    if (self->mass_flux >= sonic_flux)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "mass-flow = %g would enter faster than sound, which carries %g through "
                         "the area %g; give a supersonic inflow its velocity",
                         self->mass_flux * area, sonic_flux * area, area);
    return WABC_OK;
}

wabc_status wabc_targets_read(const wabc_site *site, const wabc_options *options, double area,
                              wabc_targets *targets) {
    const double constant = wabc_options_get(options, "gas-constant"),
                 temperature = wabc_options_get(options, "temperature"),
                 total_temperature = wabc_options_get(options, "total-temperature");
    if ((is_given(temperature) || is_given(total_temperature)) && !is_given(constant))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "a temperature needs gas-constant too, which is the "
                                            "pressure over the density and the temperature");
    double velocity[WABC_MAX_LIST] = {0};
    const int components = wabc_options_get_list(options, "velocity", velocity);
    if (components && components != site->ndim)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "velocity must have %d components, not %d", site->ndim,
                         components);
    *targets =
        (wabc_targets){.ndim = site->ndim,
                       .fluid = wabc_fluid_of(site->flow),
                       .pressure = wabc_options_get(options, "pressure"),
                       .velocity = {components ? velocity[0] : NAN, velocity[1], velocity[2]},
                       .temperature = constant * temperature,
                       .total_pressure = wabc_options_get(options, "total-pressure"),
                       .total_temperature = constant * total_temperature,
                       .mass_flux = wabc_options_get(options, "mass-flow") / area};
    WABC_TRY(choose_hold(options, targets));
    return check_possible(site, targets, area);
}
