/* On Re s = 1/T the normal wavenumber of every wave of the continuous equation, evanescent or not,
 * is x s + (1/x - x) / T for some x in (0, 1]. A cell matched to x = a keeps |a - x| / (a + x) of
 * it, so the best cells solve a Zolotarev problem. The discrete scheme moves short waves to x > 1;
 * the interval is widened for them, and bound.c then checks the result against the true scheme. */
#include "boundary/matched/design.h"

#include <float.h>
#include <math.h>

#include "boundary/matched/bound.h"
#include "core/error.h"

/* An error that is small on Re s = 1/T can be e times larger at time T. */
static const double growth_by_the_end = M_E;

/* A medium of several speeds is served as one of their geometric mean. */
static double nominal_speed(const wabc_layer_task *task) {
    return sqrt(task->slowest);
}

/* Re tanh(k / 2) of the wave x. */
static double decay_of(const wabc_layer_task *task, double x) {
    return 1 / (2 * nominal_speed(task) * task->duration * x);
}

/* Half, because the Zolotarev product counts one crossing and the reflection two. */
static double log_weight(const void *context, double x) {
    const wabc_layer_task *task = context;
    return -task->distance * atanh(decay_of(task, x));
}

/* Im tanh(k / 2) over Im s / 2, for the shortest wave in the slowest medium. */
static double highest_x(const wabc_layer_task *task) {
    const double half_sine = task->top_sine;
    const double step_sine = fmin(0.99, task->slowest * task->top_wavenumber * task->dt / 2);
    const double x = nominal_speed(task) * tan(asin(half_sine)) * task->dt / tan(asin(step_sine));
    return fmax(x, nominal_speed(task) / task->slowest);
}

static double rounding_error(const wabc_layer_task *task) {
    return 20 * DBL_EPSILON * sqrt(task->duration / task->dt);
}

static void place_cells(const wabc_layer_task *task, const wabc_waves *waves, int count,
                        wabc_layer_design *design) {
    const double high = highest_x(task), strongest_decay = 0.9;
    const wabc_zolotarev problem = {decay_of(task, 1) / strongest_decay, high, log_weight, task};
    double a[WABC_MAX_CELLS];
    wabc_zolotarev_solve(&problem, count, a);
    design->count = count;
    for (int j = 0; j < count; j++) {
        /* The offset stays positive past a = 1, so that every memory variable decays. */
        design->cells[j].slope = a[j] / (2 * nominal_speed(task));
        design->cells[j].offset = decay_of(task, a[j]) * fmax(1 - a[j] * a[j], 0.1);
    }
    design->bound = growth_by_the_end * wabc_waves_worst_reflection(waves, count, design->cells) +
                    rounding_error(task);
}

/* The logarithm of the bound is nearly linear in the count, so interpolation brackets the answer
 * in a few trials. */
static void search(const wabc_layer_task *task, const wabc_waves *waves, double tolerance,
                   wabc_layer_design *design) {
    int too_few = 0, enough = WABC_MAX_CELLS + 1;
    const double wanted = log(fmax(tolerance - rounding_error(task), DBL_MIN) / 4 / M_E);
    int count = (int)fmin(WABC_MAX_CELLS, ceil(-wanted * 0.7));
    while (enough - too_few > 1) {
        wabc_layer_design trial;
        place_cells(task, waves, count, &trial);
        if (trial.bound <= tolerance)
            enough = count;
        else
            too_few = count;
        if (trial.bound <= tolerance || enough > WABC_MAX_CELLS)
            *design = trial;
        const double reached = log(fmax(trial.bound - rounding_error(task), DBL_MIN) / 4 / M_E);
        count = (int)fmax(too_few + 1, fmin(enough - 1, ceil(count * wanted / reached)));
    }
}

wabc_status wabc_layer_design_for(const wabc_layer_task *task, double tolerance,
                                  wabc_layer_design *design) {
    wabc_waves waves;
    WABC_TRY(wabc_waves_sample(task, fmax(tolerance, rounding_error(task)) / 1000, &waves));
    search(task, &waves, tolerance, design);
    wabc_waves_release(&waves);
    return design->bound <= tolerance ? WABC_OK : WABC_UNREACHABLE;
}
