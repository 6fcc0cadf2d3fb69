/* Levenberg and Marquardt's method on relative changes of the design's numbers, within bounds. It
 * minimises N^2, where N^p is the sum of the errors r^p. With the shares w = (r / N)^p and the
 * Jacobian J of a wave's complex error, the gradient g is the sum of w grad(r) / r. The
 * Gauss-Newton Hessian is that of w (J^H J + (p - 2) grad(r) grad(r)^T) / r^2, less (p - 2) g g^T.
 */
#include "boundary/flow/matched/fit.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

#include "boundary/flow/matched/reflection.h"

enum { MOST = WABC_NUMBERS_PER_NODE * WABC_MAX_FLOW_NODES, PACKS_PER_UPDATE = 16 };
enum { MOST_ITERATIONS = 15, MEMORY = 4 };

/* The fit has stalled if MEMORY iterations gain less than this share. */
static const double least_gain = 0.02;

/* By which one step may change a number, and by which it may raise the norm on the way. */
static const double most_factor = 5, highest_wall = 30;

/* Waves with less of the worst one's share in the Hessian are left out of it. So that a step does
 * not upset them, it is damped by this much of the Hessian for p = 2 too, besides the identity. */
static const double least_share = 1e-3, breadth = 1;

typedef struct {
    double gradient[MOST], hessian[MOST * MOST];
} model;

struct wabc_flow_fit {
    const wabc_flow_task *task;
    wabc_flow_sample *sample;
    wabc_reflector *reflector;
    double *errors; /* of the chosen waves, or of all */
    int *listed;
    double power, worst;
    model here, there, broad;
    double factors[MOST * MOST];
    double rows[PACKS_PER_UPDATE * WABC_PACK * WABC_JACOBIAN_ROWS * MOST];
};

wabc_flow_fit *wabc_flow_fit_create(const wabc_flow_task *task, wabc_flow_sample *sample) {
    wabc_flow_fit *self = wabc_allocate(1, sizeof *self);
    if (!self)
        return NULL;
    self->task = task;
    self->sample = sample;
    self->reflector = wabc_reflector_create(task);
    self->errors = wabc_allocate(sample->count + WABC_PACK, sizeof *self->errors);
    self->listed = wabc_allocate(sample->count, sizeof *self->listed);
    if (self->reflector && self->errors && self->listed)
        return self;
    wabc_flow_fit_destroy(self);
    return NULL;
}

void wabc_flow_fit_destroy(wabc_flow_fit *self) {
    if (!self)
        return;
    wabc_free(self->reflector);
    wabc_free(self->errors);
    wabc_free(self->listed);
    wabc_free(self);
}

/* Of the first `count` numbers of waves, or as many as fit. */
static void solve_pack(wabc_flow_fit *self, int count, const int numbers[], double errors[]) {
    const wabc_flow_wave *waves[WABC_PACK];
    for (int lane = 0; lane < WABC_PACK; lane++)
        waves[lane] = &self->sample->waves[numbers[lane < count ? lane : 0]];
    wabc_reflector_solve(self->reflector, waves, errors);
}

static void find_errors(wabc_flow_fit *self, const wabc_flow_design *design, int count,
                        const int numbers[]) {
    wabc_reflector_set_design(self->reflector, design);
    for (int n = 0; n < count; n += WABC_PACK)
        solve_pack(self, count - n, numbers + n, self->errors + n);
    self->worst = 0;
    for (int n = 0; n < count; n++)
        self->worst = fmax(self->worst, self->errors[n]);
}

static double norm_of(wabc_flow_fit *self, const wabc_flow_design *design) {
    find_errors(self, design, self->sample->chosen_count, self->sample->chosen);
    double sum = 0;
    for (int n = 0; n < self->sample->chosen_count; n++)
        sum += pow(self->errors[n] / self->worst, self->power);
    return self->worst * pow(sum, 1 / self->power);
}

/* At the design of the last norm. */
static void linearise(wabc_flow_fit *self, int size, double norm, model *own) {
    const double power = self->power,
                 least = self->worst * pow(least_share, 1 / fmax(power - 2, 1));
    int count = 0, filled = 0;
    for (int n = 0; n < self->sample->chosen_count; n++)
        if (self->errors[n] >= least)
            self->listed[count++] = self->sample->chosen[n];
    memset(own->gradient, 0, sizeof own->gradient);
    memset(own->hessian, 0, (size_t)size * (size_t)size * sizeof *own->hessian);
    for (int n = 0; n < count; n += WABC_PACK) {
        double errors[WABC_PACK];
        solve_pack(self, count - n, self->listed + n, errors);
        wabc_reflector_differentiate(self->reflector, self->rows + (ptrdiff_t)size * filled);
        for (int lane = 0; lane < WABC_PACK && n + lane < count; lane++) {
            double *first = self->rows + (ptrdiff_t)size * filled;
            const double scale = pow(errors[lane] / norm, power / 2 - 1) / norm;
            cblas_daxpy(size, scale * scale, first, 1, own->gradient, 1);
            cblas_dscal(size, scale * sqrt(power - 2) / errors[lane], first, 1);
            cblas_dscal(size * (WABC_JACOBIAN_ROWS - 1), scale, first + size, 1);
            filled += WABC_JACOBIAN_ROWS;
        }
        if (n + WABC_PACK < count && filled < PACKS_PER_UPDATE * WABC_PACK * WABC_JACOBIAN_ROWS)
            continue;
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, size, filled, 1, self->rows, size, 1,
                    own->hessian, size);
        filled = 0;
    }
    cblas_dsyr(CblasColMajor, CblasLower, size, 2 - power, own->gradient, 1, own->hessian, size);
}

typedef struct {
    double low, high;
} range;

/* A memory that outlasts the run gains nothing. */
static range range_of(const wabc_flow_task *task, int kind) {
    switch (kind) {
    case WABC_KAPPA:
        return (range){task->least_kappa, 10 * task->duration};
    case WABC_SIGMA:
        return (range){1e-9, task->most_sigma};
    case WABC_ALPHA:
        return (range){0.1 / task->duration,
                       fmax(0.1 / task->duration, task->most_sigma / (1 - fabs(task->mach)) / 8)};
    default:
        return (range){1e-8, task->most_gamma};
    }
}

static double within(range limits, double value) {
    return fmax(limits.low, fmin(limits.high, value));
}

/* The equations are nearly linear in 1 / kappa and in the other numbers themselves. A step that is
 * linear in those keeps the cancellations between shallow nodes, which one in their logarithms
 * would spoil at second order. This is its range, as a share of the value. */
static range room_of(const wabc_flow_task *task, int kind, double value) {
    const range all = range_of(task, kind),
                near = {fmax(all.low, value / most_factor), fmin(all.high, value * most_factor)};
    return kind == WABC_KAPPA ? (range){value / near.high - 1, value / near.low - 1}
                              : (range){1 - near.high / value, 1 - near.low / value};
}

/* The step lowers each number by the share step[n], which is held[n] unless that is NAN. */
static bool solve_step(wabc_flow_fit *self, const model *own, int size, double damping,
                       const double held[], double step[]) {
    const double stiff = 1e40;
    memcpy(self->factors, own->hessian, (size_t)size * (size_t)size * sizeof *self->factors);
    if (self->power > 2)
        cblas_daxpy(size * size, breadth * damping, self->broad.hessian, 1, self->factors, 1);
    for (int n = 0; n < size; n++) {
        self->factors[n + size * n] += isnan(held[n]) ? damping : stiff;
        step[n] = isnan(held[n]) ? own->gradient[n] : stiff * held[n];
    }
    return LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', size, 1, self->factors, size, step, size) == 0;
}

/* The share of the way from one value to another that lies within a range. */
static double share_within(range room, double from, double to) {
    const double end = within(room, to);
    return end == to ? 1 : fmax(0, (end - from) / (to - from));
}

/* It heads for the model's minimum until a number meets its bound. That one and the next few are
 * then held where they are, and the others make up for them. Merely cutting those numbers off would
 * undo the cancellations on which the step relies. */
static bool try_step(wabc_flow_fit *self, const model *own, double damping,
                     wabc_flow_design *design) {
    const int size = WABC_NUMBERS_PER_NODE * design->count;
    double step[MOST] = {0}, aim[MOST], held[MOST];
    range room[MOST];
    for (int n = 0; n < size; n++) {
        room[n] = room_of(self->task, n % WABC_NUMBERS_PER_NODE,
                          design->nodes[n / WABC_NUMBERS_PER_NODE][n % WABC_NUMBERS_PER_NODE]);
        held[n] = NAN;
    }
    for (double share = 0; share < 1;) {
        if (!solve_step(self, own, size, damping, held, aim))
            return false;
        share = 1;
        for (int n = 0; n < size; n++)
            share = fmin(share, isnan(held[n]) ? share_within(room[n], step[n], aim[n]) : 1);
        for (int n = 0; n < size; n++) {
            const bool is_next = share_within(room[n], step[n], aim[n]) <= (1 + 3 * share) / 4;
            step[n] += share * (aim[n] - step[n]);
            held[n] = is_next && isnan(held[n]) ? step[n] : held[n];
        }
    }
    for (int n = 0; n < size; n++)
        design->nodes[n / WABC_NUMBERS_PER_NODE][n % WABC_NUMBERS_PER_NODE] *=
            n % WABC_NUMBERS_PER_NODE == WABC_KAPPA ? 1 / (1 + step[n]) : 1 - step[n];
    return true;
}

/* The way down is a narrow, curved valley. A long step along it climbs the wall, and so gets a
 * second, shorter one to come back down. Returns the new norm. */
static double move(wabc_flow_fit *self, double norm, double damping, wabc_flow_design *design) {
    const double first =
        try_step(self, &self->here, damping, design) ? norm_of(self, design) : INFINITY;
    if (first < norm || !(first < highest_wall * norm))
        return first;
    linearise(self, WABC_NUMBERS_PER_NODE * design->count, first, &self->there);
    return try_step(self, &self->there, 10 * damping, design) ? norm_of(self, design) : INFINITY;
}

double wabc_flow_fit_improve(wabc_flow_fit *self, double power, double enough,
                             wabc_flow_design *design) {
    for (int j = 0; j < design->count; j++)
        for (int kind = 0; kind < WABC_NUMBERS_PER_NODE; kind++)
            design->nodes[j][kind] = within(range_of(self->task, kind), design->nodes[j][kind]);
    self->power = 2;
    if (power > 2)
        linearise(self, WABC_NUMBERS_PER_NODE * design->count, norm_of(self, design), &self->broad);
    self->power = power;
    double norms[MOST_ITERATIONS + 1] = {norm_of(self, design)};
    double worst = self->worst, damping = 0.03;
    for (int n = 0; n < MOST_ITERATIONS && worst > enough && isfinite(worst); n++) {
        if (n >= MEMORY && norms[n] > (1 - least_gain) * norms[n - MEMORY])
            break;
        linearise(self, WABC_NUMBERS_PER_NODE * design->count, norms[n], &self->here);
        wabc_flow_design moved;
        do {
            if (damping > 1e4)
                return worst;
            moved = *design;
            norms[n + 1] = move(self, norms[n], damping, &moved);
            damping *= norms[n + 1] < norms[n] ? 0.4 : 4;
        } while (!(norms[n + 1] < norms[n]));
        *design = moved;
        worst = self->worst;
    }
    return worst;
}

/* Neighbours in the sample differ in frequency alone, so it takes only the peaks among them. */
double wabc_flow_fit_judge(wabc_flow_fit *self, const wabc_flow_design *design, double level) {
    wabc_flow_sample *sample = self->sample;
    for (int n = 0; n < sample->count; n++)
        self->listed[n] = n;
    find_errors(self, design, sample->count, self->listed);
    const double *errors = self->errors;
    for (int n = 0; n < sample->count; n++)
        if (!sample->is_chosen[n] && errors[n] > level && (n == 0 || errors[n] >= errors[n - 1]) &&
            (n + 1 == sample->count || errors[n] >= errors[n + 1]))
            wabc_flow_sample_choose(sample, n);
    return self->worst;
}
