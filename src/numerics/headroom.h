/* Room for what the dependencies allocate. If they find none, OpenBLAS spins, FFTW aborts and
 * OpenMP exits, so the library asks first. Batch systems leave so little with `ulimit -v`. */
#ifndef WABC_NUMERICS_HEADROOM_H
#define WABC_NUMERICS_HEADROOM_H

#include <waveabc/plugin.h>

/* Whether that much could be allocated now. */
bool wabc_has_room(size_t bytes);

/* Call before a set-up that uses LAPACK or BLAS. The first success has OpenBLAS take its buffer. */
wabc_status wabc_prepare_lapack(void);

/* Turns the `info` of a routine that should not have failed into a status. */
wabc_status wabc_lapack_status(const char *routine, int info);

#endif
