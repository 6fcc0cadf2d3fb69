/* The convolution's history. A weight at lag n is not needed until n steps after its input, so it
 * is applied to a block of up to n inputs at once. That turns matrix-vector products, which memory
 * limits, into matrix products. The lags beyond the stored ones are sums of exponentials, so work
 * and memory do not grow with time. The direct sum does none of this. */
#include <cblas.h>
#include <string.h>

#include "base/error.h"
#include "boundary/integral/potential.h"

enum { BLOCK = 64 };

/* A regular polygon is its own mirror image, so its symbols are real. */
static void find_symbols(wabc_potential *self) {
    for (int64_t n = 0; n < self->terms; n++) {
        memcpy(self->fft.values, self->matrices + n * self->columns,
               (size_t)self->columns * sizeof(double));
        wabc_fft_forward(&self->fft);
        for (int k = 0; k < self->width; k++)
            self->symbols[n * self->width + k] = creal(self->fft.spectrum[k / 2]) / self->rows;
    }
}

wabc_status wabc_potential_start_history(wabc_potential *self) {
    if (self->circulant)
        WABC_TRY(wabc_fft_create(1, (int64_t[]){self->rows}, 2, true, &self->fft));
    self->height = self->circulant ? 2 * (int)self->fft.spectrum_count : self->rows;
    self->width = self->circulant ? 2 * self->height : self->columns;
    const int64_t width = self->width, inputs = width * (self->direct ? self->lags : BLOCK),
                  pending = (int64_t)self->height * (self->lags + 2 * BLOCK);
    const int64_t sums = width * self->exponentials,
                  mixed = width * BLOCK * (self->terms - self->lags),
                  symbols = self->circulant ? width * self->terms : 0;
    self->storage = wabc_allocate(inputs + pending + sums + mixed + symbols, sizeof(double));
    if (!self->storage)
        return WABC_NO_MEMORY;
    self->storage_size = inputs + pending + sums;
    self->bytes += (size_t)(self->storage_size + mixed + symbols) * sizeof(double);
    self->inputs = self->storage;
    self->pending = self->inputs + inputs;
    self->sums = self->pending + pending;
    self->mixed = self->sums + sums;
    self->symbols = self->mixed + mixed;
    if (self->circulant)
        find_symbols(self);
    return WABC_OK;
}

/* Rows grow, so they are moved from the last to the first. Returns where the old ones started. */
static const double *transform_rows(wabc_potential *self, const double *old_end, int64_t count,
                                    bool are_results, double *rows) {
    const int old_size = are_results ? self->rows : self->columns,
              size = are_results ? self->height : self->width;
    for (int64_t row = count - 1; row >= 0; row--) {
        old_end -= old_size;
        memcpy(self->fft.values, old_end, (size_t)old_size * sizeof(double));
        wabc_fft_forward(&self->fft);
        memcpy(rows + row * size, self->fft.spectrum, (size_t)size * sizeof(double));
        cblas_dscal(size, are_results ? 1.0 / self->rows : 1, rows + row * size, 1);
    }
    return old_end;
}

void wabc_potential_transform_history(wabc_potential *self) {
    const int64_t results = self->lags + 2L * BLOCK;
    const double *end = self->storage + (int64_t)self->columns * (BLOCK + self->exponentials) +
                        self->rows * results;
    end = transform_rows(self, end, self->exponentials, false, self->sums);
    end = transform_rows(self, end, results, true, self->pending);
    transform_rows(self, end, BLOCK, false, self->inputs);
}

/* Adds one term's matrix times `count` consecutive inputs to as many consecutive results. */
static void apply(const wabc_potential *self, int64_t term, int count, const double *inputs,
                  double *results) {
    const int width = self->width, height = self->height;
    if (self->circulant) {
        const double *symbol = self->symbols + term * width;
        for (int t = 0; t < count; t++, inputs += width, results += height)
            for (int k = 0; k < height; k++)
                results[k] += symbol[k] * inputs[k] + symbol[height + k] * inputs[height + k];
    } else if (count == 1) {
        cblas_dgemv(CblasRowMajor, CblasNoTrans, height, width, 1,
                    self->matrices + term * height * width, width, inputs, 1, 1, results, 1);
    } else {
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, count, height, width, 1, inputs, width,
                    self->matrices + term * height * width, width, 1, results, height);
    }
}

/* Rows of `pending` count from the start of the current block. */
static double *pending_at(const wabc_potential *self, int64_t row) {
    return self->pending + row * self->height;
}

static void end_block(wabc_potential *self) {
    const int width = self->width, tails = self->terms - self->lags;
    for (int t = 0; t < BLOCK && tails; t++) {
        for (int q = 0; q < self->exponentials; q++)
            for (int k = 0; k < width; k++)
                self->sums[q * width + k] =
                    self->ratio[q] * self->sums[q * width + k] + self->inputs[t * width + k];
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, tails, width, self->exponentials, 1,
                    self->mixing, self->exponentials, self->sums, width, 0,
                    self->mixed + (ptrdiff_t)t * width, BLOCK * width);
    }
    for (int k = 0; k < tails; k++)
        apply(self, self->lags + k, BLOCK, self->mixed + (ptrdiff_t)k * BLOCK * width,
              pending_at(self, self->lags));
    memmove(self->pending, pending_at(self, BLOCK),
            (size_t)(self->lags + BLOCK) * (size_t)self->height * sizeof(double));
}

void wabc_potential_commit(wabc_potential *self, const double *input) {
    const int64_t place = self->direct ? self->step : self->step % BLOCK;
    if (self->circulant) {
        memcpy(self->fft.values, input, (size_t)self->columns * sizeof *input);
        wabc_fft_forward(&self->fft);
        input = (const double *)self->fft.spectrum;
    }
    memcpy(self->inputs + place * self->width, input, (size_t)self->width * sizeof *input);
    self->step++;
    if (self->direct) {
        memset(self->pending, 0, (size_t)self->height * sizeof(double));
        for (int64_t lag = 1; lag <= self->step && lag < self->lags; lag++)
            apply(self, lag, 1, self->inputs + (self->step - lag) * self->width, self->pending);
        return;
    }
    for (int size = 1; size <= BLOCK && self->step % size == 0; size *= 2)
        for (int lag = size; lag < (size < BLOCK ? 2 * size : self->lags); lag++)
            apply(self, lag, size, self->inputs + (place + 1 - size) * self->width,
                  pending_at(self, place + 1 - size + lag));
    if (self->step % BLOCK == 0)
        end_block(self);
}

void wabc_potential_add_history(wabc_potential *self, double *out) {
    const double *history = pending_at(self, self->direct ? 0 : self->step % BLOCK);
    if (self->circulant) {
        memcpy(self->fft.spectrum, history, (size_t)self->height * sizeof *history);
        wabc_fft_backward(&self->fft);
        history = self->fft.values;
    }
    cblas_daxpy(self->rows, 1, history, 1, out, 1);
}

void wabc_potential_add_instant(const wabc_potential *self, const double *input, double *out) {
    apply(self, 0, 1, input, out);
}
