/* The waves that the discrete scheme carries, and how much of each a matched layer reflects. */
#ifndef WABC_BOUNDARY_MATCHED_WAVES_H
#define WABC_BOUNDARY_MATCHED_WAVES_H

#include <complex.h>

#include "boundary/matched/design.h"

/* Waves on the line Re s = 1 / duration, one per index. */
typedef struct {
    int64_t count, room;
    double *s_real, *s_imag; /* the symbol of d/dt in the cells */
    double *t_real, *t_imag; /* tanh(k / 2) */
    double *weight;          /* what is left after crossing the task's distance */
    double *reflection;      /* weighted; the result of wabc_waves_reflect */
    void *workspace;         /* of their refinement */
} wabc_waves;

/* Makes room for that many more. They start as zeros. */
wabc_status wabc_waves_reserve(int64_t more, wabc_waves *waves);
void wabc_waves_add(wabc_waves *waves, double complex s, double complex t, double weight);

/* What the task's distance leaves of a wave. */
double wabc_wave_weight(const wabc_layer_task *task, double complex t);

/* The cells' symbol of d/dt, for the rate of growth of a wave. */
double complex wabc_cell_symbol(const wabc_layer_task *task, double complex rate);

/* The frequency at which the host's time difference has this symbol. */
double wabc_frequency_of(const wabc_layer_task *task, double symbol);

/* Samples the waves of the band whose weight is above `negligible`. A higher `density` gives more
 * of them, and other ones. */
wabc_status wabc_waves_trace(const wabc_layer_task *task, int density, double negligible,
                             wabc_waves *waves);
void wabc_waves_release(wabc_waves *waves);

/* Fills in the reflections and returns the largest. */
double wabc_waves_reflect(wabc_waves *waves, int count, const wabc_cell cells[]);

/* Derivatives of the logarithm of one wave's reflection by those of each slope and offset. */
void wabc_waves_gradient(const wabc_waves *waves, int64_t wave, int count, const wabc_cell cells[],
                         double gradient[]);

#endif
