#include "boundary/flow/laws.h"

#include "numerics/vector.h"

/* Per cell crossing. Without it, the steady errors that these conditions admit grow slowly at
 * corners. */
static const double corner_relaxation = 0.1;

static wabc_jacobian jacobian_of(const wabc_gas_node *node, int axis) {
    return (wabc_jacobian){node->velocity[axis], node->density, 1 / node->density,
                           node->density * node->speed * node->speed};
}

/* Adds one axis's terms of the Euler equations. */
static void add_transport(const wabc_gas *gas, const wabc_gas_node *node, int axis, double rate[]) {
    const double *slope = node->slope[axis];
    const int p = gas->ndim + 1;
    const wabc_sound_flux sound =
        wabc_sound_flux_of(jacobian_of(node, axis), slope[1 + axis], slope[p]);
    for (int f = 0; f <= p; f++)
        rate[f] -= node->velocity[axis] * slope[f];
    rate[0] -= sound.density;
    rate[1 + axis] -= sound.velocity;
    rate[p] -= sound.pressure;
}

static bool is_inflow_node(const wabc_flow_rules *rules, const wabc_gas_node *node) {
    for (int axis = 0; axis < rules->gas.ndim; axis++) {
        const int side = node->normals[axis];
        if (side >= 0 && (side % 2 ? -1 : 1) * rules->sides[side].gas.velocity[axis] > 0)
            return true;
    }
    return false;
}

/* Adds the terms that hold no slope. Where the flow enters, a condition prescribes what shear would
 * change, and the two would feed each other. */
static void add_sources(const wabc_flow_rules *rules, const wabc_gas_node *node, double rate[]) {
    const wabc_gas *gas = &rules->gas;
    for (int f = 0; !is_inflow_node(rules, node) && f < gas->field_count; f++)
        rate[f] += node->source[f];
    const wabc_sound_flux radial = wabc_sound_flux_of(jacobian_of(node, 0), node->spread, 0);
    rate[0] -= radial.density;
    rate[gas->ndim + 1] -= radial.pressure;
}

/* Far from its sources sound obeys u_t = -V (u_r + (n - 1) u / (2 r)), where V is the speed of its
 * front along the ray, and n counts the axes along which it spreads. Along the others, those of a
 * duct, it only drifts. */
static void find_radiation(const wabc_flow_rules *rules, const wabc_gas_node *node,
                           const double centre[3], double radiated[]) {
    const wabc_gas *gas = &rules->gas;
    double ray[3] = {0}, squared = 0, downstream = 0, slack = gas->speed * gas->speed;
    int spreading = 0;
    for (int axis = 0; axis < gas->ndim; axis++) {
        if (!rules->spreads[axis])
            continue;
        ray[axis] = node->point[axis] - centre[axis];
        squared += ray[axis] * ray[axis];
        downstream += ray[axis] * gas->velocity[axis];
        slack -= gas->velocity[axis] * gas->velocity[axis];
        spreading += rules->is_axisymmetric && axis == 0 ? 2 : 1;
    }
    const double speed_over_r =
        (downstream + sqrt(downstream * downstream + squared * slack)) / squared;
    for (int f = 0; f < gas->field_count; f++) {
        radiated[f] = -speed_over_r * (spreading - 1) / 2 * node->u[f];
        for (int axis = 0; axis < gas->ndim; axis++)
            radiated[f] -= (rules->spreads[axis] ? speed_over_r * ray[axis] : gas->velocity[axis]) *
                           node->slope[axis][f];
    }
}

/* The radiation condition hardly holds what enters, and a different boundary downstream may pull at
 * that until it grows. So all but the sound that runs along the ray relaxes to 0. */
static void hold_entering_waves(const wabc_flow_rules *rules, const wabc_gas_node *node,
                                const double centre[3], double rate[]) {
    const int ndim = rules->gas.ndim, p = ndim + 1;
    double ray[3] = {0}, spacing = 0;
    for (int axis = 0; axis < ndim; axis++) {
        ray[axis] = rules->spreads[axis] ? node->point[axis] - centre[axis] : 0;
        spacing = fmax(spacing, rules->spacing[axis]);
    }
    const double impedance = node->density * node->speed, length = sqrt(wabc_along(ndim, ray, ray)),
                 relaxation = corner_relaxation * node->speed / spacing;
    const double sound = (node->u[p] + impedance * wabc_along(ndim, node->u + 1, ray) / length) / 2;
    rate[0] -= relaxation * (node->u[0] - sound / (node->speed * node->speed));
    rate[p] -= relaxation * (node->u[p] - sound);
    for (int axis = 0; axis < ndim; axis++)
        rate[1 + axis] -= relaxation * (node->u[1 + axis] - sound / impedance * ray[axis] / length);
}

/* At an outflow only the pressure radiates; the rest is convected. */
void wabc_tam_webb_law(const wabc_flow_rules *rules, const wabc_gas_node *node, double rate[]) {
    const wabc_gas *gas = &rules->gas;
    const int p = gas->ndim + 1;
    const double *centre = NULL;
    bool convects = false;
    for (int axis = 0; axis < gas->ndim; axis++) {
        const int side = node->normals[axis];
        centre = side < 0 ? centre : rules->sides[side].centre;
        convects |= side >= 0 && rules->sides[side].convects;
    }
    if (!centre) {
        wabc_characteristic_law(rules, node, rate);
        return;
    }
    double radiated[WABC_MAX_FIELDS] = {0};
    find_radiation(rules, node, centre, radiated);
    if (!convects || is_inflow_node(rules, node)) {
        for (int f = 0; f <= p; f++)
            rate[f] += radiated[f];
        if (rules->has_company)
            hold_entering_waves(rules, node, centre, rate);
        return;
    }
    double full[WABC_MAX_FIELDS] = {0};
    add_sources(rules, node, full);
    for (int axis = 0; axis < gas->ndim; axis++)
        add_transport(gas, node, axis, full);
    for (int f = 1; f < p; f++)
        rate[f] += full[f];
    rate[0] += full[0] + (radiated[p] - full[p]) / (node->speed * node->speed);
    rate[p] += radiated[p];
}

/* A corner between two inflows cannot hold the velocity at its own fast rate without feeding sound.
 */
static bool joins_inflows(const wabc_flow_rules *rules, const wabc_gas_node *node) {
    int count = 0;
    for (int axis = 0; axis < rules->gas.ndim; axis++)
        count += node->normals[axis] >= 0 &&
                 rules->sides[node->normals[axis]].hold == WABC_HOLD_VELOCITY;
    return count > 1;
}

/* Adds the terms along one normal, wave by wave. Those that leave keep their own equation. Those
 * that enter lose it, and relax towards the targets. Giles's conditions are the same but for
 * the share of the divergence.
 *
 * At an inflow, sound would make vorticity, which returns as sound from the outflow. In a duct that
 * loop gains from Mach 0.45 on. Giles's term keeps vorticity from entering, and so breaks it. A
 * user who sets `transverse` gets the classical condition, without that term. So does an edge,
 * where the term would feed waves that run along it. */
static void add_waves(const wabc_flow_rules *rules, const wabc_gas_node *node, int axis,
                      bool is_giles, double rate[]) {
    const wabc_gas *gas = &rules->gas;
    const wabc_side_rule *rule = &rules->sides[node->normals[axis]];
    const int p = gas->ndim + 1, n = 1 + axis;
    const double out = node->normals[axis] % 2 ? 1 : -1, c = node->speed,
                 impedance = node->density * c;
    const double *slope = node->slope[axis], speed = out * node->velocity[axis];
    const bool is_inflow = rule->hold != WABC_HOLD_PRESSURE;
    double u[WABC_MAX_FIELDS] = {0}, normal[3] = {0};
    normal[axis] = out;
    for (int f = 0; f <= p; f++)
        u[f] = node->u[f] - rule->shift[f];
    const int normals = (node->normals[0] >= 0) + (node->normals[1] >= 0) + (node->normals[2] >= 0);
    const double relaxation =
        fmax(rule->relaxation, normals > 1 ? corner_relaxation * c / rules->spacing[axis] : 0);
    const wabc_correction change = wabc_targets_correct(
        &rule->targets,
        speed <= -c || (is_inflow && joins_inflows(rules, node)) ? WABC_HOLD_WAVES : rule->hold,
        &(wabc_boundary_gas){rule->target, u, normal, node->density, c});
    double divergence = node->spread;
    for (int other = 0; other < gas->ndim; other++) {
        if (other == axis)
            continue;
        rate[1 + other] -=
            speed >= 0 ? speed * out * slope[1 + other] : -relaxation * change.tangential[other];
        if (node->normals[other] >= 0)
            continue;
        divergence += node->slope[other][1 + other];
        if (isnan(rule->transverse) && speed < 0 && (is_giles || speed > -c) && normals == 1)
            rate[1 + other] -= node->velocity[axis] * node->slope[other][n];
    }
    divergence /= normals; /* the two sides of an edge share it, or it would be cancelled twice */
    /* Round an axis, sides that take unlike shares in their corner feed a vortex that lingers. */
    const double share = is_giles && rules->is_axisymmetric && normals > 1 ? 0
                         : is_giles && out * rule->gas.velocity[axis] <= 0
                             ? (1 + speed / c) / 2
                             : wabc_transverse_share(rule->transverse, is_inflow, speed / c);
    double sound[2]; /* the rates of p + impedance u_n and of p - impedance u_n */
    for (int way = 0, sign = 1; way < 2; way++, sign = -1)
        sound[way] =
            speed + sign * c > 0
                ? -(speed + sign * c) * (out * slope[p] + sign * impedance * slope[n])
            : speed <= -c
                ? impedance * c * divergence - relaxation * (u[p] + sign * out * impedance * u[n])
                : (1 - share) * impedance * c * divergence + relaxation * change.pressure;
    const double entropy =
        speed >= 0 ? -speed * out * (slope[0] - slope[p] / (c * c)) : relaxation * change.density;
    rate[0] += entropy + (sound[0] + sound[1]) / (2 * c * c);
    rate[n] += out * (sound[0] - sound[1]) / (2 * impedance);
    rate[p] += (sound[0] + sound[1]) / 2;
}

static void by_waves(const wabc_flow_rules *rules, const wabc_gas_node *node, bool is_giles,
                     double rate[]) {
    add_sources(rules, node, rate);
    for (int axis = 0; axis < rules->gas.ndim; axis++) {
        if (node->normals[axis] < 0)
            add_transport(&rules->gas, node, axis, rate);
        else
            add_waves(rules, node, axis, is_giles, rate);
    }
}

void wabc_characteristic_law(const wabc_flow_rules *rules, const wabc_gas_node *node,
                             double rate[]) {
    by_waves(rules, node, false, rate);
}

void wabc_giles_law(const wabc_flow_rules *rules, const wabc_gas_node *node, double rate[]) {
    by_waves(rules, node, true, rate);
}
