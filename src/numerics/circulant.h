/* Systems on rings of nodes that are the same on every ray, and couple only neighbouring rings. A
 * Fourier transform round the rings leaves one tridiagonal system for each mode. */
#ifndef WABC_NUMERICS_CIRCULANT_H
#define WABC_NUMERICS_CIRCULANT_H

#include "numerics/fft.h"
#include "numerics/sparse.h"

typedef struct {
    int64_t rays, rings;
    bool is_complex;
    wabc_fft fft;
    double complex *bands, *column; /* for each mode, LAPACK's four bands */
    int *pivots;
} wabc_circulant;

/* `rows` holds the rows of ray 0. Unknowns go ring by ring, as real and imaginary pairs if complex.
 */
wabc_status wabc_circulant_factor(const wabc_sparse *rows, int64_t rays, int64_t rings,
                                  bool is_complex, wabc_circulant *self);
wabc_status wabc_circulant_solve(const wabc_circulant *self, double *x);
void wabc_circulant_release(wabc_circulant *self);

#endif
