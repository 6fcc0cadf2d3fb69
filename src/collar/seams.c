/* Where a collar continues on another rank. Its halos there travel in one message for each side,
 * block after block, in the order of the host's indices. */
#include <string.h>

#include "base/error.h"
#include "collar/collar.h"

/* With that much of its halos, which it has on both ends of an axis beside the host. */
static wabc_box widened(const wabc_site *site, const wabc_block *block, int depth) {
    wabc_box stored = {0};
    for (int d = 0; d < 3; d++) {
        stored.first[d] = block->axis[d] < site->ndim ? -depth : 0;
        stored.count[d] = block->count[d] - stored.first[d] * (block->side[d] < 0 ? 2 : 1);
    }
    return wabc_block_host_box(block, &stored);
}

static void plan_seam(const wabc_site *site, const wabc_block *block, int diagonal_reach, int side,
                      wabc_seam *seam) {
    const int axis = side / 2;
    wabc_box box = widened(site, block, diagonal_reach);
    box.count[axis] = site->reach;
    for (int inwards = 0; inwards < 2; inwards++) {
        box.first[axis] = side % 2  ? site->nodes[axis] - (inwards ? 0 : site->reach)
                          : inwards ? -site->reach
                                    : 0;
        const wabc_layout dense = wabc_packed_layout(&box, seam->size);
        seam->copies[seam->block_count][inwards] =
            inwards ? wabc_transfer_plan(&box, &dense, &block->by_host_index, 1)
                    : wabc_transfer_plan(&box, &block->by_host_index, &dense, 1);
    }
    seam->size += wabc_box_size(&box);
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
                plan_seam(site, block, collar->diagonal_reach, side, &collar->seams[side]);
        size += 2 * collar->seams[side].size * most_levels;
    }
    collar->parcels = wabc_allocate(size, sizeof(double));
    collar->bytes += WABC_MAX_SIDES * sizeof *collar->seams + (size_t)size * sizeof(double);
    return collar->parcels ? WABC_OK : WABC_NO_MEMORY;
}

/* Way 0 packs the parcels, and way 1 unpacks them. */
static void move_parcels(const wabc_collar *collar, int way, int count, void *levels,
                         wabc_parcel parcels[WABC_MAX_SIDES]) {
    double *next = collar->parcels;
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        const wabc_seam *seam = &collar->seams[side];
        parcels[side] = (wabc_parcel){count * seam->size, next, next + count * seam->size};
        for (int n = 0; n < count; n++) {
            void *level = wabc_value_at(levels, n * collar->level_size, collar->single),
                 *packed = next + (way * count + n) * seam->size;
            for (int b = 0; b < seam->block_count; b++)
                wabc_transfer_run(&seam->copies[b][way], way ? packed : level,
                                  way ? level : packed);
        }
        next += 2 * parcels[side].count;
    }
}

void wabc_collar_begin_swap(const wabc_collar *collar, int count, void *levels) {
    const wabc_link *link = collar->link;
    if (!link)
        return;
    wabc_parcel parcels[WABC_MAX_SIDES];
    move_parcels(collar, 0, count, levels, parcels);
    (link->begin_swap ? link->begin_swap : link->swap)(link->context, parcels);
}

void wabc_collar_end_swap(const wabc_collar *collar, int count, void *levels) {
    const wabc_link *link = collar->link;
    if (!link)
        return;
    if (link->begin_swap)
        link->end_swap(link->context);
    move_parcels(collar, 1, count, levels, (wabc_parcel[WABC_MAX_SIDES]){{0}});
}

void wabc_collar_swap(const wabc_collar *collar, int count, void *levels) {
    wabc_collar_begin_swap(collar, count, levels);
    wabc_collar_end_swap(collar, count, levels);
}

void wabc_collar_swap_back(const wabc_collar *collar, double *level) {
    if (!collar->link)
        return;
    wabc_parcel parcels[WABC_MAX_SIDES];
    double *next = collar->parcels;
    for (int side = WABC_MAX_SIDES - 1; side >= 0; side--) {
        const wabc_seam *seam = &collar->seams[side];
        parcels[side] = (wabc_parcel){seam->size, next, next + seam->size};
        memset(next, 0, (size_t)seam->size * sizeof *next);
        for (int b = 0; b < seam->block_count; b++)
            wabc_transfer_run_transposed(&seam->copies[b][1], next, level);
        next += 2 * seam->size;
    }
    collar->link->swap(collar->link->context, parcels);
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        for (int b = 0; b < collar->seams[side].block_count; b++)
            wabc_transfer_run_transposed(&collar->seams[side].copies[b][0], level,
                                         parcels[side].in);
}
