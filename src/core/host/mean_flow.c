/* What the host of a zone or a patch says of its flow. */
#include <float.h>
#include <inttypes.h>
#include <string.h>

#include "base/error.h"
#include "core/attach/attach.h"
#include "core/host/mean_flow.h"
#include "core/host/mean_slopes.h"
#include "grid/grid.h"
#include "numerics/runge_kutta.h"
#include "numerics/vector.h"

/* The default time of the running mean, in crossings of the thickest side by sound. */
static const double crossings_to_average = 10;

static wabc_status require_points(const wabc_scheme *scheme, unsigned geometries,
                                  const char *caller) {
    if (!scheme)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: scheme is NULL", caller);
    if (!(scheme->site.geometry & geometries))
        return WABC_FAIL(
            WABC_UNSUPPORTED, "%s: it serves %s, not %s%s", caller,
            geometries & WABC_ZONE ? (geometries & WABC_PATCH ? "zones and patches" : "zones")
                                   : "patches",
            wabc_geometry_name(scheme->site.geometry),
            scheme->site.geometry == WABC_PATCH ? "; see wabc_scheme_set_targets" : "");
    return geometries == WABC_PATCH ? WABC_OK : wabc_scheme_require_unstarted(scheme, caller);
}

static void widen_extremes(int ndim, const double velocity[], double sound, wabc_points *view) {
    view->top_sound = fmax(view->top_sound, sound);
    for (int axis = 0; axis < ndim; axis++) {
        const double along = wabc_along(ndim, view->axes[axis], velocity);
        view->top_velocity[axis] = fmax(view->top_velocity[axis], fabs(along));
        for (int side = 2 * axis; side < 2 * axis + 2; side++)
            view->top_wave[side] =
                fmax(view->top_wave[side], side % 2 ? sound + along : sound - along);
    }
}

void wabc_point_host_find_extremes(const wabc_link *link, int ndim, wabc_fluid fluid,
                                   wabc_point_host *host) {
    wabc_points *view = &host->view;
    const bool has_mean = host->has_mean && !view->normals;
    double least = INFINITY;
    view->top_sound = 0;
    memset(view->top_wave, 0, sizeof view->top_wave);
    memset(view->top_velocity, 0, sizeof view->top_velocity);
    for (int64_t n = 0; n < (has_mean || host->squared_sound ? view->count : 1); n++) {
        double gas[WABC_MAX_FIELDS] = {0};
        for (int f = 0; f < ndim + 2; f++)
            gas[f] = has_mean ? host->mean[f * view->count + n] : host->uniform[f];
        const double sound = host->squared_sound ? sqrt(host->squared_sound[n])
                                                 : wabc_sound_speed(fluid, gas[0], gas[ndim + 1]);
        widen_extremes(ndim, gas + 1, sound, view);
        least = fmin(least, sound);
    }
    wabc_link_most(link, 3, view->top_velocity);
    wabc_link_most(link, WABC_MAX_SIDES, view->top_wave);
    wabc_link_most(link, 1, &view->top_sound);
    wabc_link_least(link, 1, &least);
    view->usual_sound = host->squared_sound
                            ? sqrt(least * view->top_sound)
                            : wabc_sound_speed(fluid, host->uniform[0], host->uniform[ndim + 1]);
}

wabc_status wabc_scheme_adopt_points(wabc_scheme *scheme, wabc_status so_far, wabc_point_host next,
                                     int field_count) {
    next.view.has_running_mean = next.averaging > 0;
    next.view.has_mean = next.has_mean;
    wabc_point_host other = scheme->points;
    const int old_count = scheme->site.field_count;
    scheme->points = next;
    scheme->site.field_count = field_count;
    wabc_status status = wabc_link_agree(scheme->site.link, so_far);
    if (status == WABC_OK) {
        wabc_point_host_find_extremes(scheme->site.link, scheme->site.ndim,
                                      wabc_fluid_of(scheme->site.flow), &scheme->points);
        status = wabc_scheme_arrange(scheme, scheme->arrangement.options);
    }
    if (status != WABC_OK) {
        scheme->points = other;
        scheme->site.field_count = old_count;
        other = next;
    }
    wabc_free(other.mean == scheme->points.mean ? NULL : other.mean);
    wabc_free(other.mean_slopes == scheme->points.mean_slopes ? NULL : other.mean_slopes);
    wabc_free(other.squared_sound == scheme->points.squared_sound ? NULL : other.squared_sound);
    return status;
}

static wabc_status require_no_mean(const wabc_scheme *scheme, const char *caller) {
    return scheme->points.has_mean
               ? WABC_FAIL(WABC_BAD_ORDER, "%s: call this before giving a mean flow or targets",
                           caller)
               : WABC_OK;
}

wabc_status wabc_point_host_start_targets(int field_count, wabc_point_host *host) {
    const int64_t count = host->view.count;
    host->mean = wabc_allocate(field_count * count, sizeof *host->mean);
    for (int64_t n = 0; host->mean && n < field_count * count; n++)
        host->mean[n] = host->uniform[n / count];
    return host->mean ? WABC_OK : WABC_NO_MEMORY;
}

static wabc_status read_scalars(const wabc_scheme *scheme, int count, const double values[],
                                wabc_point_host *next) {
    WABC_TRY(require_no_mean(scheme, "wabc_scheme_set_scalars"));
    if (count < 0 || count > WABC_MAX_SCALARS || (count > 0 && !values))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "scalars: count = %d must be from 0 to %d, and come with their values",
                         count, WABC_MAX_SCALARS);
    const int first = scheme->site.ndim + 2;
    for (int n = 0; n < count; n++) {
        if (!isfinite(values[n]))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "scalars: values[%d] = %g is not finite", n,
                             values[n]);
        next->uniform[first + n] = values[n];
    }
    return scheme->site.geometry == WABC_ZONE ? WABC_OK
                                              : wabc_point_host_start_targets(first + count, next);
}

wabc_status wabc_scheme_set_scalars(wabc_scheme *scheme, int count, const double values[]) {
    WABC_TRY(require_points(scheme, WABC_ZONE | WABC_PATCH, __func__));
    wabc_point_host next = scheme->points;
    const wabc_status status = read_scalars(scheme, count, values, &next);
    return wabc_scheme_adopt_points(scheme, status, next,
                                    scheme->site.ndim + 2 + (status == WABC_OK ? count : 0));
}

wabc_status wabc_scheme_set_primitive_gradients(wabc_scheme *scheme) {
    WABC_TRY(require_points(scheme, WABC_ZONE | WABC_PATCH, __func__));
    WABC_TRY(require_no_mean(scheme, __func__));
    scheme->points.primitive_gradients = true;
    return WABC_OK;
}

wabc_status wabc_scheme_set_running_mean(wabc_scheme *scheme, double duration) {
    WABC_TRY(require_points(scheme, WABC_ZONE, __func__));
    wabc_point_host next = scheme->points;
    next.averaging = next.view.chosen_averaging = duration;
    for (int side = 0; duration == 0 && side < WABC_MAX_SIDES; side++)
        next.averaging = fmax(next.averaging, crossings_to_average * next.view.thickness[side] /
                                                  next.view.usual_sound);
    const double shortest = wabc_steps_backwards(scheme->site.integrator)
                                ? DBL_MIN
                                : crossings_to_average * scheme->site.dt;
    wabc_status status = WABC_OK;
    if (scheme->host.flow.variables == WABC_PERTURBATIONS)
        status = WABC_FAIL(WABC_UNSUPPORTED,
                           "%s: a host of perturbations knows its mean flow; give that", __func__);
    else if (!(next.averaging >= shortest && isfinite(next.averaging)))
        status = WABC_FAIL(WABC_BAD_ARGUMENT,
                           "%s: duration = %g must be finite, and at least %g, which is ten steps",
                           __func__, next.averaging, shortest);
    return wabc_scheme_adopt_points(scheme, status, next, scheme->site.field_count);
}

static wabc_status check_gas(const wabc_scheme *scheme, const double *const fields[],
                             const char *name) {
    const wabc_point_set *set = &scheme->grid->points;
    for (int f = 0; set->view.count > 0 && f < scheme->site.field_count; f++) {
        if (!fields || !fields[f])
            return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: fields[%d] is NULL or missing; there are %d",
                             name, f, scheme->site.field_count);
        const bool is_positive =
            f == 0 || (f == scheme->site.ndim + 1 && !scheme->points.squared_sound);
        for (int64_t n = 0; n < set->view.count; n++) {
            const double value = fields[f][set->indices[n] * scheme->grid->stride[0]];
            if (!isfinite(value) || (is_positive && value <= 0))
                return WABC_FAIL(WABC_BAD_ARGUMENT,
                                 "%s: %s is %g at %s %" PRId64 ", but must be %sfinite", name,
                                 f == 0                       ? "the density"
                                 : f == scheme->site.ndim + 1 ? "the pressure"
                                 : f <= scheme->site.ndim     ? "the velocity"
                                                              : "a scalar",
                                 value, set->view.normals ? "face" : "point", set->indices[n],
                                 is_positive ? "positive and " : "");
        }
    }
    return WABC_OK;
}

void wabc_point_host_survey_mean(const wabc_scheme *scheme, wabc_point_host *host) {
    for (int f = 0; f < scheme->site.field_count; f++) {
        const double *row = host->mean + f * host->view.count;
        host->varies[f] = false;
        for (int64_t n = 0; n < host->view.count; n++)
            host->varies[f] |= fabs(row[n] - host->uniform[f]) > wabc_field_rounding(scheme, f);
    }
}

static void copy_gas(const wabc_scheme *scheme, const double *const fields[],
                     wabc_point_host *host) {
    const wabc_point_set *set = &scheme->grid->points;
    for (int f = 0; f < scheme->site.field_count; f++)
        for (int64_t n = 0; n < set->view.count; n++)
            host->mean[f * set->view.count + n] =
                fields[f][set->indices[n] * scheme->grid->stride[0]];
    host->has_mean = true;
    wabc_point_host_survey_mean(scheme, host);
}

wabc_status wabc_scheme_set_targets(wabc_scheme *scheme, const double *const fields[]) {
    WABC_TRY(require_points(scheme, WABC_PATCH, __func__));
    WABC_TRY(check_gas(scheme, fields, "targets"));
    copy_gas(scheme, fields, &scheme->points);
    return WABC_OK;
}

static wabc_status read_mean(const wabc_scheme *scheme, const double *const fields[],
                             wabc_point_host *next) {
    WABC_TRY(check_gas(scheme, fields, "mean flow"));
    next->mean = wabc_allocate(scheme->site.field_count * next->view.count, sizeof(double));
    if (!next->mean)
        return WABC_NO_MEMORY;
    copy_gas(scheme, fields, next);
    return WABC_OK;
}

wabc_status wabc_scheme_set_mean_flow(wabc_scheme *scheme, const double *const fields[],
                                      const double *const gradients[]) {
    if (scheme && scheme->site.physics == WABC_EULER && !scheme->site.points) {
        WABC_TRY(wabc_scheme_require_changeable_flow(scheme, __func__));
        return wabc_scheme_set_mean_on_nodes(scheme, fields);
    }
    WABC_TRY(require_points(scheme, WABC_ZONE, __func__));
    wabc_point_host next = scheme->points;
    wabc_status status = wabc_link_agree(scheme->site.link, read_mean(scheme, fields, &next));
    if (status == WABC_OK)
        status = wabc_find_mean_slopes(scheme, gradients, &next);
    return wabc_scheme_adopt_points(scheme, status, next, scheme->site.field_count);
}
