/* A vortex that drifts into the PML at the speed U keeps its shape, times the factor
 *
 *     W = exp(-(1 / U + beta) integral(sigma)).
 *
 * So does the low pressure in its core. But the quadratic terms that balance that pressure fall as
 * W^2, and the difference is sound. It goes if the Jacobians are those of the undamped gas, which
 * departs from the mean by u / W. That needs a W that is the same at all frequencies, so the memory
 * must hardly fade until the vortex has gone. */
#include "boundary/zone/vortices.h"

#include <math.h>

#include "gas/stretch.h"

/* 1 / W is taken by Tikhonov's rule, and so is at most half the inverse of this. What is left of a
 * vortex below it makes sound as before; a smaller one magnifies noise inside the zone more. */
static const double faintest_vortex = 0.05;

typedef struct {
    double excess[WABC_BATCH_POINTS]; /* 1 / W - 1 */
    double relief[WABC_BATCH_POINTS]; /* by which the fading is lowered */
} undamping;

static void find_undamping(const wabc_zone *self, const wabc_batch *batch, int side,
                           undamping *own) {
    const double least = faintest_vortex * faintest_vortex, *depth = batch->depth[side / 2];
    for (int i = 0; i < batch->count; i++) {
        const double squared = depth[i] * depth[i],
                     left = exp(-self->size.vortex_decay[side] * squared * squared),
                     inverse = left * (1 + least) / (left * left + least);
        own->excess[i] = fmax(0, inverse - 1);
        own->relief[i] = (self->size.fading[side] - self->size.least_fading[side]) * left * inverse;
    }
}

/* Subtracts the quadratic terms that hold the slope of field f along `direction`. */
static void add_quadratic_terms(const wabc_zone *self, const wabc_batch *batch,
                                const double excess[], const double direction[3], int f,
                                const double slope[]) {
    const int p = self->ndim + 1;
    const double *const *u = batch->departure, *density = batch->flow[0];
    for (int k = 0; k < self->ndim; k++) {
        if (direction[k] == 0)
            continue;
        for (int i = 0; i < batch->count; i++) {
            const double part = excess[i] * direction[k] * slope[i];
            const wabc_jacobian change = {u[1 + k][i], u[0][i],
                                          -u[0][i] / (density[i] * density[i]),
                                          wabc_stiffness(self->fluid, u[p][i])};
            const wabc_sound_flux sound = wabc_sound_flux_of(change, part, part);
            batch->out[f][i] -= change.speed * part;
            if (f == 1 + k) {
                batch->out[0][i] -= sound.density;
                batch->out[p][i] -= sound.pressure;
            } else if (f == p) {
                batch->out[1 + k][i] -= sound.velocity;
            }
        }
    }
}

void wabc_zone_match_vortices(const wabc_zone *self, const wabc_batch *batch, int side,
                              int64_t first_row) {
    const int normal = side / 2;
    undamping own;
    find_undamping(self, batch, side, &own);
    for (int f = 0; f < self->field_count; f++) {
        const double *memory = batch->memory + (first_row + f) * batch->count;
        double *rate = batch->memory_rate + (first_row + f) * batch->count,
               stretched_slope[WABC_BATCH_POINTS];
        for (int i = 0; i < batch->count; i++) {
            const double lag =
                wabc_stretch_lag(self->size.beta[normal], batch->departure[f][i], memory[i]);
            stretched_slope[i] = rate[i] - self->size.fading[side] * lag;
            rate[i] -= own.relief[i] * lag;
        }
        for (int axis = 0; axis < self->ndim; axis++)
            add_quadratic_terms(self, batch, own.excess, self->shape.axes[axis], f,
                                axis == normal ? stretched_slope : batch->slope[axis][f]);
    }
}
