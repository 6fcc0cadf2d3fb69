#include "boundary/matched/bound.h"

#include "numerics/cpu.h"
#include "numerics/stencil.h"

/* The reflection ripples along the angle, once per cell, and is smooth in the other two. */
enum { ANGLES = 320, FREQUENCIES = 10, SPEEDS = 3, ARRAYS = 5 };

static void add_wave(const wabc_layer_task *task, double complex s, double complex lambda,
                     double negligible, wabc_waves *waves) {
    /* lambda = 4 sinh^2(k / 2). The principal root is the wave that decays outwards. */
    const double complex t = csqrt(lambda / (4 + lambda));
    const double weight = pow(cabs((1 - t) / (1 + t)), task->distance);
    if (weight < negligible)
        return;
    const int64_t i = waves->count++;
    waves->s_real[i] = creal(s);
    waves->s_imag[i] = cimag(s);
    waves->t_real[i] = creal(t);
    waves->t_imag[i] = cimag(t);
    waves->weight[i] = weight;
}

/* With g the leapfrog symbol over the speed, the normal wavenumber gamma = sqrt(g^2 + tangential^2)
 * runs along Re gamma = Re g / x, Im gamma = x Im g, from x = 1 at normal incidence towards 0. A
 * stencil of reach r turns each gamma into r waves: one physical, the others short-lived. */
static void add_angles(const wabc_layer_task *task, double omega, double speed, double negligible,
                       wabc_waves *waves) {
    const double complex half_step = (1 / task->duration + I * omega) * task->dt / 2;
    const double complex s = 2 / task->dt * ctanh(half_step);
    const double complex g = 2 / task->dt * csinh(half_step) / speed;
    const double widest = cimag(g) > task->top_wavenumber ? task->top_wavenumber / cimag(g) : 1;
    const double fastest_decay = fmin(4, 2 * sinh(fmin(4, -log(negligible) / task->distance / 2)));
    const double narrowest = fmin(widest / 2, creal(g) / fastest_decay);

    double complex roots[WABC_MAX_REACH] = {0};
    for (int i = 0; i < ANGLES; i++) {
        /* The ripples crowd towards normal incidence. */
        const double x = widest * pow(narrowest / widest, 1 - cos(M_PI / 2 * i / (ANGLES - 1)));
        const double complex gamma = creal(g) / x + I * x * cimag(g);
        wabc_stencil_solve(task->reach, task->polynomial, gamma * gamma, roots);
        for (int r = 0; r < task->reach; r++)
            add_wave(task, s, roots[r], negligible, waves);
    }
}

/* Zero, then a geometric run from 1 / duration, then an even one up to the top of the band. */
static double frequency(const wabc_layer_task *task, int index) {
    enum { GEOMETRIC = 4 };
    const double top = 2 / task->dt * asin(fmin(1, task->top_frequency * task->dt / 2));
    const double step = top / (FREQUENCIES - GEOMETRIC - 1);
    if (index > GEOMETRIC)
        return step * (index - GEOMETRIC);
    return index ? step * pow(step * task->duration, (index - 1.0) / GEOMETRIC - 1) : 0;
}

wabc_status wabc_waves_sample(const wabc_layer_task *task, double negligible, wabc_waves *waves) {
    const int speeds = task->slowest < 1 ? SPEEDS : 1;
    const int64_t room = (int64_t)ANGLES * (FREQUENCIES + 1) * speeds * task->reach;
    double *arrays = wabc_allocate(ARRAYS * room, sizeof(double));
    if (!arrays)
        return WABC_NO_MEMORY;
    *waves = (wabc_waves){0, arrays, arrays + room, arrays + 2 * room, arrays + 3 * room,
                          arrays + 4 * room};
    for (int c = 0; c < speeds; c++) {
        const double speed = pow(task->slowest, c / (SPEEDS - 1.0));
        for (int f = 0; f < FREQUENCIES; f++)
            add_angles(task, frequency(task, f), speed, negligible, waves);
        /* The band's edge at normal incidence is the hardest wave for its speed. */
        const double edge = fmin(1, speed * task->top_wavenumber * task->dt / 2);
        add_angles(task, 2 / task->dt * asin(edge), speed, negligible, waves);
    }
    return WABC_OK;
}

void wabc_waves_release(wabc_waves *waves) {
    wabc_free(waves->s_real);
}

/* A wave crosses each cell twice, and each time keeps (tau - t) / (tau + t) of itself. */
double wabc_waves_worst_reflection(const wabc_waves *waves, int count, const wabc_cell cells[]) {
    double worst = 0;
    for (int64_t i = 0; i < waves->count; i++) {
        double reflection = waves->weight[i];
#pragma omp simd reduction(* : reflection)
        for (int j = 0; j < count; j++) {
            const double real = cells[j].slope * waves->s_real[i] + cells[j].offset;
            const double imag = cells[j].slope * waves->s_imag[i];
            const double squares = real * real + imag * imag + waves->t_real[i] * waves->t_real[i] +
                                   waves->t_imag[i] * waves->t_imag[i];
            const double cross = 2 * (real * waves->t_real[i] + imag * waves->t_imag[i]);
            reflection *= (squares - cross) / (squares + cross);
        }
        worst = fmax(worst, reflection);
    }
    return worst;
}
