/* One leapfrog step or one rate of a tile, for a file that has defined the type `real`. */
#include <string.h>

#include "boundary/matched/sweep_normal.h"

typedef real four __attribute__((vector_size(4 * sizeof(real)), aligned(sizeof(real))));

/* Sets to[j][i] to from[i][j], or adds that. Each row of `to` gets `padded` values, rounded up to
 * whole fours, and those that `from` lacks count as 0. */
WABC_INLINE void turn(rows from, int64_t from_rows, int64_t from_columns, int64_t padded, rows to,
                      bool adds) {
    static const real zeros[MOST_LANES + WABC_MAX_WAVE_REACH];
    for (int64_t i = 0; i < padded; i += 4) {
        const real *sources[4];
        for (int n = 0; n < 4; n++)
            sources[n] = i + n < from_rows ? from.first + (i + n) * from.pitch : zeros;
        real *target = to.first + i;
        int64_t j = 0;
        for (; j + 4 <= from_columns; j += 4) {
            four square[4];
            for (int n = 0; n < 4; n++)
                square[n] = *(const four *)(sources[n] + j);
            WABC_TURN_SQUARE(square);
            for (int n = 0; n < 4; n++, target += to.pitch)
                *(four *)target = adds ? *(four *)target + square[n] : square[n];
        }
        for (; j < from_columns; j++, target += to.pitch) {
            const four column = {sources[0][j], sources[1][j], sources[2][j], sources[3][j]};
            *(four *)target = adds ? *(four *)target + column : column;
        }
    }
}

/* In a corner the lanes follow a normal too. */
WABC_INLINE void add_lane_term(const wabc_sweep_rule *rule, const wabc_tile *tile,
                               const normal *line, workspace *work, const real *speeds, rows u,
                               rows out) {
    const int64_t lanes = wabc_lanes_across(rule, tile, 0), size = wabc_area_height(tile) * lanes,
                  length = tile->count[0], reach = tile->reach;
    real *const start = work->scratch + WABC_BUNDLE_AREAS * work->area_size;
    const rows turned = {start + reach * lanes, lanes}, term = {start + size, lanes};
    memset(term.first, 0, (size_t)(length * lanes) * sizeof *start);
    turn((rows){u.first - reach, u.pitch}, tile->count[1], reach + length, lanes,
         (rows){start, lanes}, false);
    sweep_plane_for[rule->isa](ADD, line, NULL, work, lanes, speeds, turned, term);
    turn(term, length, tile->count[1], length, out, true);
}

/* Squared, and in a normal's units. A corner has one speed, and padding has none. */
WABC_INLINE void read_speeds(const wabc_sweep_rule *rule, const wabc_tile *tile, int d,
                             int64_t plane, double unit, real speeds[MOST_LANES]) {
    const double *given = tile->squared_speeds + plane * tile->speed_stride;
    const int64_t lanes = wabc_lanes_across(rule, tile, d), known = d ? tile->lanes : lanes;
    for (int64_t i = 0; i < known; i++)
        speeds[i] = (real)(unit * given[d ? i : 0]);
    for (int64_t i = known; i < lanes; i++)
        speeds[i] = 0;
}

/* The tile's arrays hold `real`, whatever their type says. */
WABC_INLINE void advance(const wabc_sweep_rule *rule, const wabc_tile *tile) {
    const int64_t pitch = tile->stride[1], across = tile->stride[2],
                  lanes = wabc_lanes_across(rule, tile, 1);
    real *const now = (real *)tile->now, *const out = (real *)tile->out;
    workspace work = {(const real *)tile->memory, (real *)tile->memory_out, (real *)tile->scratch,
                      wabc_area_height(tile) * BUNDLE, tile->reach};
    normal lines[3];
    _Alignas(WABC_CACHE_LINE) real speeds[3][MOST_LANES], varying[GROUP][MOST_LANES];
    for (int d = 0; d < 3; d++) {
        if (d == 1 || tile->side[d] >= 0) {
            read_normal(rule, tile, d, &lines[d]);
            read_speeds(rule, tile, d, 0, lines[d].unit, speeds[d]);
        }
    }
    stencil beside;
    read_stencil(rule, tile, lines[1].unit, &beside);
    const use step = beside.lane_reach == 1 && !tile->weights[2] ? STEP_ON_LINE : STEP;
    planes group = {.height = tile->count[1],
                    .lanes = lanes,
                    .pitch = pitch,
                    .speed_pitch = tile->speed_stride ? MOST_LANES : 0,
                    .speeds = tile->speed_stride ? varying[0] : speeds[1]};

    for (int64_t first = 0; first < tile->count[2]; first += group.count) {
        group.count = first + GROUP <= tile->count[2] ? GROUP : 1;
        group.u = now + first * across;
        group.out = out + first * across;
        for (int64_t k = 0; tile->speed_stride && k < group.count; k++)
            read_speeds(rule, tile, 1, first + k, lines[1].unit, varying[k]);
        if (step == STEP)
            begin_planes_for[rule->isa](&beside, group);
        for (int64_t k = 0; k < group.count; k++) {
            const rows u = {now + (first + k) * across, pitch},
                       next = {group.out + k * across, pitch};
            sweep_plane_for[rule->isa](step, &lines[1], &beside, &work, lanes,
                                       group.speeds + k * group.speed_pitch, u, next);
            if (tile->side[0] >= 0)
                add_lane_term(rule, tile, &lines[0], &work, speeds[0], u, next);
        }
    }
    for (int64_t j = 0; tile->side[2] >= 0 && j < tile->count[1]; j++)
        sweep_plane_for[rule->isa](ADD, &lines[2], NULL, &work, lanes, speeds[2],
                                   (rows){now + j * pitch, across},
                                   (rows){out + j * pitch, across});
}

COMPILE_KERNEL(advance, (const wabc_sweep_rule *rule, const wabc_tile *tile), (rule, tile));
