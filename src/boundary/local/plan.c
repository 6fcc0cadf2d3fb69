#include "boundary/local/plan.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "boundary/matched/stand_in.h"

/* A side's choices. A layer's start with its bound, which is positive. The factors follow. */
enum { NO_LAYER, LOWERED, SECOND_ORDER, ORDER, FACTORS };
enum { FACTOR_WORDS = sizeof(wabc_factor) / sizeof(double) };

int wabc_local_get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]) {
    const wabc_local_plan *plan = state;
    const wabc_product *product = &plan->products[side];
    choices[NO_LAYER] = 0;
    choices[LOWERED] = plan->lowered >> side & 1;
    choices[SECOND_ORDER] = plan->laws[side].second_order;
    choices[ORDER] = product->order;
    memcpy(choices + FACTORS, product->factors, (size_t)product->order * sizeof(wabc_factor));
    return FACTORS + FACTOR_WORDS * product->order;
}

static bool is_count(double value, int most) {
    return value >= 0 && value <= most && value == floor(value);
}

static wabc_status recall(const wabc_site *site, int side, wabc_local_plan *plan) {
    const double *choices = site->restart->choices[side];
    const int count = site->restart->count[side];
    wabc_product *product = &plan->products[side];
    bool valid = count >= FACTORS && choices[NO_LAYER] == 0 &&
                 is_count(choices[ORDER], product->order) &&
                 (choices[ORDER] > 0) == (product->order > 0) &&
                 count == FACTORS + FACTOR_WORDS * choices[ORDER];
    for (int n = 0; n < count; n++)
        valid &= isfinite(choices[n]) != 0;
    if (!valid)
        return WABC_FAIL(WABC_BAD_CHECKPOINT, "the checkpoint has no valid condition for side %s",
                         wabc_side_name(side));
    plan->lowered |= (unsigned)(choices[LOWERED] != 0) << side;
    plan->laws[side].second_order = choices[SECOND_ORDER] != 0;
    product->order = (int)choices[ORDER];
    memcpy(product->factors, choices + FACTORS, (size_t)product->order * sizeof(wabc_factor));
    return WABC_OK;
}

static wabc_status recall_sides(const wabc_site *site, wabc_local_plan *plan) {
    plan->by_layer = wabc_layer_stood_in(site);
    for (int side = 0; side < 2 * site->ndim && !plan->by_layer; side++)
        if (site->all_options[side])
            WABC_TRY(recall(site, side, plan));
    return WABC_OK;
}

static wabc_status avoid_traps(const wabc_site *site, wabc_local_describe describe,
                               wabc_local_plan *plan) {
    unsigned endangered = 0;
    for (int side = 0; side < 2 * site->ndim; side++)
        endangered |= (unsigned)(plan->orders[side] > 1 && wabc_medium_traps(site, side, 0))
                      << side;
    plan->by_layer = endangered && wabc_layer_can_stand_in(site);
    plan->lowered = plan->by_layer ? 0 : endangered;
    for (int side = 0; side < 2 * site->ndim; side++)
        if (plan->lowered >> side & 1)
            WABC_TRY(describe(site, side, true, plan));
    return WABC_OK;
}

/* Every rank describes all the sides, so that all come to the same plan. */
wabc_status wabc_local_plan_for(const wabc_site *site, wabc_local_describe describe,
                                wabc_local_plan *plan) {
    *plan = (wabc_local_plan){0};
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->all_options[side])
            continue;
        WABC_TRY(describe(site, side, false, plan));
        plan->orders[side] = site->coupling == WABC_RATE_COUPLING
                                 ? 1 + plan->laws[side].second_order
                                 : plan->products[side].order;
    }
    if (wabc_continues_format_1(site))
        return WABC_OK;
    return site->restart ? recall_sides(site, plan) : avoid_traps(site, describe, plan);
}

wabc_status wabc_local_check_assumptions(const void *state) {
    const wabc_local_plan *plan = state;
    if (!plan->lowered)
        return WABC_OK;
    const int side = __builtin_ctz(plan->lowered);
    return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                     "the speed varies along the normal of side %s, where order %d would feed "
                     "trapped waves, so it runs at order 1",
                     wabc_side_name(side), plan->orders[side]);
}
