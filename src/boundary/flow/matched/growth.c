/* The eigenvalues of the layer, with some of the host's nodes before it, at several wavenumbers
 * along the side. The host's stencil simply stops there, which reflects everything and loses
 * nothing. So this also finds waves that something beside the layer could trap. */
#include "boundary/flow/matched/growth.h"

#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "boundary/flow/matched/modes.h"
#include "numerics/lapack.h"
#include "numerics/runge_kutta.h"

enum { HOST_NODES = 8 };

/* In radians a cell. The last is where the stencil sees the shortest wave. */
static const double angles[] = {0, 0.01, 0.08, 0.4, 1.2, NAN};

typedef struct {
    const wabc_flow_task *task;
    const wabc_flow_design *design;
    double damping[WABC_MAX_FLOW_NODES][WABC_FLOW_TAPS];
    int fields, size; /* the unknowns before the memory, and all */
    double complex *matrix, *values, *work;
    double *real_work;
} strip;

/* What the axes along the side do to one wave. */
typedef struct {
    double wavenumber, damping, drift, lag;
} along_side;

static double steepest_angle(const wabc_line_stencil *stencil) {
    double angle = 0;
    while (wabc_line_symbol_at(stencil, angle + 0.01).wavenumber >
           wabc_line_symbol_at(stencil, angle).wavenumber)
        angle += 0.01;
    return angle;
}

static along_side describe_wave(const wabc_flow_task *task, double angle) {
    const wabc_line_symbol symbol = wabc_line_symbol_at(&task->stencil, angle);
    along_side own = {0};
    for (int axis = 0; axis < task->ndim - 1; axis++) {
        const double wavenumber = task->fineness[axis] * symbol.wavenumber;
        own.wavenumber = hypot(own.wavenumber, wavenumber);
        own.damping += task->fineness[axis] * symbol.damping;
        own.drift += task->along[axis] * wavenumber;
        own.lag += wabc_task_lag(task, axis) * wavenumber;
    }
    return own;
}

/* The rates of one field and of its memory q, in the frame that drifts along the side:
 *
 *     X = D w / kappa + mu s_shift w + sigma (beta w - q),    s_memory q = X + alpha (beta w - q).
 *
 * The columns are rows of the operator, which has the same eigenvalues. */
static void write_equations(const strip *self, const along_side *wave, int node, int c) {
    static const double none[WABC_NUMBERS_PER_NODE] = {[WABC_KAPPA] = 1};
    const wabc_flow_task *task = self->task;
    const int reach = task->stencil.reach, j = node - HOST_NODES, i = WABC_FAMILIES * node + c,
              memory = self->fields + WABC_FAMILIES * j + c;
    const double *own = j < 0 ? none : self->design->nodes[j], scale = 1 / own[WABC_KAPPA];
    const double speed = wabc_task_speed(task, c), beta = wabc_time_shift(task->mach, 1),
                 mu = beta * (1 - scale);
    double complex *rate = self->matrix + (ptrdiff_t)self->size * i, *slope = self->values;
    memset(slope, 0, (size_t)self->size * sizeof *slope);
    slope[i] = own[WABC_SIGMA] * beta - I * mu * wave->lag;
    if (j >= 0)
        slope[memory] = -own[WABC_SIGMA];
    rate[i] = -wave->damping;
    for (int k = -reach, at = i - WABC_FAMILIES * reach; k <= reach; k++, at += WABC_FAMILIES) {
        if (at < 0 || at >= self->fields)
            continue;
        slope[at] += scale * wabc_line_slope(&task->stencil, k);
        rate[at] -= scale * (j < 0 ? task->stencil.damping[abs(k)] : self->damping[j][reach + k]);
    }
    for (int other = c < 2 ? 2 : 0; other < (c < 2 ? 3 : 2); other++)
        rate[i - c + other] = (c < 2 ? -1 : 1) * wave->wavenumber * M_SQRT1_2;
    for (int n = 0; n < self->size; n++)
        rate[n] = (rate[n] - speed * slope[n]) / (1 + mu * speed);
    if (j < 0)
        return;
    const bool drifts = task->along[0] + task->along[1] > 0;
    double complex *memory_rate = self->matrix + (ptrdiff_t)self->size * memory;
    for (int n = 0; n < self->size; n++)
        memory_rate[n] = slope[n] + mu * rate[n];
    memory_rate[i] += own[WABC_ALPHA] * beta;
    memory_rate[memory] -=
        own[WABC_ALPHA] + (task->mach == 0 ? -I * wave->lag : drifts * wave->damping);
}

/* Without a lag the matrix is real, and four times cheaper. */
static wabc_status find_eigenvalues(const strip *self, bool is_real) {
    const int size = self->size;
    if (!is_real)
        return wabc_lapack_status("zgeev",
                                  LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'N', size, self->matrix,
                                                     size, self->values, NULL, 1, NULL, 1,
                                                     self->work, size * size, self->real_work));
    double *matrix = (double *)self->work, *parts = self->real_work;
    for (int n = 0; n < size * size; n++)
        matrix[n] = creal(self->matrix[n]);
    WABC_TRY(
        wabc_lapack_status("dgeev", LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', size, matrix,
                                                       size, parts, parts + size, NULL, 1, NULL, 1,
                                                       (double *)self->matrix, size * size)));
    for (int n = 0; n < size; n++)
        self->values[n] = parts[n] + I * parts[size + n];
    return WABC_OK;
}

static wabc_status examine(const strip *self, double angle, wabc_flow_growth *growth) {
    const wabc_flow_task *task = self->task;
    const along_side wave = describe_wave(task, angle);
    memset(self->matrix, 0, (size_t)self->size * (size_t)self->size * sizeof *self->matrix);
    for (int i = 0; i < self->fields; i++)
        write_equations(self, &wave, i / WABC_FAMILIES, i % WABC_FAMILIES);
    WABC_TRY(find_eigenvalues(self, wave.lag == 0));
    for (const double complex *rate = self->values; rate < self->values + self->size; rate++) {
        growth->of_equations = fmax(growth->of_equations, creal(*rate));
        if (task->integrator == WABC_WHOLE_STEPS)
            continue;
        const double frequency = task->dt * (cimag(*rate) - wave.drift),
                     decay = task->dt * fmin(creal(*rate), 0);
        growth->of_steps =
            fmax(growth->of_steps,
                 log(wabc_runge_kutta_excess(task->integrator, decay + I * frequency)) / task->dt);
    }
    return WABC_OK;
}

wabc_status wabc_flow_find_growth(const wabc_flow_task *task, const wabc_flow_design *design,
                                  wabc_flow_growth *growth) {
    strip self = {task, design, .fields = WABC_FAMILIES * (HOST_NODES + design->count)};
    wabc_flow_design_damping(task, design, self.damping);
    const int64_t size = self.size = self.fields + WABC_FAMILIES * design->count;
    self.matrix = wabc_allocate(2 * size * (size + 1), sizeof *self.matrix);
    if (!self.matrix)
        return WABC_NO_MEMORY;
    self.work = self.matrix + size * size;
    self.values = self.work + size * size;
    self.real_work = (double *)(self.values + size);
    *growth = (wabc_flow_growth){0};
    wabc_status status = WABC_OK;
    for (size_t n = 0; n < (task->ndim > 1 ? sizeof angles / sizeof *angles : 1) && !status; n++)
        status =
            examine(&self, isnan(angles[n]) ? steepest_angle(&task->stencil) : angles[n], growth);
    wabc_free(self.matrix);
    return status;
}
