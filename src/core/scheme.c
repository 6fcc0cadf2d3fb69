#include "core/scheme.h"

#include "base/error.h"

wabc_status wabc_scheme_require_stable(const wabc_scheme *scheme, double speed) {
    /* A host that computes the limit itself may round it the other way. */
    const double limit = scheme->host.stable_distance / speed;
    if (scheme->site.dt <= limit * (1 + 1e-15))
        return WABC_OK;
    return WABC_FAIL(WABC_UNSTABLE,
                     "dt = %.8g exceeds the stability limit %.8g of the %s at speed %g",
                     scheme->site.dt, limit, scheme->name, speed);
}

wabc_status wabc_scheme_require_unstarted(const wabc_scheme *scheme, const char *caller) {
    if (scheme->progress.started || scheme->progress.running)
        return WABC_FAIL(WABC_BAD_ORDER, "%s: stepping has begun; call this before the first step",
                         caller);
    return WABC_OK;
}

wabc_status wabc_scheme_require_coupling(const wabc_scheme *scheme, wabc_coupling coupling,
                                         const char *caller) {
    static const char *const calls[] = {
        [WABC_GHOST_COUPLING] = "wabc_scheme_fill_ghosts",
        [WABC_RATE_COUPLING] = "wabc_scheme_begin_stage",
        [WABC_IMPEDANCE_COUPLING] = "the calls of <waveabc/impedance.h>",
        [WABC_ZONE_COUPLING] = "wabc_scheme_add_rates",
        [WABC_FACE_COUPLING] = "wabc_scheme_find_outside",
    };
    if (scheme->site.coupling != coupling)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: the %s meets its boundaries through %s", caller,
                         scheme->name, calls[scheme->site.coupling]);
    return WABC_OK;
}

wabc_status wabc_scheme_resolve_sides(const wabc_scheme *scheme, const char *caller,
                                      unsigned *sides) {
    const unsigned existing = scheme->sides;
    if (*sides == WABC_ALL_SIDES)
        *sides = existing;
    if (*sides == 0)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: sides = 0 names no side", caller);
    if (*sides & ~existing && scheme->site.points)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "%s: side %s has no zone or faces, and takes no boundary; WABC_ALL_SIDES "
                         "means those that do",
                         caller, wabc_side_name(__builtin_ctz(*sides & ~existing)));
    if (*sides & ~existing)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: sides = %#x names a side that this %dD grid lacks",
                         caller, *sides, scheme->site.ndim);
    return WABC_OK;
}

wabc_status wabc_scheme_require_precision(const wabc_scheme *scheme, bool single,
                                          const char *caller) {
    if (single != scheme->site.single)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: the grid's fields are %s; see <waveabc/single.h>",
                         caller, single ? "doubles" : "floats");
    return WABC_OK;
}

wabc_status wabc_scheme_require_changeable_flow(const wabc_scheme *scheme, const char *caller) {
    if (scheme->host.flow_is_fixed)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "%s: the built-in Euler solver has a uniform flow and no filter", caller);
    return wabc_scheme_require_unstarted(scheme, caller);
}

wabc_status wabc_scheme_deferred_failure(const wabc_scheme *scheme) {
    const wabc_deferral *own = &scheme->progress.deferral;
    return own->status == WABC_OK
               ? WABC_OK
               : wabc_fail(own->status, "an earlier step failed: %s", own->message);
}
