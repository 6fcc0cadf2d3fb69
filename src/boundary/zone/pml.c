/* The PML of gas/stretch.h in a zone, level by level from the highest. With u for the departure,
 * the rates lose T_0 + backing (u - n), where
 *
 *     e = u - m,                                    m' = alpha e,
 *     T_k = (trace_k + beta A(shift_k)) e + Q_k,    Q_k' = z_k - G_k + T_(k+1) - alpha Q_k.
 *
 * G is the steady part of z, and n that of u: see settling.h. In a steady flow every term vanishes.
 * With a known mean there is neither G nor n.
 *
 * Q_0' also gains holding (m - n). The layer squeezes a slow wave down to the mesh's shortest, and
 * weakens the host's damping of it as much. So that term damps it instead, before it can run back.
 */
#include <string.h>

#include "boundary/zone/drive.h"
#include "boundary/zone/vortices.h"
#include "gas/stretch.h"
#include "grid/points.h"

static int directions_of(const wabc_zone *self) {
    return self->ndim + (self->view.radial_axis >= 0);
}

int wabc_zone_levels(const wabc_zone *self, unsigned sides) {
    const wabc_zone_shape *shape = &self->view.set->zone;
    const int radial = self->view.radial_axis, cap = wabc_cap_of(sides);
    int levels = shape->outline == WABC_RING ? directions_of(self) : 0;
    if (shape->outline == WABC_FITTED) {
        const int others = wabc_directions_of(sides) < shape->section_axes
                               ? wabc_directions_of(sides)
                               : shape->section_axes;
        const bool has_cap = cap >= 0 && cap < shape->cap_count;
        levels =
            has_cap + others +
            (radial >= 0 && (others > 0 || (has_cap && shape->slabs[cap].frame[0][radial] > 1e-3)));
    }
    for (int axis = 0; shape->outline == WABC_BOX && axis < self->ndim; axis++)
        levels += (sides & self->sides) >> 2 * axis & 3 ? 1 + (axis == radial) : 0;
    return levels;
}

int wabc_zone_memories(const wabc_zone *self, unsigned sides) {
    const int levels = wabc_zone_levels(self, sides), most = directions_of(self) - (self->ndim > 1);
    return levels < most ? levels : most;
}

int wabc_pml_rows(const void *state, unsigned sides) {
    const wabc_zone *self = state;
    const int memories = wabc_zone_memories(self, sides);
    return memories
               ? self->size.follows + self->field_count * wabc_zone_set_of_level(self, memories)
               : 0;
}

/* The rows that one level works with. For the gas, (trace + beta A(shift)) e is `diagonal` times e
 * plus a push. */
typedef struct {
    const wabc_local *local;
    int level;
    bool is_highest;
    double weight; /* the scale to the level's power */
    double diagonal[WABC_BATCH_POINTS], pushes[WABC_MAX_FIELDS][WABC_BATCH_POINTS];
    const double *loss; /* the rate at which the drift carries T_0 off */
} level_rows;

WABC_INLINE void find_pushes(int ndim, const double *unsteady, level_rows *self) {
    const wabc_local *local = self->local;
    const wabc_batch *batch = local->batch;
    const int64_t count = batch->count, p = ndim + 1;
    const double *trace = local->rows[WABC_TRACE + self->level], *shift[3], *velocity[3],
                 weight = self->weight;
    WABC_UNROLL(3)
    for (int k = 0; k < ndim; k++) {
        shift[k] = local->rows[WABC_SHIFT + 3 * self->level + k];
        velocity[k] = batch->flow[1 + k];
    }
#pragma omp simd
    for (int64_t i = 0; i < count; i++) {
        const double beta = weight * local->beta[i];
        double speed = 0, dilatation = 0;
        WABC_UNROLL(3)
        for (int k = 0; k < ndim; k++) {
            speed += shift[k][i] * velocity[k][i];
            dilatation += shift[k][i] * unsteady[(1 + k) * count + i];
        }
        const wabc_sound_flux sound =
            wabc_sound_flux_of((wabc_jacobian){speed, 1, local->stiffness[i] * local->volume[i], 1},
                               beta * dilatation, beta * unsteady[p * count + i]);
        self->diagonal[i] = weight * trace[i] + beta * speed;
        self->pushes[0][i] = sound.density;
        WABC_UNROLL(3)
        for (int k = 0; k < ndim; k++)
            self->pushes[1 + k][i] = shift[k][i] * sound.velocity;
        self->pushes[p][i] = sound.pressure;
    }
}

/* One field of a level that has a memory. Its `out` comes with T of the level above, and the rate
 * of its Q with z. A plain call is explicit, and has no drift. */
WABC_INLINE void remember(bool follows, bool is_plain, const level_rows *self, int64_t f) {
    const wabc_local *local = self->local;
    const wabc_batch *batch = local->batch;
    const wabc_zone *zone = local->zone;
    const int64_t count = batch->count, set = zone->field_count * count,
                  at = wabc_zone_set_of_level(zone, self->level) * set + f * count;
    const double *memory = batch->memory + at, *unsteady = batch->memory_rate + f * count,
                 *push = f < zone->ndim + 2 ? self->pushes[f] : wabc_zero_row,
                 *above = self->is_highest ? wabc_zero_row : batch->out[f],
                 *fadings = local->fading,
                 *gain = self->loss == wabc_zero_row ? wabc_zero_row
                                                     : wabc_drift_gain(&zone->drift, batch, f);
    const double *recent = batch->memory + f * count,
                 *steady = follows ? recent + set : wabc_zero_row,
                 *per_unit = wabc_local_per_unit(local, f),
                 *holding = self->level == 0 && local->forgetting.following == 0
                                ? local->rows[WABC_HOLDING]
                                : wabc_zero_row;
    const double span = batch->span, squared_scale = local->scale * local->scale,
                 weight = self->weight, following = local->forgetting.following,
                 ease = 1 / (1 + span * following);
    double *rate = batch->memory_rate + at, *out = batch->out[f];
#pragma omp simd
    for (int64_t i = 0; i < count; i++) {
        const double own = self->diagonal[i] * unsteady[i] + push[i],
                     loss = is_plain ? 0 : self->loss[i], fading = fadings[i] + loss;
        double drive = rate[i];
        if (follows) {
            drive = (drive - memory[set + i]) * (is_plain ? 1 : ease);
            rate[set + i] = following * drive;
        }
        rate[i] = wabc_fading_rate(local->matched[i] * weight * drive + above[i] +
                                       squared_scale * holding[i] * per_unit[i] *
                                           (recent[i] - steady[i]) +
                                       (is_plain ? 0 : gain[i] - loss * own),
                                   fading, memory[i], is_plain ? 1 : 1 / (1 + span * fading));
        out[i] = own + memory[i] + (is_plain ? 0 : span * rate[i]);
    }
}

WABC_INLINE void take_level(level_rows *self, bool has_memory) {
    const wabc_zone *zone = self->local->zone;
    const wabc_batch *batch = self->local->batch;
    const bool is_plain = batch->span == 0 && self->loss == wabc_zero_row;
    WABC_FOR_NDIM(zone->ndim, find_pushes, batch->memory_rate, self);
    for (int64_t f = 0; has_memory && f < zone->field_count; f++) {
        if (zone->size.follows)
            is_plain ? remember(true, true, self, f) : remember(true, false, self, f);
        else
            is_plain ? remember(false, true, self, f) : remember(false, false, self, f);
    }
    for (int64_t f = 0; !has_memory && f < zone->field_count; f++) {
        const double *unsteady = batch->memory_rate + f * batch->count,
                     *push = f < zone->ndim + 2 ? self->pushes[f] : wabc_zero_row;
#pragma omp simd
        for (int i = 0; i < batch->count; i++)
            batch->out[f][i] = self->diagonal[i] * unsteady[i] + push[i];
    }
}

/* Until the end of a call, the rate of m holds e. */
WABC_INLINE void find_unsteady(const wabc_local *local) {
    const wabc_batch *batch = local->batch;
    const double *fading = local->fading, span = batch->span;
    for (int64_t f = 0; f < local->zone->field_count; f++) {
        const double *u = batch->departure[f], *recent = batch->memory + f * batch->count,
                     *per_unit = wabc_local_per_unit(local, f);
        double *unsteady = batch->memory_rate + f * batch->count;
#pragma omp simd
        for (int i = 0; i < batch->count; i++)
            unsteady[i] = (u[i] - recent[i]) * per_unit[i];
#pragma omp simd
        for (int i = 0; i < (span > 0 ? batch->count : 0); i++)
            unsteady[i] /= 1 + span * fading[i];
    }
}

/* Turns T_0 into the terms, with the backing, and e into the rate of m. */
WABC_INLINE void conclude(bool follows, const wabc_local *local) {
    const wabc_batch *batch = local->batch;
    const int64_t count = batch->count, set = local->zone->field_count * count;
    const double *backing = local->rows[WABC_BACKING], scale = local->scale,
                 following = local->forgetting.backing_following,
                 ease = 1 / (1 + batch->span * following);
    for (int64_t f = 0; f < local->zone->field_count; f++) {
        const double *u = batch->departure[f], *memory = batch->memory + f * count,
                     *unit = wabc_local_unit(local, f);
        double *out = batch->out[f], *rate = batch->memory_rate + f * count;
#pragma omp simd
        for (int64_t i = 0; i < count; i++) {
            const double unsteady = follows ? ease * (u[i] - memory[set + i]) : u[i];
            out[i] = -unit[i] * out[i] - scale * backing[i] * unsteady;
            rate[i] *= unit[i] * local->fading[i];
            if (follows)
                rate[set + i] = following * unsteady;
        }
    }
}

WABC_INLINE void stretch(const wabc_local *local) {
    const wabc_zone *zone = local->zone;
    const wabc_batch *batch = local->batch;
    const int levels = wabc_zone_levels(zone, batch->sides),
              memories = wabc_zone_memories(zone, batch->sides);
    const int64_t set = (int64_t)zone->field_count * batch->count;
    double loss[WABC_BATCH_POINTS];
    level_rows own;
    own.local = local;
    find_unsteady(local);
    if (local->drifts)
        wabc_drift_find_loss(&zone->drift, batch, local->matched, local->swirl, loss);
    for (own.level = levels - 1; own.level >= 0; own.level--) {
        own.is_highest = own.level == levels - 1;
        own.weight =
            local->scale * (own.level > 0 ? local->scale : 1) * (own.level > 1 ? local->scale : 1);
        own.loss = local->drifts && own.level == 0 ? loss : wabc_zero_row;
        if (own.level < memories)
            wabc_find_drive(local, own.level,
                            batch->memory_rate + wabc_zone_set_of_level(zone, own.level) * set);
        take_level(&own, own.level < memories);
    }
    if (local->drifts && batch->setting->is_rehearsal)
        wabc_drift_note(&zone->drift, batch, local->fading);
    if (zone->has_strong_vortices)
        wabc_zone_match_vortices(local);
    if (zone->size.follows)
        conclude(true, local);
    else
        conclude(false, local);
}

WABC_COMPILE_FOR_EACH_ISA(stretch, (const wabc_local *local), (local));

static void clear_rates(const wabc_zone *self, const wabc_batch *batch) {
    memset(batch->memory_rate, 0,
           (size_t)wabc_pml_rows(self, batch->sides) * (size_t)batch->count * sizeof(double));
}

/* A step without end leaves nothing unsteady, and only the pull towards a known mean. */
static void hold_steady(const wabc_zone *self, const wabc_batch *batch) {
    const double *backing = self->size.follows
                                ? wabc_zero_row
                                : self->profile.batches[batch->setting->number].rows[WABC_BACKING];
    clear_rates(self, batch);
    for (int f = 0; f < self->field_count; f++)
        for (int i = 0; i < batch->count; i++)
            batch->out[f][i] = -backing[i] * batch->departure[f][i];
}

void wabc_pml_find_terms(const void *state, const wabc_batch *batch) {
    const wabc_zone *self = state;
    if (isinf(batch->span)) {
        hold_steady(self, batch);
        return;
    }
    wabc_batch sets = *batch;
    sets.memory += self->size.follows ? batch->count : 0;
    sets.memory_rate += self->size.follows ? batch->count : 0;
    const double *recent[WABC_MAX_FIELDS] = {0};
    for (int64_t f = 0; f < self->ndim + 2; f++)
        recent[f] = sets.memory + f * batch->count;
    wabc_local local;
    wabc_local_find(self, &sets, recent, &local);
    stretch_for[self->isa](&local);
    if (self->size.follows)
        wabc_note_force(self, batch);
}

/* As if the first fields had been there for ever. */
void wabc_pml_start_memory(const void *state, const wabc_batch *batch) {
    const wabc_zone *self = state;
    const int64_t count = batch->count, set = self->field_count * count;
    clear_rates(self, batch);
    if (!self->size.captures)
        return;
    wabc_local local;
    wabc_local_find(self, batch, batch->departure, &local);
    double *sets = batch->memory_rate + count;
    for (int level = 0; level < wabc_zone_memories(self, batch->sides); level++)
        wabc_find_drive(&local, level, sets + (wabc_zone_set_of_level(self, level) + 1) * set);
    for (int64_t row = 0; row < 2L * self->field_count; row++)
        memcpy(sets + row * count, batch->departure[row % self->field_count],
               (size_t)count * sizeof *sets);
}
