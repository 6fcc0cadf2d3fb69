/* On Re s = 1/T the normal wavenumber of every wave of the continuous equation, evanescent or not,
 * is x s + (1/x - x) / T for some x in (0, 1]. A cell matched to x = a keeps |a - x| / (a + x) of
 * it, so the best cells solve a Zolotarev problem. They are the first guess, which is refined
 * against a sample of the discrete scheme's own waves and then judged on a denser one.
 *
 * That serves a classic task. Any other goes to greedy.c. */
#include "boundary/matched/design.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "boundary/matched/greedy.h"
#include "boundary/matched/refine.h"
#include "numerics/lapack.h"
#include "numerics/zolotarev.h"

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

double wabc_layer_floor(const wabc_layer_task *task) {
    return 20 * DBL_EPSILON * sqrt(task->duration / task->dt) + task->transition_error;
}

typedef struct {
    const wabc_layer_task *task;
    wabc_waves for_fitting, for_judging;
} workshop;

static wabc_status try_count(workshop *shop, int count, wabc_layer_design *design) {
    *design = (wabc_layer_design){.count = count};
    guess_cells(shop->task, count, design->cells);
    WABC_TRY(
        wabc_refine_cells(shop->task, &shop->for_fitting, WABC_FROM_GUESS, count, design->cells));
    design->bound = both_sides * wabc_waves_reflect(&shop->for_judging, count, design->cells);
    return WABC_OK;
}

/* Zolotarev's maximum on [low, high] is near 4 exp(-pi^2 count / log(4 high / low)). */
static double estimate_count(const wabc_layer_task *task, double target) {
    const double wanted = log(4 / target);
    const double span = log(4 * wanted * task->duration / task->distance / task->slowest);
    return fmin(WABC_MAX_ZEROS, wanted * span / (M_PI * M_PI));
}

/* Each trial corrects that rate, so two or three find the fewest cells that reach the target. */
static wabc_status search(workshop *shop, double target, wabc_layer_design *design) {
    int too_few = 0, enough = WABC_MAX_ZEROS + 1;
    double estimate = estimate_count(shop->task, target);
    while (enough - too_few > 1) {
        const int count = (int)fmax(too_few + 1, fmin(enough - 1, ceil(estimate)));
        wabc_layer_design trial;
        WABC_TRY(try_count(shop, count, &trial));
        if (trial.bound <= target)
            enough = count;
        else
            too_few = count;
        if (trial.bound <= target || enough > WABC_MAX_ZEROS)
            *design = trial;
        estimate = count * log(4 / target) / log(4 / fmin(2, fmax(trial.bound, DBL_MIN)));
        if (enough == count && estimate > count - 0.8)
            break;
    }
    return WABC_OK;
}

static double target_of(const wabc_layer_task *task, double tolerance) {
    const double least = wabc_layer_floor(task);
    return fmax(sqrt(fmax(0, pow(tolerance, 2) - pow(task->float_error, 2))) - least, least / 10);
}

static wabc_status sample(const wabc_layer_task *task, int density, double target,
                          wabc_waves *waves) {
    if (!task->is_classic)
        return wabc_waves_trace(task, density, target / 10, waves);
    return wabc_waves_sample(task, density, (int)estimate_count(task, target) + 4, target / 10,
                             waves);
}

/* The waves that were too faint to sample may come back whole. */
static void complete_bound(const wabc_layer_task *task, double target, wabc_layer_design *design) {
    design->bound = fmax(design->bound, both_sides * target / 10) + wabc_layer_floor(task);
    design->bound = hypot(design->bound, task->float_error);
}

wabc_status wabc_layer_design_for(const wabc_layer_task *task, double tolerance,
                                  wabc_layer_design *design) {
    WABC_TRY(wabc_prepare_lapack());
    const double target = target_of(task, tolerance);
    workshop shop = {.task = task};
    wabc_status status = sample(task, 1, target, &shop.for_fitting);
    if (status == WABC_OK)
        status = sample(task, 2, target, &shop.for_judging);
    if (status == WABC_OK && task->is_classic) {
        status = search(&shop, target, design);
    } else if (status == WABC_OK) {
        status = wabc_grow_design(task, &shop.for_fitting, &shop.for_judging, target / both_sides,
                                  design);
        design->bound *= both_sides;
    }
    wabc_waves_release(&shop.for_fitting);
    wabc_waves_release(&shop.for_judging);
    WABC_TRY(status);
    complete_bound(task, target, design);
    return design->bound <= tolerance ? WABC_OK : WABC_UNREACHABLE;
}

wabc_status wabc_layer_judge(const wabc_layer_task *task, double tolerance,
                             wabc_layer_design *design) {
    wabc_cell all[WABC_MAX_CELLS + WABC_MAX_GUARDS];
    memcpy(all, design->cells, sizeof design->cells);
    memcpy(all + design->count, design->guards, sizeof design->guards);
    wabc_waves waves = {0};
    const wabc_status status = sample(task, 2, target_of(task, tolerance), &waves);
    if (status == WABC_OK) {
        design->bound =
            both_sides * wabc_waves_reflect(&waves, design->count + design->guard_count, all);
        complete_bound(task, target_of(task, tolerance), design);
    }
    wabc_waves_release(&waves);
    return status;
}
