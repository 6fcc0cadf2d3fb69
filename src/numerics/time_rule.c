/* The poles are driven by u_t and not by u, through (s - A)^-1 = s A^-1 (s - A)^-1 - A^-1, and are
 * integrated by the rule that the host applies to u_t. A passive operator then stays passive. One
 * that is not passive, and whose two parts would cancel at high frequency, is driven by u itself.
 */
#include "numerics/time_rule.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "numerics/lapack.h"

enum { WIDTH = 5 };

/* Linear forms on a signal's (y, m), and a rule x_t = own x - past (its memory) for the poles. */
typedef struct {
    int stages, memory, speeds, pole_memory;
    double derivative[3][WABC_MAX_STAGES][WIDTH], next[4][WIDTH], speed[2][WIDTH], value[2][WIDTH];
    double to_rows[WABC_MAX_STAGES][2], own[2][2], past[2][2], pole_next[2][4];
} rule;

/* (y; u, v, a). Whatever beta and gamma, v is the derivative of u to second order. So generalised
 * alpha, whose gamma exceeds 1/2, keeps its order if the poles take the trapezoidal rule. */
static rule newmark(double dt, double beta, double gamma, double pole_gamma) {
    const double a[4] = {1 / (beta * dt * dt), -1 / (beta * dt * dt), -1 / (beta * dt),
                         1 - 0.5 / beta};
    rule r = {1,
              3,
              1,
              1,
              .derivative = {{{1}}},
              .next = {{1}},
              .value = {{1}},
              .to_rows = {{1}},
              .own = {{1 / (pole_gamma * dt)}},
              .past = {{1 / (pole_gamma * dt)}},
              .pole_next = {{1 / pole_gamma, 1 - 1 / pole_gamma}}};
    for (int k = 0; k < 4; k++) {
        r.derivative[2][0][k] = r.next[2][k] = a[k];
        r.derivative[1][0][k] = r.next[1][k] = r.speed[0][k] =
            gamma * dt * a[k] + (k == 2) + (k == 3) * (1 - gamma) * dt;
    }
    return r;
}

/* (y; u, earlier u, r, earlier r), where r is the poles' output. It is the trapezoidal rule,
 * averaged over three levels with the weights 1/4, 1/2 and 1/4. That turns its d/dt into the
 * central difference, and keeps a passive operator passive at any step. */
static rule central(double dt) {
    return (rule){1,
                  4,
                  1,
                  1,
                  .derivative = {{{0.25, 0.5, 0.25}},
                                 {{0.5 / dt, 0, -0.5 / dt}},
                                 {{1 / (dt * dt), -2 / (dt * dt), 1 / (dt * dt)}}},
                  .next = {{1}, {0, 1}, {0}, {0, 0, 0, 1}},
                  .value = {{1}},
                  .to_rows = {{1}},
                  .own = {{2 / dt}},
                  .past = {{2 / dt}},
                  .pole_next = {{2, -1}}};
}

/* The first row holds r. To be explicit it sheds a multiple of the second difference: a mass of
 * the order of dt^3, which does no work. */
static void average_poles(bool is_explicit, wabc_recursion *self) {
    double *row = self->matrix;
    memcpy(row + 3 * (ptrdiff_t)self->size, row, (size_t)self->size * sizeof *row);
    cblas_dscal(self->size, 0.25, row, 1);
    cblas_daxpy(3, is_explicit ? -row[0] : 0, (double[]){1, -2, 1}, 1, row, 1);
    row[3] = 0.5;
    row[4] = 0.25;
}

/* (y; u, v, earlier u, earlier v) */
static rule bdf2(double dt) {
    const double v[WIDTH] = {1.5 / dt, -2 / dt, 0, 0.5 / dt, 0};
    rule r = {1,
              4,
              1,
              2,
              .derivative = {{{1}}},
              .next = {{1}, {0}, {0, 1}, {0, 0, 1}},
              .value = {{1}},
              .to_rows = {{1}},
              .own = {{1.5 / dt}},
              .past = {{2 / dt, -0.5 / dt}},
              .pole_next = {{1}, {0, 1}}};
    for (int k = 0; k < WIDTH; k++) {
        r.derivative[1][0][k] = r.next[1][k] = r.speed[0][k] = v[k];
        r.derivative[2][0][k] = 1.5 / dt * v[k] + (k == 2 ? -2 / dt : k == 4 ? 0.5 / dt : 0);
    }
    return r;
}

/* The quadratic shape functions of a slab at its start, middle and end; Simpson's rule on those
 * points is exact for every integral below. */
static const double slab_slope[3][3] = {{-3, -1, 1}, {4, 0, -4}, {-1, 1, 3}},
                    slab_curvature[3] = {4, -8, 4};
static const double simpson[3] = {1.0 / 6, 4.0 / 6, 1.0 / 6};

/* (start, middle, end; u, v). Rows are tested with w_t, and the jumps are w [u] and w_t [u_t]. The
 * poles are linear in the slab, and discontinuous as u_t is. */
static rule time_dg(double dt, bool jumps) {
    rule r = {3,
              2,
              2,
              1,
              .next = {{0, 0, 1}},
              .value = {{2.0 / 3, 2.0 / 3, -1.0 / 3}, {-1.0 / 3, 2.0 / 3, 2.0 / 3}},
              .own = {{3 / dt, 1 / dt}, {-3 / dt, 1 / dt}},
              .past = {{4 / dt}, {-2 / dt}},
              .pole_next = {{0, 1}}};
    for (int a = 0; a < 3; a++) {
        for (int p = 0; p < 3; p++) {
            const double test = simpson[p] * slab_slope[a][p];
            r.derivative[0][a][p] = test + (jumps && a == 0 && p == 0);
            r.to_rows[a][0] += test * (1 - p / 2.0);
            r.to_rows[a][1] += test * p / 2.0;
            for (int b = 0; b < 3; b++) {
                r.derivative[1][a][b] += test * slab_slope[b][p] / dt;
                r.derivative[2][a][b] += test * slab_curvature[b] / (dt * dt);
            }
            r.derivative[2][a][p] += jumps * slab_slope[a][0] * slab_slope[p][0] / (dt * dt);
        }
        r.derivative[0][a][3] = -(jumps && a == 0);
        r.derivative[2][a][4] = -jumps * slab_slope[a][0] / dt;
        r.speed[0][a] = slab_slope[a][0] / dt;
        r.speed[1][a] = r.next[1][a] = slab_slope[a][2] / dt;
    }
    return r;
}

static rule rule_of(const wabc_stepping *stepping, bool jumps) {
    switch (stepping->integrator) {
    case WABC_NEWMARK:
        return wabc_is_central(stepping)
                   ? central(stepping->dt)
                   : newmark(stepping->dt, stepping->beta, stepping->gamma, stepping->gamma);
    case WABC_GENERALISED_ALPHA:
        return newmark(stepping->dt, stepping->beta, stepping->gamma, 0.5);
    case WABC_CRANK_NICOLSON:
        return newmark(stepping->dt, 0.25, 0.5, 0.5);
    case WABC_BDF2:
        return bdf2(stepping->dt);
    case WABC_TIME_DG:
        return time_dg(stepping->dt, jumps);
    default:
        return (rule){.stages = 2};
    }
}

wabc_status wabc_stepping_check(const wabc_stepping *stepping) {
    WABC_NOT_NULL(stepping);
    if (stepping->size < sizeof *stepping)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "stepping: size = %zu must be sizeof(wabc_stepping)",
                         stepping->size);
    const bool is_alpha = stepping->integrator == WABC_GENERALISED_ALPHA;
    if (!is_alpha &&
        (stepping->integrator < WABC_NEWMARK || stepping->integrator > WABC_TIME_HARMONIC))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "stepping: integrator = %d is not an implicit one; central differences "
                         "are WABC_NEWMARK with beta = 0",
                         (int)stepping->integrator);
    if (stepping->integrator == WABC_TIME_HARMONIC)
        return wabc_require_magnitude("stepping", "frequency", stepping->frequency);
    if ((is_alpha || stepping->integrator == WABC_NEWMARK) &&
        !(wabc_is_central(stepping) && stepping->gamma == 0.5) &&
        !(stepping->gamma >= 0.5 && 2 * stepping->beta >= stepping->gamma && stepping->beta < 100))
        return WABC_FAIL(WABC_UNSTABLE,
                         "stepping: beta = %g and gamma = %g must have 2 beta >= gamma >= 1/2%s",
                         stepping->beta, stepping->gamma, is_alpha ? "" : ", or be 0 and 1/2");
    return wabc_require_magnitude("stepping", "dt", stepping->dt);
}

int wabc_stepping_stages(const wabc_stepping *stepping) {
    return rule_of(stepping, true).stages;
}

void wabc_stepping_load(const wabc_stepping *stepping, double times[WABC_MAX_STAGES],
                        double weights[WABC_MAX_STAGES][WABC_MAX_STAGES]) {
    const int stages = wabc_stepping_stages(stepping);
    for (int a = 0; a < stages; a++) {
        times[a] = stages == 1 ? 1 : a / (stages - 1.0);
        for (int b = 0; b < stages; b++)
            weights[a][b] = stages == 3 ? simpson[b] * slab_slope[a][b] : a == b;
    }
}

static double input_of(const wabc_transfer_function *function, int pole) {
    return (pole == 0) + function->feed[pole];
}

/* By the continued fraction of a tridiagonal system, which is stable for Re s >= 0. */
double complex wabc_transfer_function_at(const wabc_transfer_function *function, double complex s) {
    double complex pivot = 1, response = 0, load = 0, sum = 0;
    for (int j = function->poles - 1; j >= 0; j--) {
        const bool last = j + 1 == function->poles;
        const double complex link = last ? 0 : function->above[j] / pivot;
        pivot = s - function->diagonal[j] - (last ? 0 : link * function->below[j]);
        response = (function->output[j] + (last ? 0 : function->below[j] * response)) / pivot;
        load = input_of(function, j) + link * load;
        sum += response * load;
    }
    return function->power[0] + s * (function->power[1] + s * function->power[2]) + sum;
}

/* Finds the poles' values in the step as linear forms on (y, m), row-major. */
static wabc_status solve_poles(const rule *r, const wabc_transfer_function *f, int size,
                               double *values) {
    const int n = f->poles * r->speeds, first_pole = r->stages + r->memory;
    double *system = wabc_allocate((int64_t)n * (n + size), sizeof *system);
    if (!system)
        return WABC_NO_MEMORY;
    double *right = system + (ptrdiff_t)n * n;
    for (int row = 0; row < n; row++) {
        const int j = row / r->speeds, k = row % r->speeds;
        for (int other = 0; other < r->speeds; other++)
            system[row + n * (row - k + other)] = r->own[k][other] - (other == k) * f->diagonal[j];
        if (j > 0)
            system[row + n * (row - r->speeds)] = -f->below[j - 1];
        if (j + 1 < f->poles)
            system[row + n * (row + r->speeds)] = -f->above[j];
        for (int column = 0; column < first_pole; column++)
            right[row + n * column] =
                input_of(f, j) * (f->driven_by_value ? r->value : r->speed)[k][column];
        for (int p = 0; p < r->pole_memory; p++)
            right[row + n * (first_pole + j * r->pole_memory + p)] = r->past[k][p];
    }
    lapack_int pivots[2 * WABC_MAX_POLES];
    const int info = LAPACKE_dgesv_work(LAPACK_COL_MAJOR, n, size, system, n, pivots, right, n);
    for (int i = 0; i < n * size; i++)
        values[i] = right[i / size + n * (i % size)];
    wabc_free(system);
    return wabc_lapack_status("dgesv", info);
}

/* `f` has the output that goes with the poles' input. */
static wabc_status add_poles(const rule *r, const wabc_transfer_function *f, wabc_recursion *self) {
    const int size = self->size, first_pole = r->stages + r->memory;
    double *values = wabc_allocate((int64_t)f->poles * r->speeds * size, sizeof *values);
    const wabc_status status = values ? solve_poles(r, f, size, values) : WABC_NO_MEMORY;
    for (int row = 0; row < f->poles * r->speeds && status == WABC_OK; row++) {
        const int j = row / r->speeds, k = row % r->speeds, own = first_pole + j * r->pole_memory;
        const double *value = values + (ptrdiff_t)row * size;
        for (int a = 0; a < r->stages; a++)
            cblas_daxpy(size, r->to_rows[a][k] * f->output[j], value, 1,
                        self->matrix + (ptrdiff_t)a * size, 1);
        for (int p = 0; p < r->pole_memory; p++) {
            cblas_daxpy(size, r->pole_next[p][k], value, 1,
                        self->matrix + (ptrdiff_t)(own + p) * size, 1);
            for (int old = 0; old < r->pole_memory; old++)
                self->matrix[(own + p) * size + own + old] +=
                    k ? 0 : r->pole_next[p][r->speeds + old];
        }
    }
    wabc_free(values);
    return status;
}

wabc_status wabc_recursion_create(const wabc_stepping *stepping,
                                  const wabc_transfer_function *function, int64_t count,
                                  wabc_recursion *self) {
    WABC_TRY(wabc_prepare_lapack());
    const rule r = rule_of(stepping, !function->without_jumps);
    const int size = r.stages + r.memory + function->poles * r.pole_memory;
    *self = (wabc_recursion){r.stages, size, count,
                             wabc_allocate(size * (size + 2 * count), sizeof(double)),
                             .bytes = sizeof(double) * (size_t)(size * (size + 2 * count))};
    if (!self->matrix)
        return WABC_NO_MEMORY;
    self->now = self->matrix + (ptrdiff_t)size * size;
    self->next = self->now + size * count;
    if (stepping->integrator == WABC_TIME_HARMONIC) {
        wabc_recursion_tune(self, wabc_transfer_function_at(function, -I * stepping->frequency));
        return WABC_OK;
    }
    wabc_transfer_function driven = *function, spoilt = *function;
    double power[3] = {creal(function->power[0]), creal(function->power[1]),
                       creal(function->power[2])};
    driven.driven_by_value |= wabc_is_central(stepping);
    if (function->poles && !driven.driven_by_value) {
        WABC_TRY(wabc_lapack_status("dgtsv",
                                    LAPACKE_dgtsv_work(LAPACK_COL_MAJOR, spoilt.poles, 1,
                                                       spoilt.above, spoilt.diagonal, spoilt.below,
                                                       driven.output, spoilt.poles)));
        for (int j = 0; j < function->poles; j++)
            power[0] -= driven.output[j] * input_of(function, j);
    }
    if (function->poles)
        WABC_TRY(add_poles(&r, &driven, self));
    if (wabc_is_central(stepping))
        average_poles(function->is_explicit, self);
    for (int column = 0; column < r.stages + r.memory; column++) {
        for (int a = 0; a < r.stages; a++)
            for (int k = 0; k < 3; k++)
                self->matrix[a * size + column] += power[k] * r.derivative[k][a][column];
        for (int m = 0; m < r.memory; m++)
            self->matrix[(r.stages + m) * size + column] += r.next[m][column];
    }
    return WABC_OK;
}

void wabc_recursion_tune(wabc_recursion *self, double complex value) {
    memcpy(self->matrix, (double[]){creal(value), -cimag(value), cimag(value), creal(value)},
           sizeof(double[4]));
}

void wabc_recursion_release(wabc_recursion *self) {
    wabc_free(self->matrix);
    *self = (wabc_recursion){0};
}

void wabc_recursion_instant(const wabc_recursion *self, const double *y, double *result) {
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, (int)self->count, self->stages,
                self->stages, 1, y, self->stages, self->matrix, self->size, 0, result,
                self->stages);
}

void wabc_recursion_history(const wabc_recursion *self, double *result) {
    memset(result, 0, (size_t)(self->count * self->stages) * sizeof *result);
    for (int a = 0; a < self->stages && self->size > self->stages; a++)
        cblas_dgemv(CblasRowMajor, CblasTrans, self->size - self->stages, (int)self->count, 1,
                    self->now + self->stages * self->count, (int)self->count,
                    self->matrix + (ptrdiff_t)a * self->size + self->stages, 1, 1, result + a,
                    self->stages);
}

void wabc_recursion_commit(wabc_recursion *self, const double *y) {
    const int count = (int)self->count, stages = self->stages;
    if (self->size == stages)
        return;
    for (int a = 0; a < stages; a++)
        cblas_dcopy(count, y + a, stages, self->now + a * self->count, 1);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, self->size - stages, count, self->size,
                1, self->matrix + (ptrdiff_t)stages * self->size, self->size, self->now, count, 0,
                self->next + stages * self->count, count);
    double *const older = self->now;
    self->now = self->next;
    self->next = older;
}
