/* On Re s = 1/T the normal wavenumber of every wave of the continuous equation, evanescent or not,
 * is x s + (1/x - x) / T for some x in (0, 1]. A cell matched to x = a keeps |a - x| / (a + x) of
 * it, so the best cells solve a Zolotarev problem. They are the first guess, which is refined
 * against a sample of the discrete scheme's own waves and then judged on a denser one. */
#include "migration/cells.h"

#include <float.h>
#include <math.h>

#include "base/error.h"
#include "boundary/matched/refine.h"
#include "numerics/zolotarev.h"

/* Per unit of density. The reflection ripples along the angle and is smooth in the rest. */
enum { ANGLES_PER_RIPPLE = 4, HIGH_FREQUENCIES = 4, SPEEDS = 2 };

typedef struct {
    const wabc_layer_task *task;
    double negligible;
    int angles;
    double shift; /* of the angles, in (0, 1): each curve gets another, to fill the gaps */
    wabc_waves *waves;
} sampler;

/* lambda = 4 sinh^2(k / 2). The principal root is the wave that decays outwards. */
static void add_wave(const sampler *from, double complex s, double complex lambda) {
    const double complex t = csqrt(lambda / (4 + lambda));
    const double weight = wabc_wave_weight(from->task, t);
    if (weight >= from->negligible)
        wabc_waves_add(from->waves, s, t, weight);
}

/* With g the symbol of d/dt over the speed, the normal wavenumber gamma = sqrt(g^2 + tangential^2)
 * runs along Re gamma = Re g / x, Im gamma = x Im g, from x = 1 at normal incidence towards 0. A
 * stencil of reach r turns each gamma into r waves: one physical, the others short-lived. */
static void add_curve(sampler *from, double omega, double speed) {
    const wabc_layer_task *task = from->task;
    const double complex rate = 1 / task->duration + I * omega, half_step = rate * task->dt / 2;
    const double complex s = wabc_cell_symbol(task, rate);
    const double complex g = (task->lag ? rate : 2 / task->dt * csinh(half_step)) / speed;
    const double widest = cimag(g) > task->top_wavenumber ? task->top_wavenumber / cimag(g) : 1;
    const double fastest_decay =
        2 * sinh(fmin(1.5, (1 - log(from->negligible)) / task->distance / 2));
    const double narrowest = fmin(widest / 2, creal(g) / fastest_decay);

    from->shift = fmod(from->shift + (sqrt(5) - 1) / 2, 1);
    double complex roots[WABC_MAX_REACH] = {0};
    for (int i = 0; i < from->angles; i++) {
        /* The ripples crowd towards normal incidence. */
        const double place = 1 - cos(M_PI / 2 * fmax(0, i - from->shift) / (from->angles - 1));
        const double x = widest * pow(narrowest / widest, place);
        const double complex gamma = creal(g) / x + I * x * cimag(g);
        wabc_stencil_solve(task->stencil.line.reach, task->stencil.line.polynomial, gamma * gamma,
                           roots);
        for (int r = 0; r < task->stencil.line.reach; r++)
            add_wave(from, s, roots[r]);
    }
}

static int decades(const wabc_layer_task *task) {
    return 1 + (int)fmin(12, log10(task->duration));
}

/* Zero, a geometric run from 1 / duration, an even one up to the band's edge at normal incidence,
 * and on to the highest frequency of the band at any incidence. */
static void add_frequencies(sampler *from, int density, double speed) {
    const wabc_layer_task *task = from->task;
    const int low = density * decades(task), high = density * HIGH_FREQUENCIES;
    const double edge = wabc_frequency_of(task, speed * task->top_wavenumber);
    const double top = wabc_frequency_of(task, task->top_frequency);
    add_curve(from, 0, speed);
    for (int i = 0; i < low; i++)
        add_curve(from, pow(task->duration * edge / high, (double)i / low) / task->duration, speed);
    for (int i = 1; i <= high; i++)
        add_curve(from, edge * i / high, speed);
    for (int i = 1; i <= high && top > 1.001 * edge; i++)
        add_curve(from, edge * pow(top / edge, (double)i / high), speed);
}

static wabc_status sample(const wabc_layer_task *task, int density, int ripples, double negligible,
                          wabc_waves *waves) {
    const int speeds = task->slowest < 1 ? 1 + density * SPEEDS : 1;
    const int curves = speeds * (1 + density * (decades(task) + 2 * HIGH_FREQUENCIES));
    const int64_t room =
        (int64_t)curves * density * ANGLES_PER_RIPPLE * ripples * task->stencil.line.reach;
    WABC_TRY(wabc_waves_reserve(room, waves));
    sampler from = {task, negligible, density * ANGLES_PER_RIPPLE * ripples, 0, waves};
    for (int i = 0; i < speeds; i++)
        add_frequencies(&from, density, i ? pow(task->slowest, i / (speeds - 1.0)) : 1);
    return WABC_OK;
}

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

typedef struct {
    const wabc_layer_task *task;
    wabc_waves for_fitting, for_judging;
} workshop;

static wabc_status try_count(workshop *shop, int count, wabc_layer_design *design) {
    *design = (wabc_layer_design){.count = count};
    guess_cells(shop->task, count, design->cells);
    WABC_TRY(
        wabc_refine_cells(shop->task, &shop->for_fitting, WABC_FROM_GUESS, count, design->cells));
    design->bound = 2 * wabc_waves_reflect(&shop->for_judging, count, design->cells);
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

/* Its search counts the echoes of both sides. */
wabc_status wabc_design_as_in_format_1(const wabc_layer_task *task, double target,
                                       double negligible, wabc_layer_design *design) {
    const int ripples = (int)estimate_count(task, 2 * target) + 4;
    workshop shop = {.task = task};
    wabc_status status = sample(task, 1, ripples, negligible, &shop.for_fitting);
    status = status ? status : sample(task, 2, ripples, negligible, &shop.for_judging);
    status = status ? status : search(&shop, 2 * target, design);
    design->bound /= 2;
    wabc_waves_release(&shop.for_fitting);
    wabc_waves_release(&shop.for_judging);
    return status;
}
