#include "numerics/circulant.h"

#include <lapacke.h>
#include <string.h>

#include "base/error.h"
#include "numerics/lapack.h"

static size_t vector_bytes(const wabc_circulant *self) {
    return (size_t)(self->rays * self->rings) *
           (self->is_complex ? sizeof(double complex) : sizeof(double));
}

/* Band 0, 1 or 2 couples each ring to the one inside, to itself or to the one outside. */
static void transform_band(const wabc_sparse *rows, int band, wabc_circulant *self) {
    const int parts = self->is_complex ? 2 : 1;
    memset(self->fft.values, 0, vector_bytes(self));
    for (const wabc_entry *entry = rows->entries; entry < rows->entries + rows->count; entry++) {
        const int64_t ring = entry->row / parts / self->rays, node = entry->column / parts;
        if (entry->column % parts == 0 && node / self->rays == ring + band - 1)
            self->fft.values[(ring * self->rays + (self->rays - node % self->rays) % self->rays) *
                                 parts +
                             entry->row % parts] = entry->value;
    }
    wabc_fft_forward(&self->fft);
    for (int64_t mode = 0; mode < self->fft.spectrum_count; mode++)
        for (int64_t ring = band == 0; ring < self->rings; ring++)
            self->bands[(4 * mode + band) * self->rings + ring - (band == 0)] =
                self->fft.spectrum[ring * self->fft.spectrum_count + mode];
}

wabc_status wabc_circulant_factor(const wabc_sparse *rows, int64_t rays, int64_t rings,
                                  bool is_complex, wabc_circulant *self) {
    *self = (wabc_circulant){.rays = rays, .rings = rings, .is_complex = is_complex};
    WABC_TRY(wabc_fft_create(1, &rays, rings, !is_complex, &self->fft));
    const int64_t modes = self->fft.spectrum_count;
    self->bands = wabc_allocate((4 * modes + 1) * rings, sizeof(double complex));
    self->pivots = wabc_allocate(modes * rings, sizeof(int));
    if (!self->bands || !self->pivots)
        return WABC_NO_MEMORY;
    self->column = self->bands + 4 * modes * rings;
    for (int band = 0; band < 3; band++)
        transform_band(rows, band, self);
    for (int64_t mode = 0; mode < modes; mode++) {
        double complex *bands = self->bands + 4 * mode * rings;
        if (LAPACKE_zgttrf_work((int)rings, bands, bands + rings, bands + 2 * rings,
                                bands + 3 * rings, self->pivots + mode * rings) != 0)
            return WABC_FAIL(WABC_UNSTABLE, "the linear system is singular in Fourier mode %lld",
                             (long long)mode);
    }
    return WABC_OK;
}

wabc_status wabc_circulant_solve(const wabc_circulant *self, double *x) {
    const int64_t modes = self->fft.spectrum_count, rings = self->rings;
    memcpy(self->fft.values, x, vector_bytes(self));
    wabc_fft_forward(&self->fft);
    for (int64_t mode = 0; mode < modes; mode++) {
        const double complex *bands = self->bands + 4 * mode * rings;
        for (int64_t ring = 0; ring < rings; ring++)
            self->column[ring] = self->fft.spectrum[ring * modes + mode] / (double)self->rays;
        WABC_TRY(wabc_lapack_status(
            "zgttrs", LAPACKE_zgttrs_work(LAPACK_COL_MAJOR, 'N', (int)rings, 1, bands,
                                          bands + rings, bands + 2 * rings, bands + 3 * rings,
                                          self->pivots + mode * rings, self->column, (int)rings)));
        for (int64_t ring = 0; ring < rings; ring++)
            self->fft.spectrum[ring * modes + mode] = self->column[ring];
    }
    wabc_fft_backward(&self->fft);
    memcpy(x, self->fft.values, vector_bytes(self));
    return WABC_OK;
}

void wabc_circulant_release(wabc_circulant *self) {
    wabc_fft_release(&self->fft);
    wabc_free(self->bands);
    wabc_free(self->pivots);
    *self = (wabc_circulant){0};
}
