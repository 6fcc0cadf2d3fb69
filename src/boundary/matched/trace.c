/* The waves of any host. A wave is set by its frequency, by the second difference along the side,
 * and by the medium; the host's equation then has a root t for each power of its stencil. The
 * reflection is smooth in log t and log s, but t rushes to 0 and to infinity at the edges of the
 * band. So lines of waves are traced, with steps that keep pace with both. */
#include "base/error.h"
#include "boundary/matched/waves.h"
#include "numerics/roots.h"

/* At a density of 1: the steps in log t along a line, and in log s between lines. */
static const double pace = 0.2, line_spacing = 0.7;

/* Speeds and losses differ by at most these factors, and a loss below this share counts as none. */
static const double speed_ratio = 1.5, loss_ratio = 5, least_loss_share = 0.01;

/* In 1D or in a duct, a source can leave a uniform level that lasts to the end of the run. There
 * the line Re s = 1 / T counts it e times too little. It turns by less than this over the run. */
static const double lasting_phase = 10;

/* Some isotropic stencils stop seeing the normal altogether on the sawtooth itself. */
static const double sawtooth = -4 * (1 - 1e-6);

/* Lines at neighbouring frequencies take different media. This many meet at about each one. */
enum { MEDIA_PER_FREQUENCY = 2 };

/* Of waves at a density of 1. */
enum { USUAL_COUNT = 4000 };

typedef struct {
    double frequency, along; /* the second from 0 to 1, at the sawtooth */
} point;

typedef struct {
    int count;
    double complex s, lambda[WABC_MAX_WAVE_REACH], t[WABC_MAX_WAVE_REACH];
    bool is_in_band;
    double emphasis;
} wave;

typedef struct {
    const wabc_layer_task *task;
    double pace, negligible, scales[3];
    wabc_waves *waves;

    double speed, losses[WABC_LOSSES];
    bool is_diagonal; /* the wave runs along both axes of the side */
} tracer;

/* The symbol that stands for u_tt in the lossy equation, solved for the lossless right side. */
static double complex inertia_at(const tracer *self, double complex rate) {
    const wabc_layer_task *task = self->task;
    const double complex half_step = rate * task->dt / 2,
                         root = task->lag ? rate : 2 / task->dt * csinh(half_step),
                         centred = task->lag ? rate : root * ccosh(half_step),
                         trapezoidal = root * root / centred;
    double complex modulus = 1;
    for (int l = 0; l < task->mechanism_count; l++)
        modulus -= self->losses[WABC_FIRST_MECHANISM + l] / (1 + task->times[l] * trapezoidal);
    return (root * root + self->losses[WABC_FRICTION] * centred) / modulus;
}

/* On entry it holds a nearby wave, or zeros. */
static void solve(const tracer *self, point at, wave *own) {
    const wabc_layer_task *task = self->task;
    const double complex rate = 1 / task->duration + I * at.frequency;
    const double others[2] = {sawtooth * at.along, sawtooth * at.along * self->is_diagonal};
    wabc_difference normal;
    const double rest = wabc_stencil_along(&task->stencil, self->scales,
                                           pow(self->speed * task->dt, 2) / 12, others, &normal);
    double complex coefficients[WABC_MAX_WAVE_REACH + 1] = {rest - inertia_at(self, rate) /
                                                                       (self->speed * self->speed)};
    for (int k = 0; k < normal.reach; k++)
        coefficients[k + 1] = normal.polynomial[k];
    if (normal.reach == 1)
        own->lambda[0] = -coefficients[0] / coefficients[1];
    else
        wabc_find_roots(normal.reach, coefficients, own->lambda);
    own->count = normal.reach;
    own->emphasis = at.along == 0 && at.frequency * task->duration < lasting_phase ? M_E : 1;
    own->s = wabc_cell_symbol(task, rate);
    for (int r = 0; r < own->count; r++)
        own->t[r] = csqrt(own->lambda[r] / (4 + own->lambda[r]));
    own->is_in_band = task->top_sine == 1 ||
                      creal(coefficients[0]) <= pow((1 + self->pace) * task->top_wavenumber, 2);
}

/* About the distance between their logarithms. */
static double change_between(double complex a, double complex b) {
    const double gap = creal((a - b) * conj(a - b)),
                 size = fmin(creal(a * conj(a)), creal(b * conj(b)));
    return sqrt(gap / size);
}

/* The short-lived roots of a wide stencil barely move, and so are seldom added. */
static wabc_status add_roots(const tracer *self, const wave *own, bool is_end,
                             double complex added[][2]) {
    WABC_TRY(wabc_waves_reserve(own->count, self->waves));
    for (int r = 0; r < own->count && own->is_in_band; r++) {
        if (!is_end && fmax(change_between(own->t[r], added[r][0]),
                            change_between(own->s, added[r][1]) / 2) < self->pace / 2)
            continue;
        added[r][0] = own->t[r];
        added[r][1] = own->s;
        const double weight = own->emphasis * wabc_wave_weight(self->task, own->t[r]);
        if (weight >= self->negligible && isfinite(cabs(own->t[r])))
            wabc_waves_add(self->waves, own->s, own->t[r], weight);
    }
    return WABC_OK;
}

static wabc_status trace(const tracer *self, point from, point to) {
    const double least_step = 1e-14;
    double complex added[WABC_MAX_WAVE_REACH][2] = {0};
    wave last = {0};
    solve(self, from, &last);
    WABC_TRY(add_roots(self, &last, true, added));
    for (double done = 0, step = 1e-3; done < 1;) {
        const double share = fmin(1, done + step);
        wave next = last;
        solve(self,
              (point){from.frequency + share * (to.frequency - from.frequency),
                      from.along + share * (to.along - from.along)},
              &next);
        double change = change_between(next.s, last.s) / 2;
        for (int r = 0; r < next.count && r < last.count; r++)
            change = fmax(change, change_between(next.t[r], last.t[r]));
        if (change <= 1.5 * self->pace || step <= least_step) {
            WABC_TRY(add_roots(self, &next, share == 1, added));
            last = next;
            done = share;
        }
        step = fmax(least_step, step * fmax(0.1, fmin(3, self->pace / change)));
    }
    return WABC_OK;
}

/* A source can hold any frequency that the steps can, but a run with stages follows none beyond its
 * stable region. */
static double top_frequency(const wabc_layer_task *task) {
    return task->top_sine < 1 ? wabc_frequency_of(task, task->top_frequency) : M_PI / task->dt;
}

/* Normal incidence and the sawtooth at every frequency, and every incidence at some. */
static wabc_status trace_medium(const tracer *self, double spacing, double shift) {
    const wabc_layer_task *task = self->task;
    const double top = top_frequency(task), dt = task->dt;
    for (int along = 0; along < 2; along++)
        WABC_TRY(trace(self, (point){0, along}, (point){top, along}));
    WABC_TRY(trace(self, (point){0, 0}, (point){0, 1}));
    const double highest =
        cabs(task->lag ? top : wabc_cell_symbol(task, 1 / task->duration + I * top));
    for (int n = 0;; n++) {
        const double symbol = fmin(highest, exp((n + shift) * spacing) / (2 * task->duration)),
                     frequency = symbol == highest ? top
                                 : task->lag       ? symbol
                                                   : 2 / dt * atan(symbol * dt / 2);
        WABC_TRY(trace(self, (point){frequency, 0}, (point){frequency, 1}));
        if (symbol == highest)
            return WABC_OK;
    }
}

/* Of the way from the least loss to the most. */
static int count_losses(const wabc_layer_task *task, int density) {
    double smallest = 1;
    for (int loss = 0; loss < WABC_LOSSES; loss++)
        if (task->most_loss[loss] > 0)
            smallest = fmin(smallest,
                            fmax(least_loss_share, task->least_loss[loss] / task->most_loss[loss]));
    return 1 + (int)ceil(density * log(1 / smallest) / log(loss_ratio));
}

static void choose_losses(tracer *self, int n, int count) {
    const wabc_layer_task *task = self->task;
    for (int loss = 0; loss < WABC_LOSSES; loss++) {
        const double most = task->most_loss[loss],
                     least = fmax(task->least_loss[loss], least_loss_share * most);
        self->losses[loss] = n == 0 || most == 0 ? task->least_loss[loss]
                                                 : least * pow(most / least, n / (count - 1.0));
    }
}

/* The task's scales hold for every node of the side at once. But no node's own wave can be too fast
 * for the host's step. */
static void choose_speed(tracer *self, double speed) {
    const wabc_layer_task *task = self->task;
    const double along = task->scales[1] + task->scales[2],
                 room = -4 / (wabc_difference_symbol(&task->stencil.line, -4) *
                              pow(speed * task->dt, 2)) -
                        1;
    const bool is_too_fast =
        !task->lag && task->stencil.half && along > 0 && along > room * (1 + 1e-9);
    self->speed = speed;
    for (int axis = 0; axis < 3; axis++)
        self->scales[axis] =
            task->scales[axis] * (axis && is_too_fast ? fmax(0, 0.98 * room / along) : 1);
}

wabc_status wabc_waves_trace(const wabc_layer_task *task, int density, double negligible,
                             wabc_waves *waves) {
    const bool has_cross_terms = wabc_stencil_diagonal_reach(&task->stencil);
    tracer self = {task, pace / density, negligible, .waves = waves};
    const int speeds = 1 + (int)ceil(density * log(1 / task->slowest) / log(speed_ratio)),
              losses = count_losses(task, density),
              directions = 1 + (has_cross_terms && task->scales[2] > 0),
              media = speeds * losses * directions;
    const double spacing = line_spacing / density * fmax(1, (double)media / MEDIA_PER_FREQUENCY);
    WABC_TRY(wabc_waves_reserve((int64_t)USUAL_COUNT * density * density, waves));
    for (int n = 0; n < media; n++) {
        choose_speed(&self, speeds > 1 ? pow(task->slowest, n % speeds / (speeds - 1.0)) : 1);
        choose_losses(&self, n / speeds % losses, losses);
        self.is_diagonal = n < speeds * losses;
        WABC_TRY(trace_medium(&self, spacing, fmod(n * (sqrt(5) - 1) / 2, 1)));
    }
    return WABC_OK;
}
