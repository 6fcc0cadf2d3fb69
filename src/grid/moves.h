/* Moving one batch's values between an array of the host's and a row of doubles. */
#ifndef WABC_GRID_MOVES_H
#define WABC_GRID_MOVES_H

#include "base/cpu.h"
#include "grid/points.h"
#include "grid/transfer.h"

typedef struct {
    const wabc_batch_plan *plan;
    const int64_t *indices; /* the host's, by lane */
    void *values;
    int64_t stride;
    bool single;
} wabc_point_array;

typedef enum {
    WABC_READ,  /* into the row */
    WABC_WRITE, /* into the array */
    WABC_ADD
} wabc_move_kind;

/* The array's values can be read where they are. */
WABC_INLINE bool wabc_is_row(const wabc_point_array *array) {
    return array->plan->is_run && array->stride == 1 && !array->single;
}

WABC_INLINE void wabc_move_doubles(wabc_move_kind kind, int count, double *restrict values,
                                   double *restrict row) {
#pragma omp simd
    for (int i = 0; i < count; i++) {
        if (kind == WABC_READ)
            row[i] = values[i];
        else
            values[i] = kind == WABC_WRITE ? row[i] : values[i] + row[i];
    }
}

/* As one vector, since gcc may turn the loop above into a call to memmove. */
WABC_INLINE void wabc_move_wide(wabc_move_kind kind, double *values, double *row) {
    typedef double vector
        __attribute__((vector_size(WABC_WIDE_MOVE * sizeof(double)), aligned(sizeof(double))));
    vector *array = (vector *)values, *lanes = (vector *)row;
    if (kind == WABC_READ)
        *lanes = *array;
    else
        *array = kind == WABC_WRITE ? *lanes : *array + *lanes;
}

WABC_INLINE void wabc_move_float(wabc_move_kind kind, float *value, double *row) {
    double wide = kind == WABC_WRITE ? 0 : *value;
    wabc_move_doubles(kind, 1, &wide, row);
    if (kind == WABC_WRITE || kind == WABC_ADD)
        *value = wabc_narrow(wide);
}

/* `kind` should be a constant. */
WABC_INLINE void wabc_move_points(wabc_move_kind kind, const wabc_point_array *array, double *row) {
    const wabc_batch_plan plan = *array->plan;
    double *doubles = array->values;
    if (array->single) {
        for (int i = 0; i < plan.count; i++)
            wabc_move_float(kind, (float *)array->values + array->indices[i] * array->stride,
                            row + i);
    } else if (array->stride != 1) {
        for (int i = 0; i < plan.count; i++)
            wabc_move_doubles(kind, 1, doubles + array->indices[i] * array->stride, row + i);
    } else if (plan.is_run) {
        wabc_move_doubles(kind, plan.count, doubles + array->indices[0], row);
    } else {
        const wabc_move *move = plan.moves;
#pragma GCC unroll 4
        for (; move < plan.moves + plan.wide_count; move++)
            wabc_move_wide(kind, doubles + move->index, row + move->lane);
        for (; move < plan.moves + plan.move_count; move++)
            wabc_move_doubles(kind, 1, doubles + move->index, row + move->lane);
    }
}

#endif
