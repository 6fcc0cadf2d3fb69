#include "boundary/matched/waves.h"

#include <string.h>

#include "base/cpu.h"
#include "base/error.h"
#include "numerics/stencil.h"

/* Per unit of density. The reflection ripples along the angle and is smooth in the rest. */
enum { ANGLES_PER_RIPPLE = 4, HIGH_FREQUENCIES = 4, SPEEDS = 2 };

typedef struct {
    const wabc_layer_task *task;
    double negligible;
    int angles;
    double shift; /* of the angles, in (0, 1): each curve gets another, to fill the gaps */
    wabc_waves *waves;
} sampler;

void wabc_waves_add(wabc_waves *waves, double complex s, double complex t, double weight) {
    const int64_t i = waves->count++;
    waves->s_real[i] = creal(s);
    waves->s_imag[i] = cimag(s);
    waves->t_real[i] = creal(t);
    waves->t_imag[i] = cimag(t);
    waves->weight[i] = weight;
}

/* On this line a wave that arrives just at the end of the run has decayed by 1/e, so it counts in
 * full. */
double wabc_wave_weight(const wabc_layer_task *task, double complex t) {
    return fmin(1, M_E * pow(cabs(1 - t) / cabs(1 + t), task->distance));
}

double complex wabc_cell_symbol(const wabc_layer_task *task, double complex rate) {
    return task->lag ? rate / (1 + task->lag * rate) : 2 / task->dt * ctanh(rate * task->dt / 2);
}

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

double wabc_frequency_of(const wabc_layer_task *task, double symbol) {
    return task->lag ? symbol : 2 / task->dt * asin(fmin(0.99, symbol * task->dt / 2));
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

wabc_status wabc_waves_reserve(int64_t more, wabc_waves *waves) {
    if (waves->s_real && waves->count + more <= waves->room)
        return WABC_OK;
    const int64_t room = 2 * waves->count + more;
    double *all = wabc_allocate(6 * room, sizeof(double));
    if (!all)
        return WABC_NO_MEMORY;
    for (int array = 0; array < 6 && waves->s_real; array++)
        memcpy(all + array * room, waves->s_real + array * waves->room,
               (size_t)waves->count * sizeof *all);
    wabc_free(waves->s_real);
    *waves = (wabc_waves){waves->count,   room,           all,
                          all + room,     all + 2 * room, all + 3 * room,
                          all + 4 * room, all + 5 * room, waves->workspace};
    return WABC_OK;
}

wabc_status wabc_waves_sample(const wabc_layer_task *task, int density, int ripples,
                              double negligible, wabc_waves *waves) {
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

void wabc_waves_release(wabc_waves *waves) {
    wabc_free(waves->s_real);
    wabc_free(waves->workspace);
}

/* A wave crosses each cell twice, and each time keeps (tau - t) / (tau + t) of itself. */
double wabc_waves_reflect(wabc_waves *waves, int count, const wabc_cell cells[]) {
    const wabc_waves w = *waves;
    for (int64_t i = 0; i < w.count; i++)
        w.reflection[i] = w.weight[i];
    for (int j = 0; j < count; j++) {
        const wabc_cell cell = cells[j];
#pragma omp simd
        for (int64_t i = 0; i < w.count; i++) {
            const double real = cell.slope * w.s_real[i] + cell.offset,
                         imag = cell.slope * w.s_imag[i];
            const double a = real - w.t_real[i], b = imag - w.t_imag[i];
            const double c = real + w.t_real[i], d = imag + w.t_imag[i];
            w.reflection[i] *= (a * a + b * b) / (c * c + d * d);
        }
    }
    double worst = 0;
#pragma omp simd reduction(max : worst)
    for (int64_t i = 0; i < w.count; i++)
        worst = w.reflection[i] > worst ? w.reflection[i] : worst;
    return worst;
}

/* d log |(tau - t) / (tau + t)|^2 = 2 Re [(1 / (tau - t) - 1 / (tau + t)) d tau]. */
void wabc_waves_gradient(const wabc_waves *waves, int64_t wave, int count, const wabc_cell cells[],
                         double gradient[]) {
    const double s_real = waves->s_real[wave], s_imag = waves->s_imag[wave];
    const double t_real = waves->t_real[wave], t_imag = waves->t_imag[wave];
#pragma omp simd
    for (int j = 0; j < count; j++) {
        const double real = cells[j].slope * s_real + cells[j].offset,
                     imag = cells[j].slope * s_imag;
        const double a = real - t_real, b = imag - t_imag, c = real + t_real, d = imag + t_imag;
        const double near = 2 / (a * a + b * b), far = 2 / (c * c + d * d);
        const double by_real = a * near - c * far, by_imag = b * near - d * far;
        gradient[j] = cells[j].slope * (by_real * s_real + by_imag * s_imag);
        gradient[count + j] = cells[j].offset * by_real;
    }
}
