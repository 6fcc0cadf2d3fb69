/* The best velocities for a product of one-way factors. The unknowns are the logarithms y_j of
 * the reduced velocities, in which the reflection is prod_j |tanh((y - y_j) / 2)|. */
#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "numerics/equation.h"
#include "numerics/lapack.h"
#include "numerics/quadrature.h"
#include "numerics/zolotarev.h"

enum { GAUSS = 8, PANELS = 12 };

typedef struct {
    const wabc_ray_fan *fan;
    const wabc_criterion *criterion;
    int order;
    double nodes[GAUSS], weights[GAUSS];
} task;

static double weight_at(const task *self, double velocity) {
    return self->criterion->weight ? self->criterion->weight(self->criterion->context, velocity)
                                   : 1;
}

static double log_weight(const void *context, double reduced) {
    const task *self = context;
    return log(fmax(1e-300, weight_at(self, wabc_ray_fan_restore(self->fan, reduced))));
}

/* A negative weight makes the sum NAN. */
static double integrate_panel(const task *self, const double y[], double from, double to,
                              double gradient[]) {
    const int power = self->criterion->norm == WABC_L2 ? 2 : 1;
    double sum = 0;
    for (int g = 0; g < GAUSS; g++) {
        const double velocity = from + (to - from) * self->nodes[g],
                     at = log(wabc_ray_fan_reduce(self->fan, velocity));
        const double weight = weight_at(self, velocity);
        double reflection = 1;
        for (int j = 0; j < self->order; j++)
            reflection *= fabs(tanh((at - y[j]) / 2));
        const double part =
            weight >= 0 ? (to - from) * self->weights[g] * weight * pow(reflection, power) : NAN;
        sum += part;
        for (int j = 0; j < self->order && part != 0; j++)
            gradient[j] -= power * part / sinh(at - y[j]);
    }
    return sum;
}

/* The logarithm of the integral, and its gradient. Panels end at the zeros, where |R| has kinks. */
static double objective(const task *self, const double y[], double gradient[]) {
    double sum = 0, from = self->criterion->low;
    memset(gradient, 0, (size_t)self->order * sizeof *gradient);
    for (int gap = 0; gap <= self->order; gap++) {
        const double zero =
            gap < self->order ? wabc_ray_fan_restore(self->fan, exp(y[gap])) : INFINITY;
        const double to = fmax(from, fmin(zero, self->criterion->high));
        for (int p = 0; p < PANELS && to > from; p++)
            sum += integrate_panel(self, y, from + (to - from) * pow((double)p / PANELS, 2),
                                   from + (to - from) * pow((p + 1.0) / PANELS, 2), gradient);
        from = to;
    }
    for (int j = 0; j < self->order; j++)
        gradient[j] /= sum;
    return log(sum);
}

/* One step of Newton's method with Levenberg's damping. Returns how far the zeros moved. */
static double improve(const task *self, double y[], double *value) {
    const int order = self->order;
    double gradient[WABC_MAX_ORDER] = {0}, hessian[WABC_MAX_ORDER][WABC_MAX_ORDER],
           trial[WABC_MAX_ORDER] = {0}, scrap[WABC_MAX_ORDER] = {0};
    *value = objective(self, y, gradient);
    for (int j = 0; j < order; j++) {
        memcpy(trial, y, (size_t)order * sizeof *y);
        trial[j] -= 1e-5;
        objective(self, trial, hessian[j]);
        for (int i = 0; i < order; i++)
            hessian[j][i] = (gradient[i] - hessian[j][i]) / 1e-5;
    }
    for (int level = -6; level < 4; level++) {
        double matrix[WABC_MAX_ORDER][WABC_MAX_ORDER], step[WABC_MAX_ORDER] = {0}, moved = 0;
        memcpy(matrix, hessian, sizeof matrix);
        memcpy(step, gradient, sizeof step);
        for (int j = 0; j < order; j++)
            matrix[j][j] += pow(10, level);
        bool usable = LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', order, 1, matrix[0], WABC_MAX_ORDER,
                                         step, order) == 0;
        for (int j = 0; j < order; j++) {
            trial[j] = y[j] - step[j];
            moved = fmax(moved, fabs(step[j]));
            usable &= moved < 2 && (j == 0 || trial[j] > trial[j - 1]);
        }
        if (usable && objective(self, trial, scrap) < *value) {
            memcpy(y, trial, (size_t)order * sizeof *y);
            return moved;
        }
    }
    return 0;
}

wabc_status wabc_ray_fan_design(const wabc_ray_fan *fan, int order, const wabc_criterion *criterion,
                                double velocities[], double *measure) {
    WABC_TRY(wabc_prepare_lapack());
    task self = {fan, criterion, .order = order};
    const double low = wabc_ray_fan_reduce(fan, criterion->low),
                 high = wabc_ray_fan_reduce(fan, criterion->high);
    double zeros[WABC_MAX_ORDER] = {0}, y[WABC_MAX_ORDER] = {0}, value = 0;
    if (criterion->norm == WABC_L_INFINITY) {
        value = wabc_zolotarev_solve(&(wabc_zolotarev){low, high, log_weight, &self}, order, zeros);
    } else {
        wabc_gauss(GAUSS, self.nodes, self.weights);
        wabc_zolotarev_solve(&(wabc_zolotarev){.low = fmax(low, 0.1 * high / order), .high = high},
                             order, zeros);
        for (int j = 0; j < order; j++)
            y[j] = log(zeros[j]);
        for (int pass = 0; pass < 200 && improve(&self, y, &value) > 1e-7;)
            pass++;
        for (int j = 0; j < order; j++)
            zeros[j] = exp(y[j]);
    }
    if (!(value > -600 && value < INFINITY))
        return WABC_FAIL(
            WABC_BAD_ARGUMENT,
            "criterion: the weight must be finite, nowhere negative and somewhere positive");
    for (int j = 0; j < order; j++)
        velocities[j] = wabc_ray_fan_restore(fan, zeros[j]);
    *measure = exp(value);
    return WABC_OK;
}

/* The energy that a diffuse field carries through the side. */
static double diffuse_flux(void *context, double reduced) {
    (void)context;
    return reduced;
}

/* Jiang and Wong's weight, where the velocities have no bound. */
static double near_typical(void *context, double reduced) {
    (void)context;
    return exp(-0.1 * (reduced - 1) * (reduced - 1));
}

wabc_status wabc_ray_fan_defaults(const wabc_ray_fan *fan, int ndim, int order,
                                  double velocities[]) {
    const bool bounded = isfinite(fan->widest);
    const wabc_ray_fan reduced = {.fastest = INFINITY, .widest = INFINITY};
    const wabc_criterion criterion = {sizeof criterion,
                                      WABC_L2,
                                      0,
                                      bounded ? 1 : 10,
                                      bounded ? diffuse_flux : near_typical,
                                      NULL};
    double measure = 0;
    if (ndim > 1)
        WABC_TRY(wabc_ray_fan_design(&reduced, order, &criterion, velocities, &measure));
    for (int j = 0; j < order; j++)
        velocities[j] =
            ndim == 1
                ? fan->fastest
                : wabc_ray_fan_restore(fan, velocities[j] * (bounded ? fan->widest : fan->typical));
    return WABC_OK;
}
