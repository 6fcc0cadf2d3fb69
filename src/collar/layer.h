/* A wave field on a collar: the state behind <waveabc/collar.h>. */
#ifndef WABC_COLLAR_LAYER_H
#define WABC_COLLAR_LAYER_H

#include "collar/collar.h"
#include "numerics/stencil.h"

typedef struct {
    wabc_collar collar;
    wabc_layer_law law;
    wabc_tile *tiles; /* what the law is told of each of the collar's */
    int width[WABC_MAX_SIDES];

    int ndim, reach;
    double dt, spacing[3], weights[3][WABC_MAX_WAVE_REACH + 1];
    double *squared_speeds;              /* 0 in the padding, which keeps it at rest */
    wabc_layout speeds[WABC_MAX_BLOCKS]; /* where each block's are, by storage indices */

    /* It holds the arrays below, which are of floats if the collar is; for rates the host keeps
     * `other` and `memory`. */
    double *arena;
    double *now, *other, *memory, *scratch;
    double *spread; /* a level in which a transposed step gathers what it adds to `now` */
    int64_t memory_size, scratch_size;
    size_t bytes;
    void *rule;
} wabc_layer;

/* The two halves of wabc_layer_create, for a law that plans its work on the tiles between them. If
 * the site has no operator, the tiles have no weights or speeds. A law of the ghost coupling may
 * ask for floats, and must then cast its tiles' fields, memory and scratch. */
wabc_status wabc_layer_lay_out(const wabc_site *site, const wabc_layer_law *law, const void *rule,
                               const int width[WABC_MAX_SIDES], bool single, void **state);
wabc_status wabc_layer_fill(const wabc_site *site, wabc_layer *layer);

/* The transpose of a law's `advance`. It adds to `spread`, which is laid out as the tile's `now`.
 * The scratch is 0, and must be left so. */
typedef void (*wabc_retreat_fn)(const void *rule, const wabc_tile *tile, double *spread);

/* The transpose of wabc_layer_fill_ghosts, if the site had an adjoint. */
void wabc_layer_transpose_ghosts(wabc_layer *layer, wabc_retreat_fn retreat, void *field);

struct wabc_memory_map {
    wabc_tile_visitor visitor; /* with no `visit` while the memory is only being measured */
};

/* As wabc_memory_map_add, for a box of the array, at whose first node the layout starts. */
void wabc_memory_map_add_part(const wabc_memory_map *map, int number, const wabc_box *part,
                              const wabc_layout *layout);

/* The value `place` values into one of the layer's arrays. */
static inline double *wabc_layer_at(const wabc_layer *layer, const double *array, int64_t place) {
    return wabc_value_at(array, place, layer->collar.single);
}

#endif
