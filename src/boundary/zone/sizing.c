#include "boundary/zone/sizing.h"

#include "base/error.h"
#include "boundary/graded/options.h"
#include "gas/gas.h"
#include "gas/stretch.h"
#include "numerics/runge_kutta.h"
#include "numerics/vector.h"

static const double powers[] = {[WABC_ZONE_PML] = 3, [WABC_ZONE_SPONGE] = 2};

/* The PML's greatest sigma and the fading of its memory, in the crossing of a cell by sound. More
 * sigma is not resolved. Less fading lets noise linger in shear layers, and more lets long waves
 * through. A zone of more cells than the third is stretched to fit, and so reflects less. */
static const double strength_per_cell = 1.5, fading_per_cell = 0.02, most_cells = 25;

/* Of that fading, where strong vortices are matched. Steady errors would never leave without any.
 */
static const double least_share_of_fading = 0.03;

/* A zone that a long step has weakened by half must still return less than this of a normal wave.
 */
static const double poorest_reflection = 0.01;

/* From Mach 0.82 on, a jet guides sound whose phase runs upstream while its energy runs downstream,
 * which a PML amplifies. A uniform flow has no such waves until it is sonic, nor has any flow
 * across the stream. */
static const double guiding_mach = 0.82, margin_over_the_average = 0.05;

/* The squared Mach number by which the PML must have given way to a sponge. */
static const double fastest_tolerated = 1.07;

/* What rounding may leave of a flow along a turned box, across it. */
static const double negligible_mach = 1e-5;

/* What a zone knows of its flow and its step. Speeds are along its axes. */
typedef struct {
    double speed[3], top_speed[3], sound, top_sound, spacing, dt;
    bool may_be_sonic;
    int downstream; /* the axis along the flow */
    unsigned axes;  /* that have a zone */
    wabc_integrator integrator;
} stream;

static double greatest_speed(const stream *own, int axis) {
    return fmax(own->top_speed[axis], fabs(own->speed[axis]));
}

/* The PML damps sound that runs against the flow at sigma (1 - beta (c - U)). Where a fast stream
 * has a slow part, as at a wall, the average would make that negative. Then the PML is made for a
 * slower flow, which leaves a tenth. */
static double speed_to_match(double average, double sound, double upstream_wave) {
    const double beta = 0.9 / upstream_wave, most = (hypot(1, 2 * beta * sound) - 1) / (2 * beta);
    return fabs(average) < sound && most < fabs(average) ? copysign(most, average) : average;
}

/* A round zone meets the flow head on somewhere. */
static stream stream_of(const wabc_site *site, wabc_zone_kind kind) {
    const wabc_points *zone = site->points;
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    stream own = {.sound = gas.speed,
                  .top_sound = zone->top_sound,
                  .may_be_sonic = zone->has_running_mean,
                  .spacing = site->spacing[0],
                  .dt = site->dt,
                  .integrator = site->integrator};
    for (int axis = 0; axis < site->ndim; axis++) {
        const int low = 2 * axis;
        const double speed = zone->is_box ? wabc_along(site->ndim, gas.velocity, zone->axes[axis])
                                          : wabc_gas_mach(&gas) * gas.speed;
        own.speed[axis] = kind == WABC_ZONE_PML
                              ? speed_to_match(speed, gas.speed, zone->top_wave[low + (speed < 0)])
                              : speed;
        own.top_speed[axis] = zone->top_velocity[axis];
        own.axes |= zone->thickness[low] > 0 || zone->thickness[low + 1] > 0 ? 1U << axis : 0;
        if (greatest_speed(&own, axis) > greatest_speed(&own, own.downstream))
            own.downstream = axis;
    }
    return own;
}

/* 1 - M^2, by which the flow lets a weaker zone do the same. */
static double easing_of(const stream *own, int axis) {
    const double mach = fabs(own->speed[axis]) / own->sound;
    return mach < 1 ? fmax(1 - mach * mach, 0.1) : 1;
}

/* In the PML, sound that runs with the flow decays at sigma (1 + beta (U + c)), as long as that
 * flow is subsonic. In a corner the rates of the axes add up, and they share what the step can
 * follow so that all reflect alike. */
static double strength_limit(const stream *own, wabc_zone_kind kind, int along) {
    double decay = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double fastest =
            own->top_sound +
            fmin(own->may_be_sonic ? INFINITY : own->top_speed[axis], own->top_sound);
        if (own->axes >> axis & 1)
            decay += easing_of(own, axis) *
                     (kind == WABC_ZONE_PML
                          ? 1 + WABC_BACKING_SHARE +
                                fabs(wabc_time_shift(own->speed[axis], own->sound)) * fastest
                          : 1);
    }
    return easing_of(own, along) * wabc_decay_per_step(own->integrator) / own->dt / decay;
}

/* A wave at normal incidence returns weakened by exp(-2 integral(sigma) / (c (1 - M^2))). Near and
 * beyond Mach 1 what counts is that sound has decayed on its way out. */
static double exponent_per_strength(const stream *own, wabc_zone_kind kind, int axis,
                                    double thickness) {
    const double mach = fabs(own->speed[axis]) / own->sound,
                 integral = thickness / (powers[kind] + 1) / own->sound;
    return mach < 1 ? 2 * integral / easing_of(own, axis) : integral / (1 + mach);
}

static double crossing_rate(const stream *own, double thickness) {
    return own->sound / fmax(own->spacing, thickness / most_cells);
}

static double resolved_strength(const stream *own, int axis) {
    return WABC_MOST_DECAY_PER_CELL * (own->sound - fabs(own->speed[axis])) / own->spacing;
}

/* Enough cells for the profile to be smooth and the fading slow, and enough length for the sigma
 * that the step allows, with half as many digits again for oblique waves. */
static double advise(const stream *own, double tolerance) {
    const double digits = -log10(tolerance),
                 strength = fmin(strength_per_cell * own->sound / own->spacing,
                                 strength_limit(own, WABC_ZONE_PML, 0) / easing_of(own, 0));
    return fmax((6 + digits * (digits + 1)) * own->spacing,
                -1.5 * log(tolerance) * (powers[WABC_ZONE_PML] + 1) * own->sound / (2 * strength));
}

/* A flow V across the stream feeds vortices of wavenumber k at up to V k. The fading must outdo
 * that for all that the mesh carries. */
static double fading_for_cross_flow(const stream *own, int axis) {
    return axis == own->downstream ? 0 : greatest_speed(own, axis) / own->spacing;
}

/* Only a nonlinear host has terms to match, and only where its stream leaves. */
static double vortex_decay(const wabc_site *site, const stream *own, int side, double strength) {
    const int axis = side / 2;
    const double leaving = side % 2 ? own->speed[axis] : -own->speed[axis];
    if (site->flow->variables == WABC_PERTURBATIONS || axis != own->downstream ||
        leaving <= negligible_mach * own->sound)
        return 0;
    return strength * site->points->thickness[side] / (powers[WABC_ZONE_PML] + 1) *
           (1 / leaving + fabs(wabc_time_shift(own->speed[axis], own->sound)));
}

static wabc_status size_side(const wabc_site *site, const stream *own, wabc_zone_kind kind,
                             int side, wabc_zone_size *size) {
    const wabc_options *options = site->all_options[side];
    const double thickness = site->points->thickness[side],
                 limit = strength_limit(own, kind, side / 2),
                 per_strength = exponent_per_strength(own, kind, side / 2, thickness),
                 reflection = wabc_options_get(options, "reflection"),
                 tolerance = wabc_options_get(options, "tolerance");
    const double resolved = kind == WABC_ZONE_PML ? resolved_strength(own, side / 2) : INFINITY,
                 wanted = isnan(reflection)
                              ? fmin(resolved, strength_per_cell * crossing_rate(own, thickness))
                              : -log(reflection) / per_strength;
    if (wabc_options_get_or(options, "strength", wanted) > resolved)
        return WABC_FAIL(WABC_UNSTABLE,
                         "a strength of %.3g on side %s is more than the %.3g that its cells "
                         "resolve; ask for less, or take a thicker zone",
                         wabc_options_get_or(options, "strength", wanted), wabc_side_name(side),
                         resolved);
    const double tolerable = fmin(wanted / 2, -log(poorest_reflection) / per_strength),
                 least = wabc_options_get_or(options, "strength",
                                             reflection < poorest_reflection ? wanted : tolerable);
    if (least > limit)
        return WABC_FAIL(WABC_UNSTABLE,
                         "dt = %g is too long a step for the zone on side %s, which needs a "
                         "strength of %.3g; take dt = %.3g, or a thicker zone",
                         site->dt, wabc_side_name(side), least, 0.99 * site->dt * limit / least);
    size->strength[side] = wabc_options_get_or(options, "strength", fmin(wanted, limit));
    size->fading[side] = fading_per_cell * crossing_rate(own, thickness);
    size->beta[side / 2] =
        kind == WABC_ZONE_PML ? wabc_time_shift(own->speed[side / 2], own->sound) : 0;
    if (wabc_options_get(options, "vortices") == WABC_STRONG_VORTICES)
        size->vortex_decay[side] = vortex_decay(site, own, side, size->strength[side]);
    size->least_fading[side] = least_share_of_fading * size->fading[side];
    for (int axis = 0; axis < site->ndim; axis++)
        size->least_fading[side] = fmax(size->least_fading[side], fading_for_cross_flow(own, axis));
    size->advised[side] = isnan(tolerance) ? 0 : advise(own, tolerance);
    return WABC_OK;
}

static wabc_status check_pml_flow(const wabc_site *site, const stream *own, double mach) {
    if (!site->points->is_box)
        return WABC_FAIL(WABC_UNSUPPORTED, "it needs a zone between boxes");
    if (mach >= 1)
        return WABC_FAIL(WABC_UNSUPPORTED, "the flow is supersonic on average, at Mach %g", mach);
    double thickest = 0;
    for (int side = 0; side < 2 * site->ndim; side++)
        thickest = fmax(thickest, site->points->thickness[side]);
    const double most = fading_per_cell * crossing_rate(own, thickest);
    for (int axis = 0; axis < site->ndim; axis++)
        if (fading_for_cross_flow(own, axis) > most)
            return WABC_FAIL(
                WABC_UNSUPPORTED,
                "the flow is oblique to the box, with Mach %.2g along its axis %d, and "
                "above %.2g the layer would grow; turn the box to lie along the flow "
                "with wabc_grid_create_turned_zone",
                greatest_speed(own, axis) / own->sound, axis, most * own->spacing / own->sound);
    return WABC_OK;
}

wabc_status wabc_zone_choose_size(const wabc_site *site, wabc_zone_kind kind,
                                  wabc_zone_size *size) {
    const stream own = stream_of(site, kind);
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    *size = (wabc_zone_size){0};
    /* With no stream to set their way, a nonlinear host's jets and vortices may come to any side.
     */
    const bool may_drift =
        gas.nonlinear && greatest_speed(&own, own.downstream) <= negligible_mach * own.sound;
    for (int axis = 0; axis < site->ndim; axis++) {
        const double fastest =
            fmax(axis == own.downstream ? guiding_mach : 1 - margin_over_the_average,
                 fabs(own.speed[own.downstream]) / own.sound + margin_over_the_average);
        size->is_crossed[axis] =
            greatest_speed(&own, axis) > negligible_mach * own.sound || may_drift;
        size->fastest_matched[axis] = fastest * fastest;
        size->giving_way[axis] =
            fmax(fastest_tolerated - fastest * fastest, margin_over_the_average);
    }
    if (kind == WABC_ZONE_PML)
        WABC_TRY(check_pml_flow(site, &own, wabc_gas_mach(&gas)));
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->all_options[side])
            WABC_TRY(size_side(site, &own, kind, side, size));
    return WABC_OK;
}

wabc_status wabc_zone_advise_thickness(int ndim, const wabc_flow *flow, double spacing, double dt,
                                       wabc_integrator integrator, double tolerance,
                                       double *thickness) {
    WABC_NOT_NULL(thickness);
    if (ndim < 1 || ndim > 3 || !(tolerance >= 1e-5 && tolerance <= 0.1))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "%s: ndim = %d must be from 1 to 3, and tolerance = %g from 1e-5 to 0.1",
                         __func__, ndim, tolerance);
    WABC_TRY(wabc_flow_check_gas(flow, ndim));
    WABC_TRY(wabc_require_magnitude(__func__, "spacing", spacing));
    WABC_TRY(wabc_require_magnitude(__func__, "dt", dt));
    const wabc_gas gas = wabc_gas_of(flow, ndim);
    const double speed = wabc_gas_mach(&gas) * gas.speed;
    if (speed >= gas.speed)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: pml needs a subsonic flow, not Mach %g", __func__,
                         speed / gas.speed);
    const stream own = {.speed = {speed},
                        .top_speed = {speed},
                        .sound = gas.speed,
                        .top_sound = gas.speed,
                        .spacing = spacing,
                        .dt = dt,
                        .axes = (1U << ndim) - 1,
                        .integrator = integrator};
    *thickness = spacing * ceil(advise(&own, tolerance) / spacing);
    return WABC_OK;
}
