/* The largest reflection of a matched layer, over the waves that the discrete scheme carries. */
#ifndef WABC_BOUNDARY_MATCHED_BOUND_H
#define WABC_BOUNDARY_MATCHED_BOUND_H

#include "boundary/matched/design.h"

/* Waves on the line Re s = 1 / duration, one per index. */
typedef struct {
    int64_t count;
    double *s_real, *s_imag; /* the trapezoidal symbol */
    double *t_real, *t_imag; /* tanh(k / 2) */
    double *weight;          /* what is left after crossing the task's distance */
} wabc_waves;

/* Samples the waves of the band that keep more than `negligible` of their amplitude. */
wabc_status wabc_waves_sample(const wabc_layer_task *task, double negligible, wabc_waves *waves);
void wabc_waves_release(wabc_waves *waves);

double wabc_waves_worst_reflection(const wabc_waves *waves, int count, const wabc_cell cells[]);

#endif
