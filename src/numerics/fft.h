/* Fourier transforms. fft.c is the only file that calls FFTW. */
#ifndef WABC_NUMERICS_FFT_H
#define WABC_NUMERICS_FFT_H

#include <complex.h>

#include <waveabc/plugin.h>

/* A batch of transforms, one after another in arrays of their own. The last axis is the fastest.
 * Real values have a spectrum of size / 2 + 1 along it. Neither direction scales. */
typedef struct {
    double *values; /* pairs, if complex */
    double complex *spectrum;
    int64_t value_count, spectrum_count; /* of one transform */
    void *plans[2];
} wabc_fft;

wabc_status wabc_fft_create(int rank, const int64_t sizes[], int64_t batch, bool real,
                            wabc_fft *fft);
void wabc_fft_release(wabc_fft *fft);

void wabc_fft_forward(const wabc_fft *fft);

/* It overwrites the spectrum too. */
void wabc_fft_backward(const wabc_fft *fft);

/* The least size from `at_least` on that has no prime factor above 5. */
int64_t wabc_fft_good_size(int64_t at_least);

#endif
