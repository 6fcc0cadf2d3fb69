/* The PML of gas/stretch.h in a zone, with the coefficients of profile.h. With u for the departure,
 * the rates lose T + backing (u - n), where
 *
 *     e = u - m,    T = (sigma + beta A(shift)) e + sum of Q_k,
 *     m' = alpha e,    Q_k' = z_k - G_k + beta A(shift_across_k) e - (alpha + pole_k) Q_k.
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

int wabc_pml_rows(const void *state, unsigned sides) {
    const wabc_zone *self = state;
    const int memories = wabc_zone_memories(self, sides);
    return memories ? self->size.follows + self->field_count * wabc_zone_set_of(self, memories) : 0;
}

/* (sigma + beta A(c)) e is `diagonal` times e, plus for the gas a push. */
typedef struct {
    double diagonal[WABC_BATCH_POINTS], pushes[WABC_MAX_FIELDS][WABC_BATCH_POINTS];
    bool is_shifted; /* or else the pushes are not written */
} product;

WABC_INLINE void find_product(int ndim, const wabc_local *local, double weight, const double *sigma,
                              const double *const shift[], product *self) {
    const wabc_batch *batch = local->batch;
    const int64_t count = batch->count, p = ndim + 1;
    const double *along[3], *velocity[3], *unsteady = batch->memory_rate;
    self->is_shifted = !wabc_is_zero_vector(shift);
    WABC_UNROLL(3)
    for (int k = 0; k < ndim; k++) {
        along[k] = shift[k];
        velocity[k] = batch->flow[1 + k];
    }
#pragma omp simd
    for (int64_t i = 0; i < (self->is_shifted ? 0 : count); i++)
        self->diagonal[i] = weight * sigma[i];
#pragma omp simd
    for (int64_t i = 0; i < (self->is_shifted ? count : 0); i++) {
        const double beta = weight * local->beta[i];
        double speed = 0, dilatation = 0;
        WABC_UNROLL(3)
        for (int k = 0; k < ndim; k++) {
            speed += along[k][i] * velocity[k][i];
            dilatation += along[k][i] * unsteady[(1 + k) * count + i];
        }
        const wabc_sound_flux sound =
            wabc_sound_flux_of((wabc_jacobian){speed, 1, local->stiffness[i] * local->volume[i], 1},
                               beta * dilatation, beta * unsteady[p * count + i]);
        self->diagonal[i] = weight * sigma[i] + beta * speed;
        self->pushes[0][i] = sound.density;
        WABC_UNROLL(3)
        for (int k = 0; k < ndim; k++)
            self->pushes[1 + k][i] = along[k][i] * sound.velocity;
        self->pushes[p][i] = sound.pressure;
    }
}

WABC_INLINE const double *push_of(const wabc_local *local, const product *self, int64_t f) {
    return self->is_shifted && f < local->zone->ndim + 2 ? self->pushes[f] : wabc_zero_row;
}

/* What one pass over a field does. A plain one is explicit, and has no drift and no shifted memory.
 * The pass of Q_0 comes last, and concludes. */
typedef struct {
    bool follows, is_plain, concludes;
} pass_kind;

typedef struct {
    const wabc_local *local;
    int memory;
    bool is_first; /* or else `out` holds the other Q */
    product own, across;
    const double *loss; /* the rate at which the drift carries T off */
    double *total;      /* for T itself, in a rehearsal */
} pass;

/* The rate of Q comes with z in it, and that of m with e. */
WABC_INLINE void pass_field(pass_kind kind, const pass *self, int64_t f) {
    const wabc_local *local = self->local;
    const wabc_batch *batch = local->batch;
    const wabc_zone *zone = local->zone;
    const int64_t count = batch->count, set = zone->field_count * count,
                  at = wabc_zone_set_of(zone, self->memory) * set;
    const double *u = batch->departure[f], *state = batch->memory + f * count,
                 *push = push_of(local, &self->own, f),
                 *other_push = push_of(local, &self->across, f),
                 *others = self->is_first ? wabc_zero_row : batch->out[f],
                 *gain = local->drifts ? wabc_drift_gain(&zone->drift, batch, f) : wabc_zero_row,
                 *unit = wabc_local_unit(local, f), *per_unit = wabc_local_per_unit(local, f),
                 *pole = local->rows[WABC_POLE + self->memory],
                 *backing = local->rows[WABC_BACKING],
                 *holding =
                     local->forgetting.following == 0 ? local->rows[WABC_HOLDING] : wabc_zero_row;
    const double span = kind.is_plain ? 0 : batch->span, scale = local->scale,
                 following = local->forgetting.following, ease = 1 / (1 + span * following),
                 backing_following = local->forgetting.backing_following,
                 backing_ease = 1 / (1 + span * backing_following);
    double *rate = batch->memory_rate + f * count, *out = batch->out[f];
#pragma omp simd
    for (int64_t i = 0; i < count; i++) {
        const double e = rate[i], own = self->own.diagonal[i] * e + push[i],
                     steady = kind.follows ? state[set + i] : 0,
                     lag =
                         kind.follows ? (rate[at + i] - state[at + set + i]) * ease : rate[at + i];
        double drive = scale * lag, fading = local->fading[i] + scale * pole[i];
        drive = local->matched[i] *
                (kind.is_plain ? drive : drive + self->across.diagonal[i] * e + other_push[i]);
        if (kind.concludes)
            drive += scale * scale * holding[i] * per_unit[i] * (state[i] - steady);
        if (kind.concludes && !kind.is_plain) {
            drive += gain[i] - self->loss[i] * own;
            fading += self->loss[i];
        }
        rate[at + i] = wabc_fading_rate(drive, fading, state[at + i],
                                        kind.is_plain ? 1 : 1 / (1 + span * fading));
        const double memories =
                         others[i] + state[at + i] + (kind.is_plain ? 0 : span * rate[at + i]),
                     unsteady = kind.follows ? backing_ease * (u[i] - steady) : u[i];
        if (kind.follows)
            rate[at + set + i] = following * lag;
        out[i] =
            kind.concludes ? -unit[i] * (own + memories) - scale * backing[i] * unsteady : memories;
        if (kind.concludes)
            rate[i] = e * unit[i] * local->fading[i];
        if (kind.concludes && kind.follows)
            rate[set + i] = backing_following * unsteady;
        if (kind.concludes && !kind.is_plain)
            self->total[i] = own + memories;
    }
}

WABC_INLINE void pass_fields(bool follows, bool is_plain, const pass *self) {
    const wabc_local *local = self->local;
    for (int64_t f = 0; f < local->zone->field_count; f++) {
        if (self->memory > 0)
            pass_field((pass_kind){follows, is_plain, false}, self, f);
        else
            pass_field((pass_kind){follows, is_plain, true}, self, f);
        if (local->drifts && local->batch->setting->is_rehearsal)
            wabc_drift_note(&local->zone->drift, local->batch, f, self->total);
    }
}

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

WABC_INLINE void stretch(const wabc_local *local) {
    const wabc_zone *zone = local->zone;
    const wabc_batch *batch = local->batch;
    const int64_t set = (int64_t)zone->field_count * batch->count;
    double loss[WABC_BATCH_POINTS], total[WABC_BATCH_POINTS];
    pass self;
    self.local = local;
    self.is_first = true;
    self.loss = local->drifts ? loss : wabc_zero_row;
    self.total = total;
    find_unsteady(local);
    if (local->drifts)
        wabc_drift_find_loss(&zone->drift, batch, local->matched, local->swirl, local->fading,
                             loss);
    WABC_FOR_NDIM(zone->ndim, find_product, local, local->scale, local->rows[WABC_SIGMA],
                  local->rows + WABC_SHIFT, &self.own);
    for (self.memory = wabc_zone_memories(zone, batch->sides); self.memory-- > 0;
         self.is_first = false) {
        wabc_find_drive(local, self.memory,
                        batch->memory_rate + wabc_zone_set_of(zone, self.memory) * set);
        const double *const *shift = local->rows + WABC_SHIFT_ACROSS + 3L * self.memory;
        const bool is_plain = batch->span == 0 && !local->drifts && wabc_is_zero_vector(shift);
        self.across.is_shifted = false;
        if (!is_plain)
            WABC_FOR_NDIM(zone->ndim, find_product, local, local->scale * local->scale,
                          wabc_zero_row, shift, &self.across);
        if (zone->size.follows)
            is_plain ? pass_fields(true, true, &self) : pass_fields(true, false, &self);
        else
            is_plain ? pass_fields(false, true, &self) : pass_fields(false, false, &self);
    }
    if (zone->has_strong_vortices)
        wabc_zone_match_vortices(local);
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
    for (int k = 0; k < wabc_zone_memories(self, batch->sides); k++)
        wabc_find_drive(&local, k, sets + (wabc_zone_set_of(self, k) + 1) * set);
    for (int64_t row = 0; row < 2L * self->field_count; row++)
        memcpy(sets + row * count, batch->departure[row % self->field_count],
               (size_t)count * sizeof *sets);
}
