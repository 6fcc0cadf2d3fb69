/* The simplest piece of state, which every folder above may show. */
#include "base/piece.h"

#include <string.h>

void wabc_show_array(int64_t key, void *data, int64_t count, wabc_piece_fn visit, void *context) {
    if (count > 0)
        visit(context,
              &(wabc_piece){sizeof(wabc_piece), key, data, .count = {count, 1, 1}, .stride = {1}});
}

wabc_piece wabc_copy_piece(const wabc_piece *piece) {
    wabc_piece copy = {0};
    memcpy(&copy, piece,
           piece->size < sizeof copy ? offsetof(wabc_piece, value_size) : sizeof copy);
    copy.size = sizeof copy;
    return copy;
}
