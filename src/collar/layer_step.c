/* Stepping a layer under either coupling, and showing its state. */
#include <string.h>

#include "collar/layer.h"

/* A tile's arrays in a checkpoint: two levels, or u and u_t, and then the law's own. */
enum { FIRST_OWN_ARRAY = 2 };

static void add_second_difference(const wabc_tile *tile, int d, const double *u, double *out) {
    const double scale = 1 / (tile->spacing[d] * tile->spacing[d]);
    for (int m = 0; m <= tile->reach; m++) {
        const double weight = scale * tile->weights[d][m] / (m ? 1 : 2);
        const int64_t offset = m * tile->stride[d];
#pragma omp simd
        for (int64_t i = 0; i < tile->count[0]; i++)
            out[i] += weight * (u[i - offset] + u[i + offset]);
    }
}

void wabc_tile_apply_operator(const wabc_tile *tile, double *acceleration) {
    double *row = acceleration;
    for (int64_t k = 0; k < tile->count[2]; k++) {
        for (int64_t j = 0; j < tile->count[1]; j++, row += tile->count[0]) {
            memset(row, 0, (size_t)tile->count[0] * sizeof *row);
            for (int d = 0; d < 3; d++)
                if (tile->weights[d])
                    add_second_difference(
                        tile, d, tile->now + j * tile->stride[1] + k * tile->stride[2], row);
            for (int64_t i = 0; i < tile->count[0]; i++)
                row[i] *= tile->squared_speeds[i + k * tile->speed_stride];
        }
    }
}

/* One step or stage. The arrays are those of wabc_tile, for the whole collar. */
typedef struct {
    const wabc_layer *layer;
    void *field;
    const double *velocity, *memory;
    double *out, *memory_out;
    wabc_retreat_fn retreat;
} pass;

static const wabc_tile *aim(const pass *self, const wabc_tile_plan *plan, int worker) {
    const wabc_layer *layer = self->layer;
    const int64_t corner = wabc_layout_at(&plan->block->level, plan->box.first);
    wabc_tile *tile = &layer->tiles[plan - layer->collar.tiles];
    tile->now = wabc_layer_at(layer, layer->now, corner);
    tile->velocity = self->velocity ? self->velocity + corner : NULL;
    tile->out = wabc_layer_at(layer, self->out, corner);
    tile->memory = wabc_layer_at(layer, self->memory, plan->memory);
    tile->memory_out = wabc_layer_at(layer, self->memory_out, plan->memory);
    tile->scratch = wabc_layer_at(layer, layer->scratch, worker * layer->scratch_size);
    return tile;
}

static void exchange_tile(void *context, const wabc_tile_plan *plan, int worker) {
    const pass *self = context;
    (void)worker;
    wabc_tile_exchange(plan, self->layer->now, self->field);
}

static void advance_tile(void *context, const wabc_tile_plan *plan, int worker) {
    const pass *self = context;
    self->layer->law.advance(self->layer->rule, aim(self, plan, worker));
}

static void work_before_swap(void *context, const wabc_tile_plan *plan, int worker) {
    exchange_tile(context, plan, worker);
    if (!plan->is_on_seam)
        advance_tile(context, plan, worker);
}

static void work_after_swap(void *context, const wabc_tile_plan *plan, int worker) {
    if (plan->is_on_seam)
        advance_tile(context, plan, worker);
}

/* With cross terms a tile reads its neighbours' halos too, so all are filled first. */
static void advance_all(pass *self) {
    const wabc_collar *collar = &self->layer->collar;
    if (collar->diagonals) {
        wabc_collar_visit(collar, exchange_tile, self);
        wabc_collar_fill_diagonals(collar, self->layer->now, self->field);
        wabc_collar_visit(collar, advance_tile, self);
        return;
    }
    wabc_collar_begin_swap(collar, 1, self->layer->now);
    wabc_collar_visit(collar, work_before_swap, self);
    wabc_collar_end_swap(collar, 1, self->layer->now);
    if (collar->link)
        wabc_collar_visit(collar, work_after_swap, self);
}

/* The layer runs one step ahead: it already holds the host's new level, and computes the next. */
wabc_status wabc_layer_fill_ghosts(void *state, const wabc_exchange *exchange) {
    wabc_layer *layer = state;
    double *const next = layer->other;
    advance_all(&(pass){layer, exchange->fields[0], .memory = layer->memory, .out = next,
                        .memory_out = layer->memory});
    layer->other = layer->now;
    layer->now = next;
    return WABC_OK;
}

static void retreat_tile(void *context, const wabc_tile_plan *plan, int worker) {
    const pass *self = context;
    const wabc_layer *layer = self->layer;
    const wabc_tile *tile = aim(self, plan, worker);
    self->retreat(layer->rule, tile, layer->spread + (tile->now - layer->now));
}

void wabc_layer_transpose_ghosts(wabc_layer *layer, wabc_retreat_fn retreat, void *field) {
    const wabc_collar *collar = &layer->collar;
    double *const next = layer->now, *const now = layer->now = layer->other;
    layer->other = next;
    memset(layer->scratch, 0, (size_t)(collar->workers * layer->scratch_size) * sizeof(double));
    wabc_collar_visit_blocks(collar, retreat_tile,
                             &(pass){layer, .memory = layer->memory, .out = next,
                                     .memory_out = layer->memory, .retreat = retreat});
    wabc_collar_return_halos(collar, layer->spread, field);
    for (int64_t n = 0; n < collar->level_size; n++) {
        now[n] += layer->spread[n];
        layer->spread[n] = 0;
    }
    for (int64_t t = 0; t < collar->tile_count; t++)
        wabc_transfer_run_transposed(&collar->tiles[t].ghosts, now, field);
}

/* The host's vector holds u, u_t and the memory. u is copied, to get halos round it. */
wabc_status wabc_layer_begin_stage(void *state, const wabc_exchange *exchange) {
    const wabc_layer *layer = state;
    const int64_t level = layer->collar.level_size;
    memcpy(layer->now, exchange->state, (size_t)level * sizeof(double));
    memcpy(exchange->rate, exchange->state + level, (size_t)level * sizeof(double));
    memset(exchange->rate + level, 0, (size_t)level * sizeof(double));
    advance_all(&(pass){layer, exchange->fields[0], .velocity = exchange->state + level,
                        .memory = exchange->state + 2 * level, .out = exchange->rate + level,
                        .memory_out = exchange->rate + 2 * level});
    return WABC_OK;
}

int64_t wabc_layer_state_size(const void *state) {
    const wabc_layer *layer = state;
    return 2 * layer->collar.level_size + layer->memory_size;
}

void wabc_memory_map_add_part(const wabc_memory_map *map, int number, const wabc_box *part,
                              const wabc_layout *layout) {
    if (map->visitor.visit)
        wabc_tile_show_part(&map->visitor, FIRST_OWN_ARRAY + number, part, layout);
}

void wabc_memory_map_add(const wabc_memory_map *map, int number, const int64_t count[3],
                         int64_t offset, const int64_t stride[3]) {
    wabc_memory_map_add_part(map, number, &(wabc_box){.count = {count[0], count[1], count[2]}},
                             &(wabc_layout){offset, .stride = {stride[0], stride[1], stride[2]}});
}

void wabc_layer_visit_state(void *state, wabc_piece_fn visit, void *context) {
    const wabc_layer *layer = state;
    const int64_t level_size = layer->collar.level_size;
    double *const levels[FIRST_OWN_ARRAY] = {layer->other ? layer->now : NULL, layer->other};
    for (int64_t t = 0; t < layer->collar.tile_count; t++) {
        const wabc_tile_plan *plan = &layer->collar.tiles[t];
        wabc_layout layout = plan->block->level;
        layout.offset = wabc_layout_at(&layout, plan->box.first);
        for (int level = 0; level < FIRST_OWN_ARRAY; level++)
            wabc_tile_show(
                &(wabc_tile_visitor){plan, levels[level], level * level_size, visit, context},
                level, plan->box.count, &layout);
        if (!layer->law.map_memory)
            continue;
        const wabc_memory_map map = {
            {plan, layer->memory ? wabc_layer_at(layer, layer->memory, plan->memory) : NULL,
             2 * level_size + plan->memory, visit, context}};
        layer->law.map_memory(layer->rule, &layer->tiles[t], &map);
    }
}
