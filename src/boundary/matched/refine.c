/* The maximum of the reflections r_i is softened to F = log(sum r_i^p) / p, which Levenberg and
 * Marquardt's method minimises over the logarithms of the slopes and offsets, for growing p. With
 * shares w_i proportional to r_i^p and g_i = grad log r_i, the gradient of F is the mean of g and
 * its Gauss-Newton Hessian is p times the covariance of g. */
#include "boundary/matched/refine.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { MAX_UNKNOWNS = 2 * WABC_MAX_CELLS, BATCH = 64 };

typedef struct {
    const wabc_layer_task *task;
    wabc_waves *waves;
    int count, squarings; /* p = 2^squarings */
    double total_share;
    double gradient[MAX_UNKNOWNS];
    double hessian[MAX_UNKNOWNS * MAX_UNKNOWNS], factors[MAX_UNKNOWNS * MAX_UNKNOWNS];
    double batch[MAX_UNKNOWNS * BATCH];
} fit;

/* Returns F, and leaves the unnormalised shares in place of the reflections. */
static double soft_maximum(fit *self, const wabc_cell cells[]) {
    const double worst = wabc_waves_reflect(self->waves, self->count, cells);
    const double power = ldexp(1, self->squarings), cutoff = pow(1e-4, 1 / power) * worst;
    double *share = self->waves->reflection;
    self->total_share = 0;
    for (int64_t i = 0; i < self->waves->count; i++) {
        share[i] = share[i] > cutoff ? share[i] / worst : 0;
        for (int k = 0; k < self->squarings; k++)
            share[i] *= share[i];
        self->total_share += share[i];
    }
    return log(worst) + log(self->total_share) / power;
}

static void linearise(fit *self, const wabc_cell cells[]) {
    const int size = 2 * self->count;
    const double power = ldexp(1, self->squarings);
    memset(self->gradient, 0, sizeof self->gradient);
    memset(self->hessian, 0, (size_t)size * (size_t)size * sizeof(double));
    for (int64_t i = 0; i < self->waves->count;) {
        int filled = 0;
        for (; i < self->waves->count && filled < BATCH; i++) {
            if (self->waves->reflection[i] == 0)
                continue;
            const double root_share = sqrt(self->waves->reflection[i] / self->total_share);
            double *column = self->batch + (ptrdiff_t)size * filled++;
            wabc_waves_gradient(self->waves, i, self->count, cells, column);
            for (int j = 0; j < size; j++) {
                column[j] *= root_share;
                self->gradient[j] += root_share * column[j];
            }
        }
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, size, filled, power, self->batch, size,
                    1, self->hessian, size);
    }
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, size, 1, -power, self->gradient, size, 1,
                self->hessian, size);
}

/* The limits keep each filter's pole away from the unit circle, at both ends of the spectrum. */
static wabc_cell move_cell(const wabc_layer_task *task, wabc_cell cell, double slope_step,
                           double offset_step) {
    cell.slope *= exp(-fmax(-1, fmin(1, slope_step)));
    cell.offset *= exp(-fmax(-1, fmin(1, offset_step)));
    if (cell.slope == 0) /* a guard has no pole */
        return cell;
    cell.slope = fmax(cell.slope, 0.01 * cell.offset * task->dt);
    cell.offset = fmax(cell.offset, 0.05 * cell.slope / task->duration);
    return cell;
}

static bool try_step(fit *self, double damping, const wabc_cell cells[], wabc_cell moved[]) {
    const int size = 2 * self->count;
    double step[MAX_UNKNOWNS];
    memcpy(step, self->gradient, sizeof step);
    memcpy(self->factors, self->hessian, (size_t)size * (size_t)size * sizeof(double));
    for (int j = 0; j < size; j++)
        self->factors[j + size * j] += damping;
    if (LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', size, 1, self->factors, size, step, size) != 0)
        return false;
    for (int j = 0; j < self->count; j++)
        moved[j] = move_cell(self->task, cells[j], step[j], step[self->count + j]);
    return true;
}

static void minimise(fit *self, wabc_cell cells[]) {
    double value = soft_maximum(self, cells), damping = 0.3;
    linearise(self, cells);
    for (int i = 0; i < 40 && damping < 1e3; i++) {
        wabc_cell moved[WABC_MAX_CELLS];
        const double gain =
            try_step(self, damping, cells, moved) ? value - soft_maximum(self, moved) : 0;
        if (!(gain > 0)) {
            damping *= 4;
            continue;
        }
        memcpy(cells, moved, (size_t)self->count * sizeof *cells);
        if (gain < 0.005)
            return;
        value -= gain;
        damping /= 3;
        linearise(self, cells);
    }
}

wabc_status wabc_refine_cells(const wabc_layer_task *task, wabc_waves *waves, wabc_start start,
                              int count, wabc_cell cells[]) {
    fit *self = waves->workspace =
        waves->workspace ? waves->workspace : wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    self->task = task;
    self->waves = waves;
    self->count = count;
    for (self->squarings = start == WABC_FROM_GUESS ? 1 : 3; self->squarings <= 5;
         self->squarings += 2)
        minimise(self, cells);
    return WABC_OK;
}
