/* Beyond an end, the waves that enter are 0. Those that leave hold one value at all depths: the
 * mean m = 2 sum(t_a u_a) of the last nodes, where t_a sums the weights with which the node a from
 * the end reaches out. Then a wave of speed c takes the energy c m^2 / 2 with it, whatever the
 * stencil, so that the end is stable. It is exact for long waves that meet it head on. */
#include "boundary/flow/ends.h"

/* In the crossing of a cell, or in a step if that is longer. It is about what the upwind flux of a
 * sound wave takes from an end node. */
static const double end_decay = 0.4;

wabc_site wabc_flow_open_ends(const wabc_site *site, unsigned *loose_ends) {
    wabc_site opened = *site;
    *loose_ends = 0;
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (wabc_flow_is_open(site, side, site->closure[side]))
            opened.closure[side] = WABC_OPEN;
        *loose_ends |= (unsigned)wabc_is_loose_end(&opened, side) << side;
    }
    return opened;
}

static bool stops_at(const wabc_flow_engine *engine, const wabc_tile_plan *tile, int d, int high) {
    const wabc_block *block = tile->block;
    return block->side[d] < 0 && engine->loose_ends >> (2 * block->axis[d] + high) & 1 &&
           tile->box.first[d] == (high ? block->count[d] - tile->box.count[d] : 0);
}

void wabc_flow_widen_ghosts(const wabc_site *site, wabc_flow_engine *engine) {
    const wabc_layout host = wabc_host_layout(site);
    for (wabc_tile_plan *tile = engine->collar.tiles;
         tile < engine->collar.tiles + engine->collar.tile_count; tile++) {
        for (int end = 0; end < 6; end++) {
            const int axis = tile->block->axis[end / 2], high = end % 2;
            if (!stops_at(engine, tile, end / 2, high) ||
                site->whole->closure[2 * axis + high] != WABC_OPEN)
                continue;
            tile->ghost_box.first[axis] -= high ? 0 : site->reach;
            tile->ghost_box.count[axis] += site->reach;
        }
        tile->ghosts = wabc_transfer_plan(&tile->ghost_box, &tile->block->by_host_index, &host, 1);
    }
}

/* `out` is 1 or -1, as the way out runs along the axis or against it. */
static void keep_leaving_waves(const wabc_gas *gas, int axis, int out, double u[]) {
    const int p = gas->ndim + 1;
    const double c = gas->speed, impedance = out * gas->density * c,
                 speed = out * gas->velocity[axis], entropy = u[0] - u[p] / (c * c);
    const double ahead = speed + c > 0 ? (u[p] + impedance * u[1 + axis]) / 2 : 0,
                 behind = speed - c > 0 ? (u[p] - impedance * u[1 + axis]) / 2 : 0;
    for (int f = 1; f < p; f++)
        u[f] = speed > 0 ? u[f] : 0;
    u[p] = ahead + behind;
    u[1 + axis] = (ahead - behind) / impedance;
    u[0] = u[p] / (c * c) + (speed > 0 ? entropy : 0);
}

static void close_end(const wabc_flow_engine *engine, const wabc_tile_plan *tile, int d, int high) {
    const wabc_block *block = tile->block;
    const wabc_line_stencil *stencil = wabc_flow_stencil(engine, block, d);
    const int axis = block->axis[d], out = high ? 1 : -1, across = 2 - d;
    const int64_t outwards = out * block->level.stride[d], size = engine->collar.level_size;
    for (int64_t n = 0; n < tile->box.count[1] * tile->box.count[across]; n++) {
        int64_t index[3];
        index[d] = high ? block->count[d] - 1 : 0;
        index[1] = n % tile->box.count[1];
        index[across] = tile->box.first[across] + n / tile->box.count[1];
        double *end = engine->levels[0] + wabc_layout_at(&block->level, index);
        double u[WABC_MAX_FIELDS] = {0}, share = 0;
        for (int a = stencil->reach - 1; a >= 0; a--) {
            share += 2 * engine->spacing[axis] * stencil->slope[a + 1];
            for (int f = 0; f < engine->gas.field_count; f++)
                u[f] += share * end[f * size - a * outwards];
        }
        keep_leaving_waves(&engine->gas, axis, out, u);
        for (int f = 0; f < engine->gas.field_count; f++)
            for (int k = 1; k <= stencil->reach; k++)
                end[f * size + k * outwards] = u[f];
    }
}

/* Direction 1 is always a normal. */
void wabc_flow_close_ends(const wabc_flow_engine *engine, const wabc_tile_plan *tile) {
    for (int d = 0; d < 3; d += 2)
        for (int high = 0; high < 2; high++)
            if (stops_at(engine, tile, d, high))
                close_end(engine, tile, d, high);
}

double wabc_flow_end_decay(const wabc_site *site) {
    double crossing = INFINITY;
    for (int axis = 0; axis < site->ndim; axis++)
        crossing = fmin(crossing, site->spacing[axis] / site->fastest[0]);
    return end_decay / fmax(crossing, site->dt);
}

void wabc_flow_calm_ends(const wabc_flow_engine *engine, const wabc_flow_row *row) {
    const wabc_tile_plan *tile = row->tile;
    for (int end = 0; end < 6; end++) {
        const int d = end / 2, high = end % 2;
        const int64_t at = (high ? tile->block->count[d] - 1 : 0) - row->index[d];
        if (!stops_at(engine, tile, d, high) || (d > 0 && at != 0))
            continue;
        for (int n = 0; n < WABC_FLOW_GROUPS * WABC_MAX_FIELDS; n++) {
            const double *u = row->u[n / WABC_MAX_FIELDS][n % WABC_MAX_FIELDS];
            double *rate = row->rate[n / WABC_MAX_FIELDS][n % WABC_MAX_FIELDS];
            for (int64_t i = d ? 0 : at; u && i < (d ? tile->box.count[0] : at + 1); i++)
                rate[i] -= engine->end_decay * u[i];
        }
    }
}
