/* Rayleigh and Ritz's method, in a block Krylov space of A^-1 M with A = K + scale M. The space is
 * orthonormal in A, since M may be singular. LAPACK's own solvers need the square of the size. */
#include "numerics/eigenmodes.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "numerics/lapack.h"

/* The block is also the highest multiplicity that is sure to be found. */
enum { BLOCK = 8 };
static const double equal_values = 1e-7, settled = 1e-9;

typedef struct {
    int size, dimension;
    const wabc_sparse *mass;
    wabc_sparse shifted;
    wabc_band band;
    double scale;
    double *basis, *images, *reduced, *inverses, *work; /* images are A, and later M, times it */
} search;

static void multiply(const search *self, const wabc_sparse *matrix, const double *x, double *y) {
    memset(y, 0, (size_t)self->size * sizeof *y);
    wabc_sparse_multiply(matrix, 1, x, y, 1);
}

static void fill_with_noise(int size, int seed, double *x) {
    uint64_t state = (uint64_t)seed;
    for (int n = 0; n < size; n++) {
        state =
            (state ^ state >> 29) * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
        x[n] = (double)(state >> 11) * 0x1p-52 - 1;
    }
}

static double *column_of(const search *self, double *matrix, int column) {
    return matrix + (ptrdiff_t)self->size * column;
}

/* Takes from some columns, beginning at `end`, their parts along those from `first` up to there. */
static void project_out(const search *self, int first, int end, int count) {
    const int size = self->size, others = end - first;
    if (others == 0)
        return;
    double *x = column_of(self, self->basis, end);
    cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, others, count, size, 1,
                column_of(self, self->images, first), size, x, size, 0, self->reduced, others);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, size, count, others, -1,
                column_of(self, self->basis, first), size, self->reduced, others, 1, x, size);
}

/* Returns false if next to nothing is left of a column whose length was `before`. */
static bool orthonormalise(const search *self, int first, int column, double before) {
    const int size = self->size;
    double *x = column_of(self, self->basis, column),
           *image = column_of(self, self->images, column);
    for (int pass = 0; pass < 2; pass++)
        project_out(self, first, column, 1);
    if (!(cblas_dnrm2(size, x, 1) > 1e-10 * before))
        return false;
    multiply(self, &self->shifted, x, image);
    const double norm = sqrt(cblas_ddot(size, x, 1, image, 1));
    cblas_dscal(size, 1 / norm, x, 1);
    cblas_dscal(size, 1 / norm, image, 1);
    return true;
}

/* The earlier blocks are read once for all its columns. Noise replaces a column that they hold. */
static wabc_status orthonormalise_block(const search *self, int first, int count) {
    double lengths[BLOCK];
    for (int n = 0; n < count; n++)
        lengths[n] = cblas_dnrm2(self->size, column_of(self, self->basis, first + n), 1);
    project_out(self, 0, first, count);
    for (int column = first; column < first + count; column++) {
        if (orthonormalise(self, first, column, lengths[column - first]))
            continue;
        fill_with_noise(self->size, column, column_of(self, self->basis, column));
        if (!orthonormalise(self, 0, column, sqrt(self->size)))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "the shape functions are not independent");
    }
    return WABC_OK;
}

static wabc_status span(const search *self) {
    for (int first = 0; first < self->dimension; first += BLOCK) {
        const int count = self->dimension - first < BLOCK ? self->dimension - first : BLOCK;
        for (int column = first; column < first + count; column++) {
            double *x = column_of(self, self->basis, column);
            if (first == 0) {
                fill_with_noise(self->size, column, x);
            } else {
                multiply(self, self->mass, column_of(self, self->basis, column - BLOCK), x);
                WABC_TRY(wabc_band_solve(&self->band, x));
            }
        }
        for (int pass = 0; pass < 2; pass++)
            WABC_TRY(orthonormalise_block(self, first, count));
    }
    return WABC_OK;
}

/* Leaves the reduced problem's vectors, and 1 / (value + scale) in rising order. */
static wabc_status reduce(const search *self) {
    const int size = self->size, dimension = self->dimension;
    for (ptrdiff_t column = 0; column < dimension; column++)
        multiply(self, self->mass, self->basis + size * column, self->images + size * column);
    cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, dimension, dimension, size, 1, self->basis,
                size, self->images, size, 0, self->reduced, dimension);
    const int integers = 5 * dimension + 3;
    const int64_t reals = (2L * dimension + 6) * dimension + 1;
    lapack_int *indices = wabc_allocate(integers, sizeof *indices);
    double *work = wabc_allocate(reals, sizeof *work);
    const wabc_status status =
        indices && work
            ? wabc_lapack_status("dsyevd",
                                 LAPACKE_dsyevd_work(LAPACK_COL_MAJOR, 'V', 'U', dimension,
                                                     self->reduced, dimension, self->inverses, work,
                                                     (lapack_int)reals, indices, integers))
            : WABC_NO_MEMORY;
    wabc_free(indices);
    wabc_free(work);
    return status;
}

/* Turns a set of equal modes, by Givens' rotations, until each but the first is orthogonal to the
 * same noise, and so on. */
static void settle_basis(const search *self, int count, double *vectors) {
    const int size = self->size;
    for (int i = 0; i < count; i++) {
        double *own = vectors + (ptrdiff_t)size * i;
        fill_with_noise(size, -1 - i, self->work);
        for (int j = i + 1; j < count; j++) {
            double *other = vectors + (ptrdiff_t)size * j;
            const double angle = atan2(cblas_ddot(size, other, 1, self->work, 1),
                                       cblas_ddot(size, own, 1, self->work, 1));
            cblas_drot(size, own, 1, other, 1, cos(angle), sin(angle));
        }
        cblas_dscal(size, copysign(1, cblas_ddot(size, own, 1, self->work, 1)), own, 1);
    }
}

/* Counts the modes, and says whether they have all converged. */
static wabc_status extract(const search *self, int wanted, wabc_eigenmodes *modes, bool *is_done) {
    const int size = self->size, last = self->dimension - 1;
    double previous = 0;
    *is_done = true;
    for (modes->count = 0; modes->count <= last && modes->count < wanted + BLOCK; modes->count++) {
        const int k = modes->count;
        const double inverse = self->inverses[last - k];
        const bool is_same = k > 0 && previous - inverse < equal_values * inverse;
        if (!(inverse > 1e-12 * self->inverses[last]) || (k >= wanted && !is_same))
            break;
        double *x = modes->vectors + (ptrdiff_t)size * k;
        cblas_dgemv(CblasColMajor, CblasNoTrans, size, last + 1, 1 / sqrt(inverse), self->basis,
                    size, self->reduced + (ptrdiff_t)(last + 1) * (last - k), 1, 0, x, 1);
        multiply(self, self->mass, x, self->work);
        WABC_TRY(wabc_band_solve(&self->band, self->work));
        cblas_daxpy(size, -inverse, x, 1, self->work, 1);
        *is_done &= cblas_dnrm2(size, self->work, 1) <=
                    settled * self->inverses[last] * cblas_dnrm2(size, x, 1);
        const double value = 1 / inverse - self->scale;
        modes->values[k] = is_same                              ? modes->values[k - 1]
                           : value < equal_values * self->scale ? 0
                                                                : value;
        previous = inverse;
    }
    *is_done |= self->dimension == size;
    return WABC_OK;
}

static wabc_status find(search *self, const wabc_sparse *stiffness, int wanted,
                        wabc_eigenmodes *modes) {
    const int64_t size = self->size;
    for (const wabc_entry *at = stiffness->entries; at < stiffness->entries + stiffness->count;
         at++)
        wabc_sparse_add(&self->shifted, at->row, at->column, at->value);
    for (const wabc_entry *at = self->mass->entries; at < self->mass->entries + self->mass->count;
         at++)
        wabc_sparse_add(&self->shifted, at->row, at->column, self->scale * at->value);
    WABC_TRY(wabc_sparse_finish(&self->shifted));
    WABC_TRY(wabc_band_factor(self->shifted.entries, self->shifted.count, 0, size, &self->band));
    bool is_done = false;
    for (int64_t dimension = 4L * wanted + 16L * BLOCK; !is_done; dimension *= 2) {
        dimension = self->dimension = (int)(dimension < size ? dimension : size);
        wabc_free(self->basis);
        self->basis =
            wabc_allocate((2 * size + dimension + 1) * dimension + size + 2, sizeof(double));
        if (!self->basis)
            return WABC_NO_MEMORY;
        self->reduced = self->basis + size * dimension;
        self->inverses = self->reduced + dimension * dimension;
        self->images = self->inverses + dimension;
        self->work = self->images + size * dimension;
        WABC_TRY(span(self));
        WABC_TRY(reduce(self));
        WABC_TRY(extract(self, wanted, modes, &is_done));
    }
    for (int first = 0; first < modes->count; first += wabc_eigenmodes_alike(modes, first))
        settle_basis(self, wabc_eigenmodes_alike(modes, first), modes->vectors + size * first);
    return WABC_OK;
}

wabc_status wabc_eigenmodes_find(int size, const wabc_sparse *stiffness, const wabc_sparse *mass,
                                 double scale, int wanted, wabc_eigenmodes *self) {
    const int room = wanted + BLOCK < size ? wanted + BLOCK : size;
    *self = (wabc_eigenmodes){.values = wabc_allocate(room * (size + 1L), sizeof(double))};
    if (!self->values)
        return WABC_NO_MEMORY;
    self->vectors = self->values + room;
    search space = {size, .mass = mass, .scale = scale};
    const wabc_status status = find(&space, stiffness, wanted, self);
    wabc_sparse_release(&space.shifted);
    wabc_band_release(&space.band);
    wabc_free(space.basis);
    return status;
}

int wabc_eigenmodes_alike(const wabc_eigenmodes *self, int first) {
    int count = 1;
    while (first + count < self->count && self->values[first + count] == self->values[first])
        count++;
    return count;
}

void wabc_eigenmodes_release(wabc_eigenmodes *self) {
    wabc_free(self->values);
    *self = (wabc_eigenmodes){0};
}
