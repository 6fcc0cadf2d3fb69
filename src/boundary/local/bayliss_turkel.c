/* Bayliss and Turkel's conditions on a circle of radius R, from the far-field series of a wave:
 *
 *     u_n + u_t / c + u / (2 R) = phi,     (1 + (R / c) d/dt) phi = u / (8 R) + R u_ss / 2,
 *
 * with phi = 0 at first order. On a sphere they are S1 and S2, with u / R for u / (2 R) and without
 * u / (8 R). The direct form eliminates phi, and needs the host's own du/dn. */
#include <math.h>

#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/local/local.h"
#include "boundary/sphere/sphere.h"
#include "grid/face.h"
#include "numerics/circle.h"
#include "numerics/lapack.h"

static const wabc_option options[] = {
    {"order", WABC_INT, 1, 2, 2, .help = "terms of the far-field series that are let through"},
    {"form", WABC_CHOICE, .choices = "symmetric|direct",
     .help = "of the second-order condition on finite elements"},
    {"jumps", WABC_CHOICE, .choices = "keep|drop",
     .help = "the direct form's jumps between time slabs; dropping them is unstable"},
    WABC_MASS_OPTION,
};

static wabc_status radius_of_side(const wabc_site *site, int side, double *radius) {
    WABC_TRY(wabc_prepare_lapack());
    const wabc_face face = wabc_face_of(site, side, false);
    const int64_t across = face.normal ? site->nodes[0] : 1, first = face.end * across;
    const wabc_circle circle =
        wabc_circle_fit(2, face.size, (const double *[]){site->x + first, site->y + first},
                        face.normal ? 1 : site->nodes[0]);
    if (!(circle.misfit < 1e-4))
        return WABC_FAIL(WABC_UNSUPPORTED, "side %s is not an arc of a circle",
                         wabc_side_name(side));
    const int64_t inner = first + (side % 2 ? -across : across);
    if (hypot(site->x[inner] - circle.centre[0], site->y[inner] - circle.centre[1]) > circle.radius)
        return WABC_FAIL(WABC_UNSUPPORTED, "the grid lies outside the circle of side %s",
                         wabc_side_name(side));
    *radius = circle.radius;
    return WABC_OK;
}

static wabc_status describe(const wabc_site *site, int side, bool first_order,
                            wabc_local_plan *plan) {
    const wabc_options *own = site->all_options[side];
    double radius = 0;
    WABC_TRY(radius_of_side(site, side, &radius));
    plan->laws[side] = (wabc_robin_law){!first_order && wabc_options_get(own, "order") == 2,
                                        .bend = 1 / (2 * radius), .relax = 1 / radius,
                                        .spread = 1 / (8 * radius * radius)};
    return WABC_OK;
}

static wabc_sphere_law law_on_sphere(const wabc_site *site) {
    const wabc_options *own = wabc_sphere_options(site);
    return (wabc_sphere_law){
        .kind = wabc_options_get(own, "order") == 2 ? WABC_SECOND_ORDER_LAW : WABC_DAMPER_LAW,
        .direct = wabc_options_get(own, "form") == 1,
        .without_jumps = wabc_options_get(own, "jumps") == 1,
        .is_lumped = wabc_has_lumped_mass(site, wabc_options_get(own, "order") == 2)};
}

static wabc_status check(const wabc_site *site) {
    return wabc_ends_at_sphere(site) ? wabc_sphere_check(site, law_on_sphere(site))
                                     : wabc_local_check(site, describe);
}

static wabc_status setup(const wabc_site *site, void **state) {
    return wabc_ends_at_sphere(site) ? wabc_sphere_setup(site, law_on_sphere(site), state)
                                     : wabc_local_setup(site, describe, state);
}

const wabc_boundary_type wabc_bayliss_turkel = {
    WABC_TYPE_WITH_OPTIONS(options),
    .name = "bayliss-turkel",
    .help = "the local conditions for a circle or a sphere, S1 and S2",
    .geometries = WABC_CURVILINEAR | WABC_SPHERICAL | WABC_SURFACE,
    .check = check,
    .setup = setup,
    .usual_value = wabc_sphere_usual_value,
    .retune = wabc_delegate_retune,
    WABC_LOCAL_METHODS,
    WABC_DELEGATES_IMPEDANCE,
    WABC_DELEGATES_GHOSTS,
    WABC_DELEGATES_RATES,
};
