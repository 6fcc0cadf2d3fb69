#include "core/host/any_fluid.h"

#include <inttypes.h>

#include "base/error.h"
#include "core/host/mean_flow.h"
#include "grid/grid.h"

static wabc_status require_zone(const wabc_scheme *scheme, const char *caller) {
    if (!scheme)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: scheme is NULL", caller);
    return scheme->site.geometry == WABC_ZONE
               ? WABC_OK
               : WABC_FAIL(WABC_UNSUPPORTED, "%s: it serves zones, not %s", caller,
                           wabc_geometry_name(scheme->site.geometry));
}

static wabc_status check_field(const wabc_scheme *scheme, const double field[], const char *name,
                               bool is_positive) {
    const wabc_point_set *set = &scheme->grid->points;
    if (set->view.count > 0 && !field)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "zone: the array of %s is NULL", name);
    for (int64_t n = 0; n < set->view.count; n++) {
        const double value = field[set->indices[n] * scheme->grid->stride[0]];
        if (!(value > (is_positive ? 1e-100 : -1e100) && value < 1e100))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "zone: %s is %g at point %" PRId64 ", but must be %sfinite", name,
                             value, set->indices[n], is_positive ? "positive and " : "");
    }
    return WABC_OK;
}

static void copy_field(const wabc_scheme *scheme, const double field[], double row[]) {
    const wabc_point_set *set = &scheme->grid->points;
    for (int64_t n = 0; n < set->view.count; n++)
        row[n] = field[set->indices[n] * scheme->grid->stride[0]];
}

/* The first speeds size the zone, unless it has started. */
wabc_status wabc_scheme_set_sound_speeds(wabc_scheme *scheme, const double speeds[]) {
    WABC_TRY(require_zone(scheme, __func__));
    const bool resizes = !scheme->points.squared_sound && !scheme->progress.started;
    wabc_status status = check_field(scheme, speeds, "the speed of sound", true);
    double *squares = scheme->points.squared_sound;
    if (status == WABC_OK && !squares) {
        squares = wabc_allocate(scheme->points.view.count, sizeof *squares);
        status = squares ? WABC_OK : WABC_NO_MEMORY;
    }
    if (status == WABC_OK) {
        copy_field(scheme, speeds, squares);
        for (int64_t n = 0; n < scheme->points.view.count; n++)
            squares[n] *= squares[n];
    }
    if (!resizes) {
        scheme->points.squared_sound = squares;
        return status;
    }
    wabc_point_host next = scheme->points;
    next.squared_sound = squares;
    return wabc_scheme_adopt_points(scheme, status, next, scheme->site.field_count);
}

wabc_status wabc_scheme_set_pressures(wabc_scheme *scheme, const double pressures[],
                                      const double grueneisen[]) {
    WABC_TRY(require_zone(scheme, __func__));
    wabc_point_host *host = &scheme->points;
    if (scheme->host.flow.variables != WABC_CONSERVATIVE)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: this host has its pressure among its fields",
                         __func__);
    WABC_TRY(check_field(scheme, pressures, "the pressure", !grueneisen));
    if (grueneisen)
        WABC_TRY(check_field(scheme, grueneisen, "Grueneisen's parameter", false));
    if (!host->pressure)
        host->pressure = wabc_allocate(2 * host->view.count, sizeof *host->pressure);
    if (!host->pressure)
        return WABC_NO_MEMORY;
    copy_field(scheme, pressures, host->pressure);
    host->grueneisen = grueneisen ? host->pressure + host->view.count : NULL;
    if (grueneisen)
        copy_field(scheme, grueneisen, host->grueneisen);
    return WABC_OK;
}

wabc_status wabc_scheme_require_law_of_state(const wabc_scheme *scheme, const char *caller) {
    const wabc_point_host *host = &scheme->points;
    const bool is_perfect = !host->squared_sound && !host->pressure &&
                            wabc_has_energy(wabc_fluid_of(scheme->site.flow));
    if (scheme->host.flow.variables != WABC_CONSERVATIVE || is_perfect)
        return WABC_OK;
    const char *missing =
        !host->pressure        ? "pressures"
        : !host->squared_sound ? "sound_speeds"
        : scheme->arrangement.work.requires_gradients && !host->primitive_gradients
            ? "primitive_gradients"
            : NULL;
    return missing ? WABC_FAIL(WABC_BAD_ORDER,
                               "%s: a conservative host of a fluid that is no perfect gas must "
                               "call wabc_scheme_set_%s first",
                               caller, missing)
                   : WABC_OK;
}
