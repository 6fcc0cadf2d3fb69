#include "grid/transfer.h"

#include <stdlib.h>

#include "base/cpu.h"

bool wabc_box_holds(const wabc_box *box, const int64_t node[3]) {
    for (int axis = 0; axis < 3; axis++)
        if (node[axis] < box->first[axis] || node[axis] >= box->first[axis] + box->count[axis])
            return false;
    return true;
}

wabc_box wabc_box_overlap(const wabc_box *box, const wabc_box *other) {
    wabc_box both;
    for (int axis = 0; axis < 3; axis++) {
        const int64_t own_end = box->first[axis] + box->count[axis],
                      other_end = other->first[axis] + other->count[axis],
                      end = own_end < other_end ? own_end : other_end;
        both.first[axis] = (box->first[axis] > other->first[axis] ? box : other)->first[axis];
        both.count[axis] = end > both.first[axis] ? end - both.first[axis] : 0;
    }
    return both;
}

wabc_layout wabc_packed_layout(const wabc_box *box, int64_t start) {
    wabc_layout layout = wabc_dense_layout(box->count);
    layout.offset = start - wabc_layout_at(&layout, box->first);
    return layout;
}

wabc_layout wabc_host_layout(const wabc_site *site) {
    return (wabc_layout){
        site->origin, {site->stride[0], site->stride[1], site->stride[2]}, site->single};
}

int64_t wabc_layout_at(const wabc_layout *layout, const int64_t node[3]) {
    return layout->offset + node[0] * layout->stride[0] + node[1] * layout->stride[1] +
           node[2] * layout->stride[2];
}

/* Inner loops should be long, and then have short strides. */
static bool is_better_inside(const wabc_box *box, const wabc_layout *from, const wabc_layout *to,
                             int axis, int rival) {
    const bool is_long = box->count[axis] > 4, rival_is_long = box->count[rival] > 4;
    if (is_long != rival_is_long)
        return is_long;
    if (!is_long)
        return box->count[axis] > box->count[rival];
    return llabs(from->stride[axis]) + llabs(to->stride[axis]) <
           llabs(from->stride[rival]) + llabs(to->stride[rival]);
}

wabc_transfer wabc_transfer_plan(const wabc_box *box, const wabc_layout *from,
                                 const wabc_layout *to, int sign) {
    int order[3] = {0, 1, 2};
    for (int i = 1; i < 3; i++) {
        for (int j = i; j > 0 && is_better_inside(box, from, to, order[j], order[j - 1]); j--) {
            const int moved = order[j];
            order[j] = order[j - 1];
            order[j - 1] = moved;
        }
    }
    /* Lines that share their cache lines follow each other. */
    if (box->count[order[2]] > 1 &&
        (llabs(from->stride[order[2]]) == 1 || llabs(to->stride[order[2]]) == 1)) {
        const int moved = order[1];
        order[1] = order[2];
        order[2] = moved;
    }
    wabc_transfer transfer = {.from.offset = sign ? wabc_layout_at(from, box->first) : 0,
                              .to.offset = wabc_layout_at(to, box->first),
                              .from.single = from->single,
                              .to.single = to->single,
                              .sign = sign};
    for (int i = 0; i < 3; i++) {
        transfer.count[i] = box->count[order[i]];
        transfer.from.stride[i] = sign ? from->stride[order[i]] : 0;
        transfer.to.stride[i] = to->stride[order[i]];
    }
    return transfer;
}

WABC_INLINE void copy_line(int64_t count, const double *from, int64_t from_stride, double *to,
                           int64_t to_stride, double sign, bool to_host) {
#pragma omp simd
    for (int64_t i = 0; i < count; i++)
        to[i * to_stride] =
            to_host ? wabc_drop_negligible(from[i * from_stride]) : sign * from[i * from_stride];
}

WABC_INLINE void copy_floats(int64_t count, const float *from, int64_t from_stride, float *to,
                             int64_t to_stride, float sign) {
#pragma omp simd
    for (int64_t i = 0; i < count; i++) {
        const float value = sign * from[i * from_stride];
        to[i * to_stride] = fabsf(value) < WABC_NEGLIGIBLE_FLOAT ? 0 : value;
    }
}

typedef enum { DOUBLES, DOUBLES_TO_HOST, FLOATS, MIXED } kind;

WABC_INLINE void move_line(kind of, const wabc_transfer *t, const void *from, int64_t from_stride,
                           void *to, int64_t to_stride) {
    if (of == FLOATS)
        copy_floats(t->count[0], from, from_stride, to, to_stride, (float)t->sign);
    else if (of != MIXED)
        copy_line(t->count[0], from, from_stride, to, to_stride, t->sign, of == DOUBLES_TO_HOST);
    else
        for (int64_t i = 0; i < t->count[0]; i++)
            wabc_layout_set(&t->to, to, i * to_stride,
                            t->sign * wabc_layout_get(&t->from, from, i * from_stride));
}

WABC_INLINE void *line_at(const wabc_layout *layout, const void *array, int64_t j, int64_t k) {
    return wabc_value_at(array, layout->offset + j * layout->stride[1] + k * layout->stride[2],
                         layout->single);
}

/* The lines are too short and too far apart for the processor to foresee. */
WABC_INLINE void prefetch_line(const wabc_layout *layout, const void *array, int64_t count,
                               int64_t j, int64_t k) {
    const char *line = line_at(layout, array, j, k);
    const int64_t bytes =
        layout->stride[0] == 1 ? count * (int64_t)wabc_value_size(layout->single) : 0;
    for (int64_t byte = 0; byte < bytes; byte += WABC_CACHE_LINE)
        __builtin_prefetch(line + byte);
}

WABC_INLINE void move_box(kind of, const wabc_transfer *transfer, const void *from, void *to) {
    enum { LINES_AHEAD = 3 };
    const wabc_transfer t = *transfer;
    int64_t early_j = LINES_AHEAD % t.count[1], early_k = LINES_AHEAD / t.count[1];
    for (int64_t k = 0; k < t.count[2]; k++) {
        for (int64_t j = 0; j < t.count[1]; j++) {
            if (early_k < t.count[2]) {
                prefetch_line(&t.from, from, t.count[0], early_j, early_k);
                prefetch_line(&t.to, to, t.count[0], early_j, early_k);
                early_k += ++early_j == t.count[1];
                early_j *= early_j < t.count[1];
            }
            const void *in = line_at(&t.from, from, j, k);
            void *out = line_at(&t.to, to, j, k);
            if (of != MIXED && t.from.stride[0] == 1 && t.to.stride[0] == 1)
                move_line(of, &t, in, 1, out, 1);
            else
                move_line(of, &t, in, t.from.stride[0], out, t.to.stride[0]);
        }
    }
}

typedef float four_floats __attribute__((vector_size(4 * sizeof(float)), aligned(sizeof(float))));
typedef int32_t four_flags __attribute__((vector_size(sizeof(four_floats))));

WABC_INLINE void turn_square(const float *from, int64_t from_pitch, float *to, int64_t to_pitch) {
    const float least = WABC_NEGLIGIBLE_FLOAT;
    four_floats rows[4];
    for (int i = 0; i < 4; i++) {
        const four_floats row = *(const four_floats *)(from + i * from_pitch);
        rows[i] = (four_floats)((four_flags)row & ~((row < least) & (row > -least)));
    }
    WABC_TURN_SQUARE(rows);
    for (int j = 0; j < 4; j++)
        *(four_floats *)(to + j * to_pitch) = rows[j];
}

/* Of those that are contiguous and come in fours; or -1. */
static int find_squared_axis(const wabc_transfer *t, const wabc_layout *layout) {
    for (int axis = 0; axis < 3; axis++)
        if (layout->stride[axis] == 1 && t->count[axis] % 4 == 0)
            return axis;
    return -1;
}

/* Where floats are contiguous along different axes, they move in squares of four if they can. */
static bool turn_floats(const wabc_transfer *transfer, const float *from, float *to) {
    const wabc_transfer t = *transfer;
    const int a = find_squared_axis(&t, &t.from), b = find_squared_axis(&t, &t.to);
    if (a < 0 || b < 0 || a == b || t.sign != 1)
        return false;
    const int inner = t.count[a] > t.count[b] ? a : b, middle = a + b - inner, outer = 3 - a - b;
    for (int64_t k = 0; k < t.count[outer]; k++) {
        for (int64_t j = 0; j < t.count[middle]; j += 4) {
            const float *in =
                from + t.from.offset + j * t.from.stride[middle] + k * t.from.stride[outer];
            float *out = to + t.to.offset + j * t.to.stride[middle] + k * t.to.stride[outer];
            for (int64_t i = 0; i < t.count[inner]; i += 4)
                turn_square(in + i * t.from.stride[inner], t.from.stride[b],
                            out + i * t.to.stride[inner], t.to.stride[a]);
        }
    }
    return true;
}

static void run(const wabc_transfer *t, const void *from, void *to, bool to_host) {
    if (t->count[1] == 0 || (t->from.single && t->to.single && turn_floats(t, from, to)))
        return;
    if (t->from.single != t->to.single)
        move_box(MIXED, t, from, to);
    else if (t->from.single)
        move_box(FLOATS, t, from, to);
    else if (to_host)
        move_box(DOUBLES_TO_HOST, t, from, to);
    else
        move_box(DOUBLES, t, from, to);
}

void wabc_transfer_run(const wabc_transfer *transfer, const void *from, void *to) {
    static const union {
        double wide;
        float narrow;
    } zero;
    run(transfer, transfer->sign ? from : &zero, to, false);
}

void wabc_transfer_run_to_host(const wabc_transfer *transfer, const void *from, void *to) {
    run(transfer, from, to, true);
}

void wabc_transfer_run_transposed(const wabc_transfer *t, void *from, void *to) {
    for (int64_t k = 0; k < t->count[2]; k++) {
        for (int64_t j = 0; j < t->count[1]; j++) {
            int64_t source = wabc_layout_at(&t->from, (int64_t[]){0, j, k}),
                    copy = wabc_layout_at(&t->to, (int64_t[]){0, j, k});
            for (int64_t i = 0; i < t->count[0];
                 i++, source += t->from.stride[0], copy += t->to.stride[0]) {
                const double value = wabc_drop_negligible(wabc_layout_get(&t->to, to, copy));
                wabc_layout_set(&t->to, to, copy, 0);
                if (t->sign)
                    wabc_layout_set(&t->from, from, source,
                                    wabc_layout_get(&t->from, from, source) + t->sign * value);
            }
        }
    }
}
