#include "collar/layer.h"

#include <string.h>

#include "base/error.h"

typedef struct {
    const wabc_layer *layer;
    void *field;
    wabc_layer_data data;
} pass;

wabc_status wabc_layer_create(const wabc_site *site, const int width[WABC_MAX_SIDES],
                              int outer_halo, const wabc_layer_kernel *kernel, const void *rule,
                              wabc_layer *layer) {
    *layer = (wabc_layer){.kernel = kernel, .rule = rule};
    WABC_TRY(wabc_collar_create(site, width, outer_halo, &layer->collar));
    WABC_TRY(wabc_collar_join(site, 1, &layer->collar));
    for (int64_t t = 0; t < layer->collar.tile_count; t++) {
        wabc_tile *tile = &layer->collar.tiles[t];
        const int64_t scratch = kernel->scratch_size ? kernel->scratch_size(rule, tile) : 0;
        layer->scratch_size = scratch > layer->scratch_size ? scratch : layer->scratch_size;
        tile->memory = layer->memory_size;
        layer->memory_size += kernel->memory_size(rule, tile);
    }

    /* One allocation, so that a layer too large for the machine fails before any of it is used. */
    const bool steps = site->coupling == WABC_GHOST_COUPLING;
    const int64_t level = layer->collar.level_size,
                  scratch = layer->collar.workers * layer->scratch_size;
    const int64_t size = scratch + level + (steps ? level + layer->memory_size : 0);
    layer->arena = wabc_allocate(size, sizeof(double));
    if (!layer->arena)
        return WABC_NO_MEMORY;
    layer->scratch = layer->arena;
    layer->now = layer->scratch + scratch;
    layer->other = steps ? layer->now + level : NULL;
    layer->memory = steps ? layer->other + level : NULL;
    layer->bytes = layer->collar.bytes + (size_t)size * sizeof(double);
    return WABC_OK;
}

static void advance_tile(void *context, const wabc_tile *tile, int worker) {
    const pass *self = context;
    const wabc_layer *layer = self->layer;
    wabc_layer_data data = self->data;
    data.now = layer->now;
    data.squared_speeds = layer->collar.squared_speeds;
    data.scratch = layer->scratch + worker * layer->scratch_size;
    wabc_tile_exchange(tile, layer->now, self->field);
    layer->kernel->advance(layer->rule, tile, &data);
}

/* The layer runs one step ahead: it already holds the host's new level, and computes the next. */
wabc_status wabc_layer_fill_ghosts(void *state, const wabc_exchange *exchange) {
    wabc_layer *layer = state;
    double *const next = layer->other;
    pass step = {layer,
                 exchange->fields[0],
                 {.out = next, .memory = layer->memory, .memory_out = layer->memory}};
    wabc_collar_swap(&layer->collar, 1, layer->now);
    wabc_collar_visit(&layer->collar, advance_tile, &step);
    layer->other = layer->now;
    layer->now = next;
    return WABC_OK;
}

/* The host's vector holds u, u_t and the memory. u is copied, so that halos can be put around it.
 */
wabc_status wabc_layer_begin_stage(void *state, const wabc_exchange *exchange) {
    const wabc_layer *layer = state;
    const int64_t level = layer->collar.level_size;
    memcpy(layer->now, exchange->state, (size_t)level * sizeof(double));
    memcpy(exchange->rate, exchange->state + level, (size_t)level * sizeof(double));
    memset(exchange->rate + level, 0, (size_t)level * sizeof(double));
    pass stage = {layer,
                  exchange->fields[0],
                  {.velocity = exchange->state + level,
                   .out = exchange->rate + level,
                   .memory = exchange->state + 2 * level,
                   .memory_out = exchange->rate + 2 * level}};
    wabc_collar_swap(&layer->collar, 1, layer->now);
    wabc_collar_visit(&layer->collar, advance_tile, &stage);
    return WABC_OK;
}

int64_t wabc_layer_state_size(const void *state) {
    const wabc_layer *layer = state;
    return 2 * layer->collar.level_size + layer->memory_size;
}

void wabc_tile_show(const wabc_tile_visitor *visitor, int array, const wabc_box *box,
                    const wabc_layout *layout) {
    const wabc_block *block = visitor->tile->block;
    wabc_piece piece = {sizeof piece, 1000 * (int64_t)array,
                        visitor->memory ? visitor->memory + layout->offset : NULL,
                        .offset = visitor->offset + layout->offset};
    for (int d = 0; d < 3; d++) {
        const int axis = block->axis[d];
        piece.key +=
            (int64_t)(block->side[d] < 0 ? 0 : 1 + block->side[d] % 2) * (axis == 0   ? 1
                                                                          : axis == 1 ? 10
                                                                                      : 100);
        piece.grid_axes |= (unsigned)(block->side[d] < 0) << axis;
        piece.first[axis] = visitor->tile->box.first[d] + box->first[d];
        piece.count[axis] = box->count[d];
        piece.stride[axis] = layout->stride[d];
    }
    visitor->visit(visitor->context, &piece);
}

void wabc_layer_visit_state(void *state, wabc_piece_fn visit, void *context) {
    const wabc_layer *layer = state;
    double *const levels[] = {layer->other ? layer->now : NULL, layer->other};
    for (const wabc_tile *tile = layer->collar.tiles;
         tile < layer->collar.tiles + layer->collar.tile_count; tile++) {
        const wabc_box whole = {
            .count = {tile->box.count[0], tile->box.count[1], tile->box.count[2]}};
        wabc_layout layout = tile->block->level;
        layout.offset = wabc_layout_at(&layout, tile->box.first);
        for (int level = 0; level < 2; level++)
            wabc_tile_show(&(wabc_tile_visitor){tile, levels[level],
                                                level * layer->collar.level_size, visit, context},
                           level, &whole, &layout);
        layer->kernel->show_memory(
            layer->rule,
            &(wabc_tile_visitor){tile, layer->memory ? layer->memory + tile->memory : NULL,
                                 2 * layer->collar.level_size + tile->memory, visit, context});
    }
}

void wabc_layer_destroy(void *state) {
    wabc_layer *layer = state;
    wabc_collar_release(&layer->collar);
    wabc_free(layer->arena);
    wabc_free(layer);
}
