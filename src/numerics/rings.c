#include "numerics/rings.h"

#include <cblas.h>
#include <string.h>

#include "base/error.h"
#include "numerics/vector.h"

enum { TERMS = WABC_RINGS_PER_BAND, BLOCK = 64, MOST_PARTS = 3 };

/* Half a band spans at most this phase. Chebyshev's series then leaves 2 / 16!, or 1e-13. */
static const double half_band_phase = 2;

static double ring_angle(int ring) {
    return M_PI * (ring % TERMS + 0.5) / TERMS;
}

double wabc_ring_cosine(const wabc_rings *self, int ring) {
    const int band = ring / TERMS;
    return cos(M_PI * (band + (1 + cos(ring_angle(ring))) / 2) / self->bands);
}

static int locate(const wabc_rings *self, const double direction[3], wabc_ring_point *point) {
    const double across = sqrt(wabc_along(2, direction, direction)),
                 place = atan2(across, direction[2]) / M_PI * self->bands;
    const int band = (int)fmin(place, self->bands - 1);
    point->height = 2 * (place - band) - 1;
    point->cosine = across > 0 ? direction[0] / across : 1;
    point->sine = across > 0 ? direction[1] / across : 0;
    return band;
}

wabc_status wabc_rings_create(int degrees, int64_t count, wabc_direction_fn direction,
                              const void *context, wabc_rings *self) {
    const int bands = (int)ceil(M_PI * degrees / (2 * half_band_phase));
    const int64_t waves = 2L * degrees, scratch = (waves + TERMS * (1L + MOST_PARTS)) * BLOCK +
                                                  waves * TERMS * MOST_PARTS;
    *self = (wabc_rings){degrees,
                         bands,
                         bands * TERMS,
                         wabc_allocate(bands + 2, sizeof(int64_t)),
                         wabc_allocate(count, sizeof(wabc_ring_point)),
                         wabc_allocate(scratch, sizeof(double)),
                         .isa = wabc_cpu_isa(),
                         .bytes = (size_t)count * sizeof(wabc_ring_point) +
                                  (size_t)scratch * sizeof(double)};
    if (!self->band_start || !self->points || !self->scratch)
        return WABC_NO_MEMORY;
    for (int pass = 0; pass < 2; pass++) { /* count them, and then place them */
        for (int64_t n = 0; n < count; n++) {
            wabc_ring_point point = {.index = n};
            double towards[3];
            direction(context, n, towards);
            const int band = locate(self, towards, &point);
            if (pass == 0)
                self->band_start[band + 2]++;
            else
                self->points[self->band_start[band + 1]++] = point;
        }
        for (int band = 0; band < bands && pass == 0; band++)
            self->band_start[band + 2] += self->band_start[band + 1];
    }
    for (int k = 0; k < TERMS; k++)
        for (int ring = 0; ring < TERMS; ring++)
            self->to_rings[k][ring] = (k ? 2.0 : 1.0) / TERMS * cos(k * ring_angle(ring));
    return WABC_OK;
}

void wabc_rings_release(wabc_rings *self) {
    wabc_free(self->band_start);
    wabc_free(self->points);
    wabc_free(self->scratch);
    *self = (wabc_rings){0};
}

/* The scratch: for a block of points, a row for each wave, each Chebyshev polynomial, and each of
 * those with each part. Then a band's moments, by part, polynomial and wave. */
typedef struct {
    double (*waves)[BLOCK], (*polynomials)[BLOCK], (*products)[BLOCK], *moments;
} workspace;

static workspace workspace_of(const wabc_rings *self) {
    double(*rows)[BLOCK] = (double(*)[BLOCK])self->scratch,
    (*rest)[BLOCK] = rows + 2L * self->degrees;
    return (workspace){rows, rest, rest + TERMS, rest[TERMS * (1L + MOST_PARTS)]};
}

WABC_INLINE void tabulate(const wabc_rings *self, const wabc_ring_point *points, int count) {
    const workspace work = workspace_of(self);
    double cosine[BLOCK] = {0}, sine[BLOCK] = {0}, height[BLOCK] = {0};
    for (int p = 0; p < count; p++) {
        cosine[p] = points[p].cosine;
        sine[p] = points[p].sine;
        height[p] = points[p].height;
    }
    for (int p = 0; p < BLOCK; p++) {
        work.waves[0][p] = work.polynomials[0][p] = 1;
        work.waves[1][p] = 0;
        work.polynomials[1][p] = height[p];
    }
    for (int wave = 2; wave < 2 * self->degrees; wave += 2) {
        for (int p = 0; p < BLOCK; p++) {
            const double re = work.waves[wave - 2][p], im = work.waves[wave - 1][p];
            work.waves[wave][p] = re * cosine[p] - im * sine[p];
            work.waves[wave + 1][p] = re * sine[p] + im * cosine[p];
        }
    }
    for (int k = 2; k < TERMS; k++)
        for (int p = 0; p < BLOCK; p++)
            work.polynomials[k][p] =
                2 * height[p] * work.polynomials[k - 1][p] - work.polynomials[k - 2][p];
}

WABC_COMPILE_FOR_EACH_ISA(tabulate,
                          (const wabc_rings *self, const wabc_ring_point *points, int count),
                          (self, points, count));

static int block_size(const wabc_rings *self, int band, int64_t first) {
    const int64_t left = self->band_start[band + 1] - first;
    return left < BLOCK ? (int)left : BLOCK;
}

static ptrdiff_t spectrum_at(const wabc_rings *self, int part, int band) {
    return 2L * self->degrees * self->rings * part + (ptrdiff_t)TERMS * band;
}

void wabc_rings_gather(const wabc_rings *self, int parts, const double *values, double *spectra) {
    const workspace work = workspace_of(self);
    const int waves = 2 * self->degrees;
    for (int band = 0; band < self->bands; band++) {
        memset(work.moments, 0, (size_t)waves * (size_t)parts * sizeof(double[TERMS]));
        for (int64_t first = self->band_start[band]; first < self->band_start[band + 1];
             first += BLOCK) {
            const int count = block_size(self, band, first);
            tabulate_for[self->isa](self, self->points + first, count);
            for (int a = 0; a < parts; a++) {
                double own[BLOCK] = {0};
                for (int p = 0; p < count; p++)
                    own[p] = values[self->points[first + p].index * parts + a];
                for (int k = 0; k < TERMS; k++)
                    for (int p = 0; p < BLOCK; p++)
                        work.products[a * TERMS + k][p] = own[p] * work.polynomials[k][p];
            }
            cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, parts * TERMS, waves, count, 1,
                        work.products[0], BLOCK, work.waves[0], BLOCK, 1, work.moments, waves);
        }
        for (int a = 0; a < parts; a++)
            cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, waves, TERMS, TERMS, 1,
                        work.moments + (ptrdiff_t)a * TERMS * waves, waves, self->to_rings[0],
                        TERMS, 0, spectra + spectrum_at(self, a, band), self->rings);
    }
}

void wabc_rings_scatter(const wabc_rings *self, int parts, const double *spectra, double *values) {
    const workspace work = workspace_of(self);
    const int waves = 2 * self->degrees;
    for (int band = 0; band < self->bands; band++) {
        for (int a = 0; a < parts; a++)
            cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, TERMS, waves, TERMS, 1,
                        self->to_rings[0], TERMS, spectra + spectrum_at(self, a, band), self->rings,
                        0, work.moments + (ptrdiff_t)a * TERMS * waves, waves);
        for (int64_t first = self->band_start[band]; first < self->band_start[band + 1];
             first += BLOCK) {
            const int count = block_size(self, band, first);
            tabulate_for[self->isa](self, self->points + first, count);
            cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, parts * TERMS, BLOCK, waves, 1,
                        work.moments, waves, work.waves[0], BLOCK, 0, work.products[0], BLOCK);
            for (int a = 0; a < parts; a++) {
                double own[BLOCK] = {0};
                for (int k = 0; k < TERMS; k++)
                    for (int p = 0; p < BLOCK; p++)
                        own[p] += work.products[a * TERMS + k][p] * work.polynomials[k][p];
                for (int p = 0; p < count; p++)
                    values[self->points[first + p].index * parts + a] = own[p];
            }
        }
    }
}
