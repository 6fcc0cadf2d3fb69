/* In a layer normal to axis j the PML replaces d/dx_j by
 *
 *     X_j = d/dx_j + sigma_j (beta_j - X_j / D_j),    D_j = d/dt + sum_(k != j) U_k X_k,
 *
 * with beta_j = U_j / (c^2 - U_j^2). That is Hu's layer in the frame that drifts along it, where
 * the flow is normal, so that phase and group velocities agree for sound and convected modes alike.
 * Where U_j = 0 no drift is needed, and D_j is d/dt. Group S of the state is
 * phi_S = prod_(j in S) (X_j / D_j) u. A memory that fades at alpha gains alpha (beta_j u - phi_j):
 * without the first term the shift of time would outlast the stretch, and feed slow waves. */
#include "boundary/flow/layer_law.h"

#include "boundary/flow/ends.h"
#include "boundary/flow/mean.h"

enum { RADIAL = 1 }; /* the group of axis 0 */

/* The numbers of one row. Only in a corner do sigma and the pace vary along the lanes. */
typedef struct {
    bool varies;
    double sigma[3][WABC_TILE_LANES], pace[WABC_TILE_LANES];
    wabc_gas drift; /* with the velocity at which the memory is carried */
} strengths;

/* Along each axis it is that of the sides that run along the axis. A corner's closure divides by
 * it.
 */
WABC_INLINE void find_drift(const wabc_flow_layer *self, const wabc_block *block, wabc_gas *drift) {
    *drift = self->engine.gas;
    for (int d = 0; d < 3 && self->drifting; d++) {
        const int axis = block->axis[d], a = block->side[(d + 1) % 3], b = block->side[(d + 2) % 3];
        if (a < 0 && b < 0)
            continue;
        const double velocity =
            (self->velocity[a < 0 ? b : a][axis] + self->velocity[b < 0 ? a : b][axis]) / 2;
        const double least = wabc_set_has(self->drifting, axis) * WABC_LEAST_MACH * drift->speed;
        drift->velocity[axis] = fabs(velocity) < least ? least : velocity;
    }
}

WABC_INLINE void find_strengths(const wabc_flow_layer *self, const wabc_flow_row *row,
                                strengths *own) {
    const wabc_block *block = row->tile->block;
    own->varies = block->side[0] >= 0;
    for (int64_t i = 0; i == 0 || (own->varies && i < row->tile->lanes); i++) {
        double decay = 0;
        for (int d = 0; d < 3; d++) {
            const int side = block->side[d];
            own->sigma[d][i] = side < 0 ? 0 : self->sigma[side][d ? row->index[d] : i];
            decay += own->sigma[d][i] * self->stiffening[block->axis[d]];
        }
        own->pace[i] = wabc_pace_at(&self->pacing, decay);
    }
    find_drift(self, block, &own->drift);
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

/* Finds X_k phi_S for each axis k that is not in S. The selective damping must be the same in every
 * group and along every axis, or it would upset the drifting layers. */
WABC_INLINE void find_slopes(const wabc_flow_layer *self, const wabc_flow_row *row,
                             const strengths *own, unsigned set) {
    const wabc_block *block = row->tile->block;
    const bool needs_slopes = set == 0 || self->drifting; /* without drift, only those of u */
    for (int d = 0; d < 3; d++) {
        const int axis = block->axis[d];
        const bool is_normal = block->side[d] >= 0;
        const bool absorbs = is_normal && needs_slopes && !wabc_set_has(set, axis);
        for (int f = 0; axis < self->engine.gas.ndim && f < self->engine.gas.field_count; f++) {
            const double *u = row->u[set][f];
            wabc_differentiate(wabc_flow_stencil(&self->engine, block, d), row->tile->lanes, u,
                               block->level.stride[d], row->slope[set][axis][f], row->rate[set][f]);
            if (!absorbs)
                continue;
            if (self->kind == WABC_FLOW_PML && self->engine.is_axisymmetric && axis == 0 && f == 0)
                continue;
            if (self->kind == WABC_FLOW_PML)
                add_damped(own, row, d, self->beta[block->side[d]], u, row->u[set | 1U << axis][f],
                           row->slope[set][axis][f]);
            else
                add_damped(own, row, d, 0, u, u, row->rate[0][f]);
        }
    }
}

/* Round an axis the radius r is stretched too, to r + integral(sigma) / D. So the radial velocity
 * over it is h = (u - integral(sigma) chi) / r, with D chi = h. The density has no use for its
 * radial memory, which holds chi. */
static void stretch_radius(const wabc_flow_layer *self, const wabc_flow_row *row) {
    const bool along_lanes = row->tile->block->axis[0] == 0;
    for (int64_t i = 0; i < row->tile->box.count[0]; i++) {
        const double radius = wabc_flow_radius(&self->engine, row, i);
        const double lost =
            self->radial_integral[along_lanes ? i : row->index[1]] * row->u[RADIAL][0][i] / radius;
        wabc_flow_expand(&self->engine, row, i, -lost, row->rate[0]);
        row->slope[0][0][0][i] = row->u[0][1][i] / radius - lost;
    }
}

WABC_INLINE double beta_along(const wabc_flow_layer *self, const wabc_flow_row *row, int axis) {
    const wabc_block *block = row->tile->block;
    return self->beta[block->side[block->axis[0] == axis ? 0 : block->axis[1] == axis ? 1 : 2]];
}

/* The rate of phi_S. If S has axes without drift, D_j phi_S = X_j phi_(S - j) along those gives it.
 * Otherwise all axes of S drive it, and it is carried along the others. */
WABC_INLINE void remember(const wabc_flow_layer *self, const wabc_flow_row *row,
                          const strengths *own, unsigned set) {
    const wabc_gas *gas = &own->drift;
    const unsigned still = set & ~self->drifting, driving = still ? still : set;
    const bool drifts = !still;
    if (self->engine.levelled)
        find_slopes(self, row, own, set);
    for (int f = 0; f < gas->field_count; f++) {
        if (self->fading > 0)
            wabc_add_scaled(row->tile->lanes, -self->fading, row->u[set][f], row->rate[set][f]);
        for (int axis = 0; axis < gas->ndim; axis++) {
            const bool drives = wabc_set_has(driving, axis);
            if (drives && self->fading > 0)
                wabc_add_scaled(row->tile->lanes, self->fading * beta_along(self, row, axis),
                                row->u[set & ~(1U << axis)][f], row->rate[set][f]);
            if (drives || drifts)
                wabc_add_scaled(row->tile->lanes, drives ? 1 : -gas->velocity[axis],
                                row->slope[set & ~(1U << axis)][axis][f], row->rate[set][f]);
        }
    }
    if (drifts && wabc_set_has_several(set))
        wabc_solve_corner(gas, row, set);
}

static void calm_edge(const wabc_flow_layer *self, const wabc_flow_row *row, const strengths *own) {
    for (int64_t i = 0; i < row->tile->lanes; i++) {
        double sigma[3];
        for (int d = 0; d < 3; d++)
            sigma[d] = own->sigma[d][own->varies ? i : 0];
        const double decay = wabc_edge_decay(sigma[0], sigma[1], sigma[2]);
        for (unsigned set = 0; set < WABC_FLOW_GROUPS; set++)
            for (int f = 0; row->groups >> set & 1 && f < self->engine.gas.field_count; f++)
                row->rate[set][f][i] -= decay * row->u[set][f][i];
    }
}

static void slow_down(const wabc_flow_layer *self, const wabc_flow_row *row, const strengths *own) {
    for (unsigned set = 0; row->groups >> set; set++)
        for (int f = 0; row->groups >> set & 1 && f < self->engine.gas.field_count; f++)
            for (int64_t i = 0; i < row->tile->lanes; i++)
                row->rate[set][f][i] *= own->pace[own->varies ? i : 0];
}

WABC_INLINE void layer_law(const wabc_flow_engine *engine, const wabc_flow_row *row) {
    const wabc_flow_layer *self = (const wabc_flow_layer *)engine;
    strengths own;
    find_strengths(self, row, &own);
    find_slopes(self, row, &own, 0);
    for (int axis = 0; axis < engine->gas.ndim; axis++)
        wabc_add_transport(&engine->gas, axis, row->tile->lanes, row->local, row->slope[0][axis],
                           row->rate[0]);
    if (wabc_flow_has_sources(engine))
        wabc_flow_add_sources(engine, row, row->rate[0]);
    if (engine->is_axisymmetric && row->groups >> RADIAL & 1)
        stretch_radius(self, row);
    for (unsigned set = 1; row->groups >> set; set++)
        if (row->groups >> set & 1)
            remember(self, row, &own, set);
    if (self->drifting && engine->loose_ends)
        wabc_flow_calm_ends(engine, row);
    const bool on_edge = engine->gas.ndim == 3 && row->tile->block->side[2] >= 0;
    if (self->drifting && on_edge)
        calm_edge(self, row, &own);
    if (own.pace[own.varies ? row->tile->box.count[0] - 1 : 0] < 1)
        slow_down(self, row, &own);
}

WABC_COMPILE_FOR_EACH_ISA(layer_law, (const wabc_flow_engine *engine, const wabc_flow_row *row),
                          (engine, row));

wabc_flow_law wabc_flow_layer_law(void) {
    return layer_law_for[wabc_cpu_isa()];
}
