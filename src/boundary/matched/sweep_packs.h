/* The vectors of the kernel in sweep_kernel.h, for a file that has defined the type `real`. */
#ifndef WABC_BOUNDARY_MATCHED_SWEEP_PACKS_H
#define WABC_BOUNDARY_MATCHED_SWEEP_PACKS_H

#include "boundary/matched/sweep.h"

typedef real pack __attribute__((vector_size(32), aligned(sizeof(real))));
enum {
    PACK = sizeof(pack) / sizeof(real),
    BUNDLE = WABC_BUNDLE_BYTES / sizeof(real),
    MOST_PACKS = BUNDLE / PACK
};
enum { CACHE_LINE = WABC_CACHE_LINE / sizeof(real) };

/* A tile of floats has twice the lanes. A corner's cross the whole layer. */
enum { MOST_LANES = 2 * WABC_TILE_LANES };
_Static_assert(WABC_TRANSITION_SPAN + WABC_MAX_CELLS + WABC_MAX_GUARDS <= MOST_LANES, "they fit");

typedef struct {
    real *first;
    int64_t pitch;
} rows;

WABC_INLINE pack *packs_at(const real *values) {
    return (pack *)values;
}

#endif
