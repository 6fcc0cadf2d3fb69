/* Where the PML gives way, and how far it may shift time. */
#include "boundary/zone/local.h"

#include "grid/points.h"

/* From Mach 0.82 on, a jet guides sound whose phase runs upstream while its energy runs downstream,
 * which a PML amplifies. A uniform flow has no such waves until it is sonic, nor has any flow
 * across the stream. */
static const double guiding_mach = 0.82, margin_over_the_average = 0.05;

/* The squared Mach number by which the PML must have given way. */
static const double fastest_tolerated = 1.07;

/* A flow that is oblique to a slab feeds vortices of wavenumber k at up to V k, where V is the
 * lesser of its two parts. The eigenvalues of a sixth-order host show that none grows while V / h
 * is below this times alpha. At twice that the PML has given way. A duct's stronger layer bears
 * half as much, and so does one whose G is following. */
static const double matched_crossing = 0.5;

/* No layer is matched to shocks and blasts, and a memory of them is a danger. So it gives way
 * between these squared Mach numbers of the unsteady velocity. That also bounds whatever else may
 * grow. The unsteady share of the speed of sound counts alike: in a deep hot spot the memory of the
 * density feeds itself, while the Mach number falls. */
static const double matched_unrest = 0.15 * 0.15, tolerated_unrest = 0.3 * 0.3;

/* The PML damps sound that runs against the flow at sigma (1 - beta (c - U)). A hot or a slow spot
 * takes less beta, which leaves a tenth of that. */
static const double most_undamping = 0.9;

typedef struct {
    double beta, tolerated, per_range; /* the last two are of the squared Mach number */
    double crossing, per_crossing;
} limits;

static limits limits_of(const wabc_zone *zone, const wabc_batch *batch, const double *const *rows) {
    const int cap = zone->view.set->zone.outline == WABC_FITTED ? wabc_cap_of(batch->sides) : -1;
    const wabc_stream *surveyed = &batch->setting->course->streams[cap < 0 ? 0 : cap],
                      *stream = surveyed->sound > 0 ? surveyed : &zone->size.stream;
    const bool is_shifted = !wabc_is_zero_vector(rows + WABC_SHIFT);
    const double beta = wabc_zone_time_shift(stream),
                 fastest = fmax(is_shifted ? guiding_mach : 1 - margin_over_the_average,
                                fabs(stream->speed) / stream->sound + margin_over_the_average),
                 range = fmax(fastest_tolerated - fastest * fastest, margin_over_the_average);
    const double crossing = matched_crossing * zone->size.fading * wabc_zone_scale(zone, batch) /
                            (1 + zone->size.choices.steepens) /
                            (1 + batch->setting->course->is_settling);
    return (limits){isnan(beta) ? 0 : beta, isnan(beta) ? 0 : fastest * fastest + range, 1 / range,
                    2 * crossing, 1 / crossing};
}

WABC_INLINE double lesser(double a, double b) {
    return a < b ? a : b;
}

WABC_INLINE double greater(double a, double b) {
    return a > b ? a : b;
}

/* Without a comparison to a constant, which the compiler turns into a branch. */
WABC_INLINE double between_0_and_1(double value) {
    return (fabs(value) - fabs(value - 1) + 1) / 2;
}

WABC_INLINE void find(int ndim, bool drifts, const double *const recent[], limits most,
                      wabc_local *self) {
    const wabc_batch *batch = self->batch;
    const wabc_fluid fluid = self->zone->fluid;
    const int count = batch->count;
    const bool has_sound = batch->squared_sound;
    const double *density = batch->flow[0], *fading = self->rows[WABC_FADING],
                 *source = has_sound ? batch->squared_sound : batch->flow[ndim + 1],
                 *per_push = self->rows[WABC_PER_PUSH], of_sound = has_sound,
                 of_pressure = has_sound ? 0 : wabc_stiffness(fluid, 1), size = fabs(most.beta),
                 scale = self->scale, per_sigma = self->forgetting.fading_per_sigma,
                 *sigma = self->rows[WABC_SIGMA];
    const double *mean_density = batch->mean[0],
                 *slow_density = self->zone->is_linear ? wabc_zero_row : recent[0];
    const double *velocity[3], *mean[3], *slow[3], *normal[3], *per_spacing[3], *tangent[3];
    double direction[3];
    WABC_UNROLL(3)
    for (int k = 0; k < ndim; k++) {
        velocity[k] = batch->flow[1 + k];
        mean[k] = batch->mean[1 + k];
        slow[k] = self->zone->is_linear ? wabc_zero_row : recent[1 + k];
        normal[k] = self->rows[WABC_NORMAL + k];
        per_spacing[k] = self->rows[WABC_PER_SPACING + k];
        tangent[k] = drifts ? wabc_drift_tangent(&self->zone->drift, batch, k) : NULL;
        direction[k] = most.beta < 0 ? -self->direction[k] : self->direction[k];
    }
#pragma omp simd
    for (int i = 0; i < count; i++) {
        const double stiffness = source[i] * (of_pressure + of_sound * density[i]),
                     inverse = 1 / (density[i] * stiffness), volume = inverse * stiffness,
                     compliance = inverse * density[i], sound = sqrt(stiffness * volume);
        double squared_speed = 0, along = 0, through = 0, swirl = 0, per_normal = 0, sideways = 0,
               unrest = 0;
        WABC_UNROLL(3)
        for (int k = 0; k < ndim; k++) {
            squared_speed += velocity[k][i] * velocity[k][i];
            unrest += (velocity[k][i] - mean[k][i] - slow[k][i]) *
                      (velocity[k][i] - mean[k][i] - slow[k][i]);
            along += direction[k] * velocity[k][i];
            through += normal[k][i] * (mean[k][i] + slow[k][i]);
            swirl += drifts ? tangent[k][i] * (mean[k][i] + slow[k][i]) : 0;
            per_normal += fabs(normal[k][i]) * per_spacing[k][i];
        }
        WABC_UNROLL(3)
        for (int k = 0; k < ndim; k++)
            sideways += per_spacing[k][i] * fabs(mean[k][i] + slow[k][i] - through * normal[k][i] -
                                                 (drifts ? swirl * tangent[k][i] : 0));
        const double per_square = density[i] * compliance,
                     heating = (density[i] - mean_density[i] - slow_density[i]) * volume / 2,
                     crossing = lesser(fabs(through) * per_normal, sideways),
                     matched = between_0_and_1(lesser(
                         lesser((most.tolerated - squared_speed * per_square) * most.per_range,
                                (tolerated_unrest - unrest * per_square - heating * heating) *
                                    (1 / (tolerated_unrest - matched_unrest))),
                         (most.crossing - crossing) * most.per_crossing)),
                     excess = size * greater((sound - along) * (1 / most_undamping),
                                             (sound + fabs(along)) * per_push[i]);
        self->volume[i] = volume;
        self->stiffness[i] = stiffness;
        self->compliance[i] = compliance;
        self->fading[i] = scale * (fading[i] + per_sigma * sigma[i]);
        self->matched[i] = matched;
        self->beta[i] = most.beta * matched * 2 / (excess + 1 + fabs(excess - 1));
        if (drifts)
            self->swirl[i] = swirl;
    }
}

WABC_INLINE void find_any(const double *const recent[], limits most, wabc_local *self) {
    if (self->drifts)
        WABC_FOR_NDIM(self->zone->ndim, find, true, recent, most, self);
    else
        WABC_FOR_NDIM(self->zone->ndim, find, false, recent, most, self);
}

WABC_COMPILE_FOR_EACH_ISA(find_any, (const double *const recent[], limits most, wabc_local *self),
                          (recent, most, self));

void wabc_local_find(const wabc_zone *zone, const wabc_batch *batch, const double *const recent[],
                     wabc_local *self) {
    self->zone = zone;
    self->batch = batch;
    self->rows = zone->profile.batches[batch->setting->number].rows;
    self->direction = wabc_shift_direction(&zone->view.set->zone, &zone->size, batch->sides);
    self->scale = wabc_zone_scale(zone, batch);
    self->forgetting = wabc_forgetting_of(zone, batch);
    self->drifts = wabc_drift_is_on(&zone->drift, batch->setting->course);
    find_any_for[zone->isa](recent, limits_of(zone, batch, self->rows), self);
}
