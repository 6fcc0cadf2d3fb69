#include "boundary/zone/drift.h"

#include <string.h>

#include "boundary/zone/profile.h"
#include "grid/link.h"
#include "numerics/vector.h"

/* A slower swirl, or a slower stream, is matched as it is. */
static const double least_mach = 2e-3;

/* An implicit step sweeps until no more than this is missing of T. */
static const double sweeping_tolerance = 1e-3;
enum { MOST_SWEEPS = 24 };

bool wabc_drift_is_on(const wabc_drift *self, const wabc_zone_course *course) {
    bool has_swirl = self->cap_count == 0;
    for (const wabc_stream *own = course->streams; own < course->streams + self->cap_count; own++)
        has_swirl |= fmin(fabs(own->speed), own->swirl) > least_mach * own->sound;
    return self->exists && has_swirl && course->is_settling == 0;
}

void wabc_drift_find_loss(const wabc_drift *self, const wabc_batch *batch, const double matched[],
                          const double swirl[], const double fading[], double loss[]) {
    const double most = self->most_loss / fmax(1, batch->setting->course->pace / self->easy_step);
    for (int i = 0; i < batch->count; i++) {
        wabc_drift_point *own = &self->points[batch->setting->first + i];
        if (batch->setting->is_rehearsal) {
            double sum = 0;
            for (int k = 0; k < WABC_DRIFT_POINTS; k++)
                sum += own->weights[swirl[i] > 0][k];
            own->loss = fmin(matched[i] * fabs(swirl[i]) * sum, most);
            own->speed = sum > 0 ? copysign(own->loss / sum, swirl[i]) : 0;
            own->response = batch->span / (1 + batch->span * (fading[i] + own->loss));
        }
        loss[i] = own->loss;
    }
}

const double *wabc_drift_gain(const wabc_drift *self, const wabc_batch *batch, int64_t f) {
    return batch->setting->is_rehearsal ? wabc_zero_row
                                        : self->gains + f * self->count + batch->setting->first;
}

void wabc_drift_note(const wabc_drift *self, const wabc_batch *batch, int64_t f,
                     const double terms[]) {
    for (int i = 0; i < batch->count; i++)
        self->alone[(batch->setting->first + i) * self->field_count + f] = terms[i];
}

static void turn_terms(const wabc_drift *self) {
    for (int64_t n = 0; n < self->count; n++) {
        double *velocity = self->alone + n * self->field_count + 1, given[3] = {0};
        memcpy(given, velocity, (size_t)self->ndim * sizeof *given);
        for (int axis = 0; axis < self->ndim; axis++)
            velocity[axis] = wabc_along(3, self->points[n].frame[axis], given);
    }
}

/* In each point's own frame. */
static void gather(const wabc_drift *self) {
    const int fields = self->field_count;
    wabc_halo_exchange(&self->halo);
    for (int64_t n = 0; n < self->count; n++) {
        const wabc_drift_point *own = &self->points[n];
        const double *weights = own->weights[own->speed > 0];
        const int64_t *neighbours = self->neighbours[n];
        for (int f = 0; f < fields; f++) {
            double sum = 0;
            for (int k = 0; k < WABC_DRIFT_POINTS; k++)
                sum += weights[k] * self->halo.values[neighbours[k] * fields + f];
            self->gains[f * self->count + n] = fabs(own->speed) * sum;
        }
    }
}

static void turn_gains_back(const wabc_drift *self) {
    for (int64_t n = 0; n < self->count; n++) {
        double sum[3] = {0}, *velocity = self->gains + self->count + n;
        for (int axis = 0; axis < self->ndim; axis++)
            wabc_add_multiple(velocity[axis * self->count], self->points[n].frame[axis], sum);
        for (int axis = 0; axis < self->ndim; axis++)
            velocity[axis * self->count] = sum[axis];
    }
}

/* In an implicit step T depends on its gain. Jacobi's sweeps start as if T were uniform. */
void wabc_drift_carry(const wabc_drift *self, double span) {
    const int fields = self->field_count;
    double largest = 0;
    turn_terms(self);
    for (int64_t n = 0; n < self->count; n++) {
        const double echo = self->points[n].response * self->points[n].loss;
        largest = fmax(largest, echo);
        for (int64_t at = n * fields; at < (n + 1) * fields; at++)
            self->halo.values[at] = self->alone[at] / (1 - echo);
    }
    if (span > 0)
        wabc_link_most(self->halo.link, 1, &largest);
    gather(self);
    for (int sweep = 1; sweep < MOST_SWEEPS && pow(largest, sweep) > sweeping_tolerance; sweep++) {
        for (int64_t n = 0; n < self->count; n++)
            for (int f = 0; f < fields; f++)
                self->halo.values[n * fields + f] =
                    self->alone[n * fields + f] +
                    self->points[n].response * self->gains[f * self->count + n];
        gather(self);
    }
    turn_gains_back(self);
}
