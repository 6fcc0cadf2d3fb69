/* Engquist and Majda's conditions, which are exact at normal incidence:
 *
 *     u_t + c u_n = 0,     u_tt + c u_nt - (c^2 / 2) u_ss = 0.
 *
 * By the wave equation the second is the square of the first, which is how a leapfrog host gets it.
 * For other equations the factor is the one that lets the fastest wave through. On a circle or a
 * sphere they gain the terms for its curvature. */
#include <math.h>

#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/local/local.h"
#include "boundary/local/product.h"
#include "boundary/sphere/sphere.h"

static const wabc_option options[] = {
    {"order", WABC_INT, 1, 2, 2, .help = "of the approximation"},
    WABC_MASS_OPTION,
};

/* At the side wall of the low-frequency small-disturbance equation no wave is fastest. There the
 * first condition lets through the waves that do not move along the wall, and the second is
 * u_tn + r2 u_xn + r1 u_xt = 0 with r1 = 3 + 2 sqrt(3) and r2 = r1 - 1, in units of their speed. */
static void describe_side_wall(const wabc_ray_fan *fan, int order, wabc_product *product) {
    const double r1 = 3 + 2 * sqrt(3), speed = fan->typical;
    product->order = order;
    product->factors[1] = product->factors[0];
    if (order == 1)
        return;
    /* With a = factors[0].along, this is (d/dt + c a.grad)(d/dn + r1 a.grad) - c r1 (a.grad)^2. */
    const double c = (r1 - 1) * speed;
    for (int axis = 0; axis < 3; axis++) {
        const double a = product->factors[0].along[axis];
        product->factors[0].along[axis] = r1 * a;
        product->factors[1].along[axis] = c * a;
        product->less_square[axis] = sqrt(c * r1) * a;
    }
    product->factors[1].time = 1;
    product->factors[1].normal = 0;
}

static wabc_status describe(const wabc_site *site, int side, bool first_order,
                            wabc_local_plan *plan) {
    const int order = first_order ? 1 : (int)wabc_options_get(site->all_options[side], "order");
    plan->laws[side] = (wabc_robin_law){.second_order = order == 2};
    if (site->coupling == WABC_RATE_COUPLING)
        return WABC_OK;

    wabc_ray_fan fan;
    wabc_product *product = &plan->products[side];
    WABC_TRY(wabc_local_ray_fan(site, side, &fan));
    if (isinf(fan.widest)) {
        WABC_TRY(wabc_local_product(site, side, 1, &fan.typical, 0, product));
        describe_side_wall(&fan, order, product);
        return WABC_OK;
    }
    WABC_TRY(
        wabc_local_product(site, side, order, (double[]){fan.fastest, fan.fastest}, 0, product));
    /* The square also admits u = t. A trace of damping in one factor removes it. */
    if (site->coupling == WABC_GHOST_COUPLING)
        product->factors[1].damping = wabc_one_way_damping(site, side, 2, 0) / 10;
    return WABC_OK;
}

static wabc_sphere_law law_on_sphere(const wabc_site *site) {
    const bool second_order = wabc_options_get(wabc_sphere_options(site), "order") == 2;
    return (wabc_sphere_law){.kind = second_order ? WABC_SECOND_ORDER_LAW : WABC_DAMPER_LAW,
                             .without_spread = true,
                             .is_lumped = wabc_has_lumped_mass(site, second_order)};
}

static wabc_status check(const wabc_site *site) {
    return wabc_ends_at_sphere(site) ? wabc_sphere_check(site, law_on_sphere(site))
                                     : wabc_local_check(site, describe);
}

static wabc_status setup(const wabc_site *site, void **state) {
    return wabc_ends_at_sphere(site) ? wabc_sphere_setup(site, law_on_sphere(site), state)
                                     : wabc_local_setup(site, describe, state);
}

const wabc_boundary_type wabc_engquist_majda = {
    WABC_TYPE_WITH_OPTIONS(options),
    .name = "engquist-majda",
    .help = "the classical local condition, exact at normal incidence",
    .geometries = WABC_CARTESIAN | WABC_CURVILINEAR | WABC_SURFACE,
    .physics = WABC_WAVE | WABC_SECOND_ORDER,
    .check = check,
    .setup = setup,
    .usual_value = wabc_sphere_usual_value,
    .retune = wabc_delegate_retune,
    WABC_LOCAL_METHODS,
    WABC_DELEGATES_IMPEDANCE,
    WABC_DELEGATES_GHOSTS,
    WABC_DELEGATES_RATES,
};
