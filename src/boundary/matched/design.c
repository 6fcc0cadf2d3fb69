/* On Re s = 1/T the normal wavenumber of every wave of the continuous equation, evanescent or not,
 * is x s + (1/x - x) / T for some x in (0, 1]. A cell matched to x = a keeps |a - x| / (a + x) of
 * it, so the best cells solve a Zolotarev problem. They are the first guess, which is refined
 * against a sample of the discrete scheme's own waves and then judged on a denser one. */
#include "boundary/matched/design.h"

#include <float.h>
#include <math.h>

#include "base/error.h"
#include "boundary/matched/refine.h"
#include "numerics/lapack.h"

/* In a duct near cut-off, the echoes of two facing sides add in phase. */
static const double both_sides = 2;

/* Re tanh(k / 2) of the wave x. A medium of several speeds is guessed at their geometric mean. */
static double decay_of(const wabc_layer_task *task, double x) {
    return 1 / (2 * sqrt(task->slowest) * task->duration * x);
}

/* Halved, because the Zolotarev product counts one crossing and the reflection two. */
static double log_weight(const void *context, double x) {
    const wabc_layer_task *task = context;
    return -task->distance * atanh(decay_of(task, x));
}

static void guess_cells(const wabc_layer_task *task, int count, wabc_cell cells[]) {
    /* The grid's dispersion moves the shortest wave beyond x = 1. */
    const double speed = sqrt(task->slowest), strongest_decay = 0.9;
    const double high = fmax(1, 2 * tan(asin(task->top_sine)) / task->top_wavenumber) / speed;
    const wabc_zolotarev problem = {decay_of(task, 1) / strongest_decay, high, log_weight, task};
    double a[WABC_MAX_CELLS];
    wabc_zolotarev_solve(&problem, count, a);
    for (int j = 0; j < count; j++)
        cells[j] =
            (wabc_cell){a[j] / (2 * speed), decay_of(task, a[j]) * fmax(1 - a[j] * a[j], 0.1)};
}

double wabc_layer_rounding(const wabc_layer_task *task) {
    return 20 * DBL_EPSILON * sqrt(task->duration / task->dt);
}

typedef struct {
    const wabc_layer_task *task;
    wabc_waves for_fitting, for_judging;
} workshop;

static wabc_status try_count(workshop *shop, int count, wabc_layer_design *design) {
    *design = (wabc_layer_design){.count = count};
    guess_cells(shop->task, count, design->cells);
    WABC_TRY(wabc_refine_cells(shop->task, &shop->for_fitting, count, design->cells));
    design->bound = both_sides * wabc_waves_reflect(&shop->for_judging, count, design->cells);
    return WABC_OK;
}

/* Zolotarev's maximum on [low, high] is near 4 exp(-pi^2 count / log(4 high / low)). */
static double estimate_count(const wabc_layer_task *task, double target) {
    const double wanted = log(4 / target);
    const double span = log(4 * wanted * task->duration / task->distance / task->slowest);
    return fmin(WABC_MAX_CELLS, wanted * span / (M_PI * M_PI));
}

/* Each trial corrects that rate, so two or three find the fewest cells that reach the target. */
static wabc_status search(workshop *shop, double target, wabc_layer_design *design) {
    int too_few = 0, enough = WABC_MAX_CELLS + 1;
    double estimate = estimate_count(shop->task, target);
    while (enough - too_few > 1) {
        const int count = (int)fmax(too_few + 1, fmin(enough - 1, ceil(estimate)));
        wabc_layer_design trial;
        WABC_TRY(try_count(shop, count, &trial));
        if (trial.bound <= target)
            enough = count;
        else
            too_few = count;
        if (trial.bound <= target || enough > WABC_MAX_CELLS)
            *design = trial;
        estimate = count * log(4 / target) / log(4 / fmin(2, fmax(trial.bound, DBL_MIN)));
        if (enough == count && estimate > count - 0.8)
            break;
    }
    return WABC_OK;
}

wabc_status wabc_layer_design_for(const wabc_layer_task *task, double tolerance,
                                  wabc_layer_design *design) {
    WABC_TRY(wabc_prepare_lapack());
    const double rounding = wabc_layer_rounding(task);
    const double target = fmax(tolerance - rounding, rounding / 10);
    const int ripples = (int)estimate_count(task, target) + 4;
    workshop shop = {.task = task};
    wabc_status status = wabc_waves_sample(task, 1, ripples, target / 10, &shop.for_fitting);
    if (status == WABC_OK)
        status = wabc_waves_sample(task, 2, ripples, target / 10, &shop.for_judging);
    if (status == WABC_OK)
        status = search(&shop, target, design);
    wabc_waves_release(&shop.for_fitting);
    wabc_waves_release(&shop.for_judging);
    WABC_TRY(status);
    /* The waves that were too faint to sample may come back whole. */
    design->bound = fmax(design->bound, both_sides * target / 10) + rounding;
    return design->bound <= tolerance ? WABC_OK : WABC_UNREACHABLE;
}
