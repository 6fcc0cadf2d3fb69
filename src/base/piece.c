/* The simplest piece of state, which every folder above may show. */
#include <waveabc/plugin.h>

void wabc_show_array(int64_t key, void *data, int64_t count, wabc_piece_fn visit, void *context) {
    if (count > 0)
        visit(context,
              &(wabc_piece){sizeof(wabc_piece), key, data, .count = {count, 1, 1}, .stride = {1}});
}
