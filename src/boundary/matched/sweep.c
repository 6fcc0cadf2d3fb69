/* One leapfrog step or one rate of a tile, with the stretched second difference D along each
 * normal:
 *
 *     A_j = filter_j(A_{j-1} + U_{j+1} - U_{j-1})     outwards
 *     B_j = filter_j(B_{j+1} + U_{j+2} - U_j)         inwards
 *     D U_j = U_{j+1} - 2 U_j + U_{j-1} + B_j - A_{j-1}
 *
 * The sweeps carry S_j = A_{j-1} - U_{j-1} and Q_j = B_j + U_{j+1}. Then D U_j = Q_j - S_j - 2 U_j,
 * and the wall after the last cell is just Q = S. Every loop runs over the lanes of one row. */
#include "boundary/matched/sweep.h"

#include <string.h>

typedef struct {
    double *first;
    int64_t pitch;
} rows;

typedef struct {
    const double *first;
    int64_t pitch;
} const_rows;

WABC_INLINE double *row(rows plane, int64_t j) {
    return plane.first + j * plane.pitch;
}

WABC_INLINE const double *const_row(const_rows plane, int64_t j) {
    return plane.first + j * plane.pitch;
}

/* The rows along one normal: reach - 1 plain ones, which the host reads, then one for each cell. */
typedef struct {
    const wabc_filter *filters;
    int64_t lanes, plain, cells, remembering; /* the last cells have no memory */
    const double *memory;
    double *memory_out, *scratch;
    bool prefetches;
} column;

/* Where D v goes. The last power adds squared_speeds * factor * D v to `out`. The others set
 * out = factor * D v + keep * u, which is a step of Horner's rule. */
typedef struct {
    rows out;
    double factor, keep;
    const_rows u;
    const double *squared_speeds;
} sink;

/* Scratch: two single rows, then areas for S, for Horner's rule and for transposing a corner. */
enum { ZEROS, CORNER_SPEEDS, FIRST_AREA };
enum { S_AREA, HORNER_AREA, TURNED_IN_AREA = HORNER_AREA + 2, TURNED_OUT_AREA, AREAS };

/* An area has as many rows before the layer as the stencil reaches. */
WABC_INLINE int64_t area_height(const column *line) {
    return 2 * (line->plain + 1) + line->cells;
}

WABC_INLINE rows scratch_area(const column *line, int area) {
    return (rows){line->scratch + FIRST_AREA * (int64_t)WABC_TILE_LANES +
                      (area * area_height(line) + line->plain + 1) * line->lanes,
                  line->lanes};
}

WABC_INLINE void emit(const sink *to, bool last, int64_t j, int64_t i, double difference) {
    if (last)
        row(to->out, j)[i] += to->squared_speeds[i] * to->factor * difference;
    else
        row(to->out, j)[i] = to->factor * difference + to->keep * const_row(to->u, j)[i];
}

/* After the last cell comes the wall, where the field is 0. */
WABC_INLINE const double *row_after(const column *line, const_rows v, int64_t c) {
    return c + 1 < line->cells ? const_row(v, line->plain + c + 1) : line->scratch + ZEROS;
}

/* In 3D the memory outgrows the cache, and the sweeps would wait for it. In 2D this only costs. */
WABC_INLINE void prefetch_memory(const column *line) {
    enum { DOUBLES_AHEAD = 512 };
    for (int64_t i = 0; line->prefetches && i < line->lanes; i += WABC_LANES)
        __builtin_prefetch(line->memory + DOUBLES_AHEAD + i);
}

WABC_INLINE void cross_outwards(column *line, const_rows v, int64_t c, bool remembers) {
    const int64_t lanes = line->lanes & -(int64_t)WABC_LANES;
    const rows s = scratch_area(line, S_AREA);
    const wabc_filter filter = line->filters[c];
    const double *here = const_row(v, line->plain + c), *next = row_after(line, v, c);
    const double *state = line->memory;
    double *state_out = line->memory_out;
#pragma omp simd
    for (int64_t i = 0; i < lanes; i++) {
        const double in = row(s, c)[i] + next[i], stored = remembers ? state[i] : 0;
        row(s, c + 1)[i] = stored - here[i] - filter.feed * in;
        if (remembers)
            state_out[i] = filter.keep * stored - filter.gain * in;
    }
    line->memory += remembers * lanes;
    line->memory_out += remembers * lanes;
}

WABC_INLINE void sweep_outwards(column *line, const_rows v) {
    const int64_t lanes = line->lanes & -(int64_t)WABC_LANES;
    const rows s = scratch_area(line, S_AREA);
    const double *before = const_row(v, line->plain - 1);
#pragma omp simd
    for (int64_t i = 0; i < lanes; i++)
        s.first[i] = -before[i];
    for (int64_t c = 0; c < line->remembering; c++) {
        prefetch_memory(line);
        cross_outwards(line, v, c, true);
    }
    for (int64_t c = line->remembering; c < line->cells; c++)
        cross_outwards(line, v, c, false);
}

WABC_INLINE void cross_inwards(column *line, const_rows v, int64_t c, bool remembers,
                               const sink *to, bool last) {
    const int64_t lanes = line->lanes & -(int64_t)WABC_LANES;
    const rows s = scratch_area(line, S_AREA);
    const wabc_filter filter = line->filters[c];
    const double *here = const_row(v, line->plain + c), *next = row_after(line, v, c);
    const double *state = line->memory;
    double *state_out = line->memory_out, *q = row(s, line->cells);
#pragma omp simd
    for (int64_t i = 0; i < lanes; i++) {
        const double centre = here[i], in = q[i] - centre, stored = remembers ? state[i] : 0;
        const double sum = (remembers ? stored + next[i] : next[i]) - filter.feed * in;
        q[i] = sum;
        if (remembers)
            state_out[i] = filter.keep * stored - filter.gain * in;
        emit(to, last, line->plain + c, i, sum - row(s, c)[i] - 2 * centre);
    }
    line->memory += remembers * lanes;
    line->memory_out += remembers * lanes;
}

WABC_INLINE void sweep_inwards(column *line, const_rows v, sink to, bool last) {
    for (int64_t c = line->cells - 1; c >= line->remembering; c--)
        cross_inwards(line, v, c, false, &to, last);
    for (int64_t c = line->remembering - 1; c >= 0; c--) {
        prefetch_memory(line);
        cross_inwards(line, v, c, true, &to, last);
    }
}

/* D v on the rows from `lowest` on. */
WABC_INLINE void difference(column *line, const_rows v, int64_t lowest, sink to, bool last) {
    const int64_t lanes = line->lanes & -(int64_t)WABC_LANES;
    for (int64_t j = lowest; j < line->plain; j++) {
        const double *here = const_row(v, j);
#pragma omp simd
        for (int64_t i = 0; i < lanes; i++)
            emit(&to, last, j, i, here[i - v.pitch] + here[i + v.pitch] - 2 * here[i]);
    }
    sweep_outwards(line, v);
    sweep_inwards(line, v, to, last);
}

/* Adds squared_speeds * scale * polynomial(D) u to `out`. Each power has its own memory. */
WABC_INLINE void add_normal_term(const wabc_sweep_rule *rule, column *line, double scale,
                                 const_rows u, rows out, const double *squared_speeds) {
    const_rows v = u;
    double factor = rule->polynomial[rule->reach - 1];
    for (int power = rule->reach - 1; power > 0; power--) {
        const rows partial = scratch_area(line, HORNER_AREA + power % 2);
        difference(line, v, -power, (sink){partial, factor, rule->polynomial[power - 1], u, NULL},
                   false);
        v = (const_rows){partial.first, partial.pitch};
        factor = 1;
    }
    difference(line, v, 0, (sink){out, factor * scale, 0, u, squared_speeds}, true);
}

/* In a corner the lanes follow a normal too, so that term is computed on the transposed plane. */
WABC_INLINE void add_lane_term(const wabc_sweep_rule *rule, column *line, double scale,
                               int64_t height, const_rows u, rows out,
                               const double *squared_speeds) {
    const rows turned = scratch_area(line, TURNED_IN_AREA);
    const rows term = scratch_area(line, TURNED_OUT_AREA);
    const int64_t length = line->plain + line->cells;
    memset(row(turned, -rule->reach), 0,
           (size_t)((length + rule->reach) * line->lanes) * sizeof(double));
    memset(term.first, 0, (size_t)(length * line->lanes) * sizeof(double));
    for (int64_t j = 0; j < height; j++)
        for (int64_t i = -rule->reach; i < length; i++)
            row(turned, i)[j] = const_row(u, j)[i];
    add_normal_term(rule, line, scale, (const_rows){turned.first, turned.pitch}, term,
                    squared_speeds);
    for (int64_t j = 0; j < height; j++)
        for (int64_t i = 0; i < length; i++)
            row(out, j)[i] += row(term, i)[j];
}

/* The time difference, with the plain stencil along the first `axes` of directions 0 and 2. */
WABC_INLINE void begin_plane(const wabc_sweep_rule *rule, const wabc_tile *tile, int reach,
                             int axes, const double *now, double *other,
                             const double *squared_speeds) {
    const int64_t lanes = tile->lanes & -(int64_t)WABC_LANES;
    const int64_t pitch = tile->stride[1], across = tile->stride[2];
    const double twice = 2 * rule->inertia;
    double along[WABC_MAX_REACH + 1], over[WABC_MAX_REACH + 1];
    for (int k = 0; k <= reach; k++) {
        along[k] = axes > 0 ? rule->scale[tile->axis[0]] * tile->weights[0][k] : 0;
        over[k] = axes > 1 ? rule->scale[tile->axis[2]] * tile->weights[2][k] : 0;
    }
    const double centre =
        along[0] + over[0] + rule->residue * (rule->scale[0] + rule->scale[1] + rule->scale[2]);
    for (int64_t j = 0; j < tile->count[1]; j++, now += pitch, other += pitch) {
#pragma omp simd
        for (int64_t i = 0; i < lanes; i++) {
            double sum = centre * now[i];
            WABC_UNROLL(4)
            for (int k = 1; k <= reach; k++) {
                if (axes > 0)
                    sum += along[k] * (now[i - k] + now[i + k]);
                if (axes > 1)
                    sum += over[k] * (now[i - k * across] + now[i + k * across]);
            }
            other[i] = twice * now[i] - other[i] + squared_speeds[i] * sum;
        }
    }
}

static bool is_plain(const wabc_tile *tile, int d) {
    return tile->side[d] < 0 && tile->weights[d];
}

/* The rest of a stencil that is wider than the loop above takes. */
WABC_INLINE void add_far_nodes(const wabc_sweep_rule *rule, const wabc_tile *tile, int d,
                               const double *now, double *other, const double *squared_speeds) {
    const int64_t lanes = tile->lanes & -(int64_t)WABC_LANES, pitch = tile->stride[1];
    for (int64_t j = 0; j < tile->count[1]; j++, now += pitch, other += pitch) {
        for (int k = WABC_MAX_REACH + 1; k <= rule->reach; k++) {
            const double weight = rule->scale[tile->axis[d]] * tile->weights[d][k];
            const int64_t offset = k * tile->stride[d];
#pragma omp simd
            for (int64_t i = 0; i < lanes; i++)
                other[i] += squared_speeds[i] * weight * (now[i - offset] + now[i + offset]);
        }
    }
}

/* Gives the first loop above its reach and its number of axes as constants. */
WABC_INLINE void dispatch_plane(const wabc_sweep_rule *rule, const wabc_tile *tile,
                                const double *now, double *other, const double *squared_speeds) {
#define PLANE_CASE(reach, axes)                                                                    \
    case 3 * (reach) + (axes):                                                                     \
        begin_plane(rule, tile, reach, axes, now, other, squared_speeds);                          \
        break;
#define PLANE_CASES(reach) PLANE_CASE(reach, 1) PLANE_CASE(reach, 2)
    const int near = rule->reach < WABC_MAX_REACH ? rule->reach : WABC_MAX_REACH;
    switch (3 * near + is_plain(tile, 0) + is_plain(tile, 2)) {
        PLANE_CASES(1)
        PLANE_CASES(2)
        PLANE_CASES(3)
        PLANE_CASES(4) default : begin_plane(rule, tile, 0, 0, now, other, squared_speeds);
    }
    for (int d = 0; d < 3 && rule->reach > near; d += 2)
        if (is_plain(tile, d))
            add_far_nodes(rule, tile, d, now, other, squared_speeds);
}

WABC_INLINE void aim(column *line, const wabc_sweep_rule *rule, const wabc_tile *tile, int d) {
    line->filters = rule->filters[tile->side[d]];
    line->cells = tile->count[d] - line->plain;
    line->remembering = rule->remembering[tile->side[d]];
    line->lanes = d ? tile->lanes : wabc_pad_to_lanes(tile->count[1]);
}

WABC_INLINE void advance(const wabc_sweep_rule *rule, const wabc_tile *tile) {
    const int64_t pitch = tile->stride[1], across = tile->stride[2];
    const double *speeds = tile->squared_speeds;
    column line = {.plain = rule->reach - 1,
                   .memory = tile->memory,
                   .memory_out = tile->memory_out,
                   .scratch = tile->scratch,
                   .prefetches = tile->count[2] > 1};
    double *corner_speeds = tile->scratch + CORNER_SPEEDS * (int64_t)WABC_TILE_LANES;
    for (int64_t i = 0; tile->side[0] >= 0 && i < wabc_pad_to_lanes(tile->count[1]); i++)
        corner_speeds[i] = speeds[0];

    for (int64_t k = 0; k < tile->count[2]; k++) {
        const const_rows u = {tile->now + k * across, pitch};
        const rows out = {tile->out + k * across, pitch};
        const double *plane_speeds = speeds + k * tile->speed_stride;
        dispatch_plane(rule, tile, u.first, out.first, plane_speeds);
        aim(&line, rule, tile, 1);
        add_normal_term(rule, &line, rule->scale[tile->axis[1]], u, out, plane_speeds);
        if (tile->side[0] >= 0) {
            aim(&line, rule, tile, 0);
            add_lane_term(rule, &line, rule->scale[tile->axis[0]], tile->count[1], u, out,
                          corner_speeds);
        }
    }
    for (int64_t j = 0; tile->side[2] >= 0 && j < tile->count[1]; j++) {
        aim(&line, rule, tile, 2);
        add_normal_term(rule, &line, rule->scale[tile->axis[2]],
                        (const_rows){tile->now + j * pitch, across},
                        (rows){tile->out + j * pitch, across}, speeds);
    }
}

WABC_COMPILE_FOR_EACH_ISA(advance, (const wabc_sweep_rule *rule, const wabc_tile *tile),
                          (rule, tile));

static void advance_tile(const void *rule, const wabc_tile *tile) {
    advance_for[((const wabc_sweep_rule *)rule)->isa](rule, tile);
}

static int64_t scratch_size(const void *context, const wabc_tile *tile) {
    const wabc_sweep_rule *rule = context;
    column line = {.plain = rule->reach - 1};
    int64_t area = 0;
    for (int d = 0; d < 3; d++) {
        if (tile->side[d] >= 0) {
            aim(&line, rule, tile, d);
            const int64_t size = area_height(&line) * line.lanes;
            area = size > area ? size : area;
        }
    }
    return FIRST_AREA * (int64_t)WABC_TILE_LANES + AREAS * area;
}

/* In the order in which `advance` uses it: each plane's sweeps along directions 1 and 0, then those
 * along direction 2. The inward sweeps store their cells last first. */
static int64_t map_memory(const void *context, const wabc_tile *tile, const wabc_memory_map *map) {
    const wabc_sweep_rule *rule = context;
    /* In the numbers of arrays, which checkpoints hold. */
    const int sweeps_per_axis = 2 * (rule->reach > WABC_MAX_REACH ? rule->reach : WABC_MAX_REACH);
    column lines[3] = {0};
    int64_t sizes[3] = {0};
    for (int d = 0; d < 3; d++) {
        lines[d].plain = rule->reach - 1;
        if (tile->side[d] >= 0)
            aim(&lines[d], rule, tile, d);
        sizes[d] = 2 * lines[d].remembering * rule->reach * lines[d].lanes;
    }
    const int64_t starts[3] = {sizes[1], 0, (sizes[0] + sizes[1]) * tile->count[2]};
    for (int d = 0; d < 3; d++) {
        for (int sweep = 0; sweep < 2 * rule->reach && sizes[d]; sweep++) {
            const int64_t cells = lines[d].remembering, lanes = lines[d].lanes;
            const bool inwards = sweep % 2;
            int64_t count[3] = {tile->count[0], tile->count[1], tile->count[2]}, stride[3];
            count[d] = cells;
            stride[d] = inwards ? -lanes : lanes;
            stride[d == 0] = 1;
            stride[d == 2 ? 1 : 2] = d == 2 ? sizes[2] : sizes[0] + sizes[1];
            wabc_memory_map_add(map, sweeps_per_axis * tile->axis[d] + sweep, count,
                                starts[d] + (sweep * cells + inwards * (cells - 1)) * lanes,
                                stride);
        }
    }
    return starts[2] + sizes[2] * tile->count[1];
}

wabc_layer_law wabc_sweep_law(size_t rule_size) {
    return (wabc_layer_law){.size = sizeof(wabc_layer_law),
                            .rule_size = rule_size,
                            .advance = advance_tile,
                            .map_memory = map_memory,
                            .scratch_size = scratch_size,
                            .stays_within = true};
}
