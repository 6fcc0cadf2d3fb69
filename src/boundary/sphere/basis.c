#include "boundary/sphere/basis.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

#include "base/error.h"
#include "boundary/sphere/law.h"
#include "numerics/harmonics.h"
#include "numerics/vector.h"

/* Up to this many entries a table is as fast as the transform. */
static const double largest_table = 1 << 22;

/* On a circle a harmonic's order is its degree, and with axial symmetry it is 0. */
static int lowest_order(const wabc_basis *self, int degree) {
    return self->dome.space == WABC_PLANE ? degree : 0;
}

static int highest_order(const wabc_basis *self, int degree) {
    return self->dome.space == WABC_AXISYMMETRIC ? 0 : degree;
}

static int slot_of(const wabc_basis *self, int degree, int order, bool is_sine) {
    const int before = self->dome.space == WABC_SOLID   ? degree * degree
                       : self->dome.space == WABC_PLANE ? 0
                                                        : degree;
    return before + 2 * order - is_sine;
}

static bool has_symmetry(const wabc_dome *dome, int degree, int order, bool is_sine) {
    const int flips[3] = {order + is_sine, is_sine, degree + order};
    for (int axis = 0; axis < 3; axis++)
        if (dome->parity[axis] == (flips[axis] % 2 ? 1 : -1))
            return false;
    return true;
}

wabc_status wabc_basis_create(const wabc_dome *dome, int degrees, wabc_basis *self) {
    *self = (wabc_basis){*dome, .degrees = degrees};
    const int slots = slot_of(self, degrees - 1, highest_order(self, degrees - 1), false) + 1;
    self->sizes = wabc_allocate(degrees + slots, sizeof(int));
    if (!self->sizes)
        return WABC_NO_MEMORY;
    self->numbers = self->sizes + degrees;
    for (int n = 0; n < degrees; n++) {
        for (int m = lowest_order(self, n); m <= highest_order(self, n); m++) {
            for (int is_sine = m > 0; is_sine >= 0; is_sine--) {
                const bool counts = has_symmetry(dome, n, m, is_sine);
                self->numbers[slot_of(self, n, m, is_sine)] = counts ? self->modes++ : -1;
                self->sizes[n] += counts;
            }
        }
    }
    return self->modes ? WABC_OK
                       : WABC_FAIL(WABC_BAD_ARGUMENT,
                                   "the soft walls leave no harmonic below degree %d", degrees);
}

void wabc_basis_release(wabc_basis *self) {
    wabc_free(self->sizes);
    wabc_free(self->factor);
}

int wabc_basis_number(const wabc_basis *self, int degree, int order, bool is_sine) {
    return is_sine && order == 0 ? -1 : self->numbers[slot_of(self, degree, order, is_sine)];
}

void wabc_basis_evaluate(const wabc_basis *self, const double direction[3], double *values,
                         int64_t stride) {
    const double longitude = atan2(direction[1], direction[0]),
                 height = direction[2] / wabc_length(direction);
    double legendre[WABC_MAX_HARMONICS] = {1};
    for (int m = 0; m <= highest_order(self, self->degrees - 1); m++) {
        const int end = self->dome.space == WABC_PLANE ? m + 1 : self->degrees;
        const double waves[2] = {cos(m * longitude), sin(m * longitude)};
        if (self->dome.space != WABC_PLANE)
            wabc_legendre(m, end, height, legendre);
        for (int k = 2 * m; k < 2 * end; k++) {
            const int number = wabc_basis_number(self, k / 2, m, k % 2);
            if (number >= 0)
                values[number * stride] = legendre[k / 2 - m] * waves[k % 2];
        }
    }
}

wabc_status wabc_basis_allocate_factor(wabc_basis *self) {
    self->factor = wabc_allocate((int64_t)self->modes * (self->modes + 1) / 2, sizeof(double));
    return self->factor ? WABC_OK : WABC_NO_MEMORY;
}

/* The blocks of U, split after `first` modes. The first triangle is stored transposed. */
typedef struct {
    int first, second, stride;
    double *first_triangle, *rectangle, *second_triangle;
} blocks;

static blocks blocks_of(const wabc_basis *self) {
    const int first = self->modes / 2;
    return (blocks){.first = first,
                    .second = self->modes - first,
                    .stride = 2 * first + 1,
                    .first_triangle = self->factor + first + 1,
                    .rectangle = self->factor,
                    .second_triangle = self->factor + first};
}

double *wabc_basis_factor_entry(const wabc_basis *self, int row, int column) {
    const blocks u = blocks_of(self);
    return column < u.first ? u.first_triangle + column + (ptrdiff_t)u.stride * row
                            : u.rectangle + row + (ptrdiff_t)u.stride * (column - u.first);
}

void wabc_basis_to_harmonics(const wabc_basis *self, int parts, double *values) {
    const blocks u = blocks_of(self);
    for (double *head = values; head < values + parts; head++) {
        double *tail = head + (ptrdiff_t)u.first * parts;
        cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, u.second,
                    u.second_triangle, u.stride, tail, parts);
        cblas_dgemv(CblasColMajor, CblasNoTrans, u.first, u.second, -1, u.rectangle, u.stride, tail,
                    parts, 1, head, parts);
        cblas_dtrsv(CblasColMajor, CblasLower, CblasTrans, CblasNonUnit, u.first, u.first_triangle,
                    u.stride, head, parts);
    }
}

void wabc_basis_to_modes(const wabc_basis *self, int parts, double *values) {
    const blocks u = blocks_of(self);
    for (double *head = values; head < values + parts; head++) {
        double *tail = head + (ptrdiff_t)u.first * parts;
        cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, u.first,
                    u.first_triangle, u.stride, head, parts);
        cblas_dgemv(CblasColMajor, CblasTrans, u.first, u.second, -1, u.rectangle, u.stride, head,
                    parts, 1, tail, parts);
        cblas_dtrsv(CblasColMajor, CblasUpper, CblasTrans, CblasNonUnit, u.second,
                    u.second_triangle, u.stride, tail, parts);
    }
}

bool wabc_needs_transform(const wabc_surface *surface, double modes) {
    return surface->mesh.space == WABC_SOLID &&
           (double)wabc_outline_count(surface) * modes > largest_table;
}

/* A function on the nodes or the samples, times the mass matrix or the weights. `spare` has two
 * values for each node. */
static void weigh(const wabc_surface *surface, const wabc_samples *samples, const wabc_sparse *mass,
                  const double *function, double *spare, double *weighted) {
    double *product = spare + surface->mesh.node_count;
    for (int64_t q = 0; q < samples->count; q++)
        weighted[q] = samples->weights[q] * function[q];
    if (samples->count)
        return;
    for (int64_t n = 0; n < surface->used_count; n++) {
        spare[surface->used[n]] = function[n];
        product[surface->used[n]] = 0;
    }
    wabc_sparse_multiply(mass, 1, spare, product, 1);
    for (int64_t n = 0; n < surface->used_count; n++)
        weighted[n] = product[surface->used[n]];
}

static void integrate(const wabc_surface *surface, const wabc_samples *samples,
                      const double *function, double *spare, double *loads) {
    memset(spare, 0, (size_t)surface->mesh.node_count * sizeof *spare);
    wabc_samples_integrate(samples, 1, function, spare);
    for (int64_t n = 0; n < surface->used_count; n++)
        loads[n] = spare[surface->used[n]];
}

wabc_status wabc_basis_tabulate(wabc_basis *self, const wabc_surface *surface,
                                const wabc_samples *samples, const wabc_sparse *mass, int parts,
                                wabc_projection **projection) {
    const bool is_sampled = samples->count > 0;
    const int64_t rows = is_sampled ? samples->count : surface->used_count, modes = self->modes;
    double *loads = NULL;
    WABC_TRY(wabc_table_create(surface, self->modes, parts, projection, &loads));
    double *functions = wabc_allocate(
        ((1 + is_sampled) * rows + modes) * modes + 2 * surface->mesh.node_count, sizeof(double));
    if (!functions)
        return WABC_NO_MEMORY;
    double *square = functions + rows * modes, *spare = square + modes * modes,
           *weighted = is_sampled ? spare + 2 * surface->mesh.node_count : loads;
    for (int64_t row = 0; row < rows; row++) {
        double point[3], direction[3];
        if (!is_sampled)
            wabc_outline_point(surface, row, point);
        wabc_dome_locate(&self->dome, is_sampled ? samples->places[row] : point, direction);
        wabc_basis_evaluate(self, direction, functions + row, rows);
    }
    for (int64_t mode = 0; mode < modes; mode++)
        weigh(surface, samples, mass, functions + mode * rows, spare, weighted + mode * rows);
    const wabc_status status =
        wabc_orthonormalise((int)rows, self->modes, functions, weighted, square)
            ? wabc_refuse_harmonics(self->degrees)
            : wabc_basis_allocate_factor(self);
    if (status == WABC_OK)
        LAPACKE_dtrttf_work(LAPACK_COL_MAJOR, 'N', 'U', self->modes, square, self->modes,
                            self->factor);
    for (int64_t mode = 0; mode < modes && is_sampled; mode++)
        integrate(surface, samples, functions + mode * rows, spare,
                  loads + mode * surface->used_count);
    wabc_free(functions);
    return status;
}
