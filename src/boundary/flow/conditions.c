/* Local conditions for Euler hosts. Each holds on as many nodes as the stencil reaches, as in Tam
 * and Webb's boundary region, with differences along the normals that lean towards the host.
 *
 * Such a condition is made for resolved waves, and returns more than it gets of the shortest ones.
 * So a buffer lies between it and the host, where the Euler equations go on and the selective
 * damping rises. The buffer also takes the jump in the flow, if the host's is not the declared one.
 */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/flow/ends.h"
#include "boundary/flow/mean.h"
#include "boundary/flow/rules.h"
#include "boundary/flow/step.h"
#include "boundary/targets/options.h"
#include "gas/transport.h"
#include "numerics/runge_kutta.h"

enum { BUFFER = 6, DEPTHS = BUFFER + WABC_MAX_FLOW_REACH };

/* Per cell crossing. The first removes the shortest waves along a side. The second ends the buffer,
 * unless the axes together would then damp faster than any explicit step can follow. */
static const double least_damping = 0.02, buffer_damping = 1;

static const wabc_option tam_webb_options[] = {
    {"centre", WABC_LIST, -1e100, 1e100, NAN,
     .help = "of the sources, from the first node; if not given, the grid's middle"},
    {"form", WABC_CHOICE, .choices = "auto|radiation|outflow",
     .help = "auto takes radiation where the flow enters, and outflow elsewhere"},
};

static const wabc_option giles_options[] = {
    {"relaxation", WABC_REAL, 0, 100, 0.25,
     .help = "Poinsot and Lele's sigma, which holds the mean flow"},
};

/* Outwards along a normal, by depth and by WABC_MAX_FLOW_REACH + the distance from the node. */
typedef struct {
    double slope[DEPTHS][WABC_FLOW_TAPS], damping[DEPTHS][WABC_FLOW_TAPS];
} normal_stencils;

typedef struct {
    wabc_flow_engine engine;
    wabc_node_law law;
    wabc_flow_rules rules;
    int buffer;
    normal_stencils stencils[3];
} condition;

/* In a corner the lanes run along a normal too, and each has its own depth. */
WABC_INLINE void differentiate_along_normal(const condition *self, const wabc_flow_row *row, int d,
                                            int f) {
    const wabc_block *block = row->tile->block;
    const normal_stencils *own = &self->stencils[block->axis[d]];
    const int reach = self->engine.flow.reach, sense = wabc_flow_sense(block, d);
    const int64_t count = row->tile->box.count[0], depth = row->index[d];
    double *slope = row->slope[0][d][f], *rate = row->rate[0][f];
    for (int64_t i = 0; i < row->tile->lanes; i++)
        slope[i] = 0;
    for (int k = -reach, tap = WABC_MAX_FLOW_REACH - reach; k <= reach; k++, tap++) {
        const double *shifted = row->u[0][f] + k * block->level.stride[d];
        const double odd = sense * own->slope[depth][tap], even = own->damping[depth][tap];
        for (int64_t i = 0; d == 0 && i < count; i++) {
            slope[i] += sense * own->slope[i][tap] * shifted[i];
            rate[i] -= own->damping[i][tap] * shifted[i];
        }
#pragma omp simd
        for (int64_t i = 0; i < (d ? row->tile->lanes : 0); i++) {
            slope[i] += odd * shifted[i];
            rate[i] -= even * shifted[i];
        }
    }
}

static void read_node(const condition *self, const wabc_flow_row *row, int64_t i,
                      wabc_gas_node *node) {
    const wabc_flow_engine *engine = &self->engine;
    const wabc_gas *gas = &engine->gas;
    const wabc_block *block = row->tile->block;
    for (int d = 0; d < 3; d++) {
        const int axis = block->axis[d];
        const int64_t index = row->index[d] + (d ? 0 : i);
        node->normals[axis] = index < self->buffer ? -1 : block->side[d];
        node->point[axis] = engine->spacing[axis] *
                            (double)(engine->first[axis] + wabc_block_host_index(block, d, index));
        node->velocity[axis] =
            gas->velocity[axis] + (row->local && axis < gas->ndim ? row->local[1 + axis][i] : 0);
        for (int f = 0; axis < gas->ndim && f < gas->field_count; f++)
            node->slope[axis][f] = row->slope[0][d][f][i];
    }
    for (int f = 0; f < gas->field_count; f++)
        node->u[f] = row->u[0][f][i];
    node->density = gas->density + (row->local ? row->local[0][i] : 0);
    node->speed = row->local ? wabc_sound_speed(gas->fluid, node->density,
                                                gas->pressure + row->local[gas->ndim + 1][i])
                             : gas->speed;
}

static void apply_law(const condition *self, const wabc_flow_row *row) {
    const wabc_flow_engine *engine = &self->engine;
    double values[WABC_MAX_FIELDS][WABC_TILE_LANES], *sources[WABC_MAX_FIELDS];
    const bool has_mean = engine->mean;
    if (has_mean) {
        memset(values, 0, sizeof values);
        for (int f = 0; f < WABC_MAX_FIELDS; f++)
            sources[f] = values[f];
        wabc_flow_add_gradients(engine, row, sources);
    }
    wabc_gas_node node = {0};
    for (int64_t i = 0; i < row->tile->box.count[0]; i++) {
        double rate[WABC_MAX_FIELDS] = {0};
        read_node(self, row, i, &node);
        for (int f = 0; has_mean && f < WABC_MAX_FIELDS; f++)
            node.source[f] = values[f][i];
        if (engine->is_axisymmetric)
            node.spread = wabc_flow_spread(engine, row, i, node.normals[0] < 0);
        self->law(&self->rules, &node, rate);
        for (int f = 0; f < self->engine.gas.field_count; f++)
            row->rate[0][f][i] += rate[f];
    }
}

WABC_INLINE void row_law(const wabc_flow_engine *engine, const wabc_flow_row *row) {
    const condition *self = (const condition *)engine;
    const wabc_block *block = row->tile->block;
    bool in_buffer = block->side[0] < 0;
    for (int d = 0; d < 3; d++) {
        in_buffer &= block->side[d] < 0 || row->index[d] < self->buffer;
        for (int f = 0; block->axis[d] < engine->gas.ndim && f < engine->gas.field_count; f++) {
            if (block->side[d] >= 0)
                differentiate_along_normal(self, row, d, f);
            else
                wabc_differentiate(wabc_flow_stencil(engine, block, d), row->tile->lanes,
                                   row->u[0][f], block->level.stride[d], row->slope[0][d][f],
                                   row->rate[0][f]);
        }
    }
    if (in_buffer && wabc_flow_has_sources(engine))
        wabc_flow_add_sources(engine, row, row->rate[0]);
    if (!in_buffer && engine->loose_ends)
        wabc_flow_calm_ends(engine, row);
    if (!in_buffer)
        apply_law(self, row);
    for (int d = 0; in_buffer && d < 3; d++)
        if (block->axis[d] < engine->gas.ndim)
            wabc_add_transport(&engine->gas, block->axis[d], row->tile->lanes, row->local,
                               row->slope[0][d], row->rate[0]);
}

WABC_COMPILE_FOR_EACH_ISA(row_law, (const wabc_flow_engine *engine, const wabc_flow_row *row),
                          (engine, row));

/* Central in the buffer, and beyond it leaning towards the host. */
static void write_slopes(const wabc_site *site, int axis, int buffer, normal_stencils *own) {
    const int reach = site->reach;
    const wabc_line_stencil central = wabc_line_stencil_along(site, axis, 1);
    for (int depth = 0; depth < buffer; depth++)
        for (int k = -reach; k <= reach; k++)
            own->slope[depth][WABC_MAX_FLOW_REACH + k] = (k < 0 ? -1 : 1) * central.slope[abs(k)];
    for (int j = 0; j < reach; j++) {
        const int ahead = reach - 1 - j, behind = reach > 1 && ahead == 0 ? 2 : ahead + 1;
        for (int k = -behind; k <= ahead; k++)
            own->slope[buffer + j][WABC_MAX_FLOW_REACH + k] =
                wabc_slope_weight(behind, ahead, k) / site->spacing[axis];
    }
}

/* In the buffer the selective damping sigma rises from the host's to `top`. */
static double damping_at(const wabc_site *site, double top, int buffer, int depth) {
    return fmax(site->flow->damping, top * (depth + 1) / buffer);
}

/* The host's stencil times each node's sigma. It is strong right up to the condition, as a flow
 * near Mach 1 needs. But it is not symmetric, and so slowly feeds steady flows in the buffer. */
static void scale_damping(const wabc_site *site, int axis, double top, int buffer,
                          normal_stencils *own) {
    for (int depth = 0; depth < buffer; depth++) {
        wabc_line_stencil central = {.reach = site->reach};
        wabc_line_stencil_damp(&central, damping_at(site, top, buffer, depth) * site->fastest[0] /
                                             site->spacing[axis]);
        for (int k = -site->reach; k <= site->reach; k++)
            own->damping[depth][WABC_MAX_FLOW_REACH + k] = central.damping[abs(k)];
    }
}

/* The sum of sigma_j d_j d_j^T, where d_j is the difference of order `reach` that starts at depth
 * j. That takes energy from every field, however sigma varies. */
static void sum_damping(const wabc_site *site, int axis, double top, int buffer,
                        normal_stencils *own) {
    const int reach = site->reach;
    const double crossing = site->spacing[axis] / site->fastest[0];
    double difference[WABC_MAX_FLOW_REACH + 1];
    wabc_write_difference(reach, difference);
    for (int j = -reach; j < buffer; j++) {
        const double sigma = damping_at(site, top, buffer, j) / crossing;
        for (int a = j < 0 ? -j : 0; a <= reach; a++)
            for (int b = 0; b <= reach; b++)
                own->damping[j + a][WABC_MAX_FLOW_REACH + b - a] +=
                    sigma * difference[a] * difference[b];
    }
}

/* Returns the fastest decay that the buffer adds. The scaled stencil grows only in a slow flow,
 * with Tam and Webb's condition or round an axis. The summed one is too weak for `characteristic`
 * near Mach 1. */
static double write_damping(const wabc_site *site, int axis, condition *self) {
    const int buffer = self->buffer;
    if (buffer == 0)
        return 0;
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    const double crossing = site->spacing[axis] / site->fastest[0];
    const double top = fmin(buffer_damping, wabc_decay_per_step(WABC_WHOLE_STEPS) * crossing /
                                                site->dt / site->ndim);
    const bool lingers = (self->law == wabc_tam_webb_law || self->rules.is_axisymmetric) &&
                         wabc_gas_mach(&gas) < WABC_SWEEPING_MACH;
    (lingers ? sum_damping : scale_damping)(site, axis, top, buffer, &self->stencils[axis]);
    return fmax(0, top - site->flow->damping) / crossing;
}

/* Format 1 had no buffer. Nor does a supersonic flow that can form shocks get one: they would ring
 * in its central differences. */
static wabc_status choose_buffer(const wabc_site *site, int *buffer) {
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    const bool has_shocks = gas.nonlinear && wabc_gas_mach(&gas) >= 1;
    const double nodes = site->restart ? site->restart->choices[__builtin_ctz(site->sides)][0]
                         : has_shocks  ? 0
                                       : BUFFER;
    if (!(nodes >= 0 && nodes <= BUFFER))
        return WABC_FAIL(WABC_BAD_CHECKPOINT, "the checkpoint has a buffer of %g nodes", nodes);
    *buffer = (int)nodes;
    return WABC_OK;
}

static int get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]) {
    (void)side;
    choices[0] = ((const condition *)state)->buffer;
    return 1;
}

static wabc_status setup(const wabc_site *site, wabc_node_law law, void **state) {
    condition *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    WABC_TRY(choose_buffer(site, &self->buffer));
    wabc_flow_engine *engine = &self->engine;
    wabc_flow_rules *rules = &self->rules;
    self->law = law;
    engine->law = row_law_for[wabc_cpu_isa()];
    engine->least_damping = least_damping;
    engine->subsonic_only = law != wabc_characteristic_law;
    rules->gas = wabc_gas_of(site->flow, site->ndim);
    rules->is_axisymmetric = site->geometry == WABC_CYLINDRICAL;
    for (int side = 0; side < 2 * site->ndim; side++) {
        rules->spacing[side / 2] = site->spacing[side / 2];
        rules->spreads[side / 2] |= site->whole->closure[side] == WABC_OPEN;
        rules->has_company |= site->whole->closure[side] == WABC_OPEN && !site->all_options[side];
        if (!site->all_options[side])
            continue;
        engine->width[side] = self->buffer + site->reach;
        WABC_TRY(wabc_read_side_rule(site, side, law, &rules->sides[side]));
        engine->stiffness = fmax(engine->stiffness, rules->sides[side].relaxation);
    }
    for (int axis = 0; axis < site->ndim; axis++) {
        write_slopes(site, axis, self->buffer, &self->stencils[axis]);
        engine->stiffness += write_damping(site, axis, self);
    }
    return wabc_flow_engine_create(site, engine);
}

static wabc_status check_subsonic(const wabc_site *site) {
    WABC_TRY(wabc_flow_require_subsonic(site));
    return wabc_flow_check_step(site);
}

static wabc_status setup_tam_webb(const wabc_site *site, void **state) {
    return setup(site, wabc_tam_webb_law, state);
}

static wabc_status setup_giles(const wabc_site *site, void **state) {
    return setup(site, wabc_giles_law, state);
}

static wabc_status setup_characteristic(const wabc_site *site, void **state) {
    return setup(site, wabc_characteristic_law, state);
}

const wabc_boundary_type wabc_tam_webb = {
    WABC_TYPE_WITH_OPTIONS(tam_webb_options),
    .name = "tam-webb",
    .help = "radiation and outflow conditions for sound from a compact region in subsonic flow",
    .check = check_subsonic,
    .setup = setup_tam_webb,
    .get_choices = get_choices,
    .report = wabc_flow_report,
    WABC_FLOW_METHODS,
};

const wabc_boundary_type wabc_giles = {
    WABC_TYPE_WITH_OPTIONS(giles_options),
    .name = "giles",
    .help = "second-order inflow and outflow conditions for subsonic flow",
    .check = check_subsonic,
    .setup = setup_giles,
    .get_choices = get_choices,
    .report = wabc_flow_report,
    WABC_FLOW_METHODS,
};

const wabc_boundary_type wabc_characteristic = {
    WABC_TYPE_WITH_OPTIONS(wabc_target_options),
    .variant = &wabc_patch_characteristic,
    .name = "characteristic",
    .help = "characteristic conditions with relaxation and transverse terms, for flow at any speed",
    .check = wabc_flow_check_step,
    .setup = setup_characteristic,
    .get_choices = get_choices,
    .report = wabc_flow_report,
    WABC_FLOW_METHODS,
};
