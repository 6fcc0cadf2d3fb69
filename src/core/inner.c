#include "core/inner.h"

#include "base/error.h"
#include "core/scheme.h"

wabc_status wabc_scheme_require_plain(const wabc_scheme *scheme, const char *caller,
                                      const char *owner) {
    WABC_TRY(wabc_scheme_require_complete(scheme, caller));
    if (scheme->waves.stiffness.values)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: its medium must be uniform", owner);
    if (wabc_wave_novelty(&scheme->waves))
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it does not take %s", owner,
                         wabc_wave_novelty(&scheme->waves));
    return WABC_OK;
}

void wabc_scheme_fix_flow(wabc_scheme *scheme) {
    scheme->flow_is_fixed = true;
}

wabc_status wabc_scheme_require_changeable_flow(const wabc_scheme *scheme, const char *caller) {
    if (scheme->flow_is_fixed)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "%s: the built-in Euler solver has a uniform flow and no filter", caller);
    return wabc_scheme_require_unstarted(scheme, caller);
}

void wabc_scheme_freeze(wabc_scheme *scheme) {
    scheme->started = true;
}

wabc_status wabc_scheme_line_empty_box(wabc_scheme *scheme, wabc_boundary *boundary,
                                       const wabc_restart *restart) {
    scheme->whole_grid.empty = true;
    scheme->site.restart = restart;
    const wabc_status status = wabc_scheme_attach(scheme, boundary, WABC_ALL_SIDES);
    scheme->site.restart = NULL;
    return status;
}
