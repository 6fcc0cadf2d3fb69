#include "grid/layer.h"

#include <string.h>

#include "core/error.h"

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
    wabc_collar_visit(&layer->collar, advance_tile, &stage);
    return WABC_OK;
}

int64_t wabc_layer_state_size(const void *state) {
    const wabc_layer *layer = state;
    return 2 * layer->collar.level_size + layer->memory_size;
}

void wabc_layer_destroy(void *state) {
    wabc_layer *layer = state;
    wabc_collar_release(&layer->collar);
    wabc_free(layer->arena);
    wabc_free(layer);
}
