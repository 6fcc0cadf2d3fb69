/* Finite-element hosts, and what lies outside them. */
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "core/scheme.h"
#include "grid/grid.h"
#include "numerics/time_rule.h"

wabc_status wabc_scheme_create_elements(const wabc_grid *grid, double speed,
                                        const wabc_stepping *stepping, wabc_scheme **scheme) {
    WABC_NOT_NULL(scheme);
    *scheme = NULL;
    WABC_NOT_NULL(grid);
    WABC_TRY(wabc_stepping_check(stepping));
    if (grid->geometry != WABC_SURFACE)
        return WABC_FAIL(WABC_UNSUPPORTED, "finite-element scheme: it does not serve %s",
                         wabc_geometry_name(grid->geometry));
    wabc_scheme model = {
        "finite-element scheme",
        .site = {.coupling = WABC_IMPEDANCE_COUPLING,
                 .physics = WABC_WAVE,
                 .integrator = stepping->integrator,
                 .dt = stepping->integrator == WABC_TIME_HARMONIC ? 1 : stepping->dt},
        .stable_distance = INFINITY, .stepping = *stepping,
        .unknowns =
            wabc_stepping_stages(stepping) * (grid->surface.node_count + grid->inner_nodes)};
    wabc_grid_describe(grid, &model.site);
    return wabc_scheme_create(&model, grid, speed, scheme);
}

static wabc_status check_points(const char *name, int64_t count, const double *points) {
    if (count < 0 || count > 1 << 20 || (count > 0 && !points))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "exterior: %lld %s; there may be up to 2^20, and they need points",
                         (long long)count, name);
    for (int64_t n = 0; n < 2 * count; n++)
        if (!(fabs(points[n]) < 1e100))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "exterior: point %lld of the %s is not finite",
                             (long long)(n / 2), name);
    return WABC_OK;
}

static wabc_status check_exterior(const wabc_scheme *scheme, const wabc_exterior *exterior) {
    if (!scheme->site.surface || scheme->site.surface->space != WABC_PLANE)
        return WABC_FAIL(WABC_UNSUPPORTED, "exterior: only a plane surface grid has one");
    if (exterior->size < sizeof *exterior || (exterior->source_count > 0 && !exterior->signal))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "exterior: it needs its own size, and a signal if it has sources");
    WABC_TRY(check_points("sources", exterior->source_count, exterior->sources));
    WABC_TRY(check_points("microphones", exterior->microphone_count, exterior->microphones));
    if (!exterior->initial)
        return WABC_OK;
    if (scheme->site.integrator == WABC_TIME_HARMONIC)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "exterior: a time-harmonic field has no initial data");
    WABC_TRY(check_points("centres", 1, exterior->centre));
    return wabc_require_magnitude("exterior", "radius", exterior->radius);
}

wabc_status wabc_scheme_set_exterior(wabc_scheme *scheme, const wabc_exterior *exterior) {
    WABC_NOT_NULL(scheme);
    WABC_NOT_NULL(exterior);
    WABC_TRY(wabc_scheme_require_unstarted(scheme, __func__));
    WABC_TRY(check_exterior(scheme, exterior));
    double *points =
        wabc_allocate(exterior->source_count + exterior->microphone_count, sizeof(double[2]));
    if (!points)
        return WABC_NO_MEMORY;
    for (int64_t n = 0; n < 2 * (exterior->source_count + exterior->microphone_count); n++)
        points[n] = n < 2 * exterior->source_count
                        ? exterior->sources[n]
                        : exterior->microphones[n - 2 * exterior->source_count];

    const wabc_exterior old = scheme->exterior, *const old_pointer = scheme->site.exterior;
    scheme->exterior = *exterior;
    scheme->exterior.sources = points;
    scheme->exterior.microphones = points + 2 * exterior->source_count;
    scheme->site.exterior = &scheme->exterior;
    const wabc_status status = wabc_scheme_arrange(scheme, scheme->arrangement.options);
    wabc_free(status == WABC_OK ? scheme->exterior_points : points);
    if (status == WABC_OK) {
        scheme->exterior_points = points;
    } else {
        scheme->exterior = old;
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
