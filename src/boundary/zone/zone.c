/* The PML and the sponge as source terms in the host's own cells.
 *
 * The host has computed u_t = -sum_j A_j d_j u + ..., for the departure u from the mean flow. In
 * the zone of axis j the PML replaces d_j u with d_j u + c_j, where
 *
 *     c_j = sigma_j (beta_j u - q_j),    (q_j)_t = d_j u + c_j + alpha (beta_j u - q_j).
 *
 * That is (d_j - beta_j s) / S + beta_j s, with the complex stretch S = 1 + sigma_j / (s + alpha)
 * and Hu's shift of time. A steady flow sees only a longer domain, so a mean that is somewhat off
 * does little harm. No q is differentiated, so no mesh is needed. Where the flow is too fast for
 * it, the PML gives way to a sponge. */
#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/graded/options.h"
#include "boundary/zone/sizing.h"
#include "numerics/gas_rows.h"

typedef struct zone zone;
struct zone {
    wabc_zone_size size;
    wabc_points shape;
    int ndim, field_count;
    unsigned sides;
    double gamma;
    void (*law)(const zone *self, const wabc_batch *batch);
};

/* The side of an axis in whose zone these sides lie, or -1 if that is not one of this boundary's.
 */
static int side_along(const zone *self, unsigned sides, int axis) {
    const unsigned pair = (sides & self->sides) >> 2 * axis & 3;
    return pair ? 2 * axis + (pair == 2) : -1;
}

WABC_INLINE void relax(const zone *self, const wabc_batch *batch) {
    double sigmas[WABC_BATCH_POINTS] = {0};
    for (int axis = 0; axis < self->ndim; axis++) {
        const int side = side_along(self, batch->sides, axis);
        const double *depth = batch->depth[axis],
                     strength = side < 0 ? 0 : self->size.strength[side];
#pragma omp simd
        for (int i = 0; i < (side < 0 ? 0 : batch->count); i++)
            sigmas[i] += strength * depth[i] * depth[i];
    }
    for (int f = 0; f < self->field_count; f++) {
        const double *u = batch->departure[f];
        double *out = batch->out[f];
#pragma omp simd
        for (int i = 0; i < batch->count; i++)
            out[i] = -sigmas[i] * u[i];
    }
}

/* One field's rows along one axis. */
typedef struct {
    const double *u, *slope, *memory;
    const double *so_far; /* the terms of earlier axes */
    double *memory_rate, *out;
} field_rows;

WABC_INLINE field_rows rows_of(const wabc_batch *batch, int axis, int64_t first_row, int f) {
    static const double nothing[WABC_BATCH_POINTS];
    const int64_t offset = (first_row + f) * batch->count;
    return (field_rows){batch->departure[f],         batch->slope[axis][f],
                        batch->memory + offset,      first_row ? batch->out[f] : nothing,
                        batch->memory_rate + offset, batch->out[f]};
}

/* At one point. */
typedef struct {
    double sigma, beta, alpha, friction;
} coefficients;

/* Writes the memory's rate and returns c. */
WABC_INLINE double correct(field_rows own, int i, coefficients at) {
    const double lag = at.beta * own.u[i] - own.memory[i], c = at.sigma * lag;
    own.memory_rate[i] = own.slope[i] + c + at.alpha * lag;
    return c;
}

WABC_INLINE void absorb(field_rows own, int i, coefficients at, double flux) {
    own.out[i] = own.so_far[i] - flux - at.friction * own.u[i];
}

/* Without a comparison, which only the widest vectors could take. */
WABC_INLINE double positive_part(double value) {
    return (value + fabs(value)) / 2;
}

/* Subtracts A c. The Jacobian is the local gas's, which suits strong vortices better than the
 * mean's does. */
WABC_INLINE void stretch_axis(int ndim, const zone *self, const wabc_batch *batch, int side,
                              int64_t first_row) {
    const int axis = side / 2, p = ndim + 1, count = batch->count;
    const double strength = self->size.strength[side], beta = self->size.beta[axis],
                 alpha = self->size.fading[side], fastest = self->size.fastest_matched[axis],
                 per_range = 1 / self->size.giving_way[axis], gamma = self->gamma,
                 *depth = batch->depth[axis];
    double normal[3], sigmas[WABC_BATCH_POINTS], frictions[WABC_BATCH_POINTS],
        speeds[WABC_BATCH_POINTS];
    const double *gas[WABC_MAX_FIELDS];
    field_rows rows[WABC_MAX_FIELDS];
#pragma GCC unroll 5
    for (int f = 0; f <= p; f++) {
        rows[f] = rows_of(batch, axis, first_row, f);
        gas[f] = batch->flow[f];
        normal[f % ndim] = self->shape.axes[axis][f % ndim];
    }
#pragma omp simd
    for (int i = 0; i < count; i++) {
        const double density = gas[0][i], stiffness = gamma * gas[p][i],
                     inverse = 1 / (density * stiffness);
        double speed = 0, squared_speed = 0, dilatation = 0;
#pragma GCC unroll 3
        for (int k = 0; k < ndim; k++) {
            speed += normal[k] * gas[1 + k][i];
            squared_speed += gas[1 + k][i] * gas[1 + k][i];
        }
        const double squared_mach = squared_speed * density * density * inverse,
                     pml_share =
                         positive_part(1 - positive_part(squared_mach - fastest) * per_range),
                     backing = positive_part((depth[i] - WABC_BACKING_DEPTH) *
                                             (1 / (1 - WABC_BACKING_DEPTH))),
                     profile = strength * depth[i] * depth[i] * depth[i];
        const double sigma = profile * pml_share,
                     friction = profile - sigma + WABC_BACKING_SHARE * strength * backing * backing;
        const coefficients at = {sigma, beta, alpha, friction};
        const double mass = correct(rows[0], i, at), pressure = correct(rows[p], i, at);
#pragma GCC unroll 3
        for (int k = 0; k < ndim; k++) {
            const double velocity = correct(rows[1 + k], i, at);
            dilatation += normal[k] * velocity;
            absorb(rows[1 + k], i, at,
                   speed * velocity + normal[k] * pressure * stiffness * inverse);
        }
        absorb(rows[0], i, at, speed * mass + density * dilatation);
        absorb(rows[p], i, at, speed * pressure + stiffness * dilatation);
        sigmas[i] = sigma;
        frictions[i] = friction;
        speeds[i] = speed;
    }
    for (int f = p + 1; f < self->field_count; f++) {
        const field_rows scalar = rows_of(batch, axis, first_row, f);
#pragma omp simd
        for (int i = 0; i < count; i++) {
            const coefficients at = {sigmas[i], beta, alpha, frictions[i]};
            absorb(scalar, i, at, speeds[i] * correct(scalar, i, at));
        }
    }
}

/* With axial symmetry the divergence holds v / r. The stretched r is r (1 + mean / (s + alpha)),
 * with the mean of sigma from the axis to r, so that term is corrected as one more slope. */
WABC_INLINE void stretch_radius(const zone *self, const wabc_batch *batch, int side, int64_t row) {
    const int axis = side / 2, p = self->ndim + 1;
    const double thickness = self->shape.thickness[side],
                 *memory = batch->memory + row * batch->count;
    double *memory_rate = batch->memory_rate + row * batch->count;
#pragma omp simd
    for (int i = 0; i < batch->count; i++) {
        const double depth = batch->depth[axis][i], squared = depth * depth,
                     radius = self->shape.inner[side] + depth * thickness;
        const double c =
            -self->size.strength[side] * thickness * squared * squared / (4 * radius) * memory[i];
        memory_rate[i] =
            batch->departure[1 + axis][i] / radius + c - self->size.fading[side] * memory[i];
        batch->out[0][i] -= batch->flow[0][i] * c;
        batch->out[p][i] -= self->gamma * batch->flow[p][i] * c;
    }
}

WABC_INLINE void stretch(const zone *self, const wabc_batch *batch) {
    int64_t row = 0;
    for (int axis = 0; axis < self->ndim; axis++) {
        const int side = side_along(self, batch->sides, axis);
        if (side < 0)
            continue;
        WABC_FOR_NDIM(self->ndim, stretch_axis, self, batch, side, row);
        row += self->field_count;
        if (axis == self->shape.radial_axis)
            stretch_radius(self, batch, side, row++);
    }
}

WABC_COMPILE_FOR_EACH_ISA(relax, (const zone *self, const wabc_batch *batch), (self, batch));
WABC_COMPILE_FOR_EACH_ISA(stretch, (const zone *self, const wabc_batch *batch), (self, batch));

static void find_terms(const void *state, const wabc_batch *batch) {
    ((const zone *)state)->law(state, batch);
}

static int memory_rows(const void *state, unsigned sides) {
    const zone *self = state;
    int rows = 0;
    for (int axis = 0; axis < self->ndim; axis++)
        if (side_along(self, sides, axis) >= 0)
            rows += self->field_count + (axis == self->shape.radial_axis);
    return rows;
}

static bool needs_gradients(const void *state) {
    (void)state;
    return true;
}

static wabc_status setup(const wabc_site *site, wabc_zone_kind kind, void **state) {
    zone *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    *self = (zone){.shape = *site->points,
                   .ndim = site->ndim,
                   .field_count = site->field_count,
                   .sides = site->sides,
                   .gamma = site->flow->gamma,
                   .law = (kind == WABC_ZONE_PML ? stretch_for : relax_for)[wabc_cpu_isa()]};
    return wabc_zone_choose_size(site, kind, &self->size);
}

static wabc_status check_assumptions(const void *state) {
    const zone *self = state;
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        if (self->shape.thickness[side] < self->size.advised[side] * (1 - 1e-6))
            return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                             "the zone on side %s is %g thick, but its tolerance needs %.3g",
                             wabc_side_name(side), self->shape.thickness[side],
                             self->size.advised[side]);
    return WABC_OK;
}

static wabc_status check_pml(const wabc_site *site) {
    return wabc_zone_choose_size(site, WABC_ZONE_PML, &(wabc_zone_size){0});
}

static wabc_status check_sponge(const wabc_site *site) {
    return wabc_zone_choose_size(site, WABC_ZONE_SPONGE, &(wabc_zone_size){0});
}

static wabc_status setup_zone_pml(const wabc_site *site, void **state) {
    return setup(site, WABC_ZONE_PML, state);
}

static wabc_status setup_zone_sponge(const wabc_site *site, void **state) {
    return setup(site, WABC_ZONE_SPONGE, state);
}

const wabc_boundary_type wabc_zone_pml = {
    WABC_TYPE_WITH_OPTIONS(wabc_pml_options),
    .name = "pml",
    .geometries = WABC_ZONE,
    .physics = WABC_EULER,
    .needs_gradients = needs_gradients,
    .check = check_pml,
    .setup = setup_zone_pml,
    .check_assumptions = check_assumptions,
    .find_terms = find_terms,
    .memory_rows = memory_rows,
};

const wabc_boundary_type wabc_zone_sponge = {
    WABC_TYPE_WITH_OPTIONS(wabc_sponge_options),
    .name = "sponge",
    .geometries = WABC_ZONE,
    .physics = WABC_EULER,
    .check = check_sponge,
    .setup = setup_zone_sponge,
    .find_terms = find_terms,
};
