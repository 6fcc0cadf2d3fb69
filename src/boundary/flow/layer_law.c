/* A layer has the stretch of gas/stretch.h, and a real one too. So along its normal j
 *
 *     X_j u = D_j u / kappa + mu u_t + sigma (beta u - q),    mu = beta (1 - 1 / kappa).
 *
 * R_j is the rate that this gives the memory q. In oblique flow q drifts along the
 * side, as drift.h says. Where it drifts through another layer, that stretches q as it does u, with
 * a further memory. So group S of the state is the memory of the axes in S together.
 *
 * Along a closed axis, which has no layer, u_t drifts too. So that axis's convection comes last. */
#include "boundary/flow/layer_law.h"

#include <stdlib.h>
#include <string.h>

#include "boundary/flow/ends.h"
#include "boundary/flow/mean.h"
#include "gas/stretch.h"
#include "gas/transport.h"

enum { RADIAL = 1 }; /* the group of axis 0 */

static const double zeros[WABC_TILE_LANES];

/* Bits of the groups of several axes. */
static const unsigned corner_groups = 1U << 3 | 1U << 5 | 1U << 6;

/* The sponge of an edge is not matched. The modes that need it lie deep in both layers, so it fades
 * in until they have weakened sound by this exponent. */
static const double absorbed_before_sponge = 4;

typedef struct {
    const wabc_flow_layer *layer;
    const wabc_flow_row *row;
    int64_t lanes;
    /* By axis; 0 for one that is no normal. Except in a corner, the first lane stands for all. */
    double mu[3][WABC_TILE_LANES], alpha[3][WABC_TILE_LANES], beta[3];
    wabc_gas drift; /* with the velocity at which the memory is carried */
} work;

WABC_INLINE const wabc_flow_profile *profile_of(const work *self, int d) {
    const wabc_block *block = self->row->tile->block;
    return block->side[d] < 0 ? &self->layer->beside[block->axis[d]]
                              : &self->layer->profiles[block->side[d]];
}

WABC_INLINE int64_t depth_of(const work *self, int d) {
    return self->row->tile->block->side[d] < 0 ? 0 : d ? self->row->index[d] : -1;
}

WABC_INLINE void find_numbers(bool varies, work *self) {
    for (int d = 0; d < 3; d++) {
        const wabc_flow_profile *own = profile_of(self, d);
        const int axis = self->row->tile->block->axis[d];
        const int64_t depth = depth_of(self, d);
        self->beta[axis] = own->beta;
        for (int64_t i = 0; i < (varies ? self->lanes : 1); i++) {
            const int64_t at = varies && d == 0 ? i : depth;
            self->mu[axis][i] = own->mu[at];
            self->alpha[axis][i] = own->alpha[at];
        }
    }
}

/* Along each axis it is that of the sides that run along the axis. A corner's closure divides by
 * it. */
WABC_INLINE void find_drift(work *self) {
    const wabc_flow_layer *layer = self->layer;
    const wabc_block *block = self->row->tile->block;
    self->drift = layer->engine.gas;
    for (int d = 0; d < 3 && layer->engine.mean; d++) {
        const int axis = block->axis[d], a = block->side[(d + 1) % 3], b = block->side[(d + 2) % 3];
        if (a < 0 && b < 0)
            continue;
        const double velocity = (layer->profiles[a < 0 ? b : a].velocity[axis] +
                                 layer->profiles[b < 0 ? a : b].velocity[axis]) /
                                2,
                     least = WABC_LEAST_MACH * self->drift.speed;
        self->drift.velocity[axis] = fabs(velocity) < least ? least : velocity;
    }
}

/* Round an axis the radius r is stretched too, to r + integral(sigma) / s. So the radial velocity
 * over it is h = (u - integral(sigma) chi) / r, with s chi = h. Checkpoints have chi in the place
 * of the density's radial memory, which no flow along the radius would need. */
WABC_INLINE bool holds_radius(const wabc_flow_engine *engine, int axis, int f) {
    return engine->is_axisymmetric && axis == 0 && f == 0;
}

static void stretch_radius(const wabc_flow_layer *layer, const wabc_flow_row *row) {
    const bool along_lanes = row->tile->block->axis[0] == 0;
    for (int64_t i = 0; i < row->tile->box.count[0]; i++) {
        const double radius = wabc_flow_radius(&layer->engine, row, i);
        const double lost =
            layer->radial_integral[along_lanes ? i : row->index[1]] * row->u[RADIAL][0][i] / radius;
        wabc_flow_expand(&layer->engine, row, i, -lost, row->rate[0]);
        row->slope[0][0][0][i] = row->u[0][1][i] / radius - lost;
    }
}

/* What one sweep does to the rates of a group. */
typedef struct {
    unsigned fields, with_slopes; /* bits */
    const wabc_taps *damping;
    double velocity;
    bool starts; /* the rates hold nothing yet */
} terms;

WABC_INLINE void sweep_fields(const work *self, unsigned set, int d, terms own, bool slopes) {
    const wabc_flow_engine *engine = &self->layer->engine;
    const wabc_flow_row *row = self->row;
    const wabc_block *block = row->tile->block;
    const int axis = block->axis[d];
    const unsigned further = set | 1U << axis;
    wabc_flow_sweep sweep;
    sweep.count = 0;
    for (unsigned left = own.fields & (slopes ? own.with_slopes : ~own.with_slopes); left;
         left &= left - 1) {
        const int f = __builtin_ctz(left), n = sweep.count++;
        const bool remembers = row->groups >> further & 1 && wabc_flow_keeps(engine, further, f) &&
                               !holds_radius(engine, axis, f);
        sweep.fields[n].u = row->u[set][f];
        sweep.fields[n].q = remembers ? row->u[further][f] : zeros;
        sweep.fields[n].in = own.starts ? zeros : row->rate[set][f];
        sweep.fields[n].y = row->slope[set][axis][f];
        sweep.fields[n].out = row->rate[set][f];
    }
    if (sweep.count == 0)
        return;
    sweep.stencil = wabc_flow_stencil(engine, block, d);
    sweep.profile = profile_of(self, d);
    sweep.damping = own.damping;
    sweep.depth = depth_of(self, d);
    sweep.stride = block->level.stride[d];
    sweep.lanes = self->lanes;
    sweep.velocity = own.velocity;
    sweep.slopes = slopes;
    self->layer->sweep(&sweep);
}

WABC_INLINE void add_terms(const work *self, unsigned set, int d, terms own) {
    sweep_fields(self, set, d, own, true);
    sweep_fields(self, set, d, own, false);
}

WABC_INLINE unsigned all_fields(const work *self) {
    return (1U << self->layer->engine.gas.field_count) - 1;
}

/* The damping and the convection by the uniform flow. In a uniform gas the slopes along a side
 * are needed only for sound. */
WABC_INLINE void carry_fields(const work *self) {
    const wabc_flow_engine *engine = &self->layer->engine;
    const wabc_gas *gas = &engine->gas;
    const wabc_block *block = self->row->tile->block;
    bool starts = true;
    for (int d = 0; d < 3; d++) {
        const int axis = block->axis[d];
        if (axis >= gas->ndim)
            continue;
        const unsigned with_slopes = self->row->local      ? ~0U
                                     : block->side[d] >= 0 ? ~engine->omitted[1U << axis]
                                                           : 2U << axis | 2U << gas->ndim;
        const bool waits = wabc_set_has(self->layer->closed, axis);
        add_terms(self, 0, d,
                  (terms){all_fields(self), with_slopes, &profile_of(self, d)->damping,
                          waits ? 0 : gas->velocity[axis], starts});
        starts = false;
    }
}

WABC_INLINE void carry_along_closed_axes(const work *self, unsigned set) {
    for (int d = 0; d < 3; d++) {
        const int axis = self->row->tile->block->axis[d];
        if (wabc_set_has(self->layer->closed, axis))
            add_terms(self, set, d,
                      (terms){all_fields(self),
                              .velocity =
                                  (set ? &self->drift : &self->layer->engine.gas)->velocity[axis]});
    }
}

/* What a mean flow, or a nonlinear host's own field, adds to the uniform gas's terms. */
WABC_INLINE void add_local_terms(int ndim, const work *self) {
    const wabc_flow_row *row = self->row;
    for (int axis = 0; axis < ndim; axis++)
        wabc_transport_row(ndim, WABC_CHANGE_OF_GAS, &self->layer->engine.gas, axis, self->lanes,
                           row->local, row->slope[0][axis], row->rate[0]);
}

WABC_INLINE void add_sound(int ndim, const work *self) {
    const wabc_jacobian a = wabc_gas_jacobian(&self->layer->engine.gas, 0);
    double *const *rate = self->row->rate[0];
    for (int axis = 0; axis < ndim; axis++) {
        const double *stretch = self->row->slope[0][axis][1 + axis],
                     *push = self->row->slope[0][axis][ndim + 1];
        double *density = rate[0], *velocity = rate[1 + axis], *pressure = rate[ndim + 1];
#pragma omp simd
        for (int64_t i = 0; i < self->lanes; i++) {
            const wabc_sound_flux sound = wabc_sound_flux_of(a, stretch[i], push[i]);
            density[i] -= sound.density;
            velocity[i] -= sound.velocity;
            pressure[i] -= sound.pressure;
        }
    }
}

/* The same with a real stretch. The sum is (1 + sum_j mu_j A_j) u_t, which it then solves. */
WABC_INLINE void finish_fields(int ndim, bool varies, const work *self) {
    const wabc_gas gas = self->layer->engine.gas;
    const int p = ndim + 1;
    const double stiffness = wabc_gas_jacobian(&gas, 0).stiffness,
                 lightness = wabc_gas_jacobian(&gas, 0).volume;
    const double *push[3], *stretch[3], mus[3] = {self->mu[0][0], self->mu[1][0], self->mu[2][0]};
    double *rate[WABC_MAX_FIELDS];
    for (int f = 0; f <= p; f++)
        rate[f] = self->row->rate[0][f];
    for (int axis = 0; axis < ndim; axis++) {
        push[axis] = self->row->slope[0][axis][p];
        stretch[axis] = self->row->slope[0][axis][1 + axis];
    }
    const int64_t lanes = self->lanes;
#pragma omp simd
    for (int64_t i = 0; i < lanes; i++) {
        double mass = 1, squared = 0, divergence = 0, along = 0;
        WABC_UNROLL(3)
        for (int axis = 0; axis < ndim; axis++) {
            const double mu = varies ? self->mu[axis][i] : mus[axis];
            mass += mu * gas.velocity[axis];
            squared += mu * mu;
            divergence += stretch[axis][i];
            along += mu * (rate[1 + axis][i] - lightness * push[axis][i]);
        }
        const double determinant = mass * mass - stiffness * lightness * squared,
                     both = 1 / (mass * determinant), ease = both * determinant;
        const double pressure =
            (mass * (rate[p][i] - stiffness * divergence) - stiffness * along) * (both * mass);
        divergence += (along - squared * lightness * pressure) * ease;
        rate[0][i] = (rate[0][i] - gas.density * divergence) * ease;
        rate[p][i] = pressure;
        WABC_UNROLL(3)
        for (int axis = 0; axis < ndim; axis++) {
            const double mu = varies ? self->mu[axis][i] : mus[axis];
            rate[1 + axis][i] =
                (rate[1 + axis][i] - lightness * (push[axis][i] + mu * pressure)) * ease;
        }
    }
}

/* Finds R_j from a group whose rate is known. It starts the rate of a single axis's memory, and for
 * any other takes the place of the slope. */
WABC_INLINE void find_drives(bool varies, const work *self, unsigned set) {
    const wabc_flow_engine *engine = &self->layer->engine;
    const wabc_flow_row *row = self->row;
    const int64_t lanes = self->lanes;
    for (int axis = 0; axis < engine->gas.ndim; axis++) {
        const unsigned further = set | 1U << axis;
        if (further == set || !(row->groups >> further & 1))
            continue;
        const double beta = self->beta[axis], *mus = self->mu[axis], *alphas = self->alpha[axis],
                     mu = mus[0], alpha = alphas[0];
        for (int f = 0; f < engine->gas.field_count; f++) {
            const double *u = row->u[set][f], *q = row->u[further][f], *rate = row->rate[set][f],
                         *slope = row->slope[set][axis][f];
            double *drive = set ? row->slope[set][axis][f] : row->rate[further][f];
            if (!wabc_flow_keeps(engine, further, f))
                continue;
#pragma omp simd
            for (int64_t i = 0; i < lanes; i++)
                drive[i] = wabc_stretch_memory_rate(varies ? alphas[i] : alpha,
                                                    wabc_stretch_lag(beta, u[i], q[i]),
                                                    slope[i] + (varies ? mus[i] : mu) * rate[i]);
        }
    }
}

/* Where three layers meet no closure is exact. The one of drift.h feeds waves there if the flow is
 * nearly along an axis, and with none they all decay. Nothing reads the memory of a corner with an
 * axis that has no flow. */
WABC_INLINE void start_corner(const work *self, unsigned set) {
    const wabc_gas *gas = &self->drift;
    const wabc_flow_row *row = self->row;
    const bool drifts = !(set & ~self->layer->drifting);
    for (int f = 0; f < gas->field_count; f++) {
        memset(row->rate[set][f], 0, (size_t)self->lanes * sizeof(double));
        for (int axis = 0; drifts && axis < gas->ndim; axis++)
            if (wabc_set_has(set, axis))
                wabc_add_scaled(self->lanes, 1, row->slope[set & ~(1U << axis)][axis][f],
                                row->rate[set][f]);
    }
    if (drifts && set != WABC_FLOW_GROUPS - 1)
        wabc_solve_corner(gas, row, set);
}

/* Another layer that the memory drifts through puts its mu U before the rate. */
WABC_INLINE void divide_by_mass(bool varies, const work *self, unsigned set) {
    const wabc_gas *gas = &self->layer->engine.gas;
    double ease[WABC_TILE_LANES];
    for (int64_t i = 0; i < (varies ? self->lanes : 1); i++) {
        double mass = 1;
        for (int axis = 0; axis < 3; axis++)
            mass += wabc_set_has(set, axis) ? 0 : self->mu[axis][i] * gas->velocity[axis];
        ease[i] = 1 / mass;
    }
    for (int f = 0; (varies || ease[0] != 1) && f < gas->field_count; f++) {
        double *rate = self->row->rate[set][f];
#pragma omp simd
        for (int64_t i = 0; i < self->lanes; i++)
            rate[i] *= ease[varies ? i : 0];
    }
}

/* A corner's equations hold only if every group is damped as the fields are, and otherwise feed the
 * shortest waves. On a face a designed layer leaves out the damping along the normal, which lets
 * the design treat the memory node by node. */
WABC_INLINE void drift(bool varies, const work *self, unsigned set) {
    const wabc_flow_layer *layer = self->layer;
    const wabc_block *block = self->row->tile->block;
    const bool damps_across = self->row->groups & corner_groups || !layer->engine.only_drifts,
               drifts = !(set & ~layer->drifting);
    if (wabc_set_has_several(set))
        start_corner(self, set);
    for (int d = 0; d < 3; d++) {
        const int axis = block->axis[d];
        const bool carries = drifts && wabc_set_has(layer->drifting & ~layer->closed & ~set, axis);
        if (axis < layer->engine.gas.ndim && (damps_across || !wabc_set_has(set, axis)))
            add_terms(self, set, d,
                      (terms){all_fields(self), carries && block->side[d] >= 0 ? ~0U : 0,
                              &profile_of(self, d)->damping,
                              carries ? self->drift.velocity[axis] : 0, false});
    }
    if (!drifts)
        return;
    divide_by_mass(varies, self, set);
    find_drives(varies, self, set);
    carry_along_closed_axes(self, set);
}

typedef struct {
    double decay, pace;
} calming;

/* The sponge's friction, that of an edge, and the pace that leaves the host's step room for all. */
WABC_INLINE calming calming_at(const work *self, int64_t lane) {
    const wabc_flow_layer *layer = self->layer;
    const wabc_block *block = self->row->tile->block;
    double sigma[3] = {0}, absorbed = 0, friction = 0, fastest = 0;
    for (int d = 0; d < 3; d++) {
        const wabc_flow_profile *own = profile_of(self, d);
        const int64_t at = depth_of(self, d) < 0 ? lane : depth_of(self, d);
        friction += own->friction[at];
        fastest += own->friction[at] + own->sigma[at] * layer->stiffening[block->axis[d]];
        if (block->side[2] < 0 || !wabc_set_has(layer->drifting, block->axis[d]))
            continue;
        sigma[d] = own->sigma[at];
        absorbed += own->absorbed[at];
    }
    const double share = absorbed < absorbed_before_sponge ? absorbed / absorbed_before_sponge : 1;
    return (calming){friction + share * share * wabc_edge_decay(sigma[0], sigma[1], sigma[2]),
                     layer->pacing.entries_per_decay > 0 ? wabc_pace_at(&layer->pacing, fastest)
                                                         : 1};
}

WABC_INLINE void calm(bool varies, const work *self) {
    const wabc_flow_engine *engine = &self->layer->engine;
    const wabc_flow_row *row = self->row;
    const calming deepest = calming_at(self, row->tile->box.count[0] - 1);
    if (deepest.decay == 0 && deepest.pace == 1 && !(varies && row->tile->block->side[2] >= 0))
        return;
    double decay[WABC_TILE_LANES], pace[WABC_TILE_LANES];
    for (int64_t i = 0; varies && i < self->lanes; i++) {
        const calming own = calming_at(self, i);
        decay[i] = own.decay;
        pace[i] = own.pace;
    }
    for (unsigned set = 0; row->groups >> set; set++) {
        for (int f = 0; row->groups >> set & 1 && f < engine->gas.field_count; f++) {
            const double *u = row->u[set][f];
            double *rate = row->rate[set][f];
            if (!wabc_flow_keeps(engine, set, f))
                continue;
#pragma omp simd
            for (int64_t i = 0; i < self->lanes; i++)
                rate[i] = (rate[i] - (varies ? decay[i] : deepest.decay) * u[i]) *
                          (varies ? pace[i] : deepest.pace);
        }
    }
}

WABC_INLINE void find_rates(bool varies, const wabc_flow_layer *layer, const wabc_flow_row *row) {
    const wabc_flow_engine *engine = &layer->engine;
    work self;
    self.layer = layer;
    self.row = row;
    self.lanes = row->tile->lanes;
    find_numbers(varies, &self);
    carry_fields(&self);
    if (row->local)
        WABC_FOR_NDIM(engine->gas.ndim, add_local_terms, &self);
    if (wabc_flow_has_sources(engine))
        wabc_flow_add_sources(engine, row, row->rate[0]);
    if (layer->has_real_stretch)
        WABC_FOR_NDIM(engine->gas.ndim, finish_fields, varies, &self);
    else
        add_sound(engine->gas.ndim, &self);
    if (engine->is_axisymmetric && row->groups >> RADIAL & 1)
        stretch_radius(layer, row);
    find_drives(varies, &self, 0);
    if (engine->levelled || layer->drifting) {
        find_drift(&self);
        carry_along_closed_axes(&self, 0);
        for (unsigned set = 1; row->groups >> set; set++)
            if ((row->groups & engine->levelled) >> set & 1)
                drift(varies, &self, set);
    }
    if (layer->drifting && engine->loose_ends)
        wabc_flow_calm_ends(engine, row);
    if (layer->has_friction || layer->pacing.entries_per_decay > 0 ||
        (layer->drifting && row->tile->block->side[2] >= 0))
        calm(varies, &self);
}

WABC_INLINE void law(const wabc_flow_engine *engine, const wabc_flow_row *row) {
    if (row->tile->block->side[0] >= 0)
        find_rates(true, (const wabc_flow_layer *)engine, row);
    else
        find_rates(false, (const wabc_flow_layer *)engine, row);
}

WABC_COMPILE_FOR_EACH_ISA(law, (const wabc_flow_engine *engine, const wabc_flow_row *row),
                          (engine, row));

static void write_plain(const wabc_site *site, int axis, int nodes, wabc_flow_profile *profile) {
    const wabc_line_stencil stencil = wabc_line_stencil_along(site, axis, 1);
    for (int j = 0; j < nodes; j++) {
        profile->scale[j] = 1;
        for (int k = -site->reach; k <= site->reach; k++)
            profile->damping[site->reach + k][j] = stencil.damping[abs(k)];
    }
}

void wabc_flow_layer_begin(const wabc_site *site, unsigned drifting, wabc_flow_layer *layer) {
    layer->engine.law = law_for[wabc_cpu_isa()];
    layer->engine.overwrites = true;
    layer->sweep = wabc_flow_sweeper();
    layer->drifting = layer->closed = drifting;
    for (int side = 0; side < 2 * site->ndim; side++) {
        const wabc_gas gas = wabc_gas_on_side(site, side);
        const int axis = side / 2;
        wabc_flow_profile *profile = &layer->profiles[side];
        write_plain(site, axis, WABC_TILE_LANES, profile);
        write_plain(site, axis, 1, &layer->beside[axis]);
        memcpy(profile->velocity, gas.velocity, sizeof gas.velocity);
        if (wabc_set_has(wabc_flowing_axes(&gas), axis) && fabs(gas.velocity[axis]) < gas.speed)
            profile->beta = wabc_time_shift(gas.velocity[axis], gas.speed);
        if (site->all_options[side])
            layer->closed &= ~(1U << axis);
    }
}
