#include "boundary/flow/rules.h"

#include "base/error.h"
#include "boundary/targets/options.h"

enum { BY_FLOW, RADIATION, OUTFLOW };

/* The default of the option `relaxation`. */
static const double usual_relaxation = 0.25;

static wabc_status read_tam_webb(const wabc_site *site, int side, wabc_side_rule *rule) {
    double centre[WABC_MAX_LIST];
    const int given = wabc_options_get_list(site->all_options[side], "centre", centre);
    for (int axis = 0; axis < site->ndim; axis++) {
        const double length = (double)(site->global_nodes[axis] - 1) * site->spacing[axis];
        rule->centre[axis] = given > axis ? centre[axis] : length / 2;
        if (site->geometry == WABC_CYLINDRICAL && axis == 0) /* the sources ring the axis */
            rule->centre[axis] = -site->spacing[axis] / 2;
        if (given && (given != site->ndim || centre[axis] < 0 || centre[axis] > length))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "centre must be %d coordinates within the grid",
                             site->ndim);
    }
    const double leaving = (side % 2 ? 1 : -1) * rule->gas.velocity[side / 2],
                 form = wabc_options_get(site->all_options[side], "form");
    if (form == OUTFLOW && leaving < 0)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "form=outflow, but the flow enters at every node of side %s",
                         wabc_side_name(side));
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    if (form == RADIATION && wabc_gas_mach(&gas) < WABC_SWEEPING_MACH)
        return WABC_FAIL(
            WABC_UNSTABLE,
            "form=radiation on side %s feeds vortices that linger below Mach 0.2; use form=auto",
            wabc_side_name(side));
    rule->convects = form != RADIATION && leaving >= 0;
    return WABC_OK;
}

static wabc_status read_targets(const wabc_site *site, int side, wabc_side_rule *rule) {
    const wabc_gas *flow = &rule->gas;
    double outside[WABC_MAX_FIELDS] = {flow->density}, normal[3] = {0}, area = 1;
    for (int axis = 0; axis < site->ndim; axis++) {
        outside[1 + axis] = flow->velocity[axis];
        area *= axis == side / 2 ? 1 : (double)site->global_nodes[axis] * site->spacing[axis];
    }
    if (site->geometry == WABC_CYLINDRICAL) /* a tube or a disc */
        area *= (side / 2 == 0 ? 2 : 1) * M_PI * (double)site->global_nodes[0] * site->spacing[0];
    outside[site->ndim + 1] = flow->pressure;
    normal[side / 2] = side % 2 ? 1 : -1;
    WABC_TRY(wabc_targets_read(site, site->all_options[side], area, &rule->targets));
    const bool is_inflow = wabc_targets_enter(&rule->targets, outside, normal);
    rule->hold = is_inflow ? rule->targets.inflow : WABC_HOLD_PRESSURE;
    wabc_targets_apply(&rule->targets, is_inflow, outside, normal, rule->target);
    for (int f = 0; f < site->field_count; f++)
        rule->shift[f] = rule->target[f] - outside[f];
    return WABC_OK;
}

/* An inflow that holds its velocity gives energy to sound near cut-off, whose velocity opposes its
 * pressure. With b^2 = 1 - M^2, a flow V along the side and a wavenumber k along it, that begins at
 *
 *     K = c k (b - V / c) (1 - M) / (2 sqrt(M)).
 *
 * The lowest k spans the side. Near Mach 1 the grid also fails to resolve the steady disturbances,
 * which fade over b / k. They grow from about the K of k = b^2 / (reach h), as measured from noise,
 * so a quarter of that k counts too.
 */
static double passive_relaxation(const wabc_site *site, int side, const wabc_gas *gas) {
    const double mach = fabs(gas->velocity[side / 2]) / gas->speed, ease = 1 - mach * mach;
    double along = 0, wavenumber = ease / (4 * site->reach * site->spacing[side / 2]);
    for (int axis = 0; axis < site->ndim; axis++) {
        if (axis == side / 2)
            continue;
        along = hypot(along, gas->velocity[axis]);
        wavenumber =
            fmin(wavenumber, M_PI / ((double)site->global_nodes[axis] * site->spacing[axis]));
    }
    const double slowest = gas->speed * sqrt(ease) - along;
    return site->ndim > 1 && slowest > 0 ? wavenumber * slowest * (1 - mach) / (2 * sqrt(mach))
                                         : INFINITY;
}

/* At a supersonic inflow nothing else holds the flow.
 * Giles's inflow holds only the waves that enter. */
static wabc_status read_waves(const wabc_site *site, int side, bool is_giles,
                              wabc_side_rule *rule) {
    const int axis = side / 2;
    const double c = rule->gas.speed, mach = rule->gas.velocity[axis] / c;
    WABC_TRY(read_targets(site, side, rule));
    if (is_giles && rule->hold != WABC_HOLD_PRESSURE)
        rule->hold = WABC_HOLD_WAVES;
    double per_sigma = wabc_relaxation_rate(
        1 / ((double)site->global_nodes[axis] * site->spacing[axis]), c, mach, 0);
    if (rule->hold == WABC_HOLD_VELOCITY)
        per_sigma = fmin(per_sigma, passive_relaxation(site, side, &rule->gas) / usual_relaxation);
    rule->relaxation = fabs(mach) < 1
                           ? wabc_options_get(site->all_options[side], "relaxation") * per_sigma
                           : c / site->spacing[axis];
    rule->transverse = wabc_options_get(site->all_options[side], "transverse");
    return WABC_OK;
}

wabc_status wabc_read_side_rule(const wabc_site *site, int side, wabc_node_law law,
                                wabc_side_rule *rule) {
    rule->gas = wabc_gas_on_side(site, side);
    return law == wabc_tam_webb_law ? read_tam_webb(site, side, rule)
                                    : read_waves(site, side, law == wabc_giles_law, rule);
}
