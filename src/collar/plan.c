/* Planning a collar: its blocks, tiles and halos. */
#include "collar/collar.h"

#include <stdlib.h>

#include "base/cpu.h"
#include "base/error.h"
#include "base/threads.h"

/* A tile of this many nodes stays in the second-level cache. A collar below the threshold takes
 * less time than waking a thread. */
enum { TILE_NODES = 6000, THREADED_NODES = 40000 };

typedef struct {
    const wabc_site *site;
    const int *width;
    int outer_halo;
    wabc_collar *collar;
    int64_t halo_count;
} planner;

wabc_status wabc_layer_check(const wabc_site *site) {
    for (int own = 0; own < 2 * site->ndim; own++)
        for (int other = 0; site->options[own] && other < 2 * site->ndim; other++)
            if (other / 2 != own / 2 && wabc_is_loose_end(site, other))
                return WABC_FAIL(WABC_UNSUPPORTED,
                                 "the layer on side %s cannot share a corner with the different "
                                 "open boundary on side %s",
                                 wabc_side_name(own), wabc_side_name(other));
    return WABC_OK;
}

/* Blocks ------------------------------------------------------------------------------------- */

/* Lanes should run beside the host, fill their vectors, and follow the host's own layout. */
static double lane_merit(const wabc_site *site, const int side[3], int axis) {
    if (side[axis] >= 0)
        return -1;
    if (axis >= site->ndim)
        return site->ndim == 1 ? 0 : -2;
    const int64_t enough = 2 * (int64_t)WABC_LANES;
    return (double)(site->nodes[axis] < enough ? site->nodes[axis] : enough) +
           1 / (2 + fabs((double)site->stride[axis]));
}

static void choose_directions(const wabc_site *site, const int side[3], wabc_block *block) {
    int lanes = 0;
    for (int axis = 1; axis < 3; axis++)
        if (lane_merit(site, side, axis) > lane_merit(site, side, lanes))
            lanes = axis;
    int normal = 0;
    while (normal < 2 && (normal == lanes || side[normal] < 0))
        normal++;
    block->axis[0] = lanes;
    block->axis[1] = normal;
    block->axis[2] = 3 - lanes - normal;
    for (int d = 0; d < 3; d++)
        block->side[d] = side[block->axis[d]];
}

static int64_t halo_depth(const planner *plan, const wabc_block *block, int d, bool high) {
    if (block->axis[d] >= plan->site->ndim)
        return 0;
    return high && block->side[d] >= 0 ? plan->outer_halo : plan->site->reach;
}

static bool counts_downwards(const wabc_block *block, int d) {
    return block->side[d] >= 0 && block->side[d] % 2 == 0;
}

int64_t wabc_block_host_index(const wabc_block *block, int d, int64_t index) {
    return counts_downwards(block, d) ? -1 - index : block->box.first[block->axis[d]] + index;
}

static int64_t pad_to_bytes(const planner *plan, int64_t count, int64_t bytes) {
    const int64_t values = bytes / (int64_t)wabc_value_size(plan->collar->single);
    return (count + values - 1) & -values;
}

/* Each row starts a cache line. The gap before it holds its low halo and the high halo of the row
 * before. */
static void lay_out_level(planner *plan, wabc_block *block) {
    const int64_t spare = pad_to_bytes(plan, 2L * plan->site->reach, WABC_CACHE_LINE);
    int64_t size = pad_to_bytes(plan, wabc_pad_to_lanes(block->count[0]) + 2L * plan->site->reach,
                                WABC_CACHE_LINE);
    block->level = (wabc_layout){plan->collar->level_size + spare, .stride = {1}};
    for (int d = 1; d < 3; d++) {
        block->level.stride[d] = size;
        block->level.offset += size * halo_depth(plan, block, d, false);
        size *=
            halo_depth(plan, block, d, false) + block->count[d] + halo_depth(plan, block, d, true);
    }
    plan->collar->level_size += size + spare;

    block->level.single = block->by_host_index.single = plan->collar->single;
    block->by_host_index.offset = block->level.offset;
    for (int d = 0; d < 3; d++) {
        const int64_t stride = (counts_downwards(block, d) ? -1 : 1) * block->level.stride[d];
        block->by_host_index.stride[block->axis[d]] = stride;
        block->by_host_index.offset -= stride * wabc_block_host_index(block, d, 0);
    }
}

static void add_block(planner *plan, const int side[3]) {
    wabc_block *block = &plan->collar->blocks[plan->collar->block_count++];
    choose_directions(plan->site, side, block);
    for (int d = 0; d < 3; d++) {
        const int axis = block->axis[d];
        const int64_t nodes = plan->site->nodes[axis];
        block->count[d] = block->box.count[axis] = side[axis] < 0 ? nodes : plan->width[side[axis]];
        block->box.first[axis] = side[axis] < 0 ? 0 : side[axis] % 2 ? nodes : -block->count[d];
    }
    lay_out_level(plan, block);
}

static void add_blocks(planner *plan) {
    for (int zones = 1; zones < 27; zones++) {
        int side[3];
        bool exists = true;
        for (int axis = 0, rest = zones; axis < 3; axis++, rest /= 3) {
            side[axis] = rest % 3 ? 2 * axis + rest % 3 - 1 : -1;
            exists &= side[axis] < 0 || plan->site->options[side[axis]];
        }
        if (exists)
            add_block(plan, side);
    }
}

/* Halos -------------------------------------------------------------------------------------- */

const wabc_block *wabc_block_holding(const wabc_collar *collar, const int64_t node[3]) {
    for (int b = 0; b < collar->block_count; b++)
        if (wabc_box_holds(&collar->blocks[b].box, node))
            return &collar->blocks[b];
    return NULL;
}

wabc_box wabc_block_host_box(const wabc_block *block, const wabc_box *stored) {
    wabc_box box;
    for (int d = 0; d < 3; d++) {
        const int64_t lowest =
            stored->first[d] + (counts_downwards(block, d) ? stored->count[d] - 1 : 0);
        box.first[block->axis[d]] = wabc_block_host_index(block, d, lowest);
        box.count[block->axis[d]] = stored->count[d];
    }
    return box;
}

static wabc_box planes_at(const wabc_tile_plan *tile, int d, int64_t index, int64_t count) {
    wabc_box stored = tile->box;
    stored.first[d] = index;
    stored.count[d] = count;
    return wabc_block_host_box(tile->block, &stored);
}

/* Whether they lie in one block, or in the host, with no wall or period on the way. */
static bool have_one_source(const planner *plan, const wabc_box *planes, int axis) {
    const wabc_block *holder = wabc_block_holding(plan->collar, planes->first);
    const wabc_box *source = holder
                                 ? &holder->box
                                 : &(wabc_box){.count = {plan->site->nodes[0], plan->site->nodes[1],
                                                         plan->site->nodes[2]}};
    return wabc_box_overlap(planes, source).count[axis] == planes->count[axis];
}

/* Adds the planes from storage index `index` on, if their source is of the wanted kind. */
static void add_halo(planner *plan, wabc_tile_plan *tile, int d, int64_t index, int64_t count,
                     bool from_host) {
    const wabc_block *block = tile->block;
    const int axis = block->axis[d];
    const wabc_box plane = planes_at(tile, d, index, count);
    wabc_box image = plane;
    const int sign = wabc_site_fold(plan->site, axis, &image.first[axis]);
    const int beyond = 2 * axis + (index > 0);
    if (block->side[d] < 0 && plan->site->closure[beyond] == WABC_NEIGHBOUR) {
        tile->is_on_seam = true;
        return;
    }
    if (block->side[d] < 0 && wabc_is_loose_end(plan->site, beyond))
        return;
    const wabc_block *holder = wabc_block_holding(plan->collar, image.first);
    if (from_host != (sign && !holder))
        return;
    wabc_layout source = holder ? holder->by_host_index : wabc_host_layout(plan->site);
    source.offset += (image.first[axis] - plane.first[axis]) * source.stride[axis];
    const bool mirrored = image.first[axis] != plane.first[axis] &&
                          plan->site->closure[2 * axis + (plane.first[axis] > 0)] != WABC_PERIODIC;
    if (plan->collar->halos)
        plan->collar->halos[plan->halo_count] =
            (wabc_halo){wabc_transfer_plan(&plane, &source, &block->by_host_index, sign), plane,
                        axis, mirrored};
    plan->halo_count++;
    tile->halo_count++;
}

static void add_end(planner *plan, wabc_tile_plan *tile, int d, int64_t index, int64_t depth,
                    bool from_host) {
    const wabc_box all = planes_at(tile, d, index, depth);
    const int64_t together = have_one_source(plan, &all, tile->block->axis[d]) ? depth : 1;
    for (int64_t done = 0; done < depth; done += together)
        add_halo(plan, tile, d, index + done, together, from_host);
}

static void add_halos(planner *plan, wabc_tile_plan *tile, bool from_host) {
    const wabc_block *block = tile->block;
    for (int d = 0; d < 3; d++) {
        const int64_t end = tile->box.first[d] + tile->box.count[d],
                      depth = halo_depth(plan, block, d, false);
        if (tile->box.first[d] == 0)
            add_end(plan, tile, d, -depth, depth, from_host);
        if (end == block->count[d] && block->side[d] < 0)
            add_end(plan, tile, d, end, depth, from_host);
    }
}

static void plan_ghosts(const wabc_site *site, wabc_tile_plan *tile) {
    wabc_box stored = tile->box;
    for (int d = 0; d < 3; d++)
        if (tile->block->side[d] >= 0)
            stored.count[d] = site->reach;
    tile->ghost_box = wabc_block_host_box(tile->block, &stored);
    const wabc_layout host = wabc_host_layout(site);
    tile->ghosts = wabc_transfer_plan(&tile->ghost_box, &tile->block->by_host_index, &host, 1);
}

/* Tiles -------------------------------------------------------------------------------------- */

/* No piece is thinner than the stencil's reach, so only the end ones read a block's halos. */
static int64_t pieces_along(const planner *plan, const wabc_block *block, int d) {
    if (d == 1 || block->side[d] >= 0)
        return 1;
    const int64_t most = WABC_TILE_LANES * (plan->collar->single ? 2L : 1L),
                  strips = (block->count[0] + most - 1) / most;
    if (d == 0)
        return strips;
    const int64_t lanes = wabc_pad_to_lanes(block->count[0]) / strips;
    const int64_t planes = TILE_NODES / (lanes * block->count[1]);
    const int64_t thinnest = (plan->site->reach + WABC_PLANES_TOGETHER - 1) & -WABC_PLANES_TOGETHER,
                  pieces = block->count[2] / (planes > thinnest ? planes : thinnest);
    return pieces > 1 ? pieces : 1;
}

static int64_t cut(const planner *plan, const wabc_block *block, int d, int64_t piece) {
    const int64_t pieces = pieces_along(plan, block, d), at = block->count[d] * piece / pieces;
    if (piece == pieces)
        return at;
    return d == 0 ? pad_to_bytes(plan, at, 2L * WABC_CACHE_LINE) : at & -WABC_PLANES_TOGETHER;
}

/* Memory traffic, which grows with the number of normals. */
static int64_t work_of(const wabc_tile_plan *tile) {
    const int normals = 1 + (tile->block->side[0] >= 0) + (tile->block->side[2] >= 0);
    return tile->lanes * tile->box.count[1] * tile->box.count[2] * (1 + normals);
}

static void add_tile(planner *plan, const wabc_block *block, const int64_t piece[3]) {
    wabc_collar *collar = plan->collar;
    wabc_tile_plan tile = {.block = block,
                           .halos = collar->halos ? collar->halos + plan->halo_count : NULL};
    for (int d = 0; d < 3; d++) {
        tile.box.first[d] = cut(plan, block, d, piece[d]);
        tile.box.count[d] = cut(plan, block, d, piece[d] + 1) - tile.box.first[d];
    }
    tile.lanes = wabc_pad_to_lanes(tile.box.count[0]);
    add_halos(plan, &tile, true);
    tile.host_halo_count = tile.halo_count;
    add_halos(plan, &tile, false);
    plan_ghosts(plan->site, &tile);
    tile.work_before = collar->work + work_of(&tile) / 2;
    collar->work += work_of(&tile);
    if (collar->tiles)
        collar->tiles[collar->tile_count] = tile;
    collar->tile_count++;
}

/* Only counts while the arrays are NULL. */
static void add_tiles(planner *plan) {
    plan->collar->tile_count = plan->collar->work = plan->halo_count = 0;
    for (int b = 0; b < plan->collar->block_count; b++) {
        const wabc_block *block = &plan->collar->blocks[b];
        for (int64_t i = 0; i < pieces_along(plan, block, 0); i++)
            for (int64_t k = 0; k < pieces_along(plan, block, 2); k++)
                add_tile(plan, block, (int64_t[]){i, 0, k});
    }
}

wabc_status wabc_collar_create(const wabc_site *site, const int width[WABC_MAX_SIDES],
                               int outer_halo, bool single, wabc_collar *collar) {
    *collar = (wabc_collar){.single = single};
    planner plan = {site, width, outer_halo, collar, 0};
    add_blocks(&plan);
    if (collar->level_size > WABC_MAX_COLLAR)
        return WABC_FAIL(WABC_NO_MEMORY, "a layer of %.3g nodes exceeds the limit of %.3g",
                         (double)collar->level_size, (double)WABC_MAX_COLLAR);

    add_tiles(&plan);
    collar->tiles = wabc_allocate(collar->tile_count, sizeof(wabc_tile_plan));
    collar->is_taken = wabc_allocate(collar->tile_count, sizeof(atomic_bool));
    collar->halos = wabc_allocate(plan.halo_count, sizeof(wabc_halo));
    if (!collar->tiles || !collar->is_taken || !collar->halos)
        return WABC_NO_MEMORY;
    add_tiles(&plan);

    collar->workers = collar->level_size < THREADED_NODES ? 1 : wabc_threads_possible();
    collar->bytes = (size_t)collar->tile_count * (sizeof(wabc_tile_plan) + sizeof(atomic_bool)) +
                    (size_t)plan.halo_count * sizeof(wabc_halo);
    return WABC_OK;
}

void wabc_collar_release(wabc_collar *collar) {
    wabc_free(collar->seams);
    wabc_free(collar->parcels);
    wabc_free(collar->tiles);
    wabc_free(collar->is_taken);
    wabc_free(collar->halos);
    wabc_free(collar->diagonals);
}
