/* The ghost coupling: after each step of the interior, the boundaries fill the ghosts. */
#include <inttypes.h>

#include "core/error.h"
#include "core/scheme.h"

static wabc_status fill(wabc_scheme *scheme, void *const fields[WABC_MAX_FIELDS]) {
    for (int f = 0; f < scheme->site.field_count; f++)
        if (!fields[f])
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "the %s needs %d fields, through wabc_scheme_fill_field_ghosts; field "
                             "%d is missing",
                             scheme->name, scheme->site.field_count, f);
    const wabc_exchange exchange = {.size = sizeof exchange,
                                    .time = (double)(scheme->levels_filled + 1) * scheme->site.dt,
                                    .fields = fields};
    for (int i = 0; i < scheme->arrangement.instance_count; i++) {
        const wabc_instance *instance = &scheme->arrangement.instances[i];
        WABC_TRY(
            wabc_blame(instance->type, instance->type->fill_ghosts(instance->state, &exchange)));
    }
    scheme->started = true;
    scheme->levels_filled++;
    return WABC_OK;
}

wabc_status wabc_scheme_fill_ghosts(wabc_scheme *scheme, double *field) {
    WABC_NOT_NULL(scheme);
    WABC_NOT_NULL(field);
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_GHOST_COUPLING, __func__));
    return fill(scheme, (void *[WABC_MAX_FIELDS]){field});
}

wabc_status wabc_scheme_fill_field_ghosts(wabc_scheme *scheme, double *const fields[]) {
    WABC_NOT_NULL(scheme);
    WABC_NOT_NULL(fields);
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_GHOST_COUPLING, __func__));
    void *untyped[WABC_MAX_FIELDS] = {0};
    for (int f = 0; f < scheme->site.field_count; f++)
        untyped[f] = fields[f];
    return fill(scheme, untyped);
}

wabc_status wabc_scheme_run(wabc_scheme *scheme, wabc_step_fn step, void *host, int64_t steps) {
    WABC_NOT_NULL(scheme);
    WABC_NOT_NULL(step);
    if (steps < 0)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: steps = %" PRId64 " is negative", __func__, steps);
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_GHOST_COUPLING, __func__));

    for (int64_t i = 0; i < steps; i++, scheme->steps_run++) {
        double *field = NULL;
        scheme->running = true;
        const int result = step(host, scheme->steps_run, &field);
        scheme->running = false;
        if (result != 0)
            return WABC_FAIL(WABC_STOPPED, "%s: the callback returned %d at step %" PRId64,
                             __func__, result, scheme->steps_run);
        if (!field)
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "%s: the callback left *field NULL at step %" PRId64, __func__,
                             scheme->steps_run);
        WABC_TRY(fill(scheme, (void *[WABC_MAX_FIELDS]){field}));
    }
    return WABC_OK;
}
