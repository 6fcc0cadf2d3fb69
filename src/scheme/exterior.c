/* What lies outside a finite-element host: sources, microphones, the far field and plane waves. */
#include <string.h>

#include "base/error.h"
#include "core/attach/attach.h"
#include "core/attach/ready.h"
#include "numerics/vector.h"

static wabc_status require_surface(const wabc_scheme *scheme, const char *caller) {
    return scheme->site.surface
               ? WABC_OK
               : WABC_FAIL(WABC_UNSUPPORTED, "%s: only a surface grid has an exterior", caller);
}

static wabc_status check_points(const char *name, int ndim, int64_t count, const double *points) {
    if (count < 0 || count > 1 << 20 || (count > 0 && !points))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "exterior: %lld %s; there may be up to 2^20, and they need points",
                         (long long)count, name);
    for (int64_t n = 0; n < ndim * count; n++)
        if (!(fabs(points[n]) < 1e100))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "exterior: point %lld of the %s is not finite",
                             (long long)(n / ndim), name);
    return WABC_OK;
}

static wabc_status check_exterior(const wabc_scheme *scheme, const wabc_exterior *exterior) {
    WABC_TRY(require_surface(scheme, "exterior"));
    if (exterior->size < sizeof *exterior || (exterior->source_count > 0 && !exterior->signal))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "exterior: it needs its own size, and a signal if it has sources");
    if (scheme->site.surface->space != WABC_PLANE && (exterior->source_count || exterior->initial))
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "exterior: only a plane surface grid has sources or initial data outside");
    WABC_TRY(check_points("sources", 2, exterior->source_count, exterior->sources));
    WABC_TRY(check_points("microphones", scheme->site.ndim, exterior->microphone_count,
                          exterior->microphones));
    if (!exterior->initial)
        return WABC_OK;
    if (scheme->site.integrator == WABC_TIME_HARMONIC)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "exterior: a time-harmonic field has no initial data");
    WABC_TRY(check_points("centres", 2, 1, exterior->centre));
    return wabc_require_magnitude("exterior", "radius", exterior->radius);
}

wabc_status wabc_scheme_set_exterior(wabc_scheme *scheme, const wabc_exterior *exterior) {
    WABC_NOT_NULL(scheme);
    WABC_NOT_NULL(exterior);
    WABC_TRY(wabc_scheme_require_unstarted(scheme, __func__));
    WABC_TRY(check_exterior(scheme, exterior));
    const int64_t size =
        2 * exterior->source_count + scheme->site.ndim * exterior->microphone_count;
    double *points = wabc_allocate(size, sizeof(double));
    if (!points)
        return WABC_NO_MEMORY;
    for (int64_t n = 0; n < size; n++)
        points[n] = n < 2 * exterior->source_count
                        ? exterior->sources[n]
                        : exterior->microphones[n - 2 * exterior->source_count];

    const wabc_exterior old = scheme->host.exterior, *const old_pointer = scheme->site.exterior;
    scheme->host.exterior = *exterior;
    scheme->host.exterior.sources = points;
    scheme->host.exterior.microphones = points + 2 * exterior->source_count;
    scheme->site.exterior = &scheme->host.exterior;
    const wabc_status status = wabc_scheme_arrange(scheme, scheme->arrangement.options);
    wabc_free(status == WABC_OK ? scheme->host.exterior_points : points);
    if (status == WABC_OK) {
        scheme->host.exterior_points = points;
    } else {
        scheme->host.exterior = old;
        scheme->site.exterior = old_pointer;
    }
    return status;
}

wabc_status wabc_scheme_get_microphones(const wabc_scheme *scheme, double values[]) {
    WABC_NOT_NULL(scheme);
    WABC_NOT_NULL(values);
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_IMPEDANCE_COUPLING, __func__));
    if (!scheme->site.exterior)
        return WABC_FAIL(WABC_BAD_ORDER, "%s: place them with wabc_scheme_set_exterior first",
                         __func__);
    scheme->arrangement.instances[0].type->get_microphones(scheme->arrangement.instances[0].state,
                                                           values);
    return WABC_OK;
}

static wabc_status find_unit(const wabc_site *site, const char *name, int64_t index,
                             const double *direction, double unit[3]) {
    for (int axis = 0; axis < 3; axis++)
        unit[axis] = axis < site->ndim ? direction[axis] : 0;
    const double length = wabc_make_unit(unit);
    if (!(length > 0 && length < 1e100))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s %lld needs a direction that is finite and not 0",
                         name, (long long)index);
    return WABC_OK;
}

wabc_status wabc_scheme_set_far_field(wabc_scheme *scheme, int64_t count, const double directions[],
                                      double distance) {
    WABC_NOT_NULL(scheme);
    WABC_TRY(wabc_scheme_require_unstarted(scheme, __func__));
    WABC_TRY(require_surface(scheme, __func__));
    const int ndim = scheme->site.ndim;
    WABC_TRY(check_points("directions", ndim, count, directions));
    if (!(distance > 0))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: distance = %g must be positive", __func__,
                         distance);
    double *units = wabc_allocate(count, sizeof(double[3]));
    wabc_status status = units ? WABC_OK : WABC_NO_MEMORY;
    for (int64_t n = 0; n < count && status == WABC_OK; n++)
        status = find_unit(&scheme->site, "far field", n, directions + ndim * n, units + 3 * n);

    const wabc_directions old = scheme->host.far_field;
    scheme->host.far_field = (wabc_directions){sizeof old, count, units, distance};
    scheme->site.far_field = count ? &scheme->host.far_field : NULL;
    status = status ? status : wabc_scheme_arrange(scheme, scheme->arrangement.options);
    wabc_free(status == WABC_OK ? scheme->host.far_units : units);
    if (status == WABC_OK) {
        scheme->host.far_units = units;
    } else {
        scheme->host.far_field = old;
        scheme->site.far_field = old.count ? &scheme->host.far_field : NULL;
    }
    return status;
}

wabc_status wabc_scheme_get_far_field(const wabc_scheme *scheme, double values[]) {
    WABC_NOT_NULL(scheme);
    WABC_NOT_NULL(values);
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_IMPEDANCE_COUPLING, __func__));
    if (!scheme->site.far_field)
        return WABC_FAIL(WABC_BAD_ORDER, "%s: ask for it with wabc_scheme_set_far_field first",
                         __func__);
    const wabc_instance *instance = &scheme->arrangement.instances[0];
    instance->type->get_far_field(instance->state, values);
    return WABC_OK;
}

/* The list's own `size` is its stride, since the struct may grow. */
static wabc_status copy_wave(const wabc_site *site, const wabc_plane_wave waves[], int index,
                             wabc_plane_wave *copy) {
    if (waves->size < sizeof *waves)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "a plane wave needs its own size");
    memcpy(copy, (const char *)waves + (size_t)index * waves->size, sizeof *copy);
    const double across = copy->direction[site->surface->space == WABC_PLANE ? 2 : 0];
    if (site->ndim == 2 && (across != 0 || copy->direction[2] != 0))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "plane wave %d must run %s", index,
                         site->surface->space == WABC_PLANE
                             ? "in the plane: (x, y, 0)"
                             : "along the axis: (0, 1, 0) or (0, -1, 0)");
    if (site->integrator != WABC_TIME_HARMONIC && !copy->signal)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "plane wave %d needs a signal", index);
    return find_unit(site, "plane wave", index, copy->direction, copy->direction);
}

static wabc_status check_waves(const wabc_scheme *scheme, int count, const wabc_plane_wave waves[],
                               const char *caller) {
    WABC_TRY(require_surface(scheme, caller));
    if (scheme->site.integrator != WABC_TIME_HARMONIC)
        WABC_TRY(wabc_scheme_require_unstarted(scheme, caller));
    if (count < 0 || count > 1 << 20 || (count > 0 && !waves))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: %d waves; there may be up to 2^20, in an array",
                         caller, count);
    const wabc_surface *surface = scheme->site.shape;
    if (count > 0 && wabc_is_general(surface) &&
        !(surface->coordinates && surface->general.normals))
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: the quadrature needs normals and coordinates",
                         caller);
    if (count > 0 && surface->lacks_inside)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "%s: the surface is flat, and nothing tells its inner side; give the grid "
                         "all your mesh's nodes, or a point with wabc_grid_set_inside",
                         caller);
    if (count > 0 && scheme->site.slope_count)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it does not serve a grid that has slopes", caller);
    return WABC_OK;
}

wabc_status wabc_scheme_set_plane_waves(wabc_scheme *scheme, int count,
                                        const wabc_plane_wave waves[]) {
    WABC_NOT_NULL(scheme);
    WABC_TRY(check_waves(scheme, count, waves, __func__));
    const wabc_plane_waves next = {count, wabc_allocate(count, sizeof(wabc_plane_wave))};
    wabc_status status = next.list ? WABC_OK : WABC_NO_MEMORY;
    for (int n = 0; n < count && status == WABC_OK; n++)
        status = copy_wave(&scheme->site, waves, n, &next.list[n]);
    wabc_arrangement *arrangement = &scheme->arrangement;
    wabc_arrivals arrivals = {0};
    if (status == WABC_OK && arrangement->instance_count)
        status = wabc_arrivals_create(&scheme->site, &next, arrangement->instances[0].type,
                                      arrangement->instances[0].state, &arrivals);
    wabc_arrivals_release(status == WABC_OK ? &arrangement->arrivals : &arrivals);
    wabc_free(status == WABC_OK ? scheme->host.plane_waves.list : next.list);
    if (status == WABC_OK) {
        scheme->host.plane_waves = next;
        arrangement->arrivals = arrivals;
    }
    return status;
}
