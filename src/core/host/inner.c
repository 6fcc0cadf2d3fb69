#include "core/host/inner.h"

#include "base/error.h"
#include "core/arrangement.h"
#include "core/attach/ready.h"

wabc_status wabc_scheme_require_plain(const wabc_scheme *scheme, const char *caller,
                                      const char *owner) {
    WABC_TRY(wabc_scheme_require_complete(scheme, caller));
    if (scheme->host.waves.stiffness.values)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: its medium must be uniform", owner);
    if (wabc_wave_novelty(&scheme->host.waves))
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it does not take %s", owner,
                         wabc_wave_novelty(&scheme->host.waves));
    return WABC_OK;
}

void wabc_scheme_fix_flow(wabc_scheme *scheme) {
    scheme->host.flow_is_fixed = true;
}

void wabc_scheme_freeze(wabc_scheme *scheme) {
    scheme->progress.started = true;
}

wabc_status wabc_scheme_line_empty_box(wabc_scheme *scheme, wabc_boundary *boundary,
                                       const wabc_restart *restart) {
    scheme->host.whole_grid.empty = true;
    scheme->site.restart = restart;
    wabc_status status = wabc_scheme_attach(scheme, boundary, WABC_ALL_SIDES);
    status = status ? status : wabc_scheme_require_complete(scheme, __func__);
    scheme->site.restart = NULL;
    return status;
}

void wabc_scheme_visit_state(wabc_scheme *scheme, wabc_piece_fn visit, void *context) {
    for (int i = 0; i < scheme->arrangement.instance_count; i++)
        if (scheme->arrangement.instances[i].active)
            scheme->arrangement.instances[i].type->visit_state(
                scheme->arrangement.instances[i].state, visit, context);
}

int wabc_scheme_get_choices(const wabc_scheme *scheme, int side, double choices[WABC_MAX_CHOICES]) {
    return wabc_arrangement_get_choices(&scheme->arrangement, &scheme->site, side, choices);
}
