#include "boundary/zone/sizing.h"

#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "boundary/graded/options.h"
#include "gas/gas.h"
#include "gas/stretch.h"
#include "grid/points.h"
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

/* A sponge's running mean forgets in this many of its crossings. */
static const double crossings_to_forget = 10;

/* A zone that a long step has weakened by half must still return less than this of a normal wave.
 */
static const double poorest_reflection = 0.01;

/* An implicit host may take the flux along a side from its last iteration. The PML feeds that back
 * times sigma * span, so each iteration leaves up to this share of the error. */
static const double most_sigma_in_a_span = 0.6;

/* Of sigma over the fading. Where such a step lowers sigma, the fading follows it down. */
static const double least_steady_stretch = 30;

/* Of its strength, at which sigma levels off in a duct. More would squeeze slow vortices down to
 * the mesh's shortest waves, which run back. */
static const double share_in_a_duct = 0.8;

/* Beyond this the time shift leaves sigma too little to absorb with. */
static const double fastest_mach = 0.98;

/* What rounding may leave of a flow along a turned box, across it. */
static const double negligible_mach = 1e-5;

/* What a zone knows of its flow and its step. The axes are a box's own. Any other shape has the
 * stream along the first. */
typedef struct {
    double speed[3], top_speed[3], sound, top_sound, dt;
    bool may_be_sonic;
    int downstream; /* the axis along the flow */
    unsigned axes;  /* that have a zone */
    wabc_integrator integrator;
} stream;

/* The PML damps sound that runs against the flow at sigma (1 - beta (c - U)). Where a fast stream
 * has a slow part, as at a wall, the average would make that negative. Then the PML is made for a
 * slower flow, which leaves a tenth. */
static double speed_to_match(const wabc_stream *own) {
    const double beta = 0.9 / own->counter_wave,
                 most = (hypot(1, 2 * beta * own->sound) - 1) / (2 * beta);
    return own->counter_wave > 0 && most < fabs(own->speed) ? copysign(most, own->speed)
                                                            : own->speed;
}

double wabc_zone_time_shift(const wabc_stream *own) {
    return fabs(own->speed) < fastest_mach * own->sound
               ? wabc_time_shift(speed_to_match(own), own->sound)
               : NAN;
}

static void read_box(const wabc_site *site, const wabc_gas *gas, stream *own,
                     wabc_zone_size *size) {
    const wabc_points *zone = site->points;
    for (int axis = 0; axis < site->ndim; axis++) {
        const int low = 2 * axis;
        own->speed[axis] = wabc_along(site->ndim, gas->velocity, zone->axes[axis]);
        own->top_speed[axis] = zone->top_velocity[axis];
        own->axes |= zone->thickness[low] > 0 || zone->thickness[low + 1] > 0 ? 1U << axis : 0;
        if (fmax(own->top_speed[axis], fabs(own->speed[axis])) >
            fmax(own->top_speed[own->downstream], fabs(own->speed[own->downstream])))
            own->downstream = axis;
    }
    size->is_duct = __builtin_popcount(own->axes) == 1;
    own->downstream = size->is_duct ? __builtin_ctz(own->axes) : own->downstream;
    memcpy(size->direction, zone->axes[own->downstream], sizeof size->direction);
    size->stream.speed = own->speed[own->downstream];
    size->stream.counter_wave = zone->top_wave[2 * own->downstream + (size->stream.speed < 0)];
}

/* A round zone meets the flow head on somewhere. */
static void read_other_shape(const wabc_site *site, const wabc_gas *gas, stream *own,
                             wabc_zone_size *size) {
    const wabc_zone_shape *shape = &site->points->set->zone;
    memcpy(size->direction, gas->velocity, sizeof size->direction);
    const double speed = wabc_make_unit(size->direction);
    const bool has_caps = shape->cap_count > 0;
    size->is_duct = has_caps && shape->cap_count == shape->slab_count;
    own->speed[0] = shape->outline == WABC_FITTED ? 0 : speed;
    for (int cap = 0; cap < shape->cap_count; cap++)
        own->speed[0] =
            fmax(own->speed[0], fabs(wabc_along(3, gas->velocity, shape->slabs[cap].frame[0])));
    own->top_speed[0] = wabc_length(site->points->top_velocity);
    own->axes = size->is_duct || shape->outline != WABC_FITTED ? 1
                : shape->section_axes == site->ndim            ? (1U << site->ndim) - 1
                                                               : (1U << site->ndim) - 1 - !has_caps;
    size->stream.speed = own->speed[0];
    size->stream.counter_wave = site->points->top_sound - own->speed[0];
}

static wabc_status make_choices(const wabc_site *site, wabc_zone_kind kind, wabc_zone_size *size) {
    const wabc_points *zone = site->points;
    wabc_zone_choices *choices = &size->choices;
    int side = 0;
    while (!site->all_options[side])
        side++;
    if (site->restart) {
        memcpy(choices, site->restart->choices[side],
               site->restart->count[side] ? sizeof *choices : 0);
        const bool has_gas = choices->sound > 1e-100 && choices->top_sound >= choices->sound &&
                             choices->top_sound < 1e100 && fabs(choices->counter_wave) < 1e100;
        if ((site->restart->count[side] &&
             site->restart->count[side] != sizeof *choices / sizeof(double)) ||
            (choices->sound != 0 && !has_gas))
            return WABC_FAIL(WABC_BAD_CHECKPOINT, "the checkpoint's choices are not a zone's");
        return WABC_OK;
    }
    *choices = (wabc_zone_choices){.steepens = kind == WABC_ZONE_PML && size->is_duct &&
                                               site->ndim > 1 && zone->radial_axis < 0};
    choices->steepens += kind == WABC_ZONE_PML && size->is_duct && zone->radial_axis >= 0 &&
                         size->direction[zone->radial_axis] == 0;
    if (zone->usual_sound != wabc_gas_of(site->flow, site->ndim).speed)
        *choices = (wabc_zone_choices){choices->steepens, zone->usual_sound, zone->top_sound,
                                       size->stream.counter_wave};
    return WABC_OK;
}

static wabc_status read_stream(const wabc_site *site, wabc_zone_kind kind, stream *own,
                               wabc_zone_size *size) {
    const wabc_points *zone = site->points;
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    *own = (stream){.sound = gas.speed,
                    .top_sound = zone->top_sound,
                    .may_be_sonic = zone->has_running_mean,
                    .dt = site->dt,
                    .integrator = site->integrator};
    (zone->is_box ? read_box : read_other_shape)(site, &gas, own, size);
    WABC_TRY(make_choices(site, kind, size));
    if (size->choices.sound > 0) {
        own->sound = size->choices.sound;
        own->top_sound = size->choices.top_sound;
        size->stream.counter_wave = size->choices.counter_wave;
    }
    size->stream.sound = own->sound;
    if (kind == WABC_ZONE_PML) {
        memset(own->speed, 0, sizeof own->speed);
        if (!isnan(wabc_zone_time_shift(&size->stream)))
            own->speed[own->downstream] = speed_to_match(&size->stream);
    }
    return WABC_OK;
}

/* 1 - M^2, by which the flow lets a weaker zone do the same. */
static double easing_of(const stream *own, int axis) {
    const double mach = fabs(own->speed[axis]) / own->sound;
    return mach < 1 ? fmax(1 - mach * mach, 0.1) : 1;
}

/* An implicit step follows any. */
static double most_decay(const stream *own) {
    return wabc_steps_backwards(own->integrator) ? INFINITY
                                                 : wabc_decay_per_step(own->integrator) / own->dt;
}

/* Of the PML in an implicit step. */
static double most_sigma(const stream *own) {
    return most_sigma_in_a_span * (own->integrator == WABC_BDF2 ? 1.5 : 1) / own->dt;
}

/* Of decay in a step. Methods of four stages or more are taken to come with central differences,
 * which need next to none. */
static double upwind_limit(wabc_integrator integrator) {
    if (integrator == WABC_RK3)
        return wabc_runge_kutta_of(integrator)->real_limit;
    return wabc_is_runge_kutta(integrator) || wabc_steps_backwards(integrator) ? INFINITY : 2;
}

/* In the PML, sound that runs with the flow decays at sigma (1 + beta (U + c)), as long as that
 * flow is subsonic. */
static double push_of(const stream *own, int axis) {
    return fabs(wabc_time_shift(own->speed[axis], own->sound)) *
           (own->top_sound +
            fmin(own->may_be_sonic ? INFINITY : own->top_speed[axis], own->top_sound));
}

/* In a corner the rates of the axes add up, and they share what the step can follow so that all
 * reflect alike. */
static double strength_limit(const stream *own, wabc_zone_kind kind, int along) {
    double decay = 0;
    for (int axis = 0; axis < 3; axis++)
        if (own->axes >> axis & 1)
            decay += easing_of(own, axis) *
                     (kind == WABC_ZONE_PML ? 1 + WABC_BACKING_SHARE + push_of(own, axis) : 1);
    return easing_of(own, along) * most_decay(own) / decay;
}

/* A wave at normal incidence returns weakened by exp(-2 integral(sigma) / (c (1 - M^2))). Near and
 * beyond Mach 1 what counts is that sound has decayed on its way out. */
static double exponent_per_strength(const stream *own, wabc_zone_kind kind, int axis,
                                    double thickness) {
    const double mach = fabs(own->speed[axis]) / own->sound,
                 integral = thickness / (powers[kind] + 1) / own->sound;
    return mach < 1 ? 2 * integral / easing_of(own, axis) : integral / (1 + mach);
}

static double crossing_rate(const stream *own, const wabc_slab *slab) {
    return own->sound / fmax(slab->spacing, slab->thickness / most_cells);
}

/* Enough cells for the profile to be smooth and the fading slow, and enough length for the sigma
 * that the step allows, with half as many digits again for oblique waves. */
static double advise(const stream *own, double spacing, double tolerance) {
    const double digits = -log10(tolerance),
                 strength = fmin(strength_per_cell * own->sound / spacing,
                                 wabc_steps_backwards(own->integrator)
                                     ? most_sigma(own)
                                     : strength_limit(own, WABC_ZONE_PML, 0) / easing_of(own, 0));
    return fmax((6 + digits * (digits + 1)) * spacing,
                -1.5 * log(tolerance) * (powers[WABC_ZONE_PML] + 1) * own->sound / (2 * strength));
}

/* One slab, and the axis of the stream that its normal counts as. */
typedef struct {
    const wabc_slab *slab;
    const wabc_options *options;
    int axis;
    char name[24];
} place;

static wabc_status choose_strength(const stream *own, wabc_zone_kind kind, const place *at,
                                   double *strength) {
    const double limit = strength_limit(own, kind, at->axis),
                 per_strength = exponent_per_strength(own, kind, at->axis, at->slab->thickness),
                 reflection = wabc_options_get(at->options, "reflection");
    const double resolved = kind == WABC_ZONE_PML
                                ? WABC_MOST_DECAY_PER_CELL *
                                      (own->sound - fabs(own->speed[at->axis])) / at->slab->spacing
                                : INFINITY,
                 wanted = wabc_options_get_or(
                     at->options, "strength",
                     isnan(reflection)
                         ? fmin(resolved, strength_per_cell * crossing_rate(own, at->slab))
                         : -log(reflection) / per_strength);
    if (wanted > resolved)
        return WABC_FAIL(WABC_UNSTABLE,
                         "a strength of %.3g%s is more than the %.3g that its cells resolve; ask "
                         "for less, or take a thicker zone",
                         wanted, at->name, resolved);
    const double tolerable = fmin(wanted / 2, -log(poorest_reflection) / per_strength),
                 least = wabc_options_get_or(at->options, "strength",
                                             reflection < poorest_reflection ? wanted : tolerable);
    if (least > limit)
        return WABC_FAIL(WABC_UNSTABLE,
                         "dt = %g is too long an explicit step for the zone%s, which needs a "
                         "strength of %.3g; take dt = %.3g or a thicker zone, or name an implicit "
                         "integrator",
                         own->dt, at->name, least, 0.99 * own->dt * limit / least);
    *strength = fmin(wanted, limit);
    return WABC_OK;
}

static wabc_status size_slab(const wabc_site *site, const stream *own, wabc_zone_kind kind,
                             const place *at, wabc_zone_size *size, wabc_slab_size *chosen) {
    WABC_TRY(choose_strength(own, kind, at, &chosen->strength));
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    const double leaving = wabc_along(3, gas.velocity, at->slab->frame[0]),
                 speed = wabc_length(gas.velocity),
                 tolerance = wabc_options_get(at->options, "tolerance");
    const bool has_normal = site->points->is_box || site->points->set->zone.outline == WABC_FITTED,
               is_usual = isnan(wabc_options_get(at->options, "strength"));

    /* Near cut-off a duct's waves hardly move along it, and need all the sigma that there can be.
     */
    chosen->is_steep = size->choices.steepens != 0 && is_usual &&
                       isnan(wabc_options_get(at->options, "reflection"));
    chosen->ceiling = chosen->strength * (chosen->is_steep ? share_in_a_duct : 1);
    if (wabc_steps_backwards(own->integrator) && kind == WABC_ZONE_PML)
        chosen->ceiling = fmin(chosen->ceiling, most_sigma(own));

    /* Waves that drift with a stream along the side are slower than sound by its Mach number. A
     * sponge that is too strong for them reflects them. */
    const bool lies_along = has_normal && is_usual && speed > negligible_mach * own->sound &&
                            fabs(leaving) <= negligible_mach * own->sound;
    chosen->slow_share = lies_along ? fmin(fmax(speed / own->sound, 0.1), 1) : 1;

    /* Only a nonlinear host has terms to match, and only where its stream leaves. */
    if (wabc_options_get(at->options, "vortices") == WABC_STRONG_VORTICES && gas.nonlinear &&
        has_normal && at->axis == own->downstream && leaving > negligible_mach * own->sound)
        chosen->vortex_decay =
            chosen->strength * at->slab->thickness / (powers[kind] + 1) *
            (1 / leaving + fabs(wabc_time_shift(own->speed[at->axis], own->sound)));
    chosen->advised = isnan(tolerance) ? 0 : advise(own, at->slab->spacing, tolerance);

    const double top = chosen->ceiling;
    size->usual_fading = fmin(size->usual_fading, fading_per_cell * crossing_rate(own, at->slab));
    size->fading = fmin(size->fading, size->usual_fading);
    if (wabc_steps_backwards(own->integrator) && kind == WABC_ZONE_PML && top > 0)
        size->fading = fmin(size->fading, top / least_steady_stretch);
    size->following =
        fmin(size->following, own->sound / (crossings_to_forget * at->slab->thickness));
    if (wabc_steps_backwards(own->integrator) && kind == WABC_ZONE_PML)
        size->easy_step = fmin(size->easy_step, own->dt * most_sigma(own) / top);
    /* A flow V across the stream feeds vortices of wavenumber k at up to V k: see local.c. */
    for (int axis = 0; axis < 3; axis++)
        if (axis != own->downstream)
            size->least_fading =
                fmax(size->least_fading, 2 * own->top_speed[axis] / at->slab->spacing);
    return WABC_OK;
}

static wabc_status choose_mean(const wabc_site *site, wabc_zone_size *size) {
    unsigned wishes = 0;
    bool has_strong_vortices = false;
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        const wabc_options *options = site->all_options[side];
        wishes |= options ? 1U << (int)wabc_options_get(options, "mean") : 0;
        has_strong_vortices |=
            options && wabc_options_get(options, "vortices") == WABC_STRONG_VORTICES;
    }
    if (__builtin_popcount(wishes) > 1)
        return WABC_FAIL(WABC_BAD_SPEC, "the option mean must be the same on all its sides");
    const bool is_known =
        site->points->has_mean || has_strong_vortices || wishes >> WABC_DECLARED_MEAN;
    size->follows = site->flow->variables != WABC_PERTURBATIONS &&
                    (site->points->has_running_mean || !is_known);
    size->captures = size->follows && !site->points->has_mean && !(wishes >> WABC_DECLARED_MEAN);
    return WABC_OK;
}

wabc_status wabc_zone_choose_size(const wabc_site *site, wabc_zone_kind kind,
                                  wabc_zone_size *size) {
    const wabc_points *zone = site->points;
    const wabc_zone_shape *shape = &zone->set->zone;
    *size =
        (wabc_zone_size){.fading = INFINITY,
                         .following = INFINITY,
                         .usual_fading = INFINITY,
                         .easy_step = wabc_steps_backwards(site->integrator) ? INFINITY : site->dt};
    if (kind == WABC_ZONE_PML && shape->outline == WABC_GIVEN_DEPTHS)
        return WABC_FAIL(WABC_UNSUPPORTED, "depths alone do not tell it which way to stretch; see "
                                           "wabc_grid_create_fitted_zone");
    stream own;
    WABC_TRY(choose_mean(site, size));
    WABC_TRY(read_stream(site, kind, &own, size));
    size->most_decay = most_decay(&own);
    size->upwind_limit = upwind_limit(site->integrator);
    size->push = kind == WABC_ZONE_PML ? push_of(&own, own.downstream) : 0;
    size->slabs = wabc_allocate(shape->slab_count, sizeof *size->slabs);
    if (!size->slabs)
        return WABC_NO_MEMORY;
    for (int n = 0; n < shape->slab_count; n++) {
        place at = {&shape->slabs[n], site->all_options[zone->is_box ? n : 0],
                    zone->is_box ? n / 2 : shape->cap_count > 0 && n >= shape->cap_count, ""};
        if (zone->is_box)
            wabc_text_add(&(wabc_text){at.name, sizeof at.name, 0}, " on side %s",
                          wabc_side_name(n));
        if (at.options)
            WABC_TRY(size_slab(site, &own, kind, &at, size, &size->slabs[n]));
    }
    size->least_fading =
        fmin(size->fading, fmax(size->least_fading, least_share_of_fading * size->fading));
    size->following = zone->chosen_averaging > 0 ? 1 / zone->chosen_averaging
                      : kind == WABC_ZONE_PML    ? 0
                                                 : size->following;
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
    WABC_TRY(wabc_flow_check_zone_gas(flow, ndim));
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
                        .dt = dt,
                        .axes = (1U << ndim) - 1,
                        .integrator = integrator};
    *thickness = spacing * ceil(advise(&own, spacing, tolerance) / spacing);
    return WABC_OK;
}
