/* The grid object. */
#ifndef WABC_GRID_GRID_H
#define WABC_GRID_GRID_H

#include <stdatomic.h>

#include "grid/points.h"
#include "grid/surface.h"

struct wabc_grid {
    wabc_geometry geometry;
    int ndim, ghost;
    int64_t nodes[3], stride[3];
    double spacing[3];
    double *x, *y; /* of a curvilinear grid, in one allocation */
    double inner_radius;
    wabc_surface surface;
    int64_t inner_nodes, slope_count, *slope_places;
    double *slope_values;
    wabc_point_set points;   /* of a zone or a patch; nodes[0] counts those that the host listed */
    int64_t gradient_stride; /* 0 means that of the fields */
    bool single;
    wabc_link link;  /* its size is 0 if there is none */
    wabc_grid *mesh; /* from which a zone was fitted; it is retained, and owns the link */
    atomic_int owners;
    atomic_bool in_use; /* its layout can no longer change */
};

static inline bool wabc_grid_has_points(const wabc_grid *grid) {
    return grid->geometry & (WABC_ZONE | WABC_PATCH);
}

static inline int64_t wabc_grid_gradient_stride(const wabc_grid *grid) {
    return grid->gradient_stride ? grid->gradient_stride : grid->stride[0];
}

/* Makes a grid that owns the surface; or, after a failure `so_far` or its own, releases that. */
wabc_status wabc_grid_adopt_surface(wabc_status so_far, wabc_surface *surface, wabc_grid **grid);

/* Takes a share in the grid, which wabc_grid_destroy gives up. */
wabc_grid *wabc_grid_retain(const wabc_grid *grid);

/* Fills in the geometry and layout of a new scheme's site. */
void wabc_grid_describe(const wabc_grid *grid, wabc_site *site);

/* The largest, over the grid, of the sum over the axes of 1 / spacing^2. On a skewed grid the
 * mixed term is added, as much as it can contribute to a central scheme's highest frequency. */
double wabc_grid_stiffness(const wabc_grid *grid);

/* For messages: "curvilinear grids". */
const char *wabc_geometry_name(wabc_geometry geometry);

#endif
