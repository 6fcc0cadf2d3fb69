#include "boundary/matched/waves.h"

#include <string.h>

#include "base/cpu.h"
#include "base/error.h"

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

double wabc_frequency_of(const wabc_layer_task *task, double symbol) {
    return task->lag ? symbol : 2 / task->dt * asin(fmin(0.99, symbol * task->dt / 2));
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
