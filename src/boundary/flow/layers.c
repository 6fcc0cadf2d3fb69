/* The PML and the sponge for Euler hosts.
 *
 * In a layer normal to axis j the PML replaces d/dx_j by
 *
 *     X_j = d/dx_j + sigma_j (beta_j - X_j / D_j),    D_j = d/dt + sum_(k != j) U_k X_k,
 *
 * with beta_j = U_j / (c^2 - U_j^2). That is Hu's layer in the frame that drifts along it, where
 * the flow is normal, so that phase and group velocities agree for sound and convected modes alike.
 * Where U_j = 0 no drift is needed, and D_j is d/dt. Group S of the state is
 * phi_S = prod_(j in S) (X_j / D_j) u. */
#include "boundary/builtin.h"
#include "boundary/flow/engine.h"
#include "boundary/graded/options.h"
#include "base/error.h"
#include "numerics/runge_kutta.h"

typedef struct {
    wabc_flow_engine engine;
    bool matched;
    unsigned drifting; /* bits of the axes */
    double sigma[WABC_MAX_SIDES][WABC_TILE_LANES], beta[3], alpha;

    /* Where layers meet, the rates of decay sigma * stiffening add up. Their sum is held to what a
     * Runge-Kutta host can follow. That takes effect only deep in two layers at once. */
    double stiffening[3], most_decay;
} flow_layer;

/* The sigma of each normal direction on one row. Only in a corner does it vary along the lanes. */
typedef struct {
    bool varies;
    double sigma[3][WABC_TILE_LANES];
} strengths;

WABC_INLINE void find_strengths(const flow_layer *self, const wabc_flow_row *row, strengths *own) {
    const wabc_block *block = row->tile->block;
    own->varies = block->side[0] >= 0;
    for (int64_t i = 0; i < (own->varies ? row->tile->lanes : 1); i++) {
        double decay = 0;
        for (int d = 0; d < 3; d++) {
            const int side = block->side[d];
            own->sigma[d][i] = side < 0 ? 0 : self->sigma[side][d ? row->index[d] : i];
            decay += own->sigma[d][i] * self->stiffening[block->axis[d]];
        }
        for (int d = 0; d < 3 && decay > self->most_decay; d++)
            own->sigma[d][i] *= self->most_decay / decay;
    }
}

/* out += sigma (factor u - phi), in a normal direction */
WABC_INLINE void add_damped(const strengths *own, const wabc_flow_row *row, int d, double factor,
                            const double *u, const double *phi, double *out) {
    const double *profile = own->sigma[d], sigma = profile[0];
    const int64_t lanes = row->tile->lanes;
    if (own->varies) {
#pragma omp simd
        for (int64_t i = 0; i < lanes; i++)
            out[i] += profile[i] * (factor * u[i] - phi[i]);
    } else {
#pragma omp simd
        for (int64_t i = 0; i < lanes; i++)
            out[i] += sigma * (factor * u[i] - phi[i]);
    }
}

WABC_INLINE void add_scaled(int64_t lanes, double factor, const double *in, double *out) {
#pragma omp simd
    for (int64_t i = 0; i < lanes; i++)
        out[i] += factor * in[i];
}

/* Finds X_k phi_S for each axis k that is not in S. The selective damping must be the same in every
 * group and along every axis, or it would upset the drifting layers. */
WABC_INLINE void find_slopes(const flow_layer *self, const wabc_flow_row *row, const strengths *own,
                             unsigned set) {
    const wabc_block *block = row->tile->block;
    for (int d = 0; d < 3; d++) {
        const int axis = block->axis[d];
        for (int f = 0; axis < self->engine.gas.ndim && f < self->engine.gas.field_count; f++) {
            const double *u = row->u[set][f];
            wabc_differentiate(wabc_flow_stencil(&self->engine, block, d), row->tile->lanes, u,
                               block->level.stride[d], row->slope[set][axis][f], row->rate[set][f]);
            if (block->side[d] < 0 || set >> axis & 1 || (set && !self->drifting))
                continue;
            if (self->matched)
                add_damped(own, row, d, self->beta[axis], u, row->u[set | 1U << axis][f],
                           row->slope[set][axis][f]);
            else
                add_damped(own, row, d, 0, u, u, row->rate[0][f]);
        }
    }
}

/* Where drifting layers meet, D_j phi_S = X_j phi_(S - j) =: R_j holds the unknown X_k phi_S of the
 * other axes in S. But phi_S solves the Euler equations, as u does, and that closes the system.
 * With W = (D_j + U_j X_j) phi_S, which is the same for every j, and A_j the acoustic matrices,
 *
 *     (1 + sum_S A_j / U_j) W = sum_S A_j R_j / U_j,
 *
 * and the rate gains (1 - |S|) W. The matrix is regular in subsonic flow. This is exact in the
 * plane. Along an edge it leaves out - A_k X_k phi_S, which would make it elliptic. Where three
 * layers meet it takes -W too: with -2 W, phi_S has modes that grow at the largest sigma. */
static void close_corner(const flow_layer *self, const wabc_flow_row *row, unsigned set) {
    const wabc_gas *gas = &self->engine.gas;
    const int p = gas->ndim + 1;
    const double stiffness = gas->gamma * gas->pressure;
    double slowness[3] = {0}, determinant = 1;
    for (int axis = 0; axis < gas->ndim; axis++) {
        slowness[axis] = set >> axis & 1 ? 1 / gas->velocity[axis] : 0;
        determinant -= stiffness / gas->density * slowness[axis] * slowness[axis];
    }
    for (int64_t i = 0; i < row->tile->box.count[0]; i++) {
        double w[WABC_MAX_FIELDS] = {0}, divergence = 0;
        for (int axis = 0; axis < gas->ndim; axis++) {
            double *const *slope = row->slope[set & ~(1U << axis)][axis];
            w[1 + axis] += slowness[axis] * slope[p][i] / gas->density;
            divergence += slowness[axis] * (slope[1 + axis][i] - w[1 + axis]);
        }
        const double pressure = stiffness * divergence / determinant;
        w[0] = pressure * gas->density / stiffness;
        w[p] = pressure;
        for (int axis = 0; axis < gas->ndim; axis++)
            w[1 + axis] -= slowness[axis] * pressure / gas->density;
        for (int f = 0; f <= p; f++)
            row->rate[set][f][i] -= w[f];
    }
}

WABC_INLINE void remember(const flow_layer *self, const wabc_flow_row *row, const strengths *own,
                          unsigned set) {
    const wabc_gas *gas = &self->engine.gas;
    const unsigned still = set & ~self->drifting, driving = still ? still : set;
    if (self->engine.levelled)
        find_slopes(self, row, own, set);
    for (int f = 0; f < gas->field_count; f++) {
        if (self->alpha > 0)
            add_scaled(row->tile->lanes, -self->alpha, row->u[set][f], row->rate[set][f]);
        for (int axis = 0; axis < gas->ndim; axis++)
            if (driving >> axis & 1 || !still)
                add_scaled(row->tile->lanes, driving >> axis & 1 ? 1 : -gas->velocity[axis],
                           row->slope[set & ~(1U << axis)][axis][f], row->rate[set][f]);
    }
    if (!still && set & (set - 1))
        close_corner(self, row, set);
}

/* What an edge leaves out lets some waves grow, at less than a quarter of the second largest sigma.
 */
static void calm_edge(const flow_layer *self, const wabc_flow_row *row, const strengths *own) {
    for (int64_t i = 0; i < row->tile->box.count[0]; i++) {
        double sigma[3];
        for (int d = 0; d < 3; d++)
            sigma[d] = own->sigma[d][own->varies ? i : 0];
        const double decay =
            fmax(fmin(sigma[0], sigma[1]), fmin(fmax(sigma[0], sigma[1]), sigma[2])) / 4;
        for (unsigned set = 0; set < WABC_FLOW_GROUPS; set++)
            for (int f = 0; row->groups >> set & 1 && f < self->engine.gas.field_count; f++)
                row->rate[set][f][i] -= decay * row->u[set][f][i];
    }
}

WABC_INLINE void layer_law(const wabc_flow_engine *engine, const wabc_flow_row *row) {
    const flow_layer *self = (const flow_layer *)engine;
    strengths own;
    find_strengths(self, row, &own);
    find_slopes(self, row, &own, 0);
    for (int axis = 0; axis < engine->gas.ndim; axis++)
        wabc_add_transport(&engine->gas, axis, row->tile->lanes, row->u[0], row->slope[0][axis],
                           row->rate[0]);
    for (unsigned set = 1; row->groups >> set; set++)
        if (row->groups >> set & 1)
            remember(self, row, &own, set);
    if (self->drifting && engine->gas.ndim == 3 && row->tile->block->side[2] >= 0)
        calm_edge(self, row, &own);
}

WABC_COMPILE_FOR_EACH_ISA(layer_law, (const wabc_flow_engine *engine, const wabc_flow_row *row),
                          (engine, row));

/* sigma = strength (depth / width)^power */
typedef struct {
    double width, strength, power;
} grading;

/* Without drift, the groups of single axes are enough. */
static void plan_groups(const wabc_gas *gas, bool damps_memory, flow_layer *self) {
    for (int axis = 0; axis < gas->ndim; axis++) {
        self->beta[axis] = gas->velocity[axis] /
                           (gas->speed * gas->speed - gas->velocity[axis] * gas->velocity[axis]);
        self->drifting |= (unsigned)(fabs(gas->velocity[axis]) > 1e-6 * gas->speed) << axis;
    }
    self->drifting = self->drifting & (self->drifting - 1) ? self->drifting : 0;
    const unsigned all = (1U << gas->ndim) - 1;
    for (unsigned set = 1; set <= all; set++) {
        self->engine.groups |= (unsigned)(self->drifting || !(set & (set - 1))) << set;
    }
    self->engine.levelled = self->drifting || damps_memory ? self->engine.groups : 0;
}

/* In a corner the rates of the axes add, and a Runge-Kutta host must keep up with their sum. */
static double strength_limit(const wabc_site *site, bool matched, double mach) {
    return 2.2 / site->ndim / site->dt * (matched ? 1 - mach : 1);
}

/* A wave at normal incidence comes back weakened by exp(-2 integral(sigma) / (c (1 - M^2))). Half
 * as many digits again are left for oblique waves, and the grid must resolve the profile, however
 * short the step. */
static grading grade(const wabc_site *site, int side, bool matched) {
    const wabc_options *options = site->all_options[side];
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    const double h = site->spacing[side / 2], mach = fabs(gas.velocity[side / 2]) / gas.speed;
    const double digits = matched ? -log10(wabc_options_get_or(options, "tolerance", 1e-4)) : 0;
    const double exponent =
        -log(wabc_options_get_or(options, "reflection", pow(10, -1.5 * digits)));
    const double power = matched ? 4 : 3;
    const double area =
        exponent / 2 * gas.speed * (mach < 1 ? 1 - mach * mach : mach) * (power + 1) / h;
    const double limit = fmin(strength_limit(site, matched, mach),
                              matched ? 2.2 * (1 - mach) * gas.speed / h : INFINITY);
    const double width = wabc_options_get_or(
        options, "width", ceil(fmax(digits * fmax(4, digits + 1), area / limit)));
    return (grading){width, wabc_options_get_or(options, "strength", area / width), power};
}

static wabc_status check(const wabc_site *site, bool matched) {
    WABC_TRY(wabc_flow_engine_check(site, matched));
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->options[side])
            continue;
        const grading own = grade(site, side, matched);
        const double limit = strength_limit(
            site, matched, fabs(site->flow->velocity[side / 2]) / site->fastest[side]);
        if (own.width > WABC_TILE_LANES)
            return WABC_FAIL(
                WABC_UNREACHABLE,
                "side %s would need %g nodes, and the most is %d; allow a larger tolerance",
                wabc_side_name(side), own.width, WABC_TILE_LANES);
        if (own.strength > limit * (1 + 1e-12))
            return WABC_FAIL(WABC_UNSTABLE,
                             "a strength of %g on side %s exceeds the limit %g for dt = %g; widen "
                             "the layer or shorten the step",
                             own.strength, wabc_side_name(side), limit, site->dt);
    }
    return WABC_OK;
}

/* Without drift the PML's rates do not add, and in the plane its sizing leaves room for them. One
 * layer alone is never held back. */
static double most_decay_of(const wabc_site *site, const flow_layer *self, double of_one_layer) {
    if (site->coupling != WABC_RATE_COUPLING ||
        (self->matched && (site->ndim < 3 || !self->drifting)))
        return INFINITY;
    const double frequency = wabc_flow_highest_frequency(site->flow, site->ndim, site->spacing);
    const double room = wabc_runge_kutta_room(site->integrator, frequency * site->dt) / site->dt;
    return fmax(of_one_layer,
                room - wabc_flow_highest_damping(site->flow, site->ndim, site->spacing));
}

static wabc_status setup(const wabc_site *site, bool matched, void **state) {
    flow_layer *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    wabc_flow_engine *engine = &self->engine;
    engine->law = layer_law_for[wabc_cpu_isa()];
    self->matched = engine->subsonic_only = matched;
    /* Without drift, the memory may skip the selective damping if the tolerance is loose. */
    bool damps_memory = false;
    for (int side = 0; side < 2 * site->ndim; side++)
        damps_memory |= site->all_options[side] &&
                        site->flow->damping >
                            100 * wabc_options_get_or(site->all_options[side], "tolerance", 1e-4);
    if (matched)
        plan_groups(&gas, damps_memory, self);
    /* With no flow to carry it off, a steady vortex makes the layer grow unless its memory fades.
     */
    if (!self->drifting && wabc_gas_mach(&gas) < 0.01)
        self->alpha = 1e-3 * gas.speed / fmax(site->spacing[0], site->spacing[1]);
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->all_options[side])
            continue;
        const int axis = side / 2;
        const grading own = grade(site, side, matched);
        const double mach = gas.velocity[axis] / gas.speed;
        engine->width[side] = (int)own.width;
        self->stiffening[axis] = matched ? 1 / (1 - fabs(mach)) : 1;
        engine->stiffness =
            fmax(engine->stiffness, site->ndim * own.strength * self->stiffening[axis]);
        for (int j = 0; j < engine->width[side]; j++)
            self->sigma[side][j] = own.strength * pow((j + 1) / own.width, own.power);
    }
    self->most_decay = most_decay_of(site, self, engine->stiffness / site->ndim);
    return wabc_flow_engine_create(site, engine);
}

static wabc_status check_pml(const wabc_site *site) {
    return check(site, true);
}

static wabc_status check_sponge(const wabc_site *site) {
    return check(site, false);
}

static wabc_status setup_pml(const wabc_site *site, void **state) {
    return setup(site, true, state);
}

static wabc_status setup_sponge(const wabc_site *site, void **state) {
    return setup(site, false, state);
}

const wabc_boundary_type wabc_flow_pml = {
    WABC_TYPE_WITH_OPTIONS(wabc_pml_options),
    .name = "pml",
    .check = check_pml,
    .setup = setup_pml,
    WABC_FLOW_METHODS,
};

const wabc_boundary_type wabc_flow_sponge = {
    WABC_TYPE_WITH_OPTIONS(wabc_sponge_options),
    .name = "sponge",
    .check = check_sponge,
    .setup = setup_sponge,
    WABC_FLOW_METHODS,
};
