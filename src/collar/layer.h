/* A wave field on a collar: the state behind <waveabc/collar.h>. */
#ifndef WABC_COLLAR_LAYER_H
#define WABC_COLLAR_LAYER_H

#include "collar/collar.h"

typedef struct {
    wabc_collar collar;
    wabc_layer_law law;
    wabc_tile *tiles; /* what the law is told of each of the collar's */
    int width[WABC_MAX_SIDES];

    int ndim, reach;
    double dt, spacing[3], weights[3][WABC_MAX_REACH + 1];
    double *squared_speeds;              /* 0 in the padding, which keeps it at rest */
    wabc_layout speeds[WABC_MAX_BLOCKS]; /* where each block's are, by storage indices */

    double *arena; /* holds the arrays below; for rates the host keeps `other` and `memory` */
    double *now, *other, *memory, *scratch;
    int64_t memory_size, scratch_size;
    size_t bytes;
    void *rule;
} wabc_layer;

struct wabc_memory_map {
    wabc_tile_visitor visitor; /* with no `visit` while the memory is only being measured */
};

#endif
