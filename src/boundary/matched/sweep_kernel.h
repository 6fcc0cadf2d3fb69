/* One leapfrog step or one rate of a tile, for a file that has defined the type `real`. Along each
 * normal the second difference D is stretched:
 *
 *     A_j = filter_j(A_{j-1} + U_{j+1} - U_{j-1})     outwards
 *     B_j = filter_j(B_{j+1} + U_{j+2} - U_j)         inwards
 *     D U_j = U_{j+1} - 2 U_j + U_{j-1} + B_j - A_{j-1}
 *
 * Both sweeps then have one form. With a_j = A_{j-1} + U_j - U_{j-1} and b_j = B_j + U_{j+1} - U_j,
 * D U_j = b_j - a_j, and the wall after the last cell is b = a. These are differences, so a long
 * wave loses no digits in them. */
#include <string.h>

#include "boundary/matched/sweep.h"

typedef real pack __attribute__((vector_size(32), aligned(sizeof(real))));
enum {
    PACK = sizeof(pack) / sizeof(real),
    BUNDLE = WABC_BUNDLE_BYTES / sizeof(real),
    MOST_PACKS = BUNDLE / PACK
};
enum { CACHE_LINE = WABC_CACHE_LINE / sizeof(real) };

/* A tile of floats has twice the lanes. A corner's cross the whole layer. */
enum { MOST_LANES = 2 * WABC_TILE_LANES };
_Static_assert(WABC_TRANSITION_SPAN + WABC_MAX_CELLS + WABC_MAX_GUARDS <= MOST_LANES, "they fit");

/* `packs` must be a constant once inlined. */
#define FOR_EACH_PACK WABC_UNROLL(4) for (int p = 0; p < packs; p++)

typedef struct {
    real *first;
    int64_t pitch;
} rows;

typedef struct {
    real pass, keep, gain; /* the first is 1 - feed */
} filter;

/* A wabc_normal in the kernel's precision. Its terms are found in units of the host's scale, and of
 * the stiffness if that is the whole polynomial. The speeds bring the unit back. */
typedef struct {
    int64_t reach, plain, cells, remembering;
    int powers;
    bool has_transition;
    double unit;
    real polynomial[WABC_MAX_WAVE_REACH];
    filter filters[WABC_MAX_CELLS + WABC_MAX_GUARDS];
    real weights[WABC_MAX_WAVE_REACH + 1]; /* of the nodes before a transition */
    real transition[WABC_MAX_TRANSITION][WABC_TRANSITION_SPAN];
    real speeds[MOST_LANES]; /* squared */
} normal;

/* What a step has besides the normals' terms, in the units of direction 1. */
typedef struct {
    int64_t lane_reach, plane_reach, across;
    int64_t ahead; /* of the plane of u that the next one will be the first to read */
    real twice, centre, centre_rest, along[WABC_MAX_WAVE_REACH + 1], over[WABC_MAX_WAVE_REACH + 1];
} stencil;

/* What becomes of a term. It is a lower power, and `out` the next factor of Horner's rule; or it is
 * added to `out`; or it completes a step. The last two are steps whose reaches are 1 and 0, or 1
 * and 1. */
typedef enum { HORNER, ADD, STEP, STEP_ON_LINE, STEP_ON_PLANE } use;

/* One row of a bundle. The kernel moves it along the normal. */
typedef struct {
    const real *v; /* what D acts on */
    const real *u;
    real *out, *sums;
    const real *memory, *speeds;
    real *memory_out;
    int64_t v_pitch, u_pitch, out_pitch;
    real factor, keep; /* of the term and of u, in Horner's rule */
} cursor;

typedef struct {
    const real *memory; /* the next to be used */
    real *memory_out, *scratch;
    int64_t area_size, reach;
} workspace;

WABC_INLINE rows area(const workspace *work, int number) {
    return (rows){work->scratch + number * work->area_size + work->reach * BUNDLE, BUNDLE};
}

WABC_INLINE pack *packs_at(const real *values) {
    return (pack *)values;
}

WABC_INLINE void move(cursor *at, int64_t by) {
    at->v += by * at->v_pitch;
    at->u += by * at->u_pitch;
    at->out += by * at->out_pitch;
}

WABC_INLINE void use_memory(int packs, cursor *at) {
    enum { AHEAD = 16 * BUNDLE };
    for (int i = 0; i < packs * PACK; i += CACHE_LINE)
        __builtin_prefetch(at->memory + AHEAD + i);
    at->memory += (int64_t)packs * PACK;
    at->memory_out += (int64_t)packs * PACK;
}

WABC_INLINE void add_pair(int packs, pack term[], real weight, const real *u, int64_t offset) {
    FOR_EACH_PACK term[p] += weight * (packs_at(u - offset)[p] + packs_at(u + offset)[p]);
}

WABC_INLINE void emit(int packs, use how, const stencil *beside, const cursor *at, pack term[]) {
    const pack *u = packs_at(at->u), *speeds = packs_at(at->speeds);
    pack *out = packs_at(at->out);
    if (how == HORNER) {
        FOR_EACH_PACK out[p] = at->factor * term[p] + at->keep * u[p];
        return;
    }
    if (how == ADD) {
        FOR_EACH_PACK out[p] += speeds[p] * term[p];
        return;
    }
    /* The processor cannot foresee the path of the bundles through memory. */
    for (int i = 0; i < packs * PACK; i += CACHE_LINE) {
        __builtin_prefetch(at->u + beside->ahead + i);
        __builtin_prefetch(at->out + beside->across + i);
    }
    for (int64_t m = 1; m <= (how == STEP ? beside->lane_reach : 1); m++)
        add_pair(packs, term, beside->along[m], at->u, m);
    for (int64_t m = 1; m <= (how == STEP ? beside->plane_reach : how == STEP_ON_PLANE); m++)
        add_pair(packs, term, beside->over[m], at->u, m * beside->across);
    const real twice = beside->twice, centre = beside->centre;
    FOR_EACH_PACK {
        const pack own = u[p];
        term[p] += centre * own;
        if (sizeof(real) < sizeof(double))
            term[p] += beside->centre_rest * own;
        out[p] = twice * own - out[p] + speeds[p] * term[p];
    }
}

/* Takes a or b across a cell, over which the field rises by that much. */
WABC_INLINE void cross(bool remembers, filter cell, const cursor *at, int p, const pack *rise,
                       pack *carried) {
    const pack in = *carried + *rise;
    if (remembers) {
        const pack state = packs_at(at->memory)[p];
        packs_at(at->memory_out)[p] = cell.keep * state - cell.gain * in;
        *carried = state - *carried + cell.pass * in;
    } else {
        *carried = cell.pass * in - *carried;
    }
}

/* `here` is the field in this cell. On return it is that at `after`. */
WABC_INLINE void cross_outwards(int packs, bool remembers, filter cell, cursor *at,
                                const real *after, pack a[], pack here[]) {
    FOR_EACH_PACK {
        const pack next = packs_at(after)[p], rise = next - here[p];
        packs_at(at->sums)[p] = a[p];
        cross(remembers, cell, at, p, &rise, &a[p]);
        here[p] = next;
    }
    at->sums += (int64_t)packs * PACK;
    if (remembers)
        use_memory(packs, at);
}

/* `next` is the field in the cell after this one. On return it is that in this one. */
WABC_INLINE void cross_inwards(int packs, bool remembers, filter cell, cursor *at, pack b[],
                               pack next[], pack term[]) {
    at->sums -= (int64_t)packs * PACK;
    FOR_EACH_PACK {
        const pack here = packs_at(at->v)[p], rise = next[p] - here;
        cross(remembers, cell, at, p, &rise, &b[p]);
        term[p] = b[p] - packs_at(at->sums)[p];
        next[p] = here;
    }
    if (remembers)
        use_memory(packs, at);
}

/* After the last cell comes the wall, where the field is 0. It ends with that in `field`. */
WABC_INLINE void sweep_outwards(int packs, const normal *line, cursor *at, pack a[], pack field[]) {
    static const real wall[BUNDLE];
    const filter *cell = line->filters, *const guards = cell + line->remembering,
                 *const last = cell + line->cells - 1;
    const real *v = at->v + line->plain * at->v_pitch;
    FOR_EACH_PACK {
        field[p] = packs_at(v)[p];
        a[p] = field[p] - packs_at(v - at->v_pitch)[p];
    }
    for (; cell < guards && cell < last; cell++)
        cross_outwards(packs, true, *cell, at, v += at->v_pitch, a, field);
    for (; cell < last; cell++)
        cross_outwards(packs, false, *cell, at, v += at->v_pitch, a, field);
    cross_outwards(packs, last < guards, *last, at, wall, a, field);
}

/* Emits D v at the cells, and at the plain nodes from `lowest` on. */
WABC_INLINE void difference(int packs, use how, const normal *line, const stencil *beside,
                            workspace *work, cursor at, int64_t lowest) {
    static const real second_difference[] = {-2, 1};
    const real *const first = at.v;
    const filter *cell = line->filters + line->cells;
    const filter *const guards = line->filters + line->remembering;
    pack carried[MOST_PACKS], field[MOST_PACKS], term[MOST_PACKS];
    at.sums = area(work, WABC_SUM_AREA).first;
    at.memory = work->memory;
    at.memory_out = work->memory_out;
    sweep_outwards(packs, line, &at, carried, field);
    move(&at, line->plain + line->cells - 1);
    for (; cell > guards; move(&at, -1)) {
        cross_inwards(packs, false, *--cell, &at, carried, field, term);
        emit(packs, how, beside, &at, term);
    }
    for (; cell > line->filters; move(&at, -1)) {
        cross_inwards(packs, true, *--cell, &at, carried, field, term);
        emit(packs, how, beside, &at, term);
    }
    work->memory = at.memory;
    work->memory_out = at.memory_out;

    for (int64_t j = line->plain - 1; how < STEP_ON_LINE && j >= lowest; j--, move(&at, -1)) {
        const real *weights = line->has_transition ? line->weights : second_difference;
        if (j < line->reach - 1) {
            FOR_EACH_PACK term[p] = weights[0] * packs_at(at.v)[p];
            for (int64_t m = 1; m <= (line->has_transition ? line->reach : 1); m++)
                add_pair(packs, term, weights[m], at.v, m * at.v_pitch);
        } else {
            weights = line->transition[j - (line->reach - 1)];
            FOR_EACH_PACK term[p] = (pack){0};
            for (int64_t n = -1; n <= line->plain; n++)
                FOR_EACH_PACK term[p] += weights[n + 1] * packs_at(first + n * at.v_pitch)[p];
        }
        emit(packs, how, beside, &at, term);
    }
}

/* The polynomial in D, by Horner's rule. */
WABC_INLINE void sweep_bundle(int packs, use how, const normal *line, const stencil *beside,
                              workspace *work, cursor at) {
    for (int power = line->powers - 1; power > 0; power--) {
        cursor lower = at;
        lower.out = area(work, WABC_HORNER_AREA + power % 2).first;
        lower.out_pitch = BUNDLE;
        lower.factor = power + 1 == line->powers ? line->polynomial[power] : 1;
        lower.keep = line->polynomial[power - 1];
        difference(packs, HORNER, line, NULL, work, lower, -power);
        at.v = lower.out;
        at.v_pitch = BUNDLE;
    }
    if (how == ADD) {
        difference(packs, ADD, line, NULL, work, at, 0);
    } else if (how == STEP) {
        difference(packs, STEP, line, beside, work, at, 0);
    } else {
        at.v = at.u; /* as it is; the compiler can then keep one pointer */
        at.v_pitch = at.out_pitch = at.u_pitch;
        if (how == STEP_ON_LINE)
            difference(packs, STEP_ON_LINE, line, beside, work, at, 0);
        else
            difference(packs, STEP_ON_PLANE, line, beside, work, at, 0);
    }
}

WABC_INLINE void sweep_plane(use how, const normal *line, const stencil *beside, workspace *work,
                             int64_t lanes, rows u, rows out) {
    for (int64_t i = 0, bundle = 0; i < lanes; i += bundle) {
        const cursor at = {u.first + i,           u.first + i,
                           out.first + i,         .speeds = line->speeds + i,
                           .v_pitch = u.pitch,    .u_pitch = u.pitch,
                           .out_pitch = out.pitch};
        bundle = lanes - i < BUNDLE ? WABC_LANES : BUNDLE;
        if (bundle == BUNDLE)
            sweep_bundle(MOST_PACKS, how, line, beside, work, at);
        else
            sweep_bundle(WABC_LANES / PACK, how, line, beside, work, at);
    }
}

WABC_COMPILE_FOR_EACH_ISA(sweep_plane,
                          (use how, const normal *line, const stencil *beside, workspace *work,
                           int64_t lanes, rows u, rows out),
                          (how, line, beside, work, lanes, u, out));

WABC_INLINE void read_normal(const wabc_sweep_rule *rule, const wabc_tile *tile, int d,
                             normal *line) {
    const wabc_normal *own = &rule->normals[tile->side[d]];
    const double stiffness = own->stencil.reach == 1 ? own->stencil.polynomial[0] : 1;
    line->reach = tile->reach;
    line->plain = own->plain;
    line->cells = tile->count[d] - own->plain;
    line->remembering = own->remembering;
    line->powers = own->stencil.reach;
    line->has_transition = own->has_transition;
    line->unit = stiffness * rule->scale[tile->axis[d]];
    for (int power = 0; power < line->powers; power++)
        line->polynomial[power] = (real)own->stencil.polynomial[power];
    for (int64_t c = 0; c < line->cells; c++) {
        line->filters[c].pass = (real)(1 - own->filters[c].feed);
        line->filters[c].keep = (real)own->filters[c].keep;
        line->filters[c].gain = (real)own->filters[c].gain;
    }
    if (!own->has_transition)
        return;
    for (int m = 0; m <= tile->reach; m++)
        line->weights[m] = (real)(own->weights[m] / stiffness);
    for (int j = 0; j <= own->plain - tile->reach; j++)
        for (int n = 0; n < own->plain + 2; n++)
            line->transition[j][n] = (real)(own->transition.of_node[j][n] / stiffness);
}

/* Weights that do not sum to 0 would reflect long waves, or make them grow. So the centre's
 * balances the others as they were rounded, in two parts. */
WABC_INLINE void read_stencil(const wabc_sweep_rule *rule, const wabc_tile *tile, double unit,
                              stencil *beside) {
    real *const weights[3] = {beside->along, NULL, beside->over};
    double centre = rule->residue * (rule->scale[0] + rule->scale[1] + rule->scale[2]) / unit;
    int64_t reaches[3] = {0};
    for (int d = 0; d < 3; d += 2) {
        reaches[d] = tile->side[d] < 0 && tile->weights[d] ? tile->reach : 0;
        for (int m = 1; m <= reaches[d]; m++) {
            weights[d][m] = (real)(rule->scale[tile->axis[d]] * tile->weights[d][m] / unit);
            centre -= 2 * weights[d][m];
        }
    }
    beside->lane_reach = reaches[0];
    beside->plane_reach = reaches[2];
    beside->across = tile->count[2] > 1 ? tile->stride[2] : BUNDLE;
    beside->ahead = (reaches[2] + 1) * beside->across;
    beside->twice = (real)(2 * rule->inertia);
    beside->centre = (real)centre;
    beside->centre_rest = (real)(centre - beside->centre);
}

/* Sets to[j][i] to from[i][j], or adds that, for whole squares of four. */
WABC_INLINE void turn(rows from, int64_t from_rows, int64_t from_columns, rows to, bool adds) {
    typedef real four __attribute__((vector_size(4 * sizeof(real)), aligned(sizeof(real))));
    for (int64_t i = 0; i < from_rows; i += 4) {
        const real *a = from.first + i * from.pitch, *b = a + from.pitch, *c = b + from.pitch,
                   *d = c + from.pitch;
        for (int64_t j = 0; j < from_columns; j++) {
            four *target = (four *)(to.first + j * to.pitch + i);
            const four column = {a[j], b[j], c[j], d[j]};
            if (adds)
                *target += column;
            else
                *target = column;
        }
    }
}

/* The padding of either plane stays 0. */
WABC_INLINE void add_lane_term(const wabc_sweep_rule *rule, const wabc_tile *tile,
                               const normal *line, workspace *work, rows u, rows out) {
    const int64_t lanes = wabc_lanes_across(tile, 0), size = wabc_area_height(tile) * lanes,
                  height = tile->count[1], whole = height & -4, reach = tile->reach;
    real *const start = work->scratch + WABC_BUNDLE_AREAS * work->area_size;
    const rows turned = {start + reach * lanes, lanes}, term = {start + size, lanes};
    memset(start, 0, 2 * (size_t)size * sizeof *start);
    turn((rows){u.first - reach, u.pitch}, whole, reach + tile->count[0], (rows){start, lanes},
         false);
    for (int64_t j = whole; j < height; j++)
        for (int64_t i = -reach; i < tile->count[0]; i++)
            turned.first[i * lanes + j] = u.first[j * u.pitch + i];
    sweep_plane_for[rule->isa](ADD, line, NULL, work, lanes, turned, term);
    turn(term, tile->count[0], height, out, true);
}

/* A corner has one speed. */
WABC_INLINE void read_speeds(const wabc_tile *tile, int d, int64_t plane, normal *line) {
    const double *speeds = tile->squared_speeds + plane * tile->speed_stride, unit = line->unit;
    const int64_t lanes = wabc_lanes_across(tile, d);
    for (int64_t i = 0; i < lanes; i++)
        line->speeds[i] = (real)(unit * speeds[d ? i : 0]);
}

/* The tile's arrays hold `real`, whatever their type says. */
WABC_INLINE void advance(const wabc_sweep_rule *rule, const wabc_tile *tile) {
    const int64_t pitch = tile->stride[1], across = tile->stride[2];
    real *const now = (real *)tile->now, *const out = (real *)tile->out;
    workspace work = {(const real *)tile->memory, (real *)tile->memory_out, (real *)tile->scratch,
                      wabc_area_height(tile) * BUNDLE, tile->reach};
    normal lines[3];
    for (int d = 0; d < 3; d++) {
        if (d == 1 || tile->side[d] >= 0) {
            read_normal(rule, tile, d, &lines[d]);
            read_speeds(tile, d, 0, &lines[d]);
        }
    }
    stencil beside;
    read_stencil(rule, tile, lines[1].unit, &beside);
    const use step = beside.lane_reach != 1 ? STEP
                     : beside.plane_reach   ? STEP_ON_PLANE
                                            : STEP_ON_LINE;

    for (int64_t k = 0; k < tile->count[2]; k++) {
        const rows u = {now + k * across, pitch}, next = {out + k * across, pitch};
        if (k > 0 && tile->speed_stride)
            read_speeds(tile, 1, k, &lines[1]);
        sweep_plane_for[rule->isa](step, &lines[1], &beside, &work, tile->lanes, u, next);
        if (tile->side[0] >= 0)
            add_lane_term(rule, tile, &lines[0], &work, u, next);
    }
    for (int64_t j = 0; tile->side[2] >= 0 && j < tile->count[1]; j++)
        sweep_plane_for[rule->isa](ADD, &lines[2], NULL, &work, tile->lanes,
                                   (rows){now + j * pitch, across},
                                   (rows){out + j * pitch, across});
}

WABC_COMPILE_FOR_EACH_ISA(advance, (const wabc_sweep_rule *rule, const wabc_tile *tile),
                          (rule, tile));
