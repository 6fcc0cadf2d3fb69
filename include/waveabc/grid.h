/* The grid: geometry and the host's memory layout. It knows no equation. */
#ifndef WAVEABC_GRID_H
#define WAVEABC_GRID_H

#include <stdint.h>

#include <waveabc/status.h>

typedef struct wabc_grid wabc_grid;

/* Side number 2 * axis is an axis's low end and 2 * axis + 1 its high end. A set of sides has
 * bit 1 << number for each. WABC_ALL_SIDES means those that the grid has. */
enum {
    WABC_X_LOW = 1,
    WABC_X_HIGH = 2,
    WABC_Y_LOW = 4,
    WABC_Y_HIGH = 8,
    WABC_Z_LOW = 16,
    WABC_Z_HIGH = 32,
    WABC_ALL_SIDES = 63
};

#define WABC_MAX_GHOST 64
#define WABC_MAX_NODES ((int64_t)1 << 30)    /* along one axis */
#define WABC_MAX_ELEMENTS ((int64_t)1 << 48) /* spanned by one field */

/* A uniform grid of 1 to 3 axes. `nodes` and `spacing` hold ndim values each; `nodes` excludes
 * the `ghost` extra nodes at each end of each axis. Lengths are in any one unit, from 1e-100 to
 * 1e100. A field on the grid is dense with axis 0 fastest, and is passed by the address of its
 * first element, ghosts included. */
WABC_API wabc_status wabc_grid_create_cartesian(int ndim, const int64_t nodes[],
                                                const double spacing[], int ghost,
                                                wabc_grid **grid);

/* A plane grid of nodes[0] x nodes[1] points, which is a smooth image of a Cartesian one. Its
 * sides are named after its index axes. `x` and `y` have no ghosts, are dense with axis 0 fastest,
 * and are copied. Either handedness will do; a grid that folds or collapses is refused. */
WABC_API wabc_status wabc_grid_create_curvilinear(const int64_t nodes[2], const double x[],
                                                  const double y[], int ghost, wabc_grid **grid);

/* Describes another layout: the distance, in elements, between neighbours along each of the ndim
 * axes. Strides may be negative but must not make two nodes share an element. A field is still
 * passed by the address of the ghost node that is lowest on every axis. Once a scheme or solver has
 * been made from the grid, this fails with WABC_BAD_ORDER. */
WABC_API wabc_status wabc_grid_set_strides(wabc_grid *grid, const int64_t strides[]);

/* Schemes made from the grid stay valid. NULL is allowed. */
WABC_API void wabc_grid_destroy(wabc_grid *grid);

#endif
