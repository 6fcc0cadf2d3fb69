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

WABC_INLINE void copy_box(const wabc_transfer *transfer, const double *from, double *to,
                          bool to_host) {
    const wabc_transfer t = *transfer;
    for (int64_t k = 0; k < t.count[2]; k++) {
        for (int64_t j = 0; j < t.count[1]; j++) {
            const double *in = from + t.from.offset + j * t.from.stride[1] + k * t.from.stride[2];
            double *out = to + t.to.offset + j * t.to.stride[1] + k * t.to.stride[2];
            if (t.from.stride[0] == 1 && t.to.stride[0] == 1)
                copy_line(t.count[0], in, 1, out, 1, t.sign, to_host);
            else
                copy_line(t.count[0], in, t.from.stride[0], out, t.to.stride[0], t.sign, to_host);
        }
    }
}

static void convert_box(const wabc_transfer *t, const void *from, void *to) {
    for (int64_t k = 0; k < t->count[2]; k++) {
        for (int64_t j = 0; j < t->count[1]; j++) {
            const int64_t in = wabc_layout_at(&t->from, (int64_t[]){0, j, k}),
                          out = wabc_layout_at(&t->to, (int64_t[]){0, j, k});
            for (int64_t i = 0; i < t->count[0]; i++)
                wabc_layout_set(
                    &t->to, to, out + i * t->to.stride[0],
                    t->sign ? t->sign * wabc_layout_get(&t->from, from, in + i * t->from.stride[0])
                            : 0);
        }
    }
}

void wabc_transfer_run(const wabc_transfer *transfer, const void *from, void *to) {
    static const double zero = 0;
    if (transfer->from.single || transfer->to.single)
        convert_box(transfer, from, to);
    else
        copy_box(transfer, transfer->sign ? from : &zero, to, false);
}

void wabc_transfer_run_to_host(const wabc_transfer *transfer, const void *from, void *to) {
    if (transfer->to.single)
        convert_box(transfer, from, to);
    else
        copy_box(transfer, from, to, true);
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
