/* Finite-element hosts. */
#include <math.h>

#include "base/cpu.h"
#include "base/error.h"
#include "core/attach/attach.h"
#include "core/attach/sites.h"
#include "core/host/life.h"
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
        .host = {.stable_distance = INFINITY,
                 .stepping = *stepping,
                 .unknowns = wabc_stepping_stages(stepping) *
                             (grid->surface.mesh.node_count + grid->inner_nodes)}};
    wabc_grid_describe(grid, &model.site);
    return wabc_scheme_create(&model, grid, speed, scheme);
}

static bool try_to_retune(const wabc_scheme *scheme) {
    const wabc_instance *instance = &scheme->arrangement.instances[0];
    if (scheme->arrangement.instance_count == 0 || !instance->type->retune)
        return false;
    wabc_whole_grid view;
    const wabc_site site =
        wabc_site_for(scheme, scheme->arrangement.options, instance->type, true, &view);
    const wabc_fp_mode mode = wabc_cpu_hold_traps();
    const bool is_done = instance->type->retune(instance->state, &site);
    wabc_cpu_restore_mode(mode);
    return is_done;
}

wabc_status wabc_scheme_set_frequency(wabc_scheme *scheme, double frequency, double attenuation) {
    WABC_NOT_NULL(scheme);
    if (scheme->site.integrator != WABC_TIME_HARMONIC)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: the scheme is not time-harmonic", __func__);
    WABC_TRY(wabc_require_magnitude(__func__, "frequency", frequency));
    if (!(attenuation >= 0 && attenuation < 1e100))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "%s: attenuation = %g must be finite and not negative; the factor in time "
                         "is exp(-i omega t)",
                         __func__, attenuation);
    const double old[2] = {scheme->host.stepping.frequency, scheme->site.attenuation};
    scheme->host.stepping.frequency = frequency;
    scheme->site.attenuation = attenuation;
    const wabc_status status =
        try_to_retune(scheme) ? WABC_OK : wabc_scheme_arrange(scheme, scheme->arrangement.options);
    if (status != WABC_OK) {
        scheme->host.stepping.frequency = old[0];
        scheme->site.attenuation = old[1];
        return status;
    }
    scheme->progress.gave_matrix = false;
    scheme->watch = (wabc_watch){0};
    return WABC_OK;
}
