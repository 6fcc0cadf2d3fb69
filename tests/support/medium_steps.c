/* The time steps of medium_host.h. */
#include <string.h>

#include "common/support.h"
#include "support/medium_host.h"

static void add_central(const medium_host *self, int axis, int half, const double weights[],
                        double factor, const double *restrict u, double *restrict out) {
    for (int k = 0; k <= half; k++) {
        const double weight = factor * weights[k] / (k ? 1 : 2);
        const int64_t offset = k * self->stride[axis];
        for (int64_t n = 0; n < self->size; n++)
            out[n] += weight * (u[n - offset] + u[n + offset]);
    }
}

static void add_fluxes(const medium_host *self, int axis, const double *restrict u,
                       double *restrict out) {
    const int64_t stride = self->stride[axis];
    double *restrict flux = self->work[1];
    memset(flux, 0, (size_t)self->size * sizeof *flux);
    for (int k = 0; k < self->problem.order / 2; k++)
        for (int64_t n = 0; n < self->size; n++)
            flux[n] += self->weights[k] * (u[n + k * stride] - u[n - (k + 1) * stride]);
    for (int64_t n = 0; n < self->size; n++)
        flux[n] *= self->buoyancy[axis][n] * self->over_gap[axis][n];
    for (int k = 0; k < self->problem.order / 2; k++)
        for (int64_t n = 0; n < self->size; n++)
            out[n] += self->over_width[axis][n] * self->weights[k] *
                      (flux[n + (k + 1) * stride] - flux[n - k * stride]);
}

/* One product of second differences for each set of two or three axes. */
static void add_cross_terms(const medium_host *self, const double *u, double *out) {
    for (unsigned set = 3; set < 1U << self->problem.ndim; set++) {
        const double *in = u;
        for (int axis = 0; axis < 3 && set != 4; axis++) {
            if (!(set >> axis & 1))
                continue;
            const bool is_last = set >> axis == 1;
            double *to =
                is_last ? out : memset(self->work[1 + axis], 0, (size_t)self->size * sizeof *to);
            add_central(self, axis, 1, self->weights,
                        !is_last   ? 1
                        : set == 7 ? self->problem.triple
                                   : self->problem.pairs,
                        in, to);
            in = to;
        }
    }
}

static void add_correction(const medium_host *self, const double *u, double *out) {
    const int half = self->problem.correction_order / 2;
    double *inner = memset(self->work[1], 0, (size_t)self->size * sizeof *inner);
    for (int axis = 0; axis < self->problem.ndim; axis++)
        add_central(self, axis, half, self->correction, 1, u, inner);
    for (int64_t n = 0; n < self->size; n++)
        inner[n] *= self->stiffness[n];
    for (int axis = 0; axis < self->problem.ndim; axis++)
        add_central(self, axis, half, self->correction, self->dt * self->dt / 12, inner, out);
}

/* The right side of the lossless equation. */
static const double *find_force(const medium_host *self, const double *field) {
    const medium_problem *problem = &self->problem;
    const double *u = memcpy(self->work[3], field, (size_t)self->size * sizeof *u);
    double *force = memset(self->work[0], 0, (size_t)self->size * sizeof *force);
    for (int axis = 0; axis < problem->ndim; axis++) {
        if (medium_has_fluxes(problem))
            add_fluxes(self, axis, u, force);
        else
            add_central(self, axis, problem->order / 2, self->weights, 1, u, force);
    }
    if (problem->method == BY_ISOTROPIC)
        add_cross_terms(self, u, force);
    if (problem->method == BY_MODIFIED)
        add_correction(self, u, force);
    for (int64_t n = 0; n < self->size; n++)
        force[n] *= self->stiffness[n];
    return force;
}

static void leap(medium_host *self) {
    const double *force = find_force(self, self->now), dt = self->dt;
    double *next = self->before;
    for (int64_t n = 0; n < self->size; n++) {
        double net = force[n];
        for (int l = 0; l < MEDIUM_MECHANISMS && self->problem.quality > 0; l++) {
            const double half = dt / (2 * self->times[l]), old = self->memory[l][n];
            self->memory[l][n] =
                ((1 - half) * old + 2 * half * self->strengths[l] * self->loss[n] * force[n]) /
                (1 + half);
            net -= (old + self->memory[l][n]) / 2;
        }
        const double drag = self->problem.friction * self->loss[n] * dt / 2;
        next[n] = (2 * self->now[n] - (1 - drag) * next[n] + dt * dt * net) / (1 + drag);
    }
    self->before = self->now;
    self->now = next;
}

static void find_rates(const medium_host *self, double time, double *vector, double *rates) {
    const int64_t size = self->size, own = medium_host_vector_size(self) - self->state_size;
    require(wabc_scheme_begin_stage(self->scheme, time, (double *[]){vector, vector + size},
                                    vector + own, rates + own));
    const double *force = find_force(self, vector);
    for (int64_t n = 0; n < size; n++) {
        rates[n] = vector[size + n];
        rates[size + n] = force[n] - self->problem.friction * self->loss[n] * vector[size + n];
        for (int64_t l = 0, at = 2 * size + n; at < own; l++, at += size) {
            rates[size + n] -= vector[at];
            rates[at] =
                (self->strengths[l] * self->loss[n] * force[n] - vector[at]) / self->times[l];
        }
    }
}

static void take_stages(const medium_host *self) {
    static const double starts[5] = {0, 0.5, 0.5, 1, 0}, weights[4] = {1, 2, 2, 1};
    const int64_t size = medium_host_vector_size(self);
    double *sum = self->stages, *old = sum + size, *stage = old + size, *rates = stage + size;
    memcpy(stage, memcpy(old, sum, (size_t)size * sizeof *sum), (size_t)size * sizeof *sum);
    for (int s = 0; s < 4; s++) {
        find_rates(self, ((double)self->step + starts[s]) * self->dt, stage, rates);
        for (int64_t n = 0; n < size; n++) {
            sum[n] += weights[s] * self->dt / 6 * rates[n];
            stage[n] = old[n] + starts[s + 1] * self->dt * rates[n];
        }
    }
}

void medium_host_step(medium_host *self) {
    const medium_problem *problem = &self->problem;
    if (self->stages)
        take_stages(self);
    else
        leap(self);
    const double phase =
        problem->period > 0 ? M_PI * ((double)self->step * self->dt / problem->period - 2) : 0;
    (self->stages
         ? self->before
         : self->now)[self->origin + problem->source[0] + problem->source[1] * self->stride[1] +
                      problem->source[2] * self->stride[2]] +=
        problem->period > 0 ? (1 - 2 * phase * phase) * exp(-phase * phase) : self->step == 0;
    self->step++;
    if (!self->stages)
        require(wabc_scheme_fill_ghosts(self->scheme, self->now));
}
