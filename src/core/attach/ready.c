#include "core/attach/ready.h"

#include "base/error.h"
#include "core/attach/attach.h"

wabc_status wabc_scheme_require_complete(const wabc_scheme *scheme, const char *caller) {
    if (scheme->arrangement.instance_count)
        return WABC_OK;
    if (scheme->arrangement.is_waiting) /* a call that only asks sees no change in that */
        return wabc_scheme_arrange_now((wabc_scheme *)scheme);
    char unset[64] = "";
    wabc_text text = {unset, sizeof unset, 0};
    for (int side = 0; side < 2 * scheme->site.ndim; side++)
        if (scheme->sides & 1U << side && !scheme->arrangement.options[side].type)
            wabc_text_add(&text, "%s%s", text.length ? ", " : "", wabc_side_name(side));
    return WABC_FAIL(WABC_BAD_ORDER, "%s: no boundary on side %s; attach one to every side first",
                     caller, unset);
}

wabc_status wabc_scheme_require_ready(const wabc_scheme *scheme, wabc_coupling coupling,
                                      const char *caller) {
    WABC_TRY(wabc_scheme_require_coupling(scheme, coupling, caller));
    if (scheme->progress.running)
        return WABC_FAIL(WABC_BAD_ORDER,
                         "%s: called from the step callback; wabc_scheme_run fills the ghosts",
                         caller);
    return wabc_scheme_require_complete(scheme, caller);
}

wabc_status wabc_scheme_require_visible_state(const wabc_scheme *scheme, const char *caller) {
    if (scheme->progress.running)
        return WABC_FAIL(WABC_BAD_ORDER, "%s: called from the step callback", caller);
    WABC_TRY(wabc_scheme_require_complete(scheme, caller));
    for (int i = 0; i < scheme->arrangement.instance_count; i++)
        if (!scheme->site.points && !scheme->arrangement.instances[i].type->visit_state)
            return WABC_FAIL(WABC_UNSUPPORTED, "%s: %s does not show its state", caller,
                             scheme->arrangement.instances[i].type->name);
    return WABC_OK;
}
