#include "boundary/matched/general.h"

#include "base/error.h"

static const wabc_program *program_of(const wabc_general_rule *rule, const wabc_tile *tile) {
    return &rule->programs.programs[tile - rule->tiles];
}

static void advance(const void *context, const wabc_tile *tile) {
    const wabc_general_rule *rule = context;
    wabc_program_run(program_of(rule, tile), rule->sweeps.isa, tile, rule->tape);
}

static void retreat(const void *context, const wabc_tile *tile, double *spread) {
    const wabc_general_rule *rule = context;
    wabc_program_run_backwards(program_of(rule, tile), rule->sweeps.isa, tile, spread, rule->tape);
}

static int64_t scratch_size(const void *rule, const wabc_tile *tile) {
    return program_of(rule, tile)->scratch_size;
}

/* The operations that remember come in the same order however the grid is shared out. */
static int64_t map_memory(const void *rule, const wabc_tile *tile, const wabc_memory_map *map) {
    const wabc_program *program = program_of(rule, tile);
    int number = 0;
    for (const wabc_operation *op = program->operations; op < program->operations + program->count;
         op++) {
        wabc_box box = op->box;
        wabc_layout layout = wabc_dense_layout(box.count);
        if (op->kind == WABC_RELAX)
            wabc_memory_map_add(map, number++, box.count, op->memory, layout.stride);
        if (op->kind != WABC_SWEEP)
            continue;
        const int64_t lanes = box.count[wabc_sweep_lanes(op)], way = op->remembering * lanes;
        box.count[op->direction] = op->remembering;
        layout.stride[wabc_sweep_lanes(op)] = 1;
        layout.stride[op->direction] = lanes;
        layout.stride[wabc_sweep_planes(op)] = 2 * way;
        for (int inwards = 0; inwards < 2 && way; inwards++)
            wabc_memory_map_add(map, number++, box.count, op->memory + inwards * way,
                                layout.stride);
    }
    return program->memory_size;
}

wabc_status wabc_general_create(const wabc_site *site, const void *rule, size_t rule_size,
                                const int width[WABC_MAX_SIDES], void **state) {
    const wabc_layer_law law = {sizeof law, rule_size,    advance,
                                map_memory, scratch_size, .stays_within = true};
    WABC_TRY(wabc_layer_lay_out(site, &law, rule, width, false, state));
    wabc_layer *layer = *state;
    wabc_general_rule *own = layer->rule;
    own->tiles = layer->tiles;
    WABC_TRY(wabc_programs_write(site, layer, &own->sweeps, &own->programs));
    layer->bytes += own->programs.bytes;
    return wabc_layer_fill(site, layer);
}

wabc_status wabc_general_transpose_ghosts(void *state, const wabc_exchange *exchange) {
    wabc_general_rule *rule = wabc_layer_get_rule(state);
    rule->tape = exchange->tape;
    wabc_layer_transpose_ghosts(state, retreat, exchange->fields[0]);
    return WABC_OK;
}

int64_t wabc_general_tape_size(const void *state) {
    const wabc_general_rule *rule = wabc_layer_get_rule(state);
    return rule->programs.tape_size;
}

void wabc_general_hand_over_gradient(void *state) {
    const wabc_programs *all = &((wabc_general_rule *)wabc_layer_get_rule(state))->programs;
    for (const wabc_operation *op = all->operations; op < all->operations + all->operation_count;
         op++) {
        for (int64_t n = 0; op->shares && n < op->scale_count; n++) {
            if (op->places[n] >= 0)
                op->shares_of_medium[op->places[n]] += op->shares[n];
            op->shares[n] = 0;
        }
    }
}
