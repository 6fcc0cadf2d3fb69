/* Moving one batch's values between arrays of the host's and rows of doubles.
 *
 * A read returns a taint: the sum of 0 times each value, which is NaN unless all are finite. */
#ifndef WABC_GRID_MOVES_H
#define WABC_GRID_MOVES_H

#include "base/cpu.h"
#include "grid/points.h"
#include "grid/transfer.h"

/* Where a batch's points are in each of the arrays. */
typedef struct {
    const wabc_batch_plan *plan;
    const int64_t *indices; /* the host's, by lane */
    int64_t stride;
    bool single;
} wabc_point_layout;

typedef enum {
    WABC_READ,  /* into the row */
    WABC_WRITE, /* into the array */
    WABC_ADD
} wabc_move_kind;

/* Moves wait for memory, so several arrays at once take less time than one after another. */
enum { WABC_MOVED_TOGETHER = 4 };

typedef double wabc_wide
    __attribute__((vector_size(WABC_WIDE_MOVE * sizeof(double)), aligned(sizeof(double))));

/* The values can be read where they are. */
WABC_INLINE bool wabc_is_row(const wabc_point_layout *layout) {
    return layout->plan->is_run && layout->stride == 1 && !layout->single;
}

WABC_INLINE double wabc_move_double(wabc_move_kind kind, double *value, double *lane) {
    if (kind == WABC_READ)
        return 0 * (*lane = *value);
    *value = kind == WABC_WRITE ? *lane : *value + *lane;
    return 0;
}

WABC_INLINE double wabc_move_float(wabc_move_kind kind, float *value, double *lane) {
    double exact = kind == WABC_WRITE ? 0 : *value;
    const double taint = wabc_move_double(kind, &exact, lane);
    if (kind == WABC_WRITE || kind == WABC_ADD)
        *value = wabc_narrow(exact);
    return taint;
}

WABC_INLINE void wabc_move_wide(wabc_move_kind kind, double *values, double *lanes,
                                wabc_wide *taint) {
    wabc_wide *array = (wabc_wide *)values, *row = (wabc_wide *)lanes;
    if (kind == WABC_READ)
        *taint += 0 * (*row = *array);
    else
        *array = kind == WABC_WRITE ? *row : *array + *row;
}

/* Up to WABC_MOVED_TOGETHER arrays of doubles, each without gaps. `count` should be a constant. */
WABC_INLINE double wabc_move_by_plan(wabc_move_kind kind, const wabc_batch_plan *plan, int count,
                                     void *const arrays[], double *const rows[]) {
    double *values[WABC_MOVED_TOGETHER], *row[WABC_MOVED_TOGETHER], taint = 0;
    wabc_wide taints[WABC_MOVED_TOGETHER] = {{0}};
    for (int n = 0; n < count; n++) {
        values[n] = arrays[n];
        row[n] = rows[n];
    }
    const wabc_move *move = plan->moves, *const narrow = move + plan->wide_count,
                    *const end = move + plan->move_count;
    for (; move < narrow; move++) {
        const wabc_move at = *move;
        WABC_UNROLL(4)
        for (int n = 0; n < count; n++)
            wabc_move_wide(kind, values[n] + at.index, row[n] + at.lane, &taints[n]);
    }
    for (; move < end; move++) {
        double sum = 0;
        WABC_UNROLL(4)
        for (int n = 0; n < count; n++)
            sum += wabc_move_double(kind, values[n] + move->index, row[n] + move->lane);
        taint += sum;
    }
    const wabc_wide all = taints[0] + taints[1] + (taints[2] + taints[3]);
    return taint + (all[0] + all[1]) + (all[2] + all[3]);
}

WABC_INLINE double wabc_move_by_index(wabc_move_kind kind, const wabc_point_layout *layout,
                                      int count, void *const arrays[], double *const rows[]) {
    double taint = 0;
    for (int i = 0; i < layout->plan->count; i++) {
        const int64_t place = layout->indices[i] * layout->stride;
        double sum = 0;
        WABC_UNROLL(4)
        for (int n = 0; n < count; n++)
            sum += layout->single
                       ? wabc_move_float(kind, (float *)arrays[n] + place, rows[n] + i)
                       : wabc_move_double(kind, (double *)arrays[n] + place, rows[n] + i);
        taint += sum;
    }
    return taint;
}

WABC_INLINE double wabc_move_together(wabc_move_kind kind, const wabc_point_layout *layout,
                                      int count, void *const arrays[], double *const rows[]) {
    return layout->single || layout->stride != 1
               ? wabc_move_by_index(kind, layout, count, arrays, rows)
               : wabc_move_by_plan(kind, layout->plan, count, arrays, rows);
}

/* Between each of `count` arrays and its row. `kind` should be a constant. */
WABC_INLINE double wabc_move_rows(wabc_move_kind kind, const wabc_point_layout *layout, int count,
                                  void *const arrays[], double *const rows[]) {
    double taint = 0;
    int n = 0;
    for (; n + WABC_MOVED_TOGETHER <= count; n += WABC_MOVED_TOGETHER)
        taint += wabc_move_together(kind, layout, WABC_MOVED_TOGETHER, arrays + n, rows + n);
    for (; n + 2 <= count; n += 2)
        taint += wabc_move_together(kind, layout, 2, arrays + n, rows + n);
    if (n < count)
        taint += wabc_move_together(kind, layout, 1, arrays + n, rows + n);
    return taint;
}

#endif
