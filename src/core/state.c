/* What the boundaries show of their state and their choices, and resetting that state. */
#include <string.h>

#include "base/error.h"
#include "base/piece.h"
#include "core/scheme.h"

wabc_status wabc_scheme_require_visible_state(const wabc_scheme *scheme, const char *caller) {
    if (scheme->running)
        return WABC_FAIL(WABC_BAD_ORDER, "%s: called from the step callback", caller);
    WABC_TRY(wabc_scheme_require_complete(scheme, caller));
    for (int i = 0; i < scheme->arrangement.instance_count; i++)
        if (!scheme->site.points && !scheme->arrangement.instances[i].type->visit_state)
            return WABC_FAIL(WABC_UNSUPPORTED, "%s: %s does not show its state", caller,
                             scheme->arrangement.instances[i].type->name);
    return WABC_OK;
}

static void clear_piece(void *context, const wabc_piece *piece) {
    const bool single = wabc_copy_piece(piece).value_size == sizeof(float);
    (void)context;
    for (int64_t k = 0; piece->data && k < piece->count[2]; k++)
        for (int64_t j = 0; j < piece->count[1]; j++)
            for (int64_t i = 0; i < piece->count[0]; i++)
                memset(wabc_value_at(piece->data,
                                     i * piece->stride[0] + j * piece->stride[1] +
                                         k * piece->stride[2],
                                     single),
                       0, wabc_value_size(single));
}

wabc_status wabc_scheme_reset(wabc_scheme *scheme) {
    WABC_NOT_NULL(scheme);
    WABC_TRY(wabc_scheme_require_visible_state(scheme, __func__));
    if (!scheme->site.points)
        wabc_scheme_visit_state(scheme, clear_piece, NULL);
    wabc_keeper_reset(&scheme->arrangement.keeper);
    scheme->steps_run = scheme->levels_filled = 0;
    scheme->announced_step = 0;
    scheme->watch = (wabc_watch){0};
    scheme->broken_somewhere = scheme->is_transposed = false;
    scheme->deferral.status = WABC_OK;
    scheme->was_reset = true;
    return WABC_OK;
}

void wabc_scheme_visit_state(wabc_scheme *scheme, wabc_piece_fn visit, void *context) {
    for (int i = 0; i < scheme->arrangement.instance_count; i++)
        if (scheme->arrangement.instances[i].active)
            scheme->arrangement.instances[i].type->visit_state(
                scheme->arrangement.instances[i].state, visit, context);
}

const wabc_instance *wabc_arrangement_instance_on(const wabc_arrangement *arrangement,
                                                  const wabc_site *site, int side) {
    if (!arrangement->whole && !wabc_site_touches(site, side))
        return NULL;
    for (int i = 0; i < arrangement->instance_count; i++)
        if (arrangement->instances[i].sides >> side & 1)
            return &arrangement->instances[i];
    return NULL;
}

int wabc_arrangement_get_choices(const wabc_arrangement *arrangement, const wabc_site *site,
                                 int side, double choices[WABC_MAX_CHOICES]) {
    const wabc_instance *instance = wabc_arrangement_instance_on(arrangement, site, side);
    return instance && instance->type->get_choices
               ? instance->type->get_choices(instance->state, side, choices)
               : 0;
}

int wabc_scheme_get_choices(const wabc_scheme *scheme, int side, double choices[WABC_MAX_CHOICES]) {
    return wabc_arrangement_get_choices(&scheme->arrangement, &scheme->site, side, choices);
}
