/* Products of one-way factors, each exact for the waves that leave at one group velocity. Higdon's
 * condition is the case of the wave equation, where that velocity is c cos(angle). */
#include <math.h>

#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/local/local.h"
#include "boundary/local/product.h"

#define ORDER                                                                                      \
    {                                                                                              \
        "order", WABC_INT, 1, WABC_MAX_ORDER, NAN,                                                 \
            .help = "number of factors; 2 unless the list says otherwise"                          \
    }
#define DAMPING                                                                                    \
    {                                                                                              \
        "damping", WABC_REAL, 0, 1e100, NAN,                                                       \
            .help = "added to each factor against drift, per unit length"                          \
    }

static const wabc_option higdon_options[] = {
    ORDER,
    {"angles", WABC_LIST, 0, 89.9, NAN,
     .help = "from the normal, in degrees, at which nothing is reflected"},
    DAMPING,
};

static const wabc_option group_velocity_options[] = {
    ORDER,
    {"velocities", WABC_LIST, -INFINITY, INFINITY, NAN,
     .help = "outward group velocities at which nothing is reflected"},
    DAMPING,
};

static wabc_status describe(const wabc_site *site, int side, bool first_order,
                            wabc_local_plan *plan) {
    const wabc_options *options = site->all_options[side];
    double velocities[WABC_MAX_LIST];
    int listed = wabc_options_get_list(options, "angles", velocities);
    for (int j = 0; j < listed; j++)
        velocities[j] = site->fastest[side] * cos(velocities[j] * M_PI / 180);
    listed = listed ? listed : wabc_options_get_list(options, "velocities", velocities);

    listed = first_order ? 0 : listed;
    const int order =
        first_order ? 1 : (int)wabc_options_get_or(options, "order", listed ? listed : 2);
    if (listed > 1 && listed != order)
        return WABC_FAIL(WABC_BAD_SPEC, "order = %d does not match the list of %d values", order,
                         listed);
    for (int j = 1; listed == 1 && j < order; j++)
        velocities[j] = velocities[0];
    if (!listed) {
        wabc_ray_fan fan;
        WABC_TRY(wabc_local_ray_fan(site, side, &fan));
        WABC_TRY(wabc_ray_fan_defaults(&fan, site->ndim, order, velocities));
        /* The constant that a plane wave leaves is right only if nothing of the wave returns. */
        if (order > 1 && wabc_keeps_constants(site, side))
            velocities[order - 1] = fan.fastest;
    }
    return wabc_local_product(site, side, order, velocities, wabc_options_get(options, "damping"),
                              &plan->products[side]);
}

static wabc_status check(const wabc_site *site) {
    return wabc_local_check(site, describe);
}

static wabc_status setup(const wabc_site *site, void **state) {
    return wabc_local_setup(site, describe, state);
}

const wabc_boundary_type wabc_higdon = {
    WABC_TYPE_WITH_OPTIONS(higdon_options),
    .name = "higdon",
    .help = "a product of one-way wave operators, each exact at one angle",
    .check = check,
    .setup = setup,
    WABC_LOCAL_METHODS,
    WABC_DELEGATES_GHOSTS,
};

const wabc_boundary_type wabc_group_velocity = {
    WABC_TYPE_WITH_OPTIONS(group_velocity_options),
    .name = "group-velocity",
    .help = "the same product for any second-order hyperbolic equation",
    .physics = WABC_WAVE | WABC_SECOND_ORDER,
    .check = check,
    .setup = setup,
    WABC_LOCAL_METHODS,
    WABC_DELEGATES_IMPEDANCE,
    WABC_DELEGATES_GHOSTS,
};
