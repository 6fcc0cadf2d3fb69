/* The sponge relaxes all fields towards the mean. The PML subtracts A(n) c from the host's rates,
 * for the correction c that gas/stretch.h makes to the slope of the departure from the mean flow.
 * No memory is differentiated, so no mesh is needed. Where the flow is too fast for it, the PML
 * gives way to a sponge. */
#include "boundary/zone/laws.h"

#include "boundary/zone/vortices.h"
#include "gas/stretch.h"

WABC_INLINE void relax(const wabc_zone *self, const wabc_batch *batch) {
    double sigmas[WABC_BATCH_POINTS] = {0};
    for (int axis = 0; axis < self->ndim; axis++) {
        const int side = wabc_zone_side_along(self, batch->sides, axis);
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

/* What the PML of one side reads, gathered where the compiler can see that it stays the same. */
typedef struct {
    double normal[3], strength, beta, alpha;
    wabc_fluid fluid;
    double fastest_matched, slowest_sponge, per_range; /* of the squared Mach number */
    const double *depth, *gas[WABC_MAX_FIELDS];
} layer;

WABC_INLINE layer layer_of(int ndim, const wabc_zone *self, const wabc_batch *batch, int side) {
    const int axis = side / 2;
    const double *normal = self->shape.axes[axis];
    const double *const *gas = batch->flow;
    return (layer){.normal = {normal[0], normal[1], normal[2]},
                   .strength = self->size.strength[side],
                   .beta = self->size.beta[axis],
                   .alpha = self->size.fading[side],
                   .fastest_matched = self->size.fastest_matched[axis],
                   .slowest_sponge = self->size.fastest_matched[axis] + self->size.giving_way[axis],
                   .per_range = 1 / self->size.giving_way[axis],
                   .fluid = self->fluid,
                   .depth = batch->depth[axis],
                   .gas = {gas[0], gas[1], gas[2], gas[ndim > 1 ? 3 : 0], gas[ndim > 2 ? 4 : 0]}};
}

/* At one point. The Jacobian is the local gas's, which suits strong vortices better than the
 * mean's does. */
typedef struct {
    double sigma, friction;
    wabc_jacobian a;
} coefficients;

/* Without a comparison to a constant, which the compiler turns into a branch. */
WABC_INLINE double positive_part(double value) {
    return (value + fabs(value)) / 2;
}

WABC_INLINE double clamp(double value, double least, double most) {
    const double raised = value > least ? value : least;
    return raised < most ? raised : most;
}

WABC_INLINE coefficients coefficients_at(int ndim, const layer *own, int i) {
    const double density = own->gas[0][i],
                 stiffness = wabc_stiffness(own->fluid, own->gas[ndim + 1][i]),
                 inverse = 1 / (density * stiffness), depth = own->depth[i];
    double speed = 0, squared_speed = 0;
    WABC_UNROLL(3)
    for (int k = 0; k < ndim; k++) {
        speed += own->normal[k] * own->gas[1 + k][i];
        squared_speed += own->gas[1 + k][i] * own->gas[1 + k][i];
    }
    /* The squared Mach number times the stiffness need not wait for the division. */
    const double onset = own->fastest_matched * stiffness,
                 excess =
                     clamp(density * squared_speed, onset, own->slowest_sponge * stiffness) - onset;
    const double profile = own->strength * depth * depth * depth,
                 sponge = excess * (profile * own->per_range * density * inverse),
                 backing =
                     positive_part((depth - WABC_BACKING_DEPTH) * (1 / (1 - WABC_BACKING_DEPTH)));
    return (coefficients){.sigma = profile - sponge,
                          .friction =
                              sponge + WABC_BACKING_SHARE * own->strength * backing * backing,
                          .a = {speed, density, stiffness * inverse, stiffness}};
}

/* One field's rows along one axis. */
typedef struct {
    const double *u, *slope;
    double *out;
    bool is_first; /* or else `out` has the terms of earlier axes */
} field_rows;

WABC_INLINE field_rows rows_of(const wabc_batch *batch, int axis, bool is_first, int f) {
    return (field_rows){batch->departure[f], batch->slope[axis][f], batch->out[f], is_first};
}

/* One row of q. */
typedef struct {
    const double *value;
    double *rate;
} memory_row;

WABC_INLINE memory_row memory_of(const wabc_batch *batch, int64_t row) {
    return (memory_row){batch->memory + row * batch->count,
                        batch->memory_rate + row * batch->count};
}

/* Writes the memory's rate and returns c. */
WABC_INLINE double correct(memory_row memory, int i, double slope, double beta, double u,
                           double sigma, double alpha) {
    const double lag = wabc_stretch_lag(beta, u, memory.value[i]),
                 c = wabc_stretch_correction(sigma, lag);
    memory.rate[i] = wabc_stretch_memory_rate(alpha, lag, slope + c);
    return c;
}

WABC_INLINE void absorb(field_rows own, int i, double friction, double flux) {
    const double loss = flux + friction * own.u[i];
    own.out[i] = own.is_first ? -loss : own.out[i] - loss;
}

/* Subtracts A c, for the density, the velocity and the pressure. */
WABC_INLINE void stretch_along_stream(int ndim, const wabc_zone *self, const wabc_batch *batch,
                                      int side, bool is_first, int first_row) {
    const layer own = layer_of(ndim, self, batch, side);
    const int p = ndim + 1, count = batch->count;
    field_rows rows[WABC_MAX_FIELDS];
    memory_row memory[WABC_MAX_FIELDS];
    WABC_UNROLL(5)
    for (int f = 0; f <= p; f++) {
        rows[f] = rows_of(batch, side / 2, is_first, f);
        memory[f] = memory_of(batch, first_row + f);
    }
#pragma omp simd
    for (int i = 0; i < count; i++) {
        const coefficients at = coefficients_at(ndim, &own, i);
        const double mass = correct(memory[0], i, rows[0].slope[i], own.beta, rows[0].u[i],
                                    at.sigma, own.alpha),
                     pressure = correct(memory[p], i, rows[p].slope[i], own.beta, rows[p].u[i],
                                        at.sigma, own.alpha);
        double dilatation = 0;
        WABC_UNROLL(3)
        for (int f = 1; f < p; f++) {
            const double velocity = correct(memory[f], i, rows[f].slope[i], own.beta, rows[f].u[i],
                                            at.sigma, own.alpha);
            dilatation += own.normal[f - 1] * velocity;
            absorb(rows[f], i, at.friction,
                   at.a.speed * velocity +
                       own.normal[f - 1] * wabc_sound_flux_of(at.a, 0, pressure).velocity);
        }
        const wabc_sound_flux sound = wabc_sound_flux_of(at.a, dilatation, pressure);
        absorb(rows[0], i, at.friction, at.a.speed * mass + sound.density);
        absorb(rows[p], i, at.friction, at.a.speed * pressure + sound.pressure);
    }
}

/* The same where no flow crosses the side. There A reads only the normal velocity and the pressure,
 * so two rows of memory do. */
WABC_INLINE void stretch_across_stream(int ndim, const wabc_zone *self, const wabc_batch *batch,
                                       int side, bool is_first, int first_row) {
    const layer own = layer_of(ndim, self, batch, side);
    const int p = ndim + 1, count = batch->count;
    const memory_row of_velocity = memory_of(batch, first_row),
                     of_pressure = memory_of(batch, first_row + 1);
    field_rows rows[WABC_MAX_FIELDS];
    WABC_UNROLL(5)
    for (int f = 0; f <= p; f++)
        rows[f] = rows_of(batch, side / 2, is_first, f);
#pragma omp simd
    for (int i = 0; i < count; i++) {
        const coefficients at = coefficients_at(ndim, &own, i);
        const double pressure =
            correct(of_pressure, i, rows[p].slope[i], 0, 0, at.sigma, own.alpha);
        double slope = 0;
        WABC_UNROLL(3)
        for (int f = 1; f < p; f++) {
            slope += own.normal[f - 1] * rows[f].slope[i];
            absorb(rows[f], i, at.friction,
                   own.normal[f - 1] * wabc_sound_flux_of(at.a, 0, pressure).velocity);
        }
        const double dilatation = correct(of_velocity, i, slope, 0, 0, at.sigma, own.alpha);
        const wabc_sound_flux sound = wabc_sound_flux_of(at.a, dilatation, pressure);
        absorb(rows[0], i, at.friction, sound.density);
        absorb(rows[p], i, at.friction, sound.pressure);
    }
}

/* Scalars only drift. */
WABC_INLINE void stretch_scalars(int ndim, const wabc_zone *self, const wabc_batch *batch, int side,
                                 bool is_first, int first_row) {
    const layer own = layer_of(ndim, self, batch, side);
    for (int f = ndim + 2; f < self->field_count; f++) {
        const field_rows scalar = rows_of(batch, side / 2, is_first, f);
        const bool drifts = self->size.is_crossed[side / 2];
        const memory_row memory = memory_of(batch, drifts ? first_row + f : 0);
#pragma omp simd
        for (int i = 0; i < batch->count; i++) {
            const coefficients at = coefficients_at(ndim, &own, i);
            absorb(scalar, i, at.friction,
                   drifts ? at.a.speed * correct(memory, i, scalar.slope[i], own.beta, scalar.u[i],
                                                 at.sigma, own.alpha)
                          : 0);
        }
    }
}

WABC_INLINE void stretch_side(int ndim, const wabc_zone *self, const wabc_batch *batch, int side,
                              bool is_first, int first_row) {
    if (self->size.is_crossed[side / 2])
        stretch_along_stream(ndim, self, batch, side, is_first, first_row);
    else
        stretch_across_stream(ndim, self, batch, side, is_first, first_row);
    stretch_scalars(ndim, self, batch, side, is_first, first_row);
}

/* With axial symmetry the divergence holds v / r. The stretched r is r (1 + mean / (s + alpha)),
 * with the mean of sigma from the axis to r, so that term is corrected as one more slope. */
WABC_INLINE void stretch_radius(const wabc_zone *self, const wabc_batch *batch, int side,
                                int64_t row) {
    const int axis = side / 2, p = self->ndim + 1;
    const double thickness = self->shape.thickness[side];
    const memory_row memory = memory_of(batch, row);
#pragma omp simd
    for (int i = 0; i < batch->count; i++) {
        const double depth = batch->depth[axis][i], squared = depth * depth,
                     radius = self->shape.inner[side] + depth * thickness,
                     mean =
                         self->size.strength[side] * thickness * squared * squared / (4 * radius),
                     c = correct(memory, i, batch->departure[1 + axis][i] / radius, 0, 0, mean,
                                 self->size.fading[side]);
        const wabc_sound_flux sound = wabc_sound_flux_of(
            wabc_jacobian_at(self->fluid, 0, batch->flow[0][i], batch->flow[p][i]), c, 0);
        batch->out[0][i] -= sound.density;
        batch->out[p][i] -= sound.pressure;
    }
}

static int rows_along(const wabc_zone *self, int axis) {
    return (self->size.is_crossed[axis] ? self->field_count : 2) +
           (axis == self->shape.radial_axis);
}

WABC_INLINE void stretch(const wabc_zone *self, const wabc_batch *batch) {
    for (int axis = 0, row = 0; axis < self->ndim; axis++) {
        const int side = wabc_zone_side_along(self, batch->sides, axis);
        if (side < 0)
            continue;
        /* Most points lie in one side's zone, so the first has loops of its own. */
        if (row == 0)
            WABC_FOR_NDIM(self->ndim, stretch_side, self, batch, side, true, 0);
        else
            WABC_FOR_NDIM(self->ndim, stretch_side, self, batch, side, false, row);
        if (self->size.vortex_decay[side] > 0)
            wabc_zone_match_vortices(self, batch, side, row);
        row += rows_along(self, axis);
        if (axis == self->shape.radial_axis)
            stretch_radius(self, batch, side, row - 1);
    }
}

WABC_COMPILE_FOR_EACH_ISA(relax, (const wabc_zone *self, const wabc_batch *batch), (self, batch));
WABC_COMPILE_FOR_EACH_ISA(stretch, (const wabc_zone *self, const wabc_batch *batch), (self, batch));

wabc_zone_law wabc_zone_law_of(wabc_zone_kind kind) {
    return (kind == WABC_ZONE_PML ? stretch_for : relax_for)[wabc_cpu_isa()];
}

int wabc_zone_memory_rows(const wabc_zone *self, unsigned sides) {
    int rows = 0;
    for (int axis = 0; axis < self->ndim; axis++)
        rows += wabc_zone_side_along(self, sides, axis) < 0 ? 0 : rows_along(self, axis);
    return rows;
}
