/* Hosts in single precision. The boundaries still compute in double, except that `matched` takes
 * floats where its tolerance and duration allow. */
#ifndef WAVEABC_SINGLE_H
#define WAVEABC_SINGLE_H

#include <waveabc/scheme.h>

/* Says that fields on the grid, and the state of the rate coupling, are floats. A field of speeds
 * is still of doubles. It must precede any scheme, which then steps with the calls below. */
WABC_API wabc_status wabc_grid_set_float(wabc_grid *grid);

/* Each is as its namesake in <waveabc/scheme.h>. */
WABC_API wabc_status wabc_scheme_fill_ghosts_float(wabc_scheme *scheme, float *field);
WABC_API wabc_status wabc_scheme_fill_field_ghosts_float(wabc_scheme *scheme,
                                                         float *const fields[]);

typedef int (*wabc_float_step_fn)(void *host, int64_t step, float **field);
WABC_API wabc_status wabc_scheme_run_float(wabc_scheme *scheme, wabc_float_step_fn step, void *host,
                                           int64_t steps);

WABC_API wabc_status wabc_scheme_begin_stage_float(wabc_scheme *scheme, double time,
                                                   float *const fields[], const float *state,
                                                   float *rate);

/* These are as in <waveabc/zone.h> and <waveabc/patch.h>. Gradients are floats too. */
WABC_API wabc_status wabc_scheme_add_rates_float(wabc_scheme *scheme, double time,
                                                 const float *const fields[],
                                                 const float *const gradients[],
                                                 float *const rates[], const float *state,
                                                 float *state_rate);
WABC_API wabc_status wabc_scheme_get_diagonal_float(wabc_scheme *scheme,
                                                    const float *const fields[], double diagonal[]);
WABC_API wabc_status wabc_scheme_get_jacobian_float(wabc_scheme *scheme,
                                                    const float *const fields[], double blocks[]);
WABC_API wabc_status wabc_scheme_find_outside_float(wabc_scheme *scheme, double time,
                                                    const float *const inside[],
                                                    const float *const gradients[],
                                                    float *const outside[], const float *state,
                                                    float *state_rate);

#endif
