#include "numerics/fft.h"

#include <fftw3.h>
#include <limits.h>
#include <pthread.h>

#include "base/error.h"
#include "base/memory.h"

/* What planning may take: the planner's own tables, and for a prime length some twenty complex
 * arrays of it, for Rader's or Bluestein's method in both directions. */
enum { PLANNER_BYTES = 2 << 20, BYTES_PER_POINT = 320 };

/* Of FFTW's calls only execution is safe in several threads. */
static pthread_mutex_t planner = PTHREAD_MUTEX_INITIALIZER;

/* FFTW_ESTIMATE chooses the same plan, and so gives the same bits, in every run. */
static void make_plans(int rank, const int n[], int batch, bool real, wabc_fft *fft) {
    const int apart = (int)fft->value_count, spectra_apart = (int)fft->spectrum_count;
    fftw_complex *pairs = (fftw_complex *)fft->values;
    pthread_mutex_lock(&planner);
    if (real) {
        fft->plans[0] =
            fftw_plan_many_dft_r2c(rank, n, batch, fft->values, NULL, 1, apart, fft->spectrum, NULL,
                                   1, spectra_apart, FFTW_ESTIMATE);
        fft->plans[1] =
            fftw_plan_many_dft_c2r(rank, n, batch, fft->spectrum, NULL, 1, spectra_apart,
                                   fft->values, NULL, 1, apart, FFTW_ESTIMATE);
    } else {
        fft->plans[0] = fftw_plan_many_dft(rank, n, batch, pairs, NULL, 1, apart, fft->spectrum,
                                           NULL, 1, apart, FFTW_FORWARD, FFTW_ESTIMATE);
        fft->plans[1] = fftw_plan_many_dft(rank, n, batch, fft->spectrum, NULL, 1, apart, pairs,
                                           NULL, 1, apart, FFTW_BACKWARD, FFTW_ESTIMATE);
    }
    pthread_mutex_unlock(&planner);
}

wabc_status wabc_fft_create(int rank, const int64_t sizes[], int64_t batch, bool real,
                            wabc_fft *fft) {
    *fft = (wabc_fft){.value_count = 1, .spectrum_count = 1};
    int n[3] = {0};
    double total = (double)batch;
    for (int axis = 0; axis < rank; axis++)
        total *= (double)sizes[axis];
    if (total > INT_MAX)
        return WABC_FAIL(WABC_NO_MEMORY, "a transform of %.3g values exceeds the limit of 2^31",
                         total);
    for (int axis = 0; axis < rank; axis++) {
        n[axis] = (int)sizes[axis];
        fft->value_count *= sizes[axis];
        fft->spectrum_count *= real && axis == rank - 1 ? sizes[axis] / 2 + 1 : sizes[axis];
    }
    fft->values =
        wabc_allocate(batch * fft->value_count, real ? sizeof(double) : sizeof(double complex));
    fft->spectrum = wabc_allocate(batch * fft->spectrum_count, sizeof(double complex));
    if (!fft->values || !fft->spectrum)
        return WABC_NO_MEMORY;
    const size_t room = PLANNER_BYTES + BYTES_PER_POINT * ((size_t)n[0] + n[1] + n[2]);
    if (!wabc_has_room(room))
        return WABC_FAIL(WABC_NO_MEMORY, "could not allocate %zu bytes for FFTW's planner", room);
    make_plans(rank, n, (int)batch, real, fft);
    if (!fft->plans[0] || !fft->plans[1])
        return WABC_FAIL(WABC_UNSUPPORTED, "FFTW has no plan for a transform of %.0f values",
                         total);
    return WABC_OK;
}

void wabc_fft_release(wabc_fft *fft) {
    for (int direction = 0; direction < 2; direction++) {
        if (fft->plans[direction]) {
            pthread_mutex_lock(&planner);
            fftw_destroy_plan(fft->plans[direction]);
            pthread_mutex_unlock(&planner);
        }
    }
    wabc_free(fft->values);
    wabc_free(fft->spectrum);
    *fft = (wabc_fft){0};
}

void wabc_fft_forward(const wabc_fft *fft) {
    fftw_execute(fft->plans[0]);
}

void wabc_fft_backward(const wabc_fft *fft) {
    fftw_execute(fft->plans[1]);
}

int64_t wabc_fft_good_size(int64_t at_least) {
    for (int64_t size = at_least > 1 ? at_least : 1;; size++) {
        int64_t rest = size;
        for (int factor = 2; factor <= 5; factor++)
            while (rest % factor == 0)
                rest /= factor;
        if (rest == 1)
            return size;
    }
}
