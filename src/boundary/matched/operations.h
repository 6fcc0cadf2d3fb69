/* What an operation and its transpose share: where its arrays are. */
#ifndef WABC_BOUNDARY_MATCHED_OPERATIONS_H
#define WABC_BOUNDARY_MATCHED_OPERATIONS_H

#include "boundary/matched/program.h"

/* The longest row of an operation's box. */
enum { WABC_LONGEST_ROW = WABC_TILE_LANES + 2 * WABC_MAX_WAVE_REACH };

/* An array, from the first node of a box. */
typedef struct {
    double *first;
    int64_t stride[3];
} wabc_view;

/* `now` stands in for the tile's own, which a transpose writes. */
WABC_INLINE wabc_view wabc_view_of(const wabc_program *program, const wabc_tile *tile,
                                   const double *now, wabc_array array, const wabc_box *box) {
    const int64_t *stride = array < WABC_SUM ? tile->stride : program->scratch.stride;
    const double *origin = array == WABC_NOW        ? now
                           : array == WABC_OUT      ? tile->out
                           : array == WABC_VELOCITY ? tile->velocity
                                                    : tile->scratch + program->scratch.offset +
                                                          (array - WABC_SUM) * program->array_size;
    return (wabc_view){(double *)origin + box->first[0] + box->first[1] * stride[1] +
                           box->first[2] * stride[2],
                       {1, stride[1], stride[2]}};
}

WABC_INLINE wabc_view wabc_dense_view(double *first, const wabc_box *box) {
    return (wabc_view){first, {1, box->count[0], box->count[0] * box->count[1]}};
}

WABC_INLINE double *wabc_view_row(const wabc_view *view, int64_t j, int64_t k) {
    return view->first + j * view->stride[1] + k * view->stride[2];
}

WABC_INLINE int64_t wabc_scale_row(const wabc_operation *op, int64_t j, int64_t k) {
    return j * op->scale_stride[1] + k * op->scale_stride[2];
}

/* One plane of a sweep. Row j counts from the first cell, and lane i is `step` further on. */
typedef struct {
    double *in, *out;
    int64_t in_pitch, out_pitch, in_step, out_step;
    int64_t lanes, lowest, cells;
    const double *memory; /* outwards and then inwards, cell after cell */
    double *memory_out;
    double *carried; /* a row for each cell, and one more */
} wabc_sweep_plane;

WABC_INLINE wabc_sweep_plane wabc_plane_of(const wabc_program *program, const wabc_tile *tile,
                                           const wabc_operation *op, const wabc_view *in,
                                           const wabc_view *out, int64_t plane) {
    const int d = op->direction, along = wabc_sweep_lanes(op), across = wabc_sweep_planes(op);
    const int64_t to_cells = op->plain - op->box.first[d], lanes = op->box.count[along],
                  memory = op->memory + 2 * plane * op->remembering * lanes;
    return (wabc_sweep_plane){in->first + plane * in->stride[across] + to_cells * in->stride[d],
                              out->first + plane * out->stride[across] + to_cells * out->stride[d],
                              in->stride[d],
                              out->stride[d],
                              in->stride[along],
                              out->stride[along],
                              lanes,
                              -to_cells,
                              op->box.count[d] - to_cells,
                              tile->memory + memory,
                              tile->memory_out + memory,
                              tile->scratch + program->scratch_size - program->array_size};
}

#endif
