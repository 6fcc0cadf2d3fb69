/* One wave on its way out of the host, and what the host's own equations make of its reflection. */
#ifndef WABC_BOUNDARY_FLOW_MATCHED_MODES_H
#define WABC_BOUNDARY_FLOW_MATCHED_MODES_H

#include <complex.h>

#include "boundary/flow/matched/task.h"

/* A node's unknowns are (p + u) / sqrt(2), (p - u) / sqrt(2) and i v, with u along the normal and v
 * along the wave's own direction on the side. The host meets those of its first `reach` ghosts. */
enum { WABC_FAMILIES = 3, WABC_MAX_MET = WABC_FAMILIES * WABC_MAX_FLOW_REACH };

typedef struct {
    bool is_vortex;
    double complex s;  /* d/dt, in the frame that drifts along the side */
    double tangential; /* the wavenumber along the side */
    double lag;        /* by which the frequency is lower for whatever does not drift */
    double weight;     /* before the spectrum and the distance lessen it */

    /* Two affine maps of the ghosts' unknowns, by rows, with the constant last. The first gives
     * the unknowns of the host's last `reach` nodes. The norm of the second is the weighted error,
     * and its rows come in order of their size. */
    double complex *inside, *error;
} wabc_flow_wave;

/* The host filters once a step, and the layer damps all the time. Where they meet, the filter's
 * work on a wave is half a step early or late, and the stencil returns at most half of that. */
#define WABC_FILTER_ECHO 0.25

/* The roots of the last wave, from which those of the next are found. It starts as zeros. */
typedef struct {
    double complex sound[4 * WABC_MAX_FLOW_REACH], vortex[2 * WABC_MAX_FLOW_REACH];
} wabc_flow_roots;

/* In the equations themselves, the wave is exp(-decay j) along the normal. */
double complex wabc_flow_wave_decay(const wabc_flow_task *task, const wabc_flow_wave *wave);

/* What the spectrum and the distance leave of a wave with this decay. */
double wabc_flow_wave_share(const wabc_flow_task *task, const wabc_flow_wave *wave,
                            double complex decay);

/* Writes the wave's two maps, and completes its weight. */
wabc_status wabc_flow_wave_solve(const wabc_flow_task *task, wabc_flow_roots *roots,
                                 wabc_flow_wave *wave);

#endif
