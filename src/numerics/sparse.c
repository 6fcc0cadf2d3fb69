#include "numerics/sparse.h"

#include <stdlib.h>
#include <string.h>

static void move_to(wabc_sparse *self, int64_t capacity) {
    wabc_entry *entries = wabc_allocate(capacity, sizeof *entries);
    self->failed |= !entries;
    if (!entries)
        return;
    if (self->count)
        memcpy(entries, self->entries, (size_t)self->count * sizeof *entries);
    wabc_free(self->entries);
    self->entries = entries;
    self->capacity = capacity;
}

void wabc_sparse_reserve(wabc_sparse *matrix, int64_t more) {
    if (!matrix->failed && matrix->count + more > matrix->capacity)
        move_to(matrix, matrix->count + more);
}

void wabc_sparse_add(void *matrix, int64_t row, int64_t column, double value) {
    wabc_sparse *self = matrix;
    if (value != 0 && self->count == self->capacity)
        wabc_sparse_reserve(self, self->capacity + 64);
    if (value != 0 && !self->failed)
        self->entries[self->count++] = (wabc_entry){row, column, value};
}

/* By value last, so that sums do not depend on how qsort breaks ties. */
static int compare(const void *first, const void *second) {
    const wabc_entry *a = first, *b = second;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    if (a->column != b->column)
        return a->column < b->column ? -1 : 1;
    return (a->value > b->value) - (a->value < b->value);
}

wabc_status wabc_sparse_finish(wabc_sparse *matrix) {
    if (matrix->failed)
        return WABC_NO_MEMORY;
    if (matrix->count == 0)
        return WABC_OK;
    qsort(matrix->entries, (size_t)matrix->count, sizeof(wabc_entry), compare);
    wabc_entry *last = matrix->entries;
    for (const wabc_entry *next = last + 1; next < matrix->entries + matrix->count; next++) {
        if (next->row == last->row && next->column == last->column)
            last->value += next->value;
        else
            *++last = *next;
    }
    matrix->count = last + 1 - matrix->entries;
    if (2 * matrix->count < matrix->capacity)
        move_to(matrix, matrix->count);
    return matrix->failed ? WABC_NO_MEMORY : WABC_OK;
}

void wabc_sparse_release(wabc_sparse *matrix) {
    wabc_free(matrix->entries);
    *matrix = (wabc_sparse){0};
}

void wabc_sparse_multiply(const wabc_sparse *matrix, double factor, const double *x, double *y,
                          int64_t stride) {
    for (int64_t n = 0; n < matrix->count;) {
        const int64_t row = matrix->entries[n].row;
        double sum = 0;
        for (; n < matrix->count && matrix->entries[n].row == row; n++)
            sum += matrix->entries[n].value * x[matrix->entries[n].column * stride];
        y[row * stride] += factor * sum;
    }
}
