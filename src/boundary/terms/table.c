/* A projection by a dense table. */
#include <cblas.h>

#include "base/error.h"
#include "boundary/terms/projection.h"

typedef struct {
    wabc_projection base;
    int rows;
    const int64_t *nodes;
    double *loads, *column;
} table;

static void analyse(const wabc_projection *base, const double *u, double *modes) {
    const table *self = (const table *)base;
    for (int a = 0; a < base->parts; a++) {
        for (int row = 0; row < self->rows; row++)
            self->column[row] = u[self->nodes[row] * base->parts + a];
        cblas_dgemv(CblasColMajor, CblasTrans, self->rows, base->modes, 1, self->loads, self->rows,
                    self->column, 1, 0, modes + a, base->parts);
    }
}

static void synthesise(const wabc_projection *base, const double *modes, double *out) {
    const table *self = (const table *)base;
    for (int a = 0; a < base->parts; a++) {
        cblas_dgemv(CblasColMajor, CblasNoTrans, self->rows, base->modes, 1, self->loads,
                    self->rows, modes + a, base->parts, 0, self->column, 1);
        for (int row = 0; row < self->rows; row++)
            out[self->nodes[row] * base->parts + a] += self->column[row];
    }
}

static void find_row(const wabc_projection *base, int64_t node, double *modes) {
    const table *self = (const table *)base;
    int row = 0;
    while (self->nodes[row] != node)
        row++;
    cblas_dcopy(base->modes, self->loads + row, self->rows, modes, base->parts);
}

static void destroy(wabc_projection *base) {
    wabc_free(((table *)base)->loads);
    wabc_free(base);
}

wabc_status wabc_table_create(const wabc_surface *surface, int modes, int parts,
                              wabc_projection **projection, double **loads) {
    const int64_t rows = surface->used_count, size = rows * (modes + 1);
    table *self = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    *self = (table){
        {modes, parts, (size_t)size * sizeof(double), analyse, synthesise, find_row, destroy},
        (int)rows,
        surface->used,
        .loads = wabc_allocate(size, sizeof(double))};
    *projection = &self->base;
    if (!self->loads)
        return WABC_NO_MEMORY;
    *loads = self->loads;
    self->column = self->loads + rows * modes;
    return WABC_OK;
}
