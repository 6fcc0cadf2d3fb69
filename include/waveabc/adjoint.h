/* Adjoints and gradients, for leapfrog and staggered wave hosts with `matched`, walls and `host`.
 * docs/gradients.md has a whole loop. */
#ifndef WAVEABC_ADJOINT_H
#define WAVEABC_ADJOINT_H

#include <waveabc/scheme.h>

/* Prepares the scheme for the calls below. Allowed until the first step. */
WABC_API wabc_status wabc_scheme_enable_adjoint(wabc_scheme *scheme);

/* The exact transpose of wabc_scheme_fill_ghosts. The ghosts of `field` hold the derivatives of
 * some result by the ghosts of one level. It adds what follows from them, and from all later
 * levels, to the nodes near the sides, and sets those ghosts to 0. Call it once for each level, the
 * last first, on a scheme that is new or has been reset. */
WABC_API wabc_status wabc_scheme_transpose_ghosts(wabc_scheme *scheme, double *field);
WABC_API wabc_status wabc_scheme_transpose_ghosts_float(wabc_scheme *scheme, float *field);

/* The medium at the end nodes also fills the layers, and its gradient has a share from there. For
 * that, each level needs a tape of this many doubles on this rank: none in a uniform medium. */
WABC_API wabc_status wabc_scheme_get_tape_size(const wabc_scheme *scheme, int64_t *size);

/* For the next call only. One that fills ghosts writes the tape, and its transpose reads it. */
WABC_API wabc_status wabc_scheme_set_tape(wabc_scheme *scheme, double *tape);

/* What the Fortran module calls in its place. The length is -1 if the tape is not contiguous. */
WABC_API wabc_status wabc_scheme_set_tape_fortran(wabc_scheme *scheme, double *tape,
                                                  int64_t length);

/* Adds the share that has gathered since the last such call or change of medium. The arrays are
 * laid out as those of wabc_scheme_set_medium. After wabc_scheme_set_speed_field the first is for
 * the speed, and `buoyancy` is not read. It fails if a step of the latest run backwards
 * had no tape. Checkpoints hold the share. */
WABC_API wabc_status wabc_scheme_add_gradient(wabc_scheme *scheme, double *stiffness,
                                              double *const buoyancy[]);

#endif
