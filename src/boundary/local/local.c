#include "boundary/local/local.h"

#include "core/error.h"

typedef struct {
    wabc_one_way one_way;
    wabc_robin robin;
} local;

static wabc_status describe_sides(const wabc_site *site, wabc_local_describe describe,
                                  wabc_local_plan *plan) {
    *plan = (wabc_local_plan){0};
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->options[side])
            WABC_TRY(describe(site, side, plan));
    return WABC_OK;
}

wabc_status wabc_local_check(const wabc_site *site, wabc_local_describe describe) {
    wabc_local_plan plan;
    WABC_TRY(describe_sides(site, describe, &plan));
    return site->coupling == WABC_RATE_COUPLING ? wabc_robin_check(site)
                                                : wabc_one_way_check(site, plan.products);
}

wabc_status wabc_local_setup(const wabc_site *site, wabc_local_describe describe, void **state) {
    wabc_local_plan plan;
    WABC_TRY(describe_sides(site, describe, &plan));
    local *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    return site->coupling == WABC_RATE_COUPLING
               ? wabc_robin_create(site, plan.laws, &self->robin)
               : wabc_one_way_create(site, plan.products, &self->one_way);
}

void wabc_local_report(const void *state, int side, wabc_report *report) {
    const local *self = state;
    (void)side;
    report->bytes = sizeof *self + self->one_way.bytes + self->robin.bytes;
    report->gives_slope = self->robin.count > 0;
}

void wabc_local_destroy(void *state) {
    local *self = state;
    wabc_one_way_release(&self->one_way);
    wabc_robin_release(&self->robin);
    wabc_free(self);
}

wabc_status wabc_local_fill_ghosts(void *state, const wabc_exchange *exchange) {
    wabc_one_way_fill_ghosts(&((local *)state)->one_way, exchange->fields[0]);
    return WABC_OK;
}

wabc_status wabc_local_begin_stage(void *state, const wabc_exchange *exchange) {
    wabc_robin_begin_stage(&((local *)state)->robin, exchange);
    return WABC_OK;
}

int64_t wabc_local_state_size(const void *state) {
    return ((const local *)state)->robin.state_size;
}
