/* Projecting on a sphere's harmonics with no table: from the quadrature points to rings of
 * latitude, and from those to the harmonics. */
#include <cblas.h>
#include <complex.h>
#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "boundary/sphere/basis.h"
#include "boundary/sphere/law.h"
#include "numerics/harmonics.h"
#include "numerics/rings.h"

/* Rings, with the Legendre functions on them by order, degree and ring. */
typedef struct {
    wabc_rings rings;
    double *legendre, *spectra;
    size_t bytes;
} latitudes;

typedef struct {
    wabc_projection base;
    const wabc_basis *basis;
    wabc_samples samples;
    latitudes grid;
    double *values, *harmonics, *unit; /* on the samples; of the harmonics; 0 on the nodes */
} transform;

static void find_direction(const void *context, int64_t sample, double direction[3]) {
    const transform *self = context;
    wabc_dome_locate(&self->basis->dome, self->samples.places[sample], direction);
}

static double *legendre_of(const transform *self, const latitudes *grid, int degree, int order) {
    const int64_t before = (int64_t)order * (2 * self->basis->degrees - order + 1) / 2;
    return grid->legendre + (before + degree - order) * grid->rings.rings;
}

static double *spectrum_of(const latitudes *grid, int part, int wave) {
    return grid->spectra + (2L * grid->rings.degrees * part + wave) * grid->rings.rings;
}

static wabc_status create_latitudes(const transform *self, int resolved, int parts,
                                    latitudes *grid) {
    WABC_TRY(wabc_rings_create(resolved, self->samples.count, find_direction, self, &grid->rings));
    const int degrees = self->basis->degrees, rings = grid->rings.rings;
    const int64_t functions = (int64_t)degrees * (degrees + 1) / 2,
                  size = (functions + 2L * resolved * parts) * rings;
    grid->legendre = wabc_allocate(size, sizeof(double));
    if (!grid->legendre)
        return WABC_NO_MEMORY;
    grid->spectra = grid->legendre + functions * rings;
    grid->bytes = grid->rings.bytes + (size_t)size * sizeof(double);
    double values[WABC_MAX_HARMONICS];
    for (int m = 0; m < degrees; m++) {
        for (int ring = 0; ring < rings; ring++) {
            wabc_legendre(m, degrees, wabc_ring_cosine(&grid->rings, ring), values);
            cblas_dcopy(degrees - m, values, 1, legendre_of(self, grid, m, m) + ring, rings);
        }
    }
    return WABC_OK;
}

static void release_latitudes(latitudes *grid) {
    wabc_rings_release(&grid->rings);
    wabc_free(grid->legendre);
}

/* Each harmonic that counts: of degree n, and of the wave w, which has the order w / 2. */
#define FOR_EACH_HARMONIC(number, n, w, basis)                                                     \
    for (int(n) = (w) / 2, (number) = 0; (n) < (basis)->degrees; (n)++)                            \
        if (((number) = wabc_basis_number(basis, n, (w) / 2, (w) % 2)) >= 0)

static void analyse(const wabc_projection *base, const double *u, double *modes) {
    const transform *self = (const transform *)base;
    const latitudes *grid = &self->grid;
    wabc_samples_weigh(&self->samples, base->parts, u, self->values);
    wabc_rings_gather(&grid->rings, base->parts, self->values, grid->spectra);
    for (int wave = 0; wave < 2 * self->basis->degrees; wave++)
        FOR_EACH_HARMONIC (number, n, wave, self->basis)
            for (int a = 0; a < base->parts; a++)
                modes[number * base->parts + a] =
                    cblas_ddot(grid->rings.rings, legendre_of(self, grid, n, wave / 2), 1,
                               spectrum_of(grid, a, wave), 1);
    wabc_basis_to_modes(self->basis, base->parts, modes);
}

static void synthesise(const wabc_projection *base, const double *modes, double *out) {
    const transform *self = (const transform *)base;
    const latitudes *grid = &self->grid;
    cblas_dcopy(base->modes * base->parts, modes, 1, self->harmonics, 1);
    wabc_basis_to_harmonics(self->basis, base->parts, self->harmonics);
    memset(grid->spectra, 0,
           (size_t)(spectrum_of(grid, base->parts, 0) - grid->spectra) * sizeof(double));
    for (int wave = 0; wave < 2 * self->basis->degrees; wave++)
        FOR_EACH_HARMONIC (number, n, wave, self->basis)
            for (int a = 0; a < base->parts; a++)
                cblas_daxpy(grid->rings.rings, self->harmonics[number * base->parts + a],
                            legendre_of(self, grid, n, wave / 2), 1, spectrum_of(grid, a, wave), 1);
    wabc_rings_scatter(&grid->rings, base->parts, grid->spectra, self->values);
    wabc_samples_integrate(&self->samples, base->parts, self->values, out);
}

static void find_row(const wabc_projection *base, int64_t node, double *modes) {
    const transform *self = (const transform *)base;
    self->unit[node * base->parts] = 1;
    analyse(base, self->unit, modes);
    self->unit[node * base->parts] = 0;
}

static void destroy(wabc_projection *base) {
    transform *self = (transform *)base;
    wabc_samples_release(&self->samples);
    release_latitudes(&self->grid);
    wabc_free(self->values);
    wabc_free(self);
}

/* The weights on each ring against the product of two waves, the second of no lower an order. That
 * product is the sum of the waves of the orders' sum and of their difference. */
static void weigh_product(const latitudes *fine, int low, int high, double *weights) {
    const int is_sine = (low + high) % 2, rings = fine->rings.rings;
    const double *sum = spectrum_of(fine, 0, 2 * (high / 2 + low / 2) + is_sine),
                 *difference = spectrum_of(fine, 0, 2 * (high / 2 - low / 2) + is_sine);
    const double of_sum = low % 2 && high % 2 ? -0.5 : 0.5,
                 of_difference = low % 2 && is_sine ? -0.5 : 0.5;
    for (int ring = 0; ring < rings; ring++)
        weights[ring] = of_sum * sum[ring] + of_difference * difference[ring];
}

static void multiply_waves(const transform *self, const latitudes *fine, int low, int high,
                           double *work) {
    const wabc_basis *basis = self->basis;
    const int rings = fine->rings.rings, rows = basis->degrees - low / 2,
              columns = basis->degrees - high / 2;
    double *weighted = work + rings, *block = weighted + (ptrdiff_t)rings * columns;
    weigh_product(fine, low, high, work);
    const double *functions = legendre_of(self, fine, high / 2, high / 2);
    for (ptrdiff_t first = 0; first < (ptrdiff_t)columns * rings; first += rings)
        for (int ring = 0; ring < rings; ring++)
            weighted[first + ring] = work[ring] * functions[first + ring];
    cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, rows, columns, rings, 1,
                legendre_of(self, fine, low / 2, low / 2), rings, weighted, rings, 0, block, rows);
    FOR_EACH_HARMONIC (i, n, low, basis)
        FOR_EACH_HARMONIC (j, k, high, basis)
            *wabc_basis_factor_entry(basis, i < j ? i : j, i < j ? j : i) =
                block[n - low / 2 + rows * (k - high / 2)];
}

/* A product of two harmonics is below twice their degree. So one pass over the weights, on rings
 * twice as close, gives the integrals of all products. */
static wabc_status find_factor(const transform *self, wabc_basis *basis, latitudes *fine) {
    const int degrees = basis->degrees;
    WABC_TRY(create_latitudes(self, 2 * degrees, 1, fine));
    WABC_TRY(wabc_basis_allocate_factor(basis));
    double *work = wabc_allocate((degrees + 1L) * (fine->rings.rings + degrees), sizeof(double));
    if (!work)
        return WABC_NO_MEMORY;
    wabc_rings_gather(&fine->rings, 1, self->samples.weights, fine->spectra);
    for (int low = 0; low < 2 * degrees; low++)
        for (int high = low; high < 2 * degrees; high++)
            multiply_waves(self, fine, low, high, work);
    wabc_free(work);
    return LAPACKE_dpftrf_work(LAPACK_COL_MAJOR, 'N', 'U', basis->modes, basis->factor)
               ? wabc_refuse_harmonics(degrees)
               : WABC_OK;
}

wabc_status wabc_transform_create(wabc_basis *basis, wabc_samples *samples, int64_t node_count,
                                  int parts, wabc_projection **projection) {
    transform *self = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    *self = (transform){{basis->modes, parts, 0, analyse, synthesise, find_row, destroy},
                        basis,
                        .samples = *samples};
    *samples = (wabc_samples){0};
    *projection = &self->base;
    latitudes fine = {0};
    const wabc_status status = find_factor(self, basis, &fine);
    release_latitudes(&fine);
    WABC_TRY(status);
    WABC_TRY(create_latitudes(self, basis->degrees, parts, &self->grid));
    const int64_t size = parts * (self->samples.count + basis->modes + node_count);
    self->values = wabc_allocate(size, sizeof(double));
    if (!self->values)
        return WABC_NO_MEMORY;
    self->harmonics = self->values + parts * self->samples.count;
    self->unit = self->harmonics + (ptrdiff_t)parts * basis->modes;
    self->base.bytes = self->samples.bytes + self->grid.bytes + (size_t)size * sizeof(double);
    return WABC_OK;
}
