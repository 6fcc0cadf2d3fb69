/* Local conditions for Euler hosts. Each holds at all the ghost nodes, as in Tam and Webb's
 * boundary region, with differences along the normals that lean towards the host. */
#include "boundary/builtin.h"
#include "boundary/flow/engine.h"
#include "core/error.h"

enum { TAPS = 2 * WABC_MAX_REACH + 1 };
enum { BY_FLOW, RADIATION, OUTFLOW };

/* Per cell crossing. Without the first, the steady errors that these conditions admit grow slowly
 * at corners; the second removes the shortest waves along a side. */
static const double corner_relaxation = 0.1, least_damping = 0.02;

static const wabc_option tam_webb_options[] = {
    {"centre", WABC_LIST, -1e100, 1e100, NAN,
     .help = "of the sources, from the first node; if not given, the grid's middle"},
    {"form", WABC_CHOICE, .choices = "auto|radiation|outflow",
     .help = "auto takes radiation where the flow enters, and outflow elsewhere"},
};

static const wabc_option characteristic_options[] = {
    {"relaxation", WABC_REAL, 0, 100, 0.25,
     .help = "Poinsot and Lele's sigma; 0 is Thompson's condition"},
    {"transverse", WABC_REAL, 0, 1, NAN,
     .help = "the share of the divergence along the side that drives incoming sound; if not given, "
             "the normal Mach number"},
};

static const wabc_option giles_options[] = {
    {"relaxation", WABC_REAL, 0, 100, 0.25,
     .help = "Poinsot and Lele's sigma, which holds the mean flow"},
};

typedef struct {
    double centre[3];
    bool convects;
    double relaxation, transverse; /* per unit time; NAN for the Mach number */
} side_rule;

/* The gas at one node, with slopes by axis and field. `normals` holds the sides that it is beyond.
 */
typedef struct {
    double u[WABC_MAX_FIELDS], slope[3][WABC_MAX_FIELDS], point[3];
    double density, velocity[3], speed;
    int normals[3]; /* by axis; -1 for none */
} gas_node;

typedef struct condition condition;
typedef void (*node_law)(const condition *self, const gas_node *node, double rate[]);

struct condition {
    wabc_flow_engine engine;
    node_law law;
    side_rule rules[WABC_MAX_SIDES];
    double leaning[WABC_MAX_REACH][TAPS]; /* the outward derivative at each ghost */
};

/* Adds one axis's terms of the Euler equations. */
static void add_transport(const wabc_gas *gas, const gas_node *node, int axis, double rate[]) {
    const double *slope = node->slope[axis];
    const int p = gas->ndim + 1;
    for (int f = 0; f <= p; f++)
        rate[f] -= node->velocity[axis] * slope[f];
    rate[0] -= node->density * slope[1 + axis];
    rate[1 + axis] -= slope[p] / node->density;
    rate[p] -= node->density * node->speed * node->speed * slope[1 + axis];
}

/* Far from its sources sound obeys u_t = -V (u_r + (ndim - 1) u / (2 r)), where V is the speed of
 * its front along the ray. At an outflow only the pressure does; the rest is convected. */
static void tam_webb(const condition *self, const gas_node *node, double rate[]) {
    const wabc_gas *gas = &self->engine.gas;
    const int p = gas->ndim + 1;
    double ray[3] = {0}, squared = 0, downstream = 0, flow_squared = 0;
    const double *centre = NULL;
    bool convects = false, enters = false;
    for (int axis = 0; axis < gas->ndim; axis++) {
        const int side = node->normals[axis];
        centre = side < 0 ? centre : self->rules[side].centre;
        convects |= side >= 0 && self->rules[side].convects;
        enters |= side >= 0 && (side % 2 ? -1 : 1) * gas->velocity[axis] > 0;
    }
    for (int axis = 0; centre && axis < gas->ndim; axis++) {
        ray[axis] = node->point[axis] - centre[axis];
        squared += ray[axis] * ray[axis];
        downstream += ray[axis] * gas->velocity[axis];
        flow_squared += gas->velocity[axis] * gas->velocity[axis];
    }
    const double speed_over_r =
        (downstream +
         sqrt(downstream * downstream + squared * (gas->speed * gas->speed - flow_squared))) /
        squared;
    double radiated[WABC_MAX_FIELDS] = {0};
    for (int f = 0; f <= p; f++) {
        radiated[f] = -speed_over_r * (gas->ndim - 1) / 2 * node->u[f];
        for (int axis = 0; axis < gas->ndim; axis++)
            radiated[f] -= speed_over_r * ray[axis] * node->slope[axis][f];
    }
    if (!convects || enters) {
        for (int f = 0; f <= p; f++)
            rate[f] += radiated[f];
        return;
    }
    double full[WABC_MAX_FIELDS] = {0};
    for (int axis = 0; axis < gas->ndim; axis++)
        add_transport(gas, node, axis, full);
    for (int f = 1; f < p; f++)
        rate[f] += full[f];
    rate[0] += full[0] + (radiated[p] - full[p]) / (node->speed * node->speed);
    rate[p] += radiated[p];
}

/* Adds the terms along one normal, wave by wave. Those that leave keep their own equation. Those
 * that enter lose it, and relax towards the flow outside. Giles's conditions are the same but for
 * the share of the divergence and, at an inflow, a term that keeps vorticity from entering. */
static void add_waves(const condition *self, const gas_node *node, int axis, bool is_giles,
                      double rate[]) {
    const wabc_gas *gas = &self->engine.gas;
    const side_rule *rule = &self->rules[node->normals[axis]];
    const int p = gas->ndim + 1, n = 1 + axis;
    const double out = node->normals[axis] % 2 ? 1 : -1, c = node->speed,
                 impedance = node->density * c;
    const double *slope = node->slope[axis], *u = node->u, speed = out * node->velocity[axis];
    const double mean = out * gas->velocity[axis];
    double relaxation = rule->relaxation;
    const int normals = (node->normals[0] >= 0) + (node->normals[1] >= 0) + (node->normals[2] >= 0);
    if (normals > 1)
        relaxation = fmax(relaxation, corner_relaxation * c / self->engine.spacing[axis]);
    double divergence = 0;
    for (int other = 0; other < gas->ndim; other++) {
        if (other == axis)
            continue;
        rate[1 + other] -= speed >= 0 ? speed * out * slope[1 + other] : relaxation * u[1 + other];
        if (node->normals[other] >= 0)
            continue;
        divergence += node->slope[other][1 + other];
        if (is_giles && speed < 0)
            rate[1 + other] -= node->velocity[axis] * node->slope[other][n];
    }
    divergence /= normals; /* the two sides of an edge share it, or it would be cancelled twice */
    const double share = is_giles && mean <= 0     ? (1 + speed / c) / 2
                         : isnan(rule->transverse) ? fabs(speed) / c
                                                   : rule->transverse;
    double sound[2]; /* the rates of p + impedance u_n and of p - impedance u_n */
    for (int way = 0, sign = 1; way < 2; way++, sign = -1)
        sound[way] =
            speed + sign * c > 0
                ? -(speed + sign * c) * (out * slope[p] + sign * impedance * slope[n])
            : speed <= -c
                ? impedance * c * divergence - relaxation * (u[p] + sign * out * impedance * u[n])
                : (1 - share) * impedance * c * divergence -
                      relaxation * (u[p] - (mean < 0 ? out * impedance * u[n] : 0));
    const double entropy = speed >= 0 ? -speed * out * (slope[0] - slope[p] / (c * c))
                                      : -relaxation * (u[0] - u[p] / (c * c));
    rate[0] += entropy + (sound[0] + sound[1]) / (2 * c * c);
    rate[n] += out * (sound[0] - sound[1]) / (2 * impedance);
    rate[p] += (sound[0] + sound[1]) / 2;
}

static void by_waves(const condition *self, const gas_node *node, bool is_giles, double rate[]) {
    for (int axis = 0; axis < self->engine.gas.ndim; axis++) {
        if (node->normals[axis] < 0)
            add_transport(&self->engine.gas, node, axis, rate);
        else
            add_waves(self, node, axis, is_giles, rate);
    }
}

static void characteristic(const condition *self, const gas_node *node, double rate[]) {
    by_waves(self, node, false, rate);
}

static void giles(const condition *self, const gas_node *node, double rate[]) {
    by_waves(self, node, true, rate);
}

static void lean(const condition *self, const wabc_flow_row *row, int d, const double *u,
                 double *slope) {
    const wabc_block *block = row->tile->block;
    const int reach = self->engine.flow.reach;
    const double scale = wabc_flow_sense(block, d) / self->engine.spacing[block->axis[d]];
    for (int64_t i = 0; i < row->tile->box.count[0]; i++)
        slope[i] = 0;
    for (int k = -reach; k < reach; k++) {
        const double *shifted = u + k * block->level.stride[d],
                     weight = self->leaning[row->index[d]][WABC_MAX_REACH + k];
        for (int64_t i = 0; i < row->tile->box.count[0]; i++)
            slope[i] += scale * (d ? weight : self->leaning[i][WABC_MAX_REACH + k]) * shifted[i];
    }
}

static void read_node(const wabc_flow_engine *engine, const wabc_flow_row *row, int64_t i,
                      gas_node *node) {
    const wabc_gas *gas = &engine->gas;
    const wabc_block *block = row->tile->block;
    for (int d = 0; d < 3; d++) {
        const int axis = block->axis[d];
        node->normals[axis] = block->side[d];
        node->point[axis] = engine->spacing[axis] *
                            (double)(engine->first[axis] +
                                     wabc_block_host_index(block, d, row->index[d] + (d ? 0 : i)));
        node->velocity[axis] =
            gas->velocity[axis] + (gas->nonlinear && axis < gas->ndim ? row->u[0][1 + axis][i] : 0);
        for (int f = 0; axis < gas->ndim && f < gas->field_count; f++)
            node->slope[axis][f] = row->slope[0][d][f][i];
    }
    for (int f = 0; f < gas->field_count; f++)
        node->u[f] = row->u[0][f][i];
    node->density = gas->density + (gas->nonlinear ? node->u[0] : 0);
    node->speed = gas->nonlinear
                      ? sqrt(gas->gamma * (gas->pressure + node->u[gas->ndim + 1]) / node->density)
                      : gas->speed;
}

static void row_law(const wabc_flow_engine *engine, const wabc_flow_row *row) {
    const condition *self = (const condition *)engine;
    const wabc_block *block = row->tile->block;
    for (int d = 0; d < 3; d++) {
        for (int f = 0; block->axis[d] < engine->gas.ndim && f < engine->gas.field_count; f++) {
            if (block->side[d] >= 0)
                lean(self, row, d, row->u[0][f], row->slope[0][d][f]);
            else
                wabc_differentiate(wabc_flow_stencil(engine, block, d), row->tile->lanes,
                                   row->u[0][f], block->level.stride[d], row->slope[0][d][f],
                                   row->rate[0][f]);
        }
    }
    gas_node node = {0};
    for (int64_t i = 0; i < row->tile->box.count[0]; i++) {
        double rate[WABC_MAX_FIELDS] = {0};
        read_node(engine, row, i, &node);
        self->law(self, &node, rate);
        for (int f = 0; f < engine->gas.field_count; f++)
            row->rate[0][f][i] += rate[f];
    }
}

static wabc_status read_tam_webb(const wabc_site *site, int side, side_rule *rule) {
    double centre[WABC_MAX_LIST];
    const int given = wabc_options_get_list(site->all_options[side], "centre", centre);
    for (int axis = 0; axis < site->ndim; axis++) {
        const double length = (double)(site->global_nodes[axis] - 1) * site->spacing[axis];
        rule->centre[axis] = given > axis ? centre[axis] : length / 2;
        if (given && (given != site->ndim || centre[axis] < 0 || centre[axis] > length))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "centre must be %d coordinates within the grid",
                             site->ndim);
    }
    const double leaving = (side % 2 ? 1 : -1) * site->flow->velocity[side / 2],
                 form = wabc_options_get(site->all_options[side], "form");
    if (form == OUTFLOW && leaving < 0)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "form=outflow, but the flow enters at every node of side %s",
                         wabc_side_name(side));
    if (form == RADIATION &&
        hypot(hypot(site->flow->velocity[0], site->flow->velocity[1]),
              site->ndim > 2 ? site->flow->velocity[2] : 0) < 0.2 * site->fastest[side])
        return WABC_FAIL(
            WABC_UNSTABLE,
            "form=radiation on side %s feeds vortices that linger below Mach 0.2; use form=auto",
            wabc_side_name(side));
    rule->convects = form != RADIATION && leaving >= 0;
    return WABC_OK;
}

/* Poinsot and Lele's K = sigma c (1 - M^2) / L. At a supersonic inflow nothing else holds the flow.
 */
static side_rule read_waves(const wabc_site *site, int side) {
    const int axis = side / 2;
    const double c = site->fastest[side], mach = site->flow->velocity[axis] / c;
    const double sigma = wabc_options_get(site->all_options[side], "relaxation");
    return (side_rule){
        .relaxation = fabs(mach) < 1 ? sigma * c * (1 - mach * mach) /
                                           ((double)site->global_nodes[axis] * site->spacing[axis])
                                     : c / site->spacing[axis],
        .transverse = wabc_options_get(site->all_options[side], "transverse")};
}

static wabc_status setup(const wabc_site *site, node_law law, void **state) {
    condition *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    self->law = law;
    self->engine.law = row_law;
    self->engine.subsonic_only = law != characteristic;
    for (int j = 0; j < site->reach; j++) {
        const int ahead = site->reach - 1 - j,
                  behind = site->reach > 1 && ahead == 0 ? 2 : ahead + 1;
        for (int k = -behind; k <= ahead; k++)
            self->leaning[j][WABC_MAX_REACH + k] = wabc_slope_weight(behind, ahead, k);
    }
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->all_options[side])
            continue;
        self->engine.width[side] = site->reach;
        if (law == tam_webb)
            WABC_TRY(read_tam_webb(site, side, &self->rules[side]));
        else
            self->rules[side] = read_waves(site, side);
        self->engine.stiffness = fmax(self->engine.stiffness, self->rules[side].relaxation);
    }
    wabc_flow flow = *site->flow;
    wabc_site damped = *site;
    flow.damping = fmax(flow.damping, least_damping);
    damped.flow = &flow;
    return wabc_flow_engine_create(&damped, &self->engine);
}

static wabc_status check_any_flow(const wabc_site *site) {
    return wabc_flow_engine_check(site, false);
}

static wabc_status check_subsonic(const wabc_site *site) {
    return wabc_flow_engine_check(site, true);
}

static wabc_status setup_tam_webb(const wabc_site *site, void **state) {
    return setup(site, tam_webb, state);
}

static wabc_status setup_giles(const wabc_site *site, void **state) {
    return setup(site, giles, state);
}

static wabc_status setup_characteristic(const wabc_site *site, void **state) {
    return setup(site, characteristic, state);
}

const wabc_boundary_type wabc_tam_webb = {
    WABC_TYPE_WITH_OPTIONS(tam_webb_options),
    .name = "tam-webb",
    .help = "radiation and outflow conditions for sound from a compact region in subsonic flow",
    .check = check_subsonic,
    .setup = setup_tam_webb,
    WABC_FLOW_METHODS,
};

const wabc_boundary_type wabc_giles = {
    WABC_TYPE_WITH_OPTIONS(giles_options),
    .name = "giles",
    .help = "second-order inflow and outflow conditions for subsonic flow",
    .check = check_subsonic,
    .setup = setup_giles,
    WABC_FLOW_METHODS,
};

const wabc_boundary_type wabc_characteristic = {
    WABC_TYPE_WITH_OPTIONS(characteristic_options),
    .name = "characteristic",
    .help = "characteristic conditions with relaxation and transverse terms, for flow at any speed",
    .check = check_any_flow,
    .setup = setup_characteristic,
    WABC_FLOW_METHODS,
};
