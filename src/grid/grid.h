/* The grid object. */
#ifndef WABC_GRID_GRID_H
#define WABC_GRID_GRID_H

#include <stdatomic.h>

#include <waveabc/plugin.h>

struct wabc_grid {
    int ndim, ghost;
    int64_t nodes[3], stride[3];
    double spacing[3];
    atomic_bool copied; /* a later change of layout would silently miss the scheme's copy */
};

/* Fills in the geometry and layout of a new scheme's site. */
void wabc_grid_describe(const wabc_grid *grid, wabc_site *site);

/* Records that a scheme has been made from the grid. */
void wabc_grid_freeze(const wabc_grid *grid);

#endif
