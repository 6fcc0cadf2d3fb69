/* The collar: nodes of the library's own around the host's grid, where absorbing layers live.
 *
 * Along each axis a node is below the host, beside it or above it. That cuts the collar into up to
 * 26 blocks: faces, edges and corners. Each block has its own three storage directions:
 *
 *   0  the lanes: contiguous and padded, and along the face if the block has such an axis
 *   1  a normal
 *   2  the remaining axis
 *
 * Normals always count outwards, so one vectorised kernel serves every side. Blocks are cut into
 * tiles, which fit in cache and can be advanced in any order by any thread. */
#ifndef WABC_COLLAR_COLLAR_H
#define WABC_COLLAR_COLLAR_H

#include <stdatomic.h>

#include <waveabc/collar.h>

#include "grid/transfer.h"

enum { WABC_MAX_BLOCKS = 26 };
#define WABC_MAX_COLLAR ((int64_t)1 << 32) /* nodes */

/* The arrays are indexed by storage direction. */
typedef struct {
    int axis[3]; /* of the grid; one beyond its ndim has a single node */
    int side[3]; /* that the direction leaves through, or -1 if it runs beside the host */
    int64_t count[3];
    wabc_layout level; /* where the nodes are in a level, by storage indices */
    wabc_box box;      /* the nodes, by the host's indices */
    wabc_layout by_host_index;
} wabc_block;

/* Planes of a tile's halo that have one source. */
typedef struct {
    wabc_transfer copy;
    wabc_box planes;  /* by the host's indices */
    int axis;         /* their normal */
    bool is_mirrored; /* a single plane, which is an image in a wall */
} wabc_halo;

typedef struct {
    const wabc_block *block;
    wabc_box box;           /* by storage indices; whole along normals */
    int64_t lanes;          /* box.count[0], padded */
    int64_t memory;         /* where the tile's share of its user's memory starts */
    const wabc_halo *halos; /* those that read the host come first */
    int halo_count, host_halo_count;
    bool is_on_seam; /* another rank fills some of its halos */
    wabc_transfer ghosts;
    wabc_box ghost_box;  /* by the host's indices */
    int64_t work_before; /* that of the earlier tiles and half its own */
} wabc_tile_plan;

/* A line or a node of a block's halo that lies off the block along two directions or more. */
typedef struct {
    wabc_transfer copy;
    bool reads_host;
} wabc_diagonal;

/* The blocks that end at one side, with a neighbour across it. */
typedef struct {
    int block_count;
    int64_t size;               /* of one level's halos */
    wabc_transfer copies[8][2]; /* of each block, into a parcel and out of one */
} wabc_seam;

typedef struct {
    const wabc_link *link; /* NULL on a single rank, and then so are the next two */
    wabc_seam *seams;
    double *parcels;

    wabc_block blocks[WABC_MAX_BLOCKS];
    int block_count;
    wabc_tile_plan *tiles;
    atomic_bool *is_taken; /* each tile, by some thread, in the current visit */
    wabc_halo *halos;
    wabc_diagonal *diagonals;
    int diagonal_reach, diagonal_swaps;
    int64_t tile_count, diagonal_count, work;
    int64_t level_size; /* one value for each node, halos and padding included */
    bool single;        /* the levels are of floats */
    int workers;        /* the most threads that will ever share the tiles */
    size_t bytes;
} wabc_collar;

/* Whether the collar stops at a side that is open but not its own. It plans no halos there. */
static inline bool wabc_is_loose_end(const wabc_site *site, int side) {
    return site->closure[side] == WABC_OPEN && !site->options[side];
}

/* Puts width[side] nodes, at least the stencil's reach, beyond each of the site's own sides. Each
 * block gets halos of the stencil's reach; at its outer end it gets `outer_halo` rows of zeros. */
wabc_status wabc_collar_create(const wabc_site *site, const int width[WABC_MAX_SIDES],
                               int outer_halo, bool single, wabc_collar *collar);
void wabc_collar_release(wabc_collar *collar);

/* For a stencil that reaches that far along several axes at once. It must precede the join. */
wabc_status wabc_collar_plan_diagonals(const wabc_site *site, int reach, wabc_collar *collar);

/* In place of a swap, once every tile has had its exchange. */
void wabc_collar_fill_diagonals(const wabc_collar *collar, double *level, const void *field);

/* The first prepares the seams with other ranks, if there are any. The second fills their halos in
 * `count` consecutive levels. */
wabc_status wabc_collar_join(const wabc_site *site, int most_levels, wabc_collar *collar);
void wabc_collar_swap(const wabc_collar *collar, int count, void *levels);

/* The swap in two halves. Between them all may be done but to advance a tile that is on a seam. */
void wabc_collar_begin_swap(const wabc_collar *collar, int count, void *levels);
void wabc_collar_end_swap(const wabc_collar *collar, int count, void *levels);

/* Fills the tile's halos in `level`, and the host's ghosts that the tile holds. */
void wabc_tile_exchange(const wabc_tile_plan *tile, void *level, void *field);

/* The transposes of the swap of one level, and of all that fills its halos. */
void wabc_collar_swap_back(const wabc_collar *collar, double *level);
void wabc_collar_return_halos(const wabc_collar *collar, double *level, void *field);

/* Calls `work` once for each tile, with denormals flushed. `worker` is below collar->workers. */
typedef void (*wabc_tile_work)(void *context, const wabc_tile_plan *tile, int worker);
void wabc_collar_visit(const wabc_collar *collar, wabc_tile_work work, void *context);

/* The same with each block on one thread, for work that writes beyond its tile. */
void wabc_collar_visit_blocks(const wabc_collar *collar, wabc_tile_work work, void *context);

/* Shows arrays over a tile as pieces of state. */
typedef struct {
    const wabc_tile_plan *tile;
    void *memory; /* NULL if it is in the host's vector, from `offset` on */
    int64_t offset;
    wabc_piece_fn visit;
    void *context;
} wabc_tile_visitor;

/* `array` numbers it within the tile's block. It starts at the tile's corner, and `count` and the
 * layout are by storage direction. The second shows a box of it, at whose first node the layout
 * starts. */
void wabc_tile_show(const wabc_tile_visitor *visitor, int array, const int64_t count[3],
                    const wabc_layout *layout);
void wabc_tile_show_part(const wabc_tile_visitor *visitor, int array, const wabc_box *part,
                         const wabc_layout *layout);

/* NULL for a node of the host's. */
const wabc_block *wabc_block_holding(const wabc_collar *collar, const int64_t node[3]);

/* A box of storage indices, by the host's. */
wabc_box wabc_block_host_box(const wabc_block *block, const wabc_box *stored);

/* The host's index of storage index `index` in direction d. */
int64_t wabc_block_host_index(const wabc_block *block, int d, int64_t index);

#endif
