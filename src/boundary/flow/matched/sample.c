/* Over a duration T the error is governed by the line Re s = 1 / T. For each wavenumber along the
 * side, the reflection changes quickly near a few frequencies and slowly elsewhere, so the waves
 * are spaced evenly in a sum of inverse hyperbolic sines. */
#include "boundary/flow/matched/sample.h"

#include "base/error.h"

/* The steps in that sum, along the side and in frequency, and its rise with each wavenumber. */
static const double tangential_step = 0.45, frequency_step = 0.4, rise_per_wavenumber = 4;

/* A slow vortex that turns into sound gives it the energy of a long stretch of itself. The sound
 * leaves a host's grid too quickly for more than this factor to gather. */
static const double most_gain = 4;

/* Neighbouring lines fill each other's gaps in frequency. In 1D there is only one. */
static const double lines_in_one = 10;

enum { FEATURES = 3 };

typedef struct {
    double rise, centre[FEATURES], width[FEATURES], share[FEATURES];
} spacing;

static double measure_at(const spacing *own, double x) {
    double sum = own->rise * x;
    for (int n = 0; n < FEATURES; n++)
        if (own->share[n] > 0)
            sum += own->share[n] * asinh((x - own->centre[n]) / own->width[n]);
    return sum;
}

static double step_from(const spacing *own, double x, double step) {
    const double wanted = measure_at(own, x) + step;
    double high = x + step / own->rise;
    while (measure_at(own, high) > wanted + step / 50) {
        const double middle = (x + high) / 2;
        *(measure_at(own, middle) < wanted ? &x : &high) = middle;
    }
    return high;
}

typedef struct {
    const wabc_flow_task *task;
    double negligible, density;
    double top; /* the wavenumber at which the spectrum is negligible */
    wabc_flow_sample *sample;
    int line;
} sampler;

/* Only counts while the sample has no arrays. Returns false past the end of the spectrum. */
static bool add_wave(sampler *self, const wabc_flow_wave *wave, bool is_chosen) {
    const double complex decay = wabc_flow_wave_decay(self->task, wave);
    const double weight = wave->weight * wabc_flow_wave_share(self->task, wave, decay);
    wabc_flow_sample *sample = self->sample;
    if (weight >= self->negligible && sample->waves) {
        sample->waves[sample->count] = *wave;
        if (is_chosen)
            wabc_flow_sample_choose(sample, sample->count);
    }
    sample->count += weight >= self->negligible;
    return cimag(decay) < self->top;
}

static void add_line(sampler *self, wabc_flow_wave wave, const spacing *frequencies) {
    const double golden = 0.618,
                 step = frequency_step / self->density / (self->task->ndim == 1 ? lines_in_one : 1);
    double frequency = step_from(frequencies, 0, step * (0.01 + fmod(golden * self->line, 1)));
    for (int n = self->line / 2;; n++) {
        wave.s = creal(wave.s) + I * frequency;
        if (!add_wave(self, &wave, self->line % 2 == 0 && n % 3 == 0))
            break;
        frequency = step_from(frequencies, frequency, step);
    }
}

/* Sound that has to leave round a corner cannot graze for the whole duration. To see that, move the
 * integral over the wavenumber along the side off its axis, which is much like moving s. */
static void add_sound(sampler *self, double tangential, double lag) {
    const wabc_flow_task *task = self->task;
    const double mach = task->mach,
                 decay = 1 / task->duration + fmin(1 / task->grazing_time, tangential / 2);
    const double gentle = fmax(decay, tangential / 20);
    const spacing frequencies = {rise_per_wavenumber / (1 + mach),
                                 {tangential * sqrt(1 - mach * mach), 0, lag},
                                 {decay, gentle, gentle},
                                 {0.5, 0.7, mach == 0 && lag > 0 ? 0.5 : 0}};
    const double gain = mach < 0 ? sqrt((1 - mach) / (1 + mach)) : 1;
    add_line(self, (wabc_flow_wave){false, decay, tangential, lag, .weight = gain}, &frequencies);
}

static void add_vortices(sampler *self, double tangential, double lag) {
    const double mach = self->task->mach, decay = 1 / self->task->duration;
    const spacing frequencies = {
        rise_per_wavenumber / mach, {0}, {fmax(decay, mach * tangential / 20)}, {1}};
    const double gain = fmin(most_gain, 1 / sqrt(mach));
    add_line(self, (wabc_flow_wave){true, decay, tangential, lag, .weight = gain}, &frequencies);
}

/* In 3D a wave runs at any angle to the flow along the side, and the lines take turns at some. */
static void add_waves(sampler *self) {
    static const double cosines[] = {1, 1, 1, 0.6, 1, 1, 1, 0.2};
    const wabc_flow_task *task = self->task;
    const double fineness = wabc_task_fineness(task),
                 flow = hypot(wabc_task_lag(task, 0), wabc_task_lag(task, 1));
    const spacing wavenumbers = {rise_per_wavenumber / fineness, {0}, {0.7 / task->duration}, {1}};
    double tangential = 0;
    self->sample->count = 0;
    for (self->line = 0; tangential < self->top * fineness; self->line++) {
        const double lag = flow * tangential * (task->ndim == 3 ? cosines[self->line % 8] : 1);
        for (int way = lag > 0 ? -1 : 1; way <= 1; way += 2) {
            add_sound(self, tangential, way * lag);
            if (task->mach > 0)
                add_vortices(self, tangential, way * lag);
        }
        if (task->ndim == 1)
            break;
        tangential = step_from(&wavenumbers, tangential, tangential_step / self->density);
    }
}

wabc_status wabc_flow_sample_create(const wabc_flow_task *task, double negligible, double density,
                                    wabc_flow_sample *sample) {
    *sample = (wabc_flow_sample){0};
    sampler self = {task, negligible, density, .sample = sample};
    while (self.top < M_PI &&
           most_gain * wabc_band_weight(task->top_wavenumber, self.top * self.top) > negligible)
        self.top += 0.01;
    add_waves(&self);
    const int64_t met = (int64_t)WABC_FAMILIES * task->stencil.reach, map_size = met * (met + 1);
    sample->waves = wabc_allocate(sample->count, sizeof *sample->waves);
    sample->chosen = wabc_allocate(sample->count, sizeof *sample->chosen);
    sample->is_chosen = wabc_allocate(sample->count, sizeof *sample->is_chosen);
    sample->maps = wabc_allocate(2 * map_size * sample->count, sizeof *sample->maps);
    if (!sample->waves || !sample->chosen || !sample->is_chosen || !sample->maps)
        return WABC_NO_MEMORY;
    add_waves(&self);
    wabc_flow_roots roots = {0};
    for (int n = 0; n < sample->count; n++) {
        sample->waves[n].inside = sample->maps + 2 * map_size * n;
        sample->waves[n].error = sample->waves[n].inside + map_size;
        WABC_TRY(wabc_flow_wave_solve(task, &roots, &sample->waves[n]));
    }
    return WABC_OK;
}

void wabc_flow_sample_release(wabc_flow_sample *sample) {
    wabc_free(sample->waves);
    wabc_free(sample->chosen);
    wabc_free(sample->is_chosen);
    wabc_free(sample->maps);
}

void wabc_flow_sample_choose(wabc_flow_sample *sample, int number) {
    sample->is_chosen[number] = true;
    sample->chosen[sample->chosen_count++] = number;
}
