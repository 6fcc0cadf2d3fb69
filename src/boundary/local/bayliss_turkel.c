/* Bayliss and Turkel's conditions on a circle of radius R, from the far-field series of a wave:
 *
 *     u_n + u_t / c + u / (2 R) = phi,     (1 + (R / c) d/dt) phi = u / (8 R) + R u_ss / 2,
 *
 * with phi = 0 at first order. */
#include <math.h>

#include "boundary/builtin.h"
#include "boundary/local/local.h"
#include "core/error.h"
#include "numerics/circle.h"

static const wabc_option options[] = {
    {"order", WABC_INT, 1, 2, 2, .help = "terms of the far-field series that are let through"},
};

static wabc_status radius_of_side(const wabc_site *site, int side, double *radius) {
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

static wabc_status describe(const wabc_site *site, int side, wabc_local_plan *plan) {
    double radius = 0;
    WABC_TRY(radius_of_side(site, side, &radius));
    plan->laws[side] = (wabc_robin_law){wabc_options_get(site->options[side], "order") == 2,
                                        .bend = 1 / (2 * radius), .relax = 1 / radius,
                                        .spread = 1 / (8 * radius * radius)};
    return WABC_OK;
}

WABC_LOCAL_CONDITION(describe)

const wabc_boundary_type wabc_bayliss_turkel = {
    WABC_TYPE_WITH_OPTIONS(options),
    .name = "bayliss-turkel",
    .help = "the local condition for a circle",
    .geometries = WABC_CURVILINEAR,
    WABC_LOCAL_METHODS,
    .begin_stage = wabc_local_begin_stage,
    .state_size = wabc_local_state_size,
};
