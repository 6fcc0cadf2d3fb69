/* The steps of the mapped host, and its errors. */
#include "support/mapped_host.h"

#include <stdlib.h>
#include <string.h>

#include "common/support.h"

static const double advances[] = {0.5, 0.5, 1, 0}, weights[] = {1. / 6, 1. / 3, 1. / 3, 1. / 6};

/* Of the equation that a step in pseudo-time works on; or of none, in an explicit step. */
typedef struct {
    double time, per_span;
    bool lags; /* the zone's terms and diagonal are in `terms` and `diagonal` */
} equation;

static wabc_status find_residual(const mapped_host *self, equation of, double time,
                                 const double *y) {
    mapped_host_find_rates(self, y, self->rate);
    for (int64_t first = 0; of.per_span > 0 && first < self->size; first += self->count)
#pragma omp simd
        for (int64_t n = first; n < first + self->count; n++)
            self->rate[n] += of.per_span * (self->levels[1][n] - y[n]) +
                             (of.lags ? self->terms[n] - self->diagonal[n - first] * y[n] : 0);
    return self->scheme && !of.lags ? mapped_host_add_terms(self, time, y, self->rate) : WABC_OK;
}

static wabc_status take_rk4_step(const mapped_host *self, equation of, double dt) {
    wabc_status status = WABC_OK;
    for (int stage = 0; stage < 4 && status == WABC_OK; stage++) {
        const double time = of.time + (stage && of.per_span == 0 ? advances[stage - 1] * dt : 0),
                     *sum = stage ? self->sum : self->y;
        double *next_sum = stage < 3 ? self->sum : self->y;
        status = find_residual(self, of, time, stage ? self->stage : self->y);
#pragma omp simd
        for (int64_t n = 0; n < self->size; n++) {
            self->stage[n] = self->y[n] + advances[stage] * dt * self->rate[n];
            next_sum[n] = sum[n] + weights[stage] * dt * self->rate[n];
        }
    }
    return status;
}

/* Every error decays at per_span or faster. The cells are taken to be about a unit long. */
static wabc_status converge(const mapped_host *self, equation of, double exponent) {
    const double step = 1 / (2 + of.per_span / 1.5);
    wabc_status status = WABC_OK;
    for (int n = 0; status == WABC_OK && n * step * of.per_span < exponent; n++)
        status = take_rk4_step(self, of, step);
    return status;
}

static wabc_status lag_terms(const mapped_host *self, double time) {
    const double *fields[ZONE_FIELDS];
    for (int f = 0; f < self->field_count; f++)
        fields[f] = self->y + f * self->count;
    mapped_host_find_rates(self, self->y, self->rate);
    memset(self->terms, 0, (size_t)self->size * sizeof(double));
    wabc_status status = mapped_host_add_terms(self, time, self->y, self->terms);
    status = status ? status : wabc_scheme_get_diagonal(self->scheme, fields, self->diagonal);
    for (int64_t n = 0; n < self->size; n++)
        self->terms[n] += self->diagonal[n % self->count] * self->y[n];
    return status;
}

/* The first step of BDF2 is backward Euler's. While it is solved, levels[1] holds the history. */
static wabc_status take_implicit_step(mapped_host *self) {
    const double dt = self->problem.dt,
                 trend = self->problem.integrator == WABC_BDF2 && self->step > 0 ? 1. / 3 : 0;
    const equation of = {(double)++self->step * dt, 1 / (dt * (1 - trend)),
                         self->scheme && self->problem.solver == SEGREGATED};
    for (int64_t n = 0; n < self->size; n++) {
        self->levels[1][n] = self->y[n] + trend * (self->y[n] - self->levels[0][n]);
        self->levels[0][n] = self->y[n];
    }
    if (!of.lags)
        return converge(self, of, 11);
    wabc_status status = WABC_OK;
    for (int iteration = 0; iteration < 3 && status == WABC_OK; iteration++) {
        status = lag_terms(self, of.time);
        status = status ? status : converge(self, of, 4.5);
    }
    return status ? status : lag_terms(self, of.time);
}

wabc_status mapped_host_step(mapped_host *self) {
    if (self->problem.integrator != WABC_RK4)
        return take_implicit_step(self);
    return take_rk4_step(self, (equation){.time = (double)self->step++ * self->problem.dt},
                         self->problem.dt);
}

double mapped_host_norm(const mapped_host *self) {
    double sum = 0;
    for (int64_t n = 0; n < self->field_count * self->count; n++)
        sum += pow(self->y[n] - self->mean[n], 2);
    return sqrt(sum / (double)(self->field_count * self->count));
}

/* Of the large domain's departure, and of the difference from it. */
static void find_norms(const mapped_host *self, const mapped_host *large, double norms[2]) {
    norms[0] = norms[1] = 0;
    for (int64_t n = 0; n < self->count; n++) {
        int64_t twin = 0;
        for (int64_t axis = 0, rest = n, stride = 1; axis < 3; axis++) {
            const bool is_open =
                axis < self->problem.ndim && self->problem.ends[2 * axis] == OPEN_END;
            twin +=
                stride * (rest % self->cells[axis] + (is_open ? large->margin - self->margin : 0));
            rest /= self->cells[axis];
            stride *= large->cells[axis];
        }
        for (int f = 0; self->depths[n] == 0 && f < self->field_count; f++) {
            const double exact = large->y[f * large->count + twin];
            norms[0] = hypot(norms[0], exact - large->mean[f * large->count + twin]);
            norms[1] = hypot(norms[1], exact - self->y[f * self->count + n]);
        }
    }
}

void mapped_measure(const mapped_problem *problem, int margin, int count, const char *const specs[],
                    double errors[]) {
    const int steps = (int)ceil(5 / problem->dt);
    mapped_host large, *hosts = allocate(count, sizeof *hosts);
    require(mapped_host_create(problem, (int)(problem->until / 2) + 20, NULL, &large));
    double peak = 0, norms[2];
    for (int s = 0; s < count; s++) {
        require(mapped_host_create(problem, margin, specs[s], &hosts[s]));
        find_norms(&hosts[s], &large, norms);
        peak = norms[0];
        errors[s] = 0;
    }
    while ((double)large.step * problem->dt < problem->until) {
        for (int step = 0; step < steps; step++)
            require(mapped_host_step(&large));
        for (int s = 0; s < count; s++) {
            for (int step = 0; step < steps && !isnan(errors[s]); step++)
                errors[s] = mapped_host_step(&hosts[s]) == WABC_OK ? errors[s] : NAN;
            find_norms(&hosts[s], &large, norms);
            peak = larger(peak, norms[0]);
            errors[s] = larger(errors[s], norms[1]);
        }
    }
    for (int s = 0; s < count; s++) {
        errors[s] /= peak;
        mapped_host_destroy(&hosts[s]);
    }
    mapped_host_destroy(&large);
    free(hosts);
}
