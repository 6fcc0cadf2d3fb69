/* Each new cell is matched to the wave that reflects most, and now and then all are refined
 * together. A wave that decays without turning needs only a guard. */
#include "boundary/matched/greedy.h"

#include <stdlib.h>

#include "base/error.h"
#include "boundary/matched/refine.h"

/* A guard leaves a fiftieth of a wave whose t turns by this tangent. */
static const double most_turn = 0.3;

/* Of |t|. A smaller offset would gain nothing yet, and the refinement could not raise it. */
static const double least_offset = 0.02;

/* The rest are for trapped waves. */
enum { MOST_GUARDS = WABC_MAX_GUARDS / 2 };

enum { MOST_FAILURES = 2 };

typedef struct {
    int count, guard_count;
    wabc_cell cells[WABC_MAX_CELLS];
    double worst; /* of the denser sample, once the other meets the target */
} draft;

/* The waves hold their reflections, before and after. */
static void add_cell(wabc_waves *waves, draft *self) {
    int64_t worst = 0;
    for (int64_t i = 1; i < waves->count; i++)
        worst = waves->reflection[i] > waves->reflection[worst] ? i : worst;
    const double complex s = waves->s_real[worst] + I * waves->s_imag[worst],
                         t = waves->t_real[worst] + I * waves->t_imag[worst];
    wabc_cell cell = {0, cabs(t)};
    if (cimag(t) > most_turn * creal(t) && cimag(s) > 0)
        cell.slope = fmin(cimag(t) / cimag(s), cabs(t) / cabs(s));
    else if (self->guard_count == MOST_GUARDS)
        cell.slope = most_turn * cabs(t) / cabs(s);
    if (cell.slope > 0)
        cell.offset = fmax(creal(t) - cell.slope * creal(s), least_offset * cabs(t));
    self->guard_count += cell.slope == 0;
    self->cells[self->count++] = cell;
    wabc_waves_reflect(waves, self->count, self->cells);
}

/* The peaks among those that reflect more than any of the fit's own. */
static wabc_status adopt(const wabc_waves *from, double level, wabc_waves *to) {
    const double *r = from->reflection;
    for (int64_t i = 0; i < from->count; i++) {
        if (r[i] <= level || (i > 0 && r[i] < r[i - 1]) || (i + 1 < from->count && r[i] < r[i + 1]))
            continue;
        WABC_TRY(wabc_waves_reserve(1, to));
        wabc_waves_add(to, from->s_real[i] + I * from->s_imag[i],
                       from->t_real[i] + I * from->t_imag[i], from->weight[i]);
    }
    return WABC_OK;
}

static int by_falling_slope(const void *a, const void *b) {
    const wabc_cell *x = a, *y = b;
    return x->slope != y->slope ? (x->slope < y->slope) - (x->slope > y->slope)
                                : (x->offset > y->offset) - (x->offset < y->offset);
}

typedef struct {
    const wabc_layer_task *task;
    wabc_waves *for_fitting, *for_judging;
    double target;
} workshop;

/* Where only the denser sample misses the target, its worst waves get a second refinement. */
static wabc_status refine(const workshop *shop, draft *self) {
    for (int round = 0; round < 2; round++) {
        WABC_TRY(wabc_refine_cells(shop->task, shop->for_fitting, WABC_FROM_FIT, self->count,
                                   self->cells));
        const double fitted = wabc_waves_reflect(shop->for_fitting, self->count, self->cells);
        self->worst = fitted > shop->target
                          ? fitted
                          : wabc_waves_reflect(shop->for_judging, self->count, self->cells);
        if (fitted > shop->target || self->worst <= shop->target)
            break;
        WABC_TRY(adopt(shop->for_judging, 1.1 * fitted, shop->for_fitting));
    }
    return WABC_OK;
}

/* Each cell gains about the same factor, and a batch goes most of the way. */
static wabc_status grow(const workshop *shop, draft *self) {
    do {
        const double fitted = wabc_waves_reflect(shop->for_fitting, self->count, self->cells),
                     wanted = 0.7 * self->count * log(fitted / shop->target) / log(2 / fitted);
        const int end = (int)fmin(WABC_MAX_CELLS, self->count + fmax(1, fmin(wanted, self->count)));
        while (self->count < end)
            add_cell(shop->for_fitting, self);
        WABC_TRY(refine(shop, self));
    } while (self->worst > shop->target && self->count < WABC_MAX_CELLS);
    return WABC_OK;
}

static draft without(const draft *self, int j) {
    draft less = *self;
    less.guard_count -= less.cells[j].slope == 0;
    less.cells[j] = less.cells[--less.count];
    return less;
}

/* Cells cannot pass each other in a refinement, so one part of the range may have too many. The one
 * that is missed least moves to the worst wave, or if the others make up for it, goes. */
static wabc_status prune(const workshop *shop, draft *self) {
    for (int failures = 0; failures < MOST_FAILURES && self->count > 1;) {
        double missed[WABC_MAX_CELLS];
        int order[WABC_MAX_CELLS];
        for (int j = 0; j < self->count; j++) {
            missed[j] =
                wabc_waves_reflect(shop->for_fitting, self->count - 1, without(self, j).cells);
            int n = j;
            for (; n > 0 && missed[order[n - 1]] > missed[j]; n--)
                order[n] = order[n - 1];
            order[n] = j;
        }
        draft trial = without(self, order[failures % self->count]);
        WABC_TRY(refine(shop, &trial));
        if (trial.worst > shop->target) {
            wabc_waves_reflect(shop->for_fitting, trial.count, trial.cells);
            add_cell(shop->for_fitting, &trial);
            WABC_TRY(refine(shop, &trial));
        }
        const bool is_better = trial.count < self->count || trial.worst < 0.9 * self->worst;
        failures = is_better ? 0 : failures + 1;
        *self = is_better ? trial : *self;
    }
    return WABC_OK;
}

static wabc_status fit(const workshop *shop, double negligible, draft *self) {
    WABC_TRY(wabc_waves_trace(shop->task, 1, negligible, shop->for_fitting));
    WABC_TRY(wabc_waves_trace(shop->task, 2, negligible, shop->for_judging));
    WABC_TRY(grow(shop, self));
    return self->worst <= shop->target ? prune(shop, self) : WABC_OK;
}

wabc_status wabc_grow_design(const wabc_layer_task *task, double target, double negligible,
                             wabc_layer_design *design) {
    wabc_waves for_fitting = {0}, for_judging = {0};
    draft self = {0};
    const wabc_status status =
        fit(&(workshop){task, &for_fitting, &for_judging, target}, negligible, &self);
    wabc_waves_release(&for_fitting);
    wabc_waves_release(&for_judging);
    WABC_TRY(status);
    qsort(self.cells, (size_t)self.count, sizeof *self.cells, by_falling_slope);
    *design =
        (wabc_layer_design){self.count - self.guard_count, self.guard_count, .bound = self.worst};
    for (int j = 0; j < self.count; j++)
        *(j < design->count ? &design->cells[j] : &design->guards[j - design->count]) =
            self.cells[j];
    return WABC_OK;
}
