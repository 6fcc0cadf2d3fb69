/* The sponge relaxes all fields towards their mean. Along a stream it damps sound the more. */
#include <string.h>

#include "boundary/zone/zone.h"

/* The pressure takes the density with it, so that the entropy stays. `out` holds the departures. */
WABC_INLINE void relax_gas(int ndim, const wabc_zone *self, const wabc_batch *batch,
                           const double *const *rows, double scale) {
    const int p = ndim + 1;
    const double *given = batch->squared_sound;
    double *const *out = batch->out;
#pragma omp simd
    for (int i = 0; i < batch->count; i++) {
        const double sigma = scale * rows[WABC_SIGMA][i],
                     squared_sound =
                         given ? given[i]
                               : wabc_stiffness(self->fluid, batch->flow[p][i]) / batch->flow[0][i];
        double of_sound = 0, pushes[3] = {0};
        WABC_UNROLL(3)
        for (int j = 0; j < ndim; j++) {
            of_sound += scale * rows[WABC_ACROSS + 4 * j][i];
            WABC_UNROLL(3)
            for (int k = 0; k < ndim; k++)
                pushes[k] += scale * rows[WABC_ACROSS + 3 * j + k][i] * out[1 + j][i];
        }
        WABC_UNROLL(3)
        for (int k = 0; k < ndim; k++)
            out[1 + k][i] = -sigma * out[1 + k][i] - pushes[k];
        out[0][i] = -sigma * out[0][i] - of_sound * out[p][i] / squared_sound;
        out[p][i] *= -sigma - of_sound;
    }
}

WABC_INLINE void relax(const wabc_zone *self, const wabc_batch *batch) {
    const double *const *rows = self->profile.batches[batch->setting->number].rows;
    const double scale = wabc_zone_scale(self, batch), following = scale * self->size.following,
                 ease = self->size.follows ? 1 / (1 + batch->span * following) : 1;
    bool favours_sound = false;
    for (int axis = 0; axis < self->ndim; axis++)
        favours_sound |= rows[WABC_ACROSS + 4 * axis] != wabc_zero_row;
    for (int64_t f = 0; f < self->field_count; f++) {
        const double *u = batch->departure[f],
                     *mean = batch->memory ? batch->memory + f * batch->count : wabc_zero_row,
                     *sigma = rows[WABC_SIGMA];
        double *out = batch->out[f];
        const bool waits = favours_sound && f < self->ndim + 2;
#pragma omp simd
        for (int i = 0; i < batch->count; i++)
            out[i] = ease * (u[i] - mean[i]) * (waits ? 1 : -scale * sigma[i]);
#pragma omp simd
        for (int i = 0; i < (batch->memory ? batch->count : 0); i++)
            batch->memory_rate[f * batch->count + i] = following * ease * (u[i] - mean[i]);
    }
    if (favours_sound)
        WABC_FOR_NDIM(self->ndim, relax_gas, self, batch, rows, scale);
}

WABC_COMPILE_FOR_EACH_ISA(relax, (const wabc_zone *self, const wabc_batch *batch), (self, batch));

void wabc_sponge_find_terms(const void *state, const wabc_batch *batch) {
    relax_for[((const wabc_zone *)state)->isa](state, batch);
}

void wabc_sponge_start_memory(const void *state, const wabc_batch *batch) {
    const wabc_zone *self = state;
    for (int64_t f = 0; f < self->field_count; f++)
        memcpy(batch->memory_rate + f * batch->count,
               self->size.captures ? batch->departure[f] : wabc_zero_row,
               (size_t)batch->count * sizeof(double));
}
