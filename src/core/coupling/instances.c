#include "core/coupling/instances.h"

#include "base/error.h"
#include "core/arrangement.h"

wabc_status wabc_inspect_fields(const wabc_arrangement *arrangement,
                                const wabc_exchange *exchange) {
    for (int i = 0; i < arrangement->instance_count; i++) {
        const wabc_instance *instance = &arrangement->instances[i];
        if (instance->active && instance->type->inspect)
            WABC_TRY(
                wabc_blame(instance->type, instance->type->inspect(instance->state, exchange)));
    }
    return WABC_OK;
}

wabc_status wabc_run_instances(const wabc_scheme *scheme, int first, int end,
                               wabc_exchange *exchange) {
    for (int i = first; i < end; i++) {
        const wabc_instance *instance = &scheme->arrangement.instances[i];
        const wabc_boundary_type *type = instance->type;
        if (instance->active)
            WABC_TRY(wabc_blame(type, (scheme->site.coupling == WABC_RATE_COUPLING
                                           ? type->begin_stage
                                           : type->fill_ghosts)(instance->state, exchange)));
        if (instance->state_size) {
            exchange->state += instance->state_size;
            exchange->rate += instance->state_size;
        }
        if (exchange->tape)
            exchange->tape += instance->tape_size;
    }
    return WABC_OK;
}

wabc_status wabc_scheme_run_boundaries(const wabc_scheme *scheme, wabc_exchange exchange) {
    return wabc_run_instances(scheme, 0, scheme->arrangement.instance_count, &exchange);
}
