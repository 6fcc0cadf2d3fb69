/* The sponge and the second-order PML, on nodes of their own outside the host's grid. */
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/delegate.h"
#include "boundary/graded/laws.h"
#include "boundary/graded/options.h"
#include "boundary/matched/stand_in.h"
#include "grid/wave_host.h"
#include "numerics/runge_kutta.h"

static const double usual_width = 20, usual_reflection = 1e-6; /* of a wave host's pml */

#define STRENGTH                                                                                   \
    {                                                                                              \
        "strength", WABC_REAL, 0, 1e100, NAN,                                                      \
            .help = "the greatest damping, per unit time; it overrides the reflection"             \
    }

#define MEAN                                                                                       \
    {                                                                                              \
        "mean", WABC_CHOICE,                                                                       \
            .choices = "found|declared",                                                           \
            .help =                                                                                \
                "in a zone: whether to leave a steady flow alone, or pull it to the declared one"  \
    }

const wabc_option wabc_pml_options[] = {
    {"width", WABC_INT, WABC_MAX_REACH, WABC_MAX_GRADED_WIDTH, NAN,
     .help = "damped nodes in the layer; if not given, 20, or in a flow what the tolerance needs; "
             "a zone has its own"},
    {"reflection", WABC_REAL, 1e-30, 1, NAN,
     .help = "wanted of a wave at normal incidence; if not given, 1e-6, or in a flow what the "
             "tolerance needs"},
    STRENGTH,
    {"tolerance", WABC_REAL, 1e-6, 0.5, NAN,
     .help = "for Euler hosts: largest error, relative to the field; 1e-4 if not given"},
    {"vortices", WABC_CHOICE, .choices = "weak|strong",
     .help = "in a zone: whether to match the nonlinear terms of vortices that leave"},
    MEAN,
};

const wabc_option wabc_sponge_options[] = {
    {"width", WABC_INT, WABC_MAX_REACH, WABC_MAX_GRADED_WIDTH, 40,
     .help = "damped nodes in the layer; a zone has its own"},
    {"reflection", WABC_REAL, 1e-30, 1, 1e-2, .help = "wanted of a short wave at normal incidence"},
    STRENGTH,
    MEAN,
};

wabc_status wabc_require_weak_vortices(const wabc_site *site) {
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->options[side] &&
            wabc_options_get(site->options[side], "vortices") == WABC_STRONG_VORTICES)
            return WABC_FAIL(WABC_UNSUPPORTED,
                             "vortices=strong needs a zone: see <waveabc/zone.h>");
    return WABC_OK;
}

/* Rises from 0 to 1 with no slope or curvature at either end. Its mean is 1/2. */
static double ramp(double depth) {
    return depth <= 0 ? 0 : depth - sin(2 * M_PI * depth) / (2 * M_PI);
}

/* A PML damps the amplitude at the rate zeta, and a sponge at zeta / 2, both ways. */
static double strength_of(const wabc_site *site, int side, bool stretches) {
    const wabc_options *options = site->options[side];
    if (!isnan(wabc_options_get(options, "strength")))
        return wabc_options_get(options, "strength");
    const double depth =
        wabc_options_get_or(options, "width", usual_width) * site->spacing[side / 2];
    return -log(wabc_options_get_or(options, "reflection", usual_reflection)) *
           site->fastest[side] / depth * (stretches ? 1 : 2);
}

/* A Runge-Kutta step must follow the damping of the shortest waves, and that of the longest, which
 * in a sponge's corner adds up. */
static double strongest_for_step(const wabc_site *site, int side) {
    double least = 0, most = 0, stiffness = 0;
    wabc_difference_range(&site->wave_host->stencil.line, &least, &most);
    for (int axis = 0; axis < site->ndim; axis++)
        stiffness += most / (site->spacing[axis] * site->spacing[axis]);
    return fmin(wabc_runge_kutta_room(site->integrator,
                                      site->dt * site->fastest[side] * sqrt(stiffness)),
                wabc_runge_kutta_room(site->integrator, 0) / 4) /
           site->dt;
}

static wabc_status check(const wabc_site *site, bool stretches) {
    WABC_TRY(wabc_require_weak_vortices(site));
    WABC_TRY(wabc_layer_check(site));
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->options[side] && !isnan(wabc_options_get(site->options[side], "tolerance")))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "tolerance is for Euler hosts; for waves, matched takes one");
    for (int side = 0; site->coupling == WABC_RATE_COUPLING && side < 2 * site->ndim; side++) {
        const double limit = strongest_for_step(site, side);
        if (site->options[side] && strength_of(site, side, stretches) > limit)
            return WABC_FAIL(WABC_UNSTABLE,
                             "a strength of %g on side %s exceeds the limit %g for dt = %g; widen "
                             "the layer or shorten the step",
                             strength_of(site, side, stretches), wabc_side_name(side), limit,
                             site->dt);
    }
    return WABC_OK;
}

static wabc_status setup(const wabc_site *site, bool stretches, void **state) {
    wabc_graded_rule rule = {.isa = wabc_cpu_isa()};
    int widths[WABC_MAX_SIDES] = {0};
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->options[side])
            continue;
        /* Where the host reads them the nodes are plain, or a compact host would slowly grow. */
        const int width = (int)wabc_options_get_or(site->options[side], "width", usual_width),
                  plain = site->reach - 1;
        widths[side] = plain + width;
        const double strength = strength_of(site, side, stretches);
        for (int j = 0; j <= width; j++) {
            rule.zeta[side].node[plain + j] = strength * ramp((j + 0.5) / width);
            rule.zeta[side].face[plain + j] = strength * ramp((double)j / width);
        }
    }
    return wabc_layer_create(site, stretches ? &wabc_pml_law : &wabc_sponge_law, &rule, widths,
                             state);
}

static wabc_status check_pml(const wabc_site *site) {
    return check(site, true);
}

static wabc_status check_sponge(const wabc_site *site) {
    return check(site, false);
}

/* In 1D a PML meets no wave that it could feed. */
static bool needs_stand_in(const wabc_site *site) {
    if (site->restart)
        return wabc_layer_stood_in(site);
    for (int side = 0; site->ndim > 1 && side < 2 * site->ndim; side++)
        if (site->all_options[side] &&
            wabc_medium_traps(
                site, side,
                (int)wabc_options_get_or(site->all_options[side], "width", usual_width)))
            return true;
    return false;
}

static wabc_status setup_pml(const wabc_site *site, void **state) {
    static const wabc_boundary_type own_layer = {WABC_LAYER_METHODS};
    if (!needs_stand_in(site)) {
        wabc_delegate *delegate = *state = wabc_delegate_to(&own_layer);
        return delegate ? setup(site, true, &delegate->state) : WABC_NO_MEMORY;
    }
    double tolerances[WABC_MAX_SIDES];
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        tolerances[side] = wabc_options_get_or(site->options[side], "reflection", usual_reflection);
    return wabc_create_stand_in(site, tolerances, state);
}

static wabc_status setup_sponge(const wabc_site *site, void **state) {
    return setup(site, false, state);
}

static double usual_value(const char *option, int format) {
    (void)format;
    return strcmp(option, "width") == 0        ? usual_width
           : strcmp(option, "reflection") == 0 ? usual_reflection
                                               : NAN;
}

const wabc_boundary_type wabc_pml = {
    WABC_TYPE_WITH_OPTIONS(wabc_pml_options),
    .variant = &wabc_flow_pml,
    .name = "pml",
    .help = "the classical perfectly matched layer, for waves or for subsonic flow",
    .check = check_pml,
    .setup = setup_pml,
    .usual_value = usual_value,
    WABC_DELEGATES,
    WABC_DELEGATES_GHOSTS,
    WABC_DELEGATES_RATES,
};

const wabc_boundary_type wabc_sponge = {
    WABC_TYPE_WITH_OPTIONS(wabc_sponge_options),
    .variant = &wabc_flow_sponge,
    .name = "sponge",
    .help = "a layer of friction, or of relaxation towards the flow outside",
    .check = check_sponge,
    .setup = setup_sponge,
    WABC_LAYER_METHODS,
};
