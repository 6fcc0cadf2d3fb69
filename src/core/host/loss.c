/* Friction and relaxation. */
#include <inttypes.h>

#include "base/error.h"
#include "core/host/wave_change.h"

static wabc_status require_loss(const char *caller, const char *name, double value) {
    if (value >= 0 && value <= 1e100)
        return WABC_OK;
    return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: %s = %g must be from 0 to 1e100", caller, name, value);
}

static wabc_status keep_field(wabc_scheme *scheme, const char *caller, const char *name, int loss,
                              double factor, const double *field) {
    const wabc_shell_shape shape = {0};
    const wabc_box nodes = wabc_shell_extent(&shape, scheme->site.nodes);
    WABC_TRY(wabc_require_medium(&scheme->site, caller, name, &nodes, field, true));
    return wabc_coefficient_create(&scheme->site, shape, field, factor, 1,
                                   &scheme->host.waves.losses[loss]);
}

wabc_status wabc_scheme_set_friction(wabc_scheme *scheme, double friction) {
    wabc_wave_change change;
    WABC_TRY(wabc_wave_change_begin(scheme, WABC_CARTESIAN, __func__, &change));
    scheme->host.waves.losses[WABC_FRICTION] = (wabc_coefficient){.uniform = friction};
    return wabc_wave_change_end(scheme, &change, require_loss(__func__, "friction", friction));
}

wabc_status wabc_scheme_set_friction_field(wabc_scheme *scheme, const double *friction) {
    wabc_wave_change change;
    WABC_TRY(wabc_wave_change_begin(scheme, WABC_CARTESIAN, __func__, &change));
    return wabc_wave_change_end(
        scheme, &change, keep_field(scheme, __func__, "friction", WABC_FRICTION, 1, friction));
}

/* Otherwise the medium would have no stiffness left at low frequencies. */
static wabc_status require_weak_enough(const wabc_site *site, const char *caller, int count,
                                       const double strengths[], const double *const fields[]) {
    const wabc_layout host = wabc_host_layout(site);
    const wabc_box nodes = {.count = {site->nodes[0], site->nodes[1], site->nodes[2]}};
    for (int64_t n = 0, node[3]; (fields || n == 0) && wabc_box_node(&nodes, n, node); n++) {
        double sum = 0;
        for (int l = 0; l < count; l++)
            sum +=
                strengths[l] * (fields && fields[l] ? fields[l][wabc_layout_at(&host, node)] : 1);
        if (sum >= 1)
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "%s: the strengths sum to %g at node (%" PRId64 ", %" PRId64
                             ", %" PRId64 "); that must be below 1",
                             caller, sum, node[0], node[1], node[2]);
    }
    return WABC_OK;
}

static wabc_status keep_mechanisms(wabc_scheme *scheme, const char *caller, int count,
                                   const double times[], const double strengths[],
                                   const double *const fields[]) {
    if (count < 0 || count > WABC_MAX_MECHANISMS)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: count = %d must be from 0 to %d", caller, count,
                         WABC_MAX_MECHANISMS);
    if (count > 0 && (!times || !strengths))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: times or strengths is NULL", caller);
    wabc_wave_host *host = &scheme->host.waves;
    host->mechanism_count = count;
    for (int l = 0; l < WABC_MAX_MECHANISMS; l++)
        host->losses[WABC_FIRST_MECHANISM + l] =
            (wabc_coefficient){.uniform = l < count ? strengths[l] : 0};
    for (int l = 0; l < count; l++) {
        wabc_status status = wabc_require_magnitude(caller, "time", host->times[l] = times[l]);
        if (status == WABC_OK)
            status = require_loss(caller, "strength", strengths[l]);
        if (status == WABC_OK && fields && fields[l])
            status = keep_field(scheme, caller, "field", WABC_FIRST_MECHANISM + l, strengths[l],
                                fields[l]);
        if (status != WABC_OK)
            return wabc_fail(status, "%s, for mechanism %d", wabc_last_error(), l);
    }
    return require_weak_enough(&scheme->site, caller, count, strengths, fields);
}

wabc_status wabc_scheme_set_relaxation(wabc_scheme *scheme, int count, const double times[],
                                       const double strengths[], const double *const fields[]) {
    wabc_wave_change change;
    WABC_TRY(wabc_wave_change_begin(scheme, WABC_CARTESIAN, __func__, &change));
    return wabc_wave_change_end(scheme, &change,
                                keep_mechanisms(scheme, __func__, count, times, strengths, fields));
}
