/* Where a collar continues on another rank. Its halos there travel in one message for each side,
 * block after block, in the order of the host's indices. */
#include "base/error.h"
#include "collar/collar.h"

static void plan_seam(const wabc_site *site, const wabc_block *block, int side, wabc_seam *seam) {
    const int axis = side / 2;
    wabc_box box = block->box;
    box.count[axis] = site->reach;
    for (int inwards = 0; inwards < 2; inwards++) {
        box.first[axis] = side % 2  ? site->nodes[axis] - (inwards ? 0 : site->reach)
                          : inwards ? -site->reach
                                    : 0;
        wabc_layout dense = {.stride = {1, box.count[0], box.count[0] * box.count[1]}};
        dense.offset = seam->size - wabc_layout_at(&dense, box.first);
        seam->copies[seam->block_count][inwards] =
            inwards ? wabc_transfer_plan(&box, &dense, &block->by_host_index, 1)
                    : wabc_transfer_plan(&box, &block->by_host_index, &dense, 1);
    }
    seam->size += box.count[0] * box.count[1] * box.count[2];
    seam->block_count++;
}

wabc_status wabc_collar_join(const wabc_site *site, int most_levels, wabc_collar *collar) {
    if (!site->link)
        return WABC_OK;
    collar->link = site->link;
    collar->seams = wabc_allocate(WABC_MAX_SIDES, sizeof *collar->seams);
    if (!collar->seams)
        return WABC_NO_MEMORY;
    int64_t size = 1;
    for (int side = 0; side < 2 * site->ndim; side++) {
        for (const wabc_block *block = collar->blocks; block < collar->blocks + collar->block_count;
             block++)
            if (site->closure[side] == WABC_NEIGHBOUR && block->box.first[side / 2] == 0)
                plan_seam(site, block, side, &collar->seams[side]);
        size += 2 * collar->seams[side].size * most_levels;
    }
    collar->parcels = wabc_allocate(size, sizeof(double));
    collar->bytes += WABC_MAX_SIDES * sizeof *collar->seams + (size_t)size * sizeof(double);
    return collar->parcels ? WABC_OK : WABC_NO_MEMORY;
}

void wabc_collar_swap(const wabc_collar *collar, int count, double *levels) {
    if (!collar->link)
        return;
    wabc_parcel parcels[WABC_MAX_SIDES];
    double *next = collar->parcels;
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        const wabc_seam *seam = &collar->seams[side];
        parcels[side] = (wabc_parcel){count * seam->size, next, next + count * seam->size};
        for (int n = 0; n < count; n++)
            for (int b = 0; b < seam->block_count; b++)
                wabc_transfer_run(&seam->copies[b][0], levels + n * collar->level_size,
                                  next + n * seam->size);
        next += 2 * parcels[side].count;
    }
    collar->link->swap(collar->link->context, parcels);
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        const wabc_seam *seam = &collar->seams[side];
        for (int n = 0; n < count; n++)
            for (int b = 0; b < seam->block_count; b++)
                wabc_transfer_run(&seam->copies[b][1], parcels[side].in + n * seam->size,
                                  levels + n * collar->level_size);
    }
}
