/* Engquist and Majda's conditions, which are exact at normal incidence:
 *
 *     u_t + c u_n = 0,     u_tt + c u_nt - (c^2 / 2) u_ss = 0.
 *
 * By the wave equation the second is the square of the first, which is how a leapfrog host gets it.
 */
#include "boundary/builtin.h"
#include "boundary/local/local.h"

static const wabc_option options[] = {
    {"order", WABC_INT, 1, 2, 2, .help = "of the approximation"},
};

static wabc_status describe(const wabc_site *site, int side, wabc_local_plan *plan) {
    const int order = (int)wabc_options_get(site->options[side], "order");
    plan->laws[side] = (wabc_robin_law){.second_order = order == 2};

    /* The square also admits u = t. A trace of damping in one factor removes it. */
    const double slowness = 1 / site->fastest[side],
                 trace = wabc_one_way_damping(site, side, 2) / 10;
    plan->products[side] =
        (wabc_product){order, .factors = {{slowness, 1, 0}, {slowness, 1, trace}}};
    return WABC_OK;
}

WABC_LOCAL_CONDITION(describe)

const wabc_boundary_type wabc_engquist_majda = {
    WABC_TYPE_WITH_OPTIONS(options),
    .name = "engquist-majda",
    .help = "the classical local condition, exact at normal incidence",
    .geometries = WABC_CARTESIAN | WABC_CURVILINEAR,
    WABC_LOCAL_METHODS,
    .fill_ghosts = wabc_local_fill_ghosts,
    .begin_stage = wabc_local_begin_stage,
    .state_size = wabc_local_state_size,
};
