#include "boundary/local/product.h"

#include "base/error.h"

/* The least is 1 / diameter, Bayliss and Turkel's term for a source in the middle. A static field
 * is held only by the product of the dampings, and at a corner by that of all its sides, which must
 * stay above rounding. The slowest factors pay for that, and absorb evanescent waves in return. */
double wabc_one_way_damping(const wabc_site *site, int side, int order, int rank) {
    double diameter = 0;
    for (int axis = 0; axis < site->ndim; axis++)
        diameter = fmax(diameter, (double)site->global_nodes[axis] * site->spacing[axis]);
    const double h = site->spacing[side / 2], mean = pow(1e-12, 1.0 / (order * site->ndim));
    const double least = fmax(h / diameter, mean * mean / 10);
    return least * pow(fmax(1, mean / least), 2.0 * rank / (order - 1)) / h;
}

bool wabc_keeps_constants(const wabc_site *site, int side) {
    if (site->coupling != WABC_GHOST_COUPLING || wabc_continues_format_1(site))
        return site->ndim == 1;
    for (int other = 0; other < 2 * site->ndim; other++) {
        const wabc_closure closure = site->whole->closure[other];
        if (other / 2 != side / 2 && closure != WABC_PERIODIC && closure != WABC_EVEN_AT_FACE &&
            closure != WABC_EVEN_AT_NODE)
            return false;
    }
    return true;
}

wabc_status wabc_local_ray_fan(const wabc_site *site, int side, wabc_ray_fan *fan) {
    const wabc_equation wave =
        wabc_equation_convected(site->ndim, site->fastest[side], (double[3]){0});
    return wabc_ray_fan_of(site->equation ? site->equation : &wave, side, fan);
}

/* Where the flow runs along a side, a third factor feeds the shortest waves along it. Nor has any
 * choice of data at a corner proved stable if the flow runs along its other side. */
static wabc_status check_flow(const wabc_site *site, int side, int order) {
    for (int other = 0; order > 2 && site->equation && other < 2 * site->ndim; other++) {
        const double(*a)[4] = site->equation->a;
        const int own_axis = 1 + side / 2, other_axis = 1 + other / 2;
        if (own_axis != other_axis && (a[0][other_axis] != 0 || a[own_axis][other_axis] != 0))
            return WABC_FAIL(WABC_UNSTABLE,
                             "order %d is unstable with this flow along side %s; use order 2 there",
                             order, wabc_side_name(side));
        if (own_axis != other_axis && a[0][own_axis] != 0 &&
            site->whole->closure[other] == WABC_OPEN)
            return WABC_FAIL(WABC_UNSTABLE,
                             "order %d is unstable where flow passes the corner of sides %s and "
                             "%s; use order 2 there",
                             order, wabc_side_name(side), wabc_side_name(other));
    }
    return WABC_OK;
}

wabc_status wabc_local_product(const wabc_site *site, int side, int order,
                               const double velocities[], double damping, wabc_product *product) {
    wabc_ray_fan fan;
    WABC_TRY(wabc_local_ray_fan(site, side, &fan));
    WABC_TRY(wabc_ray_fan_check(&fan, order, velocities));
    product->order = order;
    for (int j = 0; j < order; j++) {
        int rank = 0;
        for (int other = 0; other < order; other++)
            rank += velocities[other] > velocities[j] ||
                    (velocities[other] == velocities[j] && other < j);
        /* One factor alone leaves no drift, and only an undamped one lets a constant be. */
        const bool undamped = order == 1 || (rank == 0 && wabc_keeps_constants(site, side));
        double terms[4];
        wabc_ray_fan_factor(&fan, velocities[j], terms);
        product->factors[j] =
            (wabc_factor){terms[0],
                          1,
                          !isnan(damping) ? damping
                          : undamped      ? 0
                                          : wabc_one_way_damping(site, side, order, rank),
                          {terms[1], terms[2], terms[3]}};
    }
    return check_flow(site, side, order);
}
