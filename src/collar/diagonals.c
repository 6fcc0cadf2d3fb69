/* Halos off a block's edges and corners, for stencils with cross terms. */
#include "base/error.h"
#include "collar/collar.h"

/* Along each direction an offset of 0 is the block's whole extent, and any other is a plane that
 * far below or above it. Only counts while there is no array. */
static void add_diagonal(const wabc_site *site, const wabc_block *block, const int64_t offsets[3],
                         wabc_collar *collar) {
    wabc_box stored = {0};
    int planes = 0;
    for (int d = 0; d < 3; d++) {
        const bool is_normal = block->side[d] >= 0, is_above = offsets[d] > 0;
        if (offsets[d] &&
            (block->axis[d] >= site->ndim ||
             (is_normal ? is_above
                        : site->closure[2 * block->axis[d] + is_above] == WABC_NEIGHBOUR)))
            return;
        stored.first[d] = offsets[d] + (is_above ? block->count[d] - 1 : 0);
        stored.count[d] = offsets[d] ? 1 : block->count[d];
        planes += offsets[d] != 0;
    }
    if (planes < 2)
        return;
    const wabc_box box = wabc_block_host_box(block, &stored);
    wabc_box image = box;
    int sign = 1;
    for (int axis = 0; axis < site->ndim; axis++)
        sign *= wabc_site_fold(site, axis, &image.first[axis]);
    const wabc_block *holder = wabc_block_holding(collar, image.first);
    wabc_layout source = holder ? holder->by_host_index : wabc_host_layout(site);
    source.offset += wabc_layout_at(&source, image.first) - wabc_layout_at(&source, box.first);
    if (collar->diagonals)
        collar->diagonals[collar->diagonal_count] = (wabc_diagonal){
            wabc_transfer_plan(&box, &source, &block->by_host_index, sign), !holder};
    collar->diagonal_count++;
}

static void add_diagonals(const wabc_site *site, wabc_collar *collar) {
    const int64_t reach = collar->diagonal_reach, span = 2 * reach + 1;
    const wabc_box around = {{-reach, -reach, -reach}, {span, span, span}};
    collar->diagonal_count = 0;
    for (int b = 0; b < collar->block_count; b++)
        for (int64_t n = 0, offsets[3]; wabc_box_node(&around, n, offsets); n++)
            add_diagonal(site, &collar->blocks[b], offsets, collar);
}

/* A seam carries its block's other halos too. So what a diagonal neighbour owns arrives with the
 * second swap. */
wabc_status wabc_collar_plan_diagonals(const wabc_site *site, int reach, wabc_collar *collar) {
    collar->diagonal_reach = reach;
    collar->diagonal_swaps = site->ndim - 1;
    add_diagonals(site, collar);
    collar->diagonals = wabc_allocate(collar->diagonal_count, sizeof *collar->diagonals);
    if (!collar->diagonals)
        return WABC_NO_MEMORY;
    collar->bytes += (size_t)collar->diagonal_count * sizeof *collar->diagonals;
    add_diagonals(site, collar);
    return WABC_OK;
}

void wabc_collar_fill_diagonals(const wabc_collar *collar, double *level, const void *field) {
    for (int64_t n = 0; n < collar->diagonal_count; n++)
        wabc_transfer_run(&collar->diagonals[n].copy,
                          collar->diagonals[n].reads_host ? field : level, level);
    for (int swap = 0; swap < collar->diagonal_swaps; swap++)
        wabc_collar_swap(collar, 1, level);
}
