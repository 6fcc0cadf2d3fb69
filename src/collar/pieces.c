/* A tile's arrays as pieces of state, which do not depend on how the collar is cut. */
#include "collar/collar.h"

/* Checkpoints hold the keys: the array, and then a decimal digit for each of the axes z, y and x,
 * which is 0 beside the host, 1 below it and 2 above it. */
void wabc_tile_show_part(const wabc_tile_visitor *visitor, int array, const wabc_box *part,
                         const wabc_layout *layout) {
    static const int64_t place_value[4] = {1, 10, 100, 1000};
    const wabc_block *block = visitor->tile->block;
    wabc_piece piece = {.size = sizeof piece,
                        .key = place_value[3] * array,
                        .data = visitor->memory ? wabc_value_at(visitor->memory, layout->offset,
                                                                block->level.single)
                                                : NULL,
                        .offset = visitor->offset + layout->offset,
                        .value_size = wabc_value_size(block->level.single)};
    for (int d = 0; d < 3; d++) {
        const int axis = block->axis[d];
        const bool is_beside = block->side[d] < 0;
        piece.key += place_value[axis] * (is_beside ? 0 : 1 + block->side[d] % 2);
        piece.grid_axes |= (unsigned)is_beside << axis;
        piece.first[axis] = visitor->tile->box.first[d] + part->first[d];
        piece.count[axis] = part->count[d];
        piece.stride[axis] = layout->stride[d];
    }
    visitor->visit(visitor->context, &piece);
}

void wabc_tile_show(const wabc_tile_visitor *visitor, int array, const int64_t count[3],
                    const wabc_layout *layout) {
    wabc_tile_show_part(visitor, array, &(wabc_box){.count = {count[0], count[1], count[2]}},
                        layout);
}
