/* What must come before and after a call of LAPACK or BLAS. */
#ifndef WABC_NUMERICS_LAPACK_H
#define WABC_NUMERICS_LAPACK_H

#include <waveabc/plugin.h>

/* Call before a set-up that uses LAPACK or BLAS. The first success has OpenBLAS take its buffer. */
wabc_status wabc_prepare_lapack(void);

/* Turns the `info` of a routine that should not have failed into a status. */
wabc_status wabc_lapack_status(const char *routine, int info);

#endif
