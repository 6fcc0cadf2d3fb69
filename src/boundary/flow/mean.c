#include "boundary/flow/mean.h"

static void spread_over_block(const wabc_site *site, const wabc_block *block, int f,
                              double *level) {
    const wabc_layout dense = wabc_dense_layout(site->nodes);
    wabc_box box = block->box;
    for (int axis = 0; axis < site->ndim; axis++) {
        box.first[axis] -= site->reach;
        box.count[axis] += 2L * site->reach;
    }
    for (int64_t n = 0; n < box.count[0] * box.count[1] * box.count[2]; n++) {
        const int64_t node[3] = {box.first[0] + n % box.count[0],
                                 box.first[1] + n / box.count[0] % box.count[1],
                                 box.first[2] + n / box.count[0] / box.count[1]};
        int64_t nearest[3] = {node[0], node[1], node[2]};
        for (int axis = 0; axis < site->ndim; axis++) {
            wabc_site_fold(site, axis, &nearest[axis]);
            const int64_t last = site->nodes[axis] - 1;
            nearest[axis] = nearest[axis] < 0 ? 0 : nearest[axis] > last ? last : nearest[axis];
        }
        level[wabc_layout_at(&block->by_host_index, node)] =
            site->mean_flow->departures[f][wabc_layout_at(&dense, nearest)];
    }
}

void wabc_flow_spread_mean(const wabc_site *site, wabc_flow_engine *engine) {
    const wabc_collar *collar = &engine->collar;
    for (int f = 0; f < engine->gas.field_count; f++)
        for (int b = 0; site->mean_flow->departures[f] && b < collar->block_count; b++)
            spread_over_block(site, &collar->blocks[b], f, engine->mean + f * collar->level_size);
}

void wabc_flow_join_mean(wabc_flow_engine *engine) {
    if (!engine->mean || engine->mean_is_joined)
        return;
    const int64_t size = engine->collar.level_size;
    wabc_collar_swap(&engine->collar, engine->gas.field_count, engine->mean);
    for (int64_t n = 0; n < engine->gas.field_count * size; n++)
        engine->mean_fields |= (unsigned)(engine->mean[n] != 0) << n / size;
    engine->mean_is_joined = true;
}

double wabc_flow_radius(const wabc_flow_engine *engine, const wabc_flow_row *row, int64_t lane) {
    const wabc_block *block = row->tile->block;
    const int d = block->axis[0] == 0 ? 0 : 1;
    const int64_t index = wabc_block_host_index(block, d, row->index[d] + (d ? 0 : lane));
    return ((double)(engine->first[0] + index) + 0.5) * engine->spacing[0];
}

/* With central differences D, a jet feeds short waves unless the divergence is D(r u) / r, the
 * transpose of the pressure's gradient. That exceeds D u by a weighted mean of u over r, which
 * differs from u / r only at the order of the stencil. A uniform flow needs no such care, and keeps
 * the form to which `matched` is exact. */
double wabc_flow_spread(const wabc_flow_engine *engine, const wabc_flow_row *row, int64_t lane,
                        bool is_central) {
    const wabc_block *block = row->tile->block;
    const wabc_line_stencil *stencil = &engine->stencils[0][0];
    const double *u = row->u[0][1] + lane, radius = wabc_flow_radius(engine, row, lane);
    if (!engine->mean || !is_central)
        return *u / radius;
    const int64_t stride = block->level.stride[block->axis[0] == 0 ? 0 : 1];
    double mean = 0;
    for (int k = 1; k <= stencil->reach; k++)
        mean += k * engine->spacing[0] * stencil->slope[k] * (u[k * stride] + u[-k * stride]);
    return mean / radius;
}

/* The change of the coefficients, times the slope of one field of the mean flow along one axis. */
static void add_gradient(const wabc_flow_engine *engine, const wabc_flow_row *row, int axis, int f,
                         const double *slope, double *const rate[]) {
    const wabc_gas *gas = &engine->gas;
    const int p = gas->ndim + 1;
    const int64_t count = row->tile->box.count[0];
    const double *const *u = row->u[0];
    for (int64_t i = 0; i < count; i++)
        rate[f][i] -= u[1 + axis][i] * slope[i];
    for (int64_t i = 0; (f == 1 + axis || f == p) && i < count; i++) {
        const double mean = gas->density + row->mean[0][i];
        wabc_jacobian change = wabc_jacobian_change(gas->fluid, mean, 0, u[0][i], u[p][i]);
        change.volume = gas->nonlinear ? change.volume : -u[0][i] / (mean * mean);
        const wabc_sound_flux flux =
            wabc_sound_flux_of(change, f == p ? 0 : slope[i], f == p ? slope[i] : 0);
        rate[0][i] -= flux.density;
        rate[1 + axis][i] -= flux.velocity;
        rate[p][i] -= flux.pressure;
    }
}

/* The mean flow does not change along a normal. */
void wabc_flow_add_gradients(const wabc_flow_engine *engine, const wabc_flow_row *row,
                             double *const rate[]) {
    const wabc_block *block = row->tile->block;
    for (int d = 0; d < 3; d++) {
        if (block->side[d] >= 0 || block->axis[d] >= engine->gas.ndim)
            continue;
        for (int f = 0; f < engine->gas.field_count; f++) {
            if (!(engine->mean_fields >> f & 1))
                continue;
            double slope[WABC_TILE_LANES] = {0}, damping[WABC_TILE_LANES] = {0};
            wabc_differentiate(wabc_flow_stencil(engine, block, d), row->tile->box.count[0],
                               row->mean[f], block->level.stride[d], slope, damping);
            add_gradient(engine, row, block->axis[d], f, slope, rate);
        }
    }
}

void wabc_flow_add_sources(const wabc_flow_engine *engine, const wabc_flow_row *row,
                           double *const rate[]) {
    if (engine->mean)
        wabc_flow_add_gradients(engine, row, rate);
    for (int64_t i = 0; engine->is_axisymmetric && i < row->tile->box.count[0]; i++)
        wabc_flow_expand(engine, row, i, wabc_flow_spread(engine, row, i, true), rate);
}
