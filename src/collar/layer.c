/* Setting a layer up. */
#include "collar/layer.h"

#include <string.h>

#include "base/cpu.h"
#include "base/error.h"
#include "grid/wave_host.h"
#include "numerics/operator.h"

/* Beyond this the nodes of a corner could not be counted. */
enum { WIDEST = 1 << 16 };

static wabc_status check_arguments(const wabc_site *site, const wabc_layer_law *law,
                                   const void *rule, const int width[]) {
    if (!law || law->size < sizeof *law || !law->advance || (law->rule_size && !rule) || !width)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "a layer needs widths, a rule, and a law with "
                                            "size = sizeof(wabc_layer_law) and an `advance`");
    if (site->physics != WABC_WAVE || !site->host_operator)
        return WABC_FAIL(WABC_UNSUPPORTED, "a layer serves wave hosts on Cartesian grids");
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->options[side] && (width[side] < site->reach || width[side] > WIDEST))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "the layer on side %s has %d nodes; this host needs from %d to %d",
                             wabc_side_name(side), width[side], site->reach, WIDEST);
    return wabc_layer_check(site);
}

static void read_stencils(const wabc_site *site, wabc_layer *layer) {
    for (int axis = 0; axis < site->ndim; axis++)
        memcpy(layer->weights[axis],
               wabc_term_outwards(wabc_find_term(site->host_operator, axis, 2)),
               (size_t)(site->reach + 1) * sizeof(double));
}

static void read_block_speeds(const wabc_site *site, const wabc_block *block,
                              const wabc_layout *layout, double *squared_speeds) {
    const wabc_term *term = wabc_find_term(site->host_operator, block->axis[1], 2);
    for (int64_t k = 0; k < (layout->stride[2] ? block->count[2] : 1); k++) {
        for (int64_t i = 0; i < block->count[0]; i++) {
            const int64_t index[3] = {i, 0, k};
            int64_t node[3];
            for (int d = 0; d < 3; d++)
                node[block->axis[d]] = wabc_block_host_index(block, d, index[d]);
            squared_speeds[wabc_layout_at(layout, index)] = wabc_term_coefficient(term, node);
        }
    }
}

/* The speed never varies along a normal. Along direction 2 it may. */
static wabc_status read_speeds(const wabc_site *site, wabc_layer *layer) {
    const wabc_collar *collar = &layer->collar;
    int64_t size = 0;
    for (int b = 0; b < collar->block_count; b++) {
        const wabc_block *block = &collar->blocks[b];
        const int side = block->side[1];
        const bool varies = block->side[2] < 0 && site->slowest[side] < site->fastest[side];
        const int64_t lanes = wabc_pad_to_lanes(block->count[0]);
        layer->speeds[b] = (wabc_layout){size, .stride = {1, 0, varies ? lanes : 0}};
        size += lanes * (varies ? block->count[2] : 1);
    }
    layer->squared_speeds = wabc_allocate(size, sizeof(double));
    if (!layer->squared_speeds)
        return WABC_NO_MEMORY;
    layer->bytes += (size_t)size * sizeof(double);
    for (int b = 0; b < collar->block_count; b++)
        read_block_speeds(site, &collar->blocks[b], &layer->speeds[b], layer->squared_speeds);
    return WABC_OK;
}

static wabc_tile describe_tile(const wabc_layer *layer, const wabc_tile_plan *plan) {
    const wabc_block *block = plan->block;
    const wabc_layout *speeds = &layer->speeds[block - layer->collar.blocks];
    wabc_tile tile = {.size = sizeof tile,
                      .lanes = plan->lanes,
                      .reach = layer->reach,
                      .dt = layer->dt,
                      .speed_stride = speeds->stride[2]};
    if (layer->squared_speeds)
        tile.squared_speeds = layer->squared_speeds + wabc_layout_at(speeds, plan->box.first);
    for (int d = 0; d < 3; d++) {
        const int axis = tile.axis[d] = block->axis[d];
        tile.side[d] = block->side[d];
        tile.count[d] = plan->box.count[d];
        tile.stride[d] = block->level.stride[d];
        tile.spacing[d] = layer->spacing[axis];
        tile.weights[d] = axis < layer->ndim && layer->squared_speeds ? layer->weights[axis] : NULL;
    }
    return tile;
}

static wabc_status describe_tiles(wabc_layer *layer) {
    layer->tiles = wabc_allocate(layer->collar.tile_count, sizeof *layer->tiles);
    if (!layer->tiles)
        return WABC_NO_MEMORY;
    layer->bytes += (size_t)layer->collar.tile_count * sizeof *layer->tiles;
    for (int64_t t = 0; t < layer->collar.tile_count; t++)
        layer->tiles[t] = describe_tile(layer, &layer->collar.tiles[t]);
    return WABC_OK;
}

static void measure_tiles(wabc_layer *layer) {
    const wabc_layer_law *law = &layer->law;
    for (int64_t t = 0; t < layer->collar.tile_count; t++) {
        wabc_tile_plan *plan = &layer->collar.tiles[t];
        const wabc_tile *tile = &layer->tiles[t];
        const int64_t scratch = law->scratch_size ? law->scratch_size(layer->rule, tile)
                                                  : tile->lanes * tile->count[1] * tile->count[2];
        layer->scratch_size = scratch > layer->scratch_size ? scratch : layer->scratch_size;
        plan->memory = layer->memory_size;
        if (law->map_memory)
            layer->memory_size +=
                law->map_memory(layer->rule, tile, &(wabc_memory_map){{.tile = plan}});
    }
}

/* One allocation, so that a layer too large for the machine fails before any of it is used. */
wabc_status wabc_layer_fill(const wabc_site *site, wabc_layer *layer) {
    measure_tiles(layer);
    const bool steps = site->coupling == WABC_GHOST_COUPLING,
               has_adjoint = site->wave_host->has_adjoint;
    const int64_t level = layer->collar.level_size,
                  scratch = layer->collar.workers * layer->scratch_size;
    const int64_t size =
        scratch + (1 + has_adjoint) * level + (steps ? level + layer->memory_size : 0);
    const size_t value_size = wabc_value_size(layer->collar.single);
    /* A kernel may load the cache line after a row. */
    layer->arena = wabc_allocate(size + WABC_CACHE_LINE / (int64_t)value_size, value_size);
    if (!layer->arena)
        return WABC_NO_MEMORY;
    layer->scratch = layer->arena;
    layer->now = wabc_layer_at(layer, layer->scratch, scratch);
    layer->other = steps ? wabc_layer_at(layer, layer->now, level) : NULL;
    layer->memory = steps ? wabc_layer_at(layer, layer->other, level) : NULL;
    layer->spread = has_adjoint ? layer->arena + size - level : NULL;
    layer->bytes += (size_t)size * value_size;
    return WABC_OK;
}

wabc_status wabc_layer_lay_out(const wabc_site *site, const wabc_layer_law *law, const void *rule,
                               const int width[WABC_MAX_SIDES], bool single, void **state) {
    wabc_layer *layer = *state = wabc_allocate(1, sizeof *layer);
    if (!layer)
        return WABC_NO_MEMORY;
    layer->law = *law;
    layer->rule = wabc_allocate(1, law->rule_size);
    if (!layer->rule)
        return WABC_NO_MEMORY;
    if (law->rule_size)
        memcpy(layer->rule, rule, law->rule_size);
    for (int side = 0; side < 2 * site->ndim; side++)
        layer->width[side] = site->options[side] ? width[side] : 0;
    layer->ndim = site->ndim;
    layer->reach = site->reach;
    layer->dt = site->dt;
    memcpy(layer->spacing, site->spacing, sizeof layer->spacing);

    const int diagonal_reach = wabc_stencil_diagonal_reach(&site->wave_host->stencil);
    WABC_TRY(wabc_collar_create(site, layer->width, law->stays_within ? 0 : site->reach, single,
                                &layer->collar));
    if (diagonal_reach)
        WABC_TRY(wabc_collar_plan_diagonals(site, diagonal_reach, &layer->collar));
    WABC_TRY(wabc_collar_join(site, 1, &layer->collar));
    layer->bytes = sizeof *layer + law->rule_size + layer->collar.bytes;
    if (site->host_operator) {
        read_stencils(site, layer);
        WABC_TRY(read_speeds(site, layer));
    }
    return describe_tiles(layer);
}

wabc_status wabc_layer_create(const wabc_site *site, const wabc_layer_law *law, const void *rule,
                              const int width[WABC_MAX_SIDES], void **state) {
    WABC_NOT_NULL(site);
    WABC_NOT_NULL(state);
    WABC_TRY(check_arguments(site, law, rule, width));
    WABC_TRY(wabc_layer_lay_out(site, law, rule, width, false, state));
    return wabc_layer_fill(site, *state);
}

void *wabc_layer_get_rule(const void *state) {
    return ((const wabc_layer *)state)->rule;
}

void wabc_layer_report(const void *state, int side, wabc_report *report) {
    const wabc_layer *layer = state;
    report->width = layer->width[side];
    report->bytes = layer->bytes;
}

void wabc_layer_destroy(void *state) {
    wabc_layer *layer = state;
    wabc_collar_release(&layer->collar);
    wabc_free(layer->tiles);
    wabc_free(layer->arena);
    wabc_free(layer->squared_speeds);
    wabc_free(layer->rule);
    wabc_free(layer);
}
