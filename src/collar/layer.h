/* A wave field on a collar, under either coupling. A boundary supplies the kernel for one tile. */
#ifndef WABC_COLLAR_LAYER_H
#define WABC_COLLAR_LAYER_H

#include "collar/collar.h"

typedef struct {
    const double *now;      /* u, with its halos filled */
    const double *velocity; /* u_t for a rate; NULL for a leapfrog step */
    double *out; /* a step finds the level before and leaves the one after; a rate finds zeros */
    const double *squared_speeds;
    const double *memory; /* of all tiles: see wabc_tile.memory */
    double *memory_out;   /* the same array for a step; its time derivative for a rate */
    double *scratch;      /* this thread's */
} wabc_layer_data;

/* Shows arrays over a tile as pieces of state. */
typedef struct {
    const wabc_tile *tile;
    double *memory; /* NULL if it is in the host's vector, from `offset` on */
    int64_t offset;
    wabc_piece_fn visit;
    void *context;
} wabc_tile_visitor;

/* `array` numbers it within the tile's block. The box and the layout are by storage direction; the
 * box counts from the tile's corner, and the layout gives the box's first value. */
void wabc_tile_show(const wabc_tile_visitor *visitor, int array, const wabc_box *box,
                    const wabc_layout *layout);

/* Sizes are in doubles. scratch_size may be NULL. */
typedef struct {
    int64_t (*memory_size)(const void *rule, const wabc_tile *tile);
    int64_t (*scratch_size)(const void *rule, const wabc_tile *tile);
    void (*advance)(const void *rule, const wabc_tile *tile, const wabc_layer_data *data);
    void (*show_memory)(const void *rule, const wabc_tile_visitor *visitor);
} wabc_layer_kernel;

typedef struct {
    wabc_collar collar;
    const wabc_layer_kernel *kernel;
    const void *rule;
    double *arena; /* holds the arrays below; for rates the host keeps `other` and `memory` */
    double *now, *other, *memory, *scratch;
    int64_t memory_size, scratch_size;
    size_t bytes;
} wabc_layer;

wabc_status wabc_layer_create(const wabc_site *site, const int width[WABC_MAX_SIDES],
                              int outer_halo, const wabc_layer_kernel *kernel, const void *rule,
                              wabc_layer *layer);

/* Methods for a boundary whose state is one allocation that starts with its layer. */
wabc_status wabc_layer_fill_ghosts(void *state, const wabc_exchange *exchange);
wabc_status wabc_layer_begin_stage(void *state, const wabc_exchange *exchange);
int64_t wabc_layer_state_size(const void *state);
void wabc_layer_visit_state(void *state, wabc_piece_fn visit, void *context);
void wabc_layer_destroy(void *state);

#define WABC_LAYER_METHODS                                                                         \
    .abilities = WABC_TAKES_FLOAT | WABC_SPLITS, .destroy = wabc_layer_destroy,                    \
    .visit_state = wabc_layer_visit_state, .fill_ghosts = wabc_layer_fill_ghosts,                  \
    .begin_stage = wabc_layer_begin_stage, .state_size = wabc_layer_state_size

#endif
