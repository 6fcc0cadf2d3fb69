/* The rate coupling: the host integrates the boundaries' state along with its own. */
#include <math.h>

#include "core/error.h"
#include "core/scheme.h"

static int64_t state_size(const wabc_scheme *scheme) {
    int64_t size = 0;
    for (int i = 0; i < scheme->arrangement.instance_count; i++)
        size += scheme->arrangement.instances[i].state_size;
    return size;
}

wabc_status wabc_scheme_get_state_size(const wabc_scheme *scheme, int64_t *size) {
    WABC_NOT_NULL(scheme);
    WABC_NOT_NULL(size);
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_RATE_COUPLING, __func__));
    *size = state_size(scheme);
    return WABC_OK;
}

static wabc_status begin_stage(wabc_scheme *scheme, wabc_exchange exchange, const char *caller) {
    for (int f = 0; f < scheme->site.field_count; f++)
        if (!exchange.fields[f])
            return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: fields[%d] is NULL", caller, f);
    if (state_size(scheme) > 0 &&
        (!exchange.state || !exchange.rate || exchange.state == exchange.rate))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: state and rate must be two arrays of %lld doubles",
                         caller, (long long)state_size(scheme));
    if (!isfinite(exchange.time))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: time = %g is not finite", caller, exchange.time);

    for (int i = 0; i < scheme->arrangement.instance_count; i++) {
        const wabc_instance *instance = &scheme->arrangement.instances[i];
        WABC_TRY(
            wabc_blame(instance->type, instance->type->begin_stage(instance->state, &exchange)));
        if (instance->state_size) {
            exchange.state += instance->state_size;
            exchange.rate += instance->state_size;
        }
    }
    scheme->started = true;
    return WABC_OK;
}

wabc_status wabc_scheme_begin_stage(wabc_scheme *scheme, double time, double *const fields[],
                                    const double *state, double *rate) {
    WABC_NOT_NULL(scheme);
    WABC_NOT_NULL(fields);
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_RATE_COUPLING, __func__));
    void *untyped[WABC_MAX_FIELDS] = {0};
    for (int f = 0; f < scheme->site.field_count; f++)
        untyped[f] = fields[f];
    return begin_stage(scheme, (wabc_exchange){sizeof(wabc_exchange), time, untyped, state, rate},
                       __func__);
}
