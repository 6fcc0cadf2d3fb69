/* The first half of a tile's step: the host's stencil along the side. It leaves
 *
 *     inertia u - out + speed^2 (the terms along the side)
 *
 * in `out`. That is a change of u, so a slow field loses no digits in it. */
#ifndef WABC_BOUNDARY_MATCHED_SWEEP_BESIDE_H
#define WABC_BOUNDARY_MATCHED_SWEEP_BESIDE_H

#include "boundary/matched/sweep_packs.h"

/* Planes that are begun together share their loads, and come from memory side by side. */
enum { GROUP = WABC_PLANES_TOGETHER };

/* What a step has besides the normals' terms, in the units of direction 1. */
typedef struct {
    int64_t lane_reach, plane_reach, across;
    real inertia, centre, centre_rest;
    real along[WABC_MAX_WAVE_REACH + 1], over[WABC_MAX_WAVE_REACH + 1];
} stencil;

/* Of a tile. The squared speeds of each start `speed_pitch` after those of the one before. */
typedef struct {
    int64_t count, height, lanes, pitch, speed_pitch;
    const real *u, *speeds;
    real *out;
} planes;

/* `count` must be a constant once inlined. */
#define FOR_EACH_PLANE WABC_UNROLL(4) for (int k = 0; k < count; k++)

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
    beside->across = tile->stride[2];
    beside->inertia = (real)rule->inertia;
    beside->centre = (real)centre;
    beside->centre_rest = (real)(centre - beside->centre);
}

/* One pack in each plane. `below` and `above` slide outwards with m, for one new load each. */
WABC_INLINE void begin_packs(int count, int64_t reach, bool has_planes, const stencil *beside,
                             const real *u, real *out, const real *speeds, int64_t speed_pitch) {
    enum { AHEAD = 16 * CACHE_LINE };
    const int64_t across = beside->across, newest = has_planes ? reach : 0;
    pack sums[GROUP], below[GROUP], above[GROUP];
    FOR_EACH_PLANE {
        __builtin_prefetch(u + (newest + k) * across + AHEAD);
        __builtin_prefetch(out + k * across + AHEAD);
        below[k] = above[k] = *packs_at(u + k * across);
        sums[k] = beside->centre * below[k];
    }
    WABC_UNROLL(4)
    for (int64_t m = 1; m <= reach; m++) {
        FOR_EACH_PLANE add_lane_pair(&sums[k], beside->along[m], u + k * across, m);
        if (!has_planes)
            continue;
        FOR_EACH_PLANE {
            const int back = count - 1 - k;
            below[back] = back ? below[back - 1] : *packs_at(u - m * across);
            above[k] = back ? above[k + 1] : *packs_at(u + (k + m) * across);
        }
        FOR_EACH_PLANE sums[k] += beside->over[m] * (below[k] + above[k]);
    }
    FOR_EACH_PLANE {
        const pack own = *packs_at(u + k * across);
        pack *change = packs_at(out + k * across);
        if (sizeof(real) < sizeof(double))
            sums[k] += beside->centre_rest * own;
        *change = (beside->inertia * own - *change) + *packs_at(speeds + k * speed_pitch) * sums[k];
    }
}

WABC_INLINE void begin_rows(int count, int64_t reach, bool has_planes, const stencil *beside,
                            planes at) {
    const stencil own = *beside; /* which no store can then change */
    for (int64_t j = 0; j < at.height; j++, at.u += at.pitch, at.out += at.pitch)
        for (int64_t i = 0; i < at.lanes; i += PACK)
            begin_packs(count, reach, has_planes, &own, at.u + i, at.out + i, at.speeds + i,
                        at.speed_pitch);
}

WABC_INLINE void begin_for_reach(int64_t reach, const stencil *beside, planes at) {
    if (at.count == GROUP && beside->plane_reach)
        begin_rows(GROUP, reach, true, beside, at);
    else if (at.count == GROUP)
        begin_rows(GROUP, reach, false, beside, at);
    else if (beside->plane_reach)
        begin_rows(1, reach, true, beside, at);
    else
        begin_rows(1, reach, false, beside, at);
}

/* A group of planes, or one. The usual reaches get loops of their own. */
WABC_INLINE void begin_planes(const stencil *beside, planes at) {
    if (beside->lane_reach == 1)
        begin_for_reach(1, beside, at);
    else if (beside->lane_reach == 4)
        begin_for_reach(4, beside, at);
    else
        begin_for_reach(beside->lane_reach, beside, at);
}

COMPILE_KERNEL(begin_planes, (const stencil *beside, planes at), (beside, at));

#endif
