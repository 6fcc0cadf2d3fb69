/* Writing an absorbing layer for wave hosts on Cartesian grids.
 *
 * The collar is a band of the library's own nodes round the host's grid. It is cut into tiles, and
 * a plug-in gives only the law that advances one tile. Edges and corners, both explicit couplings,
 * threads, ranks, floats and checkpoints then come with WABC_LAYER_METHODS. */
#ifndef WAVEABC_COLLAR_H
#define WAVEABC_COLLAR_H

#include <waveabc/plugin.h>

/* A tile has three directions of its own. Each runs beside the host, or is a normal, whose index
 * counts outwards from 0 through the whole layer. Direction 1 is always a normal, so one loop
 * serves every side. Direction 0 is contiguous, and has at most WABC_TILE_LANES nodes beside the
 * host. */
#define WABC_TILE_LANES 128

typedef struct wabc_tile {
    size_t size;
    int axis[3]; /* of the grid, for each direction */
    int side[3]; /* that a normal leaves through; -1 beside the host */
    int64_t count[3];
    int64_t
        lanes; /* count[0], padded to whole vectors; the padding has no speed, and must stay 0 */

    /* Along direction d the host's u_tt has the squared speed times the sum over |m| <= reach of
     * weights[d][|m|] u[m] / spacing[d]^2. The weights are NULL along an axis that the grid lacks.
     */
    int reach;
    const double *weights[3];
    double spacing[3], dt;
    const double *squared_speeds; /* of node (i, j, k) at [i + k speed_stride] */
    int64_t speed_stride;

    /* The rest is for `advance`. Node (i, j, k) of the first three is at [i + j stride[1] + k
     * stride[2]]. A leapfrog host wants the next level of u, and a Runge-Kutta host u_tt. */
    int64_t stride[3];
    const double *now;      /* u, up to `reach` nodes beyond the tile; but see `stays_within` */
    const double *velocity; /* u_t for a Runge-Kutta host; NULL for a leapfrog host */
    double *out;            /* holds the level before, or for a Runge-Kutta host zeros */
    const double *memory;   /* the tile's own further unknowns */
    double *memory_out;     /* the same array, or for a Runge-Kutta host its time derivative */
    double *scratch;        /* this thread's */
} wabc_tile;

/* Where a law lists the arrays of a tile's memory. */
typedef struct wabc_memory_map wabc_memory_map;

/* `rule` is the law's own data, such as its damping profiles. Sizes are in doubles. */
typedef struct wabc_layer_law {
    size_t size;
    size_t rule_size; /* in bytes */

    /* Called for different tiles at once, from several threads. */
    void (*advance)(const void *rule, const wabc_tile *tile);

    /* Calls wabc_memory_map_add for each array, and returns the size of all. NULL means none. */
    int64_t (*map_memory)(const void *rule, const wabc_tile *tile, const wabc_memory_map *map);

    /* NULL means one value for each node of the tile. */
    int64_t (*scratch_size)(const void *rule, const wabc_tile *tile);

    /* u is 0 beyond the layer. A law that never reads there saves those nodes by saying so. */
    bool stays_within;
} wabc_layer_law;

/* Value (i, j, k) of the array is memory[offset + i stride[0] + j stride[1] + k stride[2]].
 * `number` is from 0 up, and names the same array in every tile. */
WABC_API void wabc_memory_map_add(const wabc_memory_map *map, int number, const int64_t count[3],
                                  int64_t offset, const int64_t stride[3]);

/* Writes the host's own u_tt at the tile's nodes, densely and with direction 0 fastest. */
WABC_API void wabc_tile_apply_operator(const wabc_tile *tile, double *acceleration);

/* For the slot `check`: refuses a corner with a different open boundary. */
WABC_API wabc_status wabc_layer_check(const wabc_site *site);

/* For the slot `setup`: puts width[side] nodes, at least the host's reach, beyond each of the
 * site's own sides. The law and the rule are copied. */
WABC_API wabc_status wabc_layer_create(const wabc_site *site, const wabc_layer_law *law,
                                       const void *rule, const int width[WABC_MAX_SIDES],
                                       void **state);

/* That copy of the rule. */
WABC_API void *wabc_layer_get_rule(const void *state);

/* The other slots. */
WABC_API void wabc_layer_report(const void *state, int side, wabc_report *report);
WABC_API void wabc_layer_destroy(void *state);
WABC_API void wabc_layer_visit_state(void *state, wabc_piece_fn visit, void *context);
WABC_API wabc_status wabc_layer_fill_ghosts(void *state, const wabc_exchange *exchange);
WABC_API wabc_status wabc_layer_begin_stage(void *state, const wabc_exchange *exchange);
WABC_API int64_t wabc_layer_state_size(const void *state);

#define WABC_LAYER_METHODS                                                                         \
    .abilities = WABC_TAKES_FLOAT | WABC_SPLITS, .report = wabc_layer_report,                      \
    .destroy = wabc_layer_destroy, .visit_state = wabc_layer_visit_state,                          \
    .fill_ghosts = wabc_layer_fill_ghosts, .begin_stage = wabc_layer_begin_stage,                  \
    .state_size = wabc_layer_state_size

#endif
