/* What the host of a zone or a patch says of its flow. */
#include <float.h>
#include <inttypes.h>
#include <string.h>

#include "base/error.h"
#include "core/attach/attach.h"
#include "core/host/mean_flow.h"
#include "gas/rows.h"
#include "grid/grid.h"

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

/* Takes the new description if every rank has one and the boundaries accept it. Whichever arrays
 * are then left over are freed. */
static wabc_status adopt(wabc_scheme *scheme, wabc_status so_far, wabc_point_host next,
                         int field_count) {
    if (so_far == WABC_OK && wabc_captures_mean(&next)) {
        next.mean = wabc_allocate(field_count * next.view.count, sizeof *next.mean);
        so_far = next.mean ? WABC_OK : WABC_NO_MEMORY;
        for (int f = 0; f < field_count; f++)
            next.varies[f] = true;
    }
    next.view.has_running_mean = next.averaging > 0;
    wabc_point_host other = scheme->points;
    const int old_count = scheme->site.field_count;
    scheme->points = next;
    scheme->site.field_count = field_count;
    wabc_status status = wabc_link_agree(scheme->site.link, so_far);
    if (status == WABC_OK) {
        wabc_link_merge(scheme->site.link, 3, scheme->points.view.top_velocity);
        wabc_link_merge(scheme->site.link, WABC_MAX_SIDES, scheme->points.view.top_wave);
        wabc_link_merge(scheme->site.link, 1, &scheme->points.view.top_sound);
        status = wabc_scheme_arrange(scheme, scheme->arrangement.options);
    }
    if (status != WABC_OK) {
        scheme->points = other;
        scheme->site.field_count = old_count;
        other = next;
    }
    wabc_free(other.mean == scheme->points.mean ? NULL : other.mean);
    wabc_free(other.mean_slopes == scheme->points.mean_slopes ? NULL : other.mean_slopes);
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
    return adopt(scheme, status, next, scheme->site.ndim + 2 + (status == WABC_OK ? count : 0));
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
    next.averaging = duration;
    for (int side = 0; duration == 0 && side < WABC_MAX_SIDES; side++)
        next.averaging = fmax(next.averaging, crossings_to_average * next.view.thickness[side] /
                                                  scheme->site.fastest[0]);
    const double shortest = crossings_to_average * scheme->site.dt;
    wabc_status status = WABC_OK;
    if (scheme->host.flow.variables == WABC_PERTURBATIONS)
        status = WABC_FAIL(WABC_UNSUPPORTED,
                           "%s: a host of perturbations knows its mean flow; give that", __func__);
    else if (!(next.averaging >= shortest && isfinite(next.averaging)))
        status = WABC_FAIL(WABC_BAD_ARGUMENT,
                           "%s: duration = %g must be finite, and at least %g, which is ten steps",
                           __func__, next.averaging, shortest);
    return adopt(scheme, status, next, scheme->site.field_count);
}

static wabc_status check_gas(const wabc_scheme *scheme, const double *const fields[],
                             const char *name) {
    const wabc_point_set *set = &scheme->grid->points;
    for (int f = 0; set->view.count > 0 && f < scheme->site.field_count; f++) {
        if (!fields || !fields[f])
            return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: fields[%d] is NULL or missing; there are %d",
                             name, f, scheme->site.field_count);
        const bool is_positive = f == 0 || f == scheme->site.ndim + 1;
        for (int64_t n = 0; n < set->view.count; n++) {
            const double value = fields[f][set->indices[n] * scheme->grid->stride[0]];
            if (!isfinite(value) || (is_positive && value <= 0))
                return WABC_FAIL(WABC_BAD_ARGUMENT,
                                 "%s: %s is %g at %s %" PRId64 ", but must be %sfinite", name,
                                 f == 0                   ? "the density"
                                 : is_positive            ? "the pressure"
                                 : f <= scheme->site.ndim ? "the velocity"
                                                          : "a scalar",
                                 value, set->view.normals ? "face" : "point", set->indices[n],
                                 is_positive ? "positive and " : "");
        }
    }
    return WABC_OK;
}

/* What a host's conversions between variables leave of a uniform field. */
static double rounding_of(const wabc_scheme *scheme, int f) {
    const bool is_velocity = f > 0 && f <= scheme->site.ndim;
    return 4 * DBL_EPSILON *
           (is_velocity ? scheme->site.fastest[0] : fabs(scheme->points.uniform[f]));
}

void wabc_point_host_survey_mean(const wabc_scheme *scheme, wabc_point_host *host) {
    for (int f = 0; f < scheme->site.field_count; f++) {
        const double *row = host->mean + f * host->view.count;
        host->varies[f] = false;
        for (int64_t n = 0; n < host->view.count; n++)
            host->varies[f] |= fabs(row[n] - host->uniform[f]) > rounding_of(scheme, f);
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

void wabc_points_widen_extremes(int ndim, wabc_fluid fluid, const double gas[], int64_t stride,
                                wabc_points *view) {
    const double sound = wabc_sound_speed(fluid, gas[0], gas[(ndim + 1) * stride]);
    view->top_sound = fmax(view->top_sound, sound);
    for (int axis = 0; axis < ndim; axis++) {
        double along = 0;
        for (int k = 0; k < ndim; k++)
            along += view->axes[axis][k] * gas[(1 + k) * stride];
        view->top_velocity[axis] = fmax(view->top_velocity[axis], fabs(along));
        for (int side = 2 * axis; side < 2 * axis + 2; side++)
            view->top_wave[side] =
                fmax(view->top_wave[side], side % 2 ? sound + along : sound - along);
    }
}

/* Along one of the zone's axes at one point, in the same steps as the host's own slopes take. */
static wabc_status read_slope(const wabc_scheme *scheme, const double *const gradients[], int axis,
                              int64_t n, wabc_point_host *next) {
    const wabc_site *site = &scheme->site;
    const int64_t count = next->view.count, index = scheme->grid->points.indices[n];
    const wabc_gas_rows point = {site->ndim, site->field_count, 1,
                                 wabc_fluid_of(&scheme->host.flow)};
    double values[2][WABC_MAX_GAS_FIELDS] = {{0}}, *slope[WABC_MAX_GAS_FIELDS];
    const double *gas[WABC_MAX_GAS_FIELDS];
    for (int f = 0; f < WABC_MAX_GAS_FIELDS; f++) {
        gas[f] = &values[0][f];
        slope[f] = &values[1][f];
    }
    for (int f = 0; f < site->field_count; f++) {
        values[0][f] = next->mean[f * count + n];
        for (int k = 0; k < site->ndim; k++) {
            const double *given = gradients[k * site->field_count + f];
            if (given && next->view.axes[axis][k] != 0)
                *slope[f] += next->view.axes[axis][k] *
                             given[index * wabc_grid_gradient_stride(scheme->grid)];
        }
        if (!isfinite(*slope[f]))
            return WABC_FAIL(
                WABC_BAD_ARGUMENT,
                "mean flow: a gradient of field %d is NaN or infinite at point %" PRId64, f, index);
    }
    if (scheme->host.flow.variables == WABC_CONSERVATIVE && !next->primitive_gradients)
        wabc_changes_to_primitive(site->ndim, point, gas, (const double *const *)slope, slope);
    for (int f = 0; f < site->field_count; f++) {
        next->mean_slopes[(axis * site->field_count + f) * count + n] = *slope[f];
        next->has_slope[axis][f] |= fabs(*slope[f]) * site->spacing[0] > rounding_of(scheme, f);
    }
    return WABC_OK;
}

static wabc_status read_mean(const wabc_scheme *scheme, const double *const fields[],
                             const double *const gradients[], wabc_point_host *next) {
    const int ndim = scheme->site.ndim;
    const int64_t count = next->view.count, size = scheme->site.field_count * count;
    WABC_TRY(check_gas(scheme, fields, "mean flow"));
    const bool has_slopes = gradients && scheme->host.flow.variables != WABC_PERTURBATIONS;
    next->mean = wabc_allocate(size, sizeof(double));
    next->mean_slopes = has_slopes ? wabc_allocate(ndim * size, sizeof(double)) : NULL;
    if (!next->mean || (has_slopes && !next->mean_slopes))
        return WABC_NO_MEMORY;
    copy_gas(scheme, fields, next);
    memset(next->has_slope, 0, sizeof next->has_slope);
    next->view.top_sound = 0;
    memset(next->view.top_wave, 0, sizeof next->view.top_wave);
    memset(next->view.top_velocity, 0, sizeof next->view.top_velocity);
    for (int64_t n = 0; n < count; n++) {
        wabc_points_widen_extremes(ndim, wabc_fluid_of(&scheme->host.flow), next->mean + n, count,
                                   &next->view);
        for (int axis = 0; has_slopes && axis < ndim; axis++)
            WABC_TRY(read_slope(scheme, gradients, axis, n, next));
    }
    return WABC_OK;
}

wabc_status wabc_scheme_set_mean_flow(wabc_scheme *scheme, const double *const fields[],
                                      const double *const gradients[]) {
    if (scheme && scheme->site.flow && !scheme->site.points) {
        WABC_TRY(wabc_scheme_require_changeable_flow(scheme, __func__));
        return wabc_scheme_set_mean_on_nodes(scheme, fields);
    }
    WABC_TRY(require_points(scheme, WABC_ZONE, __func__));
    wabc_point_host next = scheme->points;
    const wabc_status status = read_mean(scheme, fields, gradients, &next);
    return adopt(scheme, status, next, scheme->site.field_count);
}
