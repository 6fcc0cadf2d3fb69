#include "boundary/local/local.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "boundary/local/engine.h"
#include "boundary/matched/stand_in.h"

static const wabc_local_engine *const engines[] = {
    [WABC_GHOST_COUPLING] = &wabc_one_way_engine,
    [WABC_RATE_COUPLING] = &wabc_robin_engine,
    [WABC_IMPEDANCE_COUPLING] = &wabc_relation_engine,
};

wabc_status wabc_local_check(const wabc_site *site, wabc_local_describe describe) {
    wabc_local_plan plan;
    WABC_TRY(wabc_local_plan_for(site, describe, &plan));
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->options[side] && site->nodes[side / 2] <= plan.products[side].order)
            return WABC_FAIL(
                WABC_BAD_ARGUMENT, "order %d on side %s needs more than %d nodes along the normal",
                plan.products[side].order, wabc_side_name(side), plan.products[side].order);
    const wabc_local_engine *engine = engines[site->coupling];
    return engine->check ? engine->check(site, &plan) : WABC_OK;
}

/* No factor gains more than a digit at all angles. */
static wabc_status create_stand_in(const wabc_site *site, const wabc_local_plan *plan,
                                   void **state) {
    double tolerances[WABC_MAX_SIDES];
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        tolerances[side] = pow(10, -plan->orders[side]);
    return wabc_create_stand_in(site, tolerances, state);
}

wabc_status wabc_local_setup(const wabc_site *site, wabc_local_describe describe, void **state) {
    wabc_local_plan plan;
    WABC_TRY(wabc_local_plan_for(site, describe, &plan));
    if (plan.by_layer)
        return create_stand_in(site, &plan, state);
    const wabc_local_engine *engine = engines[site->coupling];
    wabc_delegate *delegate = *state = wabc_delegate_to(&engine->methods);
    if (!delegate)
        return WABC_NO_MEMORY;
    delegate->state = wabc_allocate(1, engine->state_size);
    if (!delegate->state)
        return WABC_NO_MEMORY;
    memcpy(delegate->state, &plan, sizeof plan);
    return engine->create(site, delegate->state);
}
