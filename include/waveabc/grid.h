/* The grid: geometry and the host's memory layout. It knows no equation. */
#ifndef WAVEABC_GRID_H
#define WAVEABC_GRID_H

#include <stddef.h>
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

/* Axial symmetry: axis 0 is the distance from the axis, with nodes at (i + 1/2) spacing[0], and
 * axis 1 the position along it. The axis itself, WABC_X_LOW, takes no boundary. */
WABC_API wabc_status wabc_grid_create_axisymmetric(const int64_t nodes[2], const double spacing[2],
                                                   int ghost, wabc_grid **grid);

/* A shell in spherical coordinates: axis 0 is the radius, with nodes from `inner_radius` outwards;
 * axis 1 the polar angle, with nodes at (j + 1/2) pi / nodes[1]; and, if ndim is 3 and not 2, axis
 * 2 the longitude. The library serves the outer sphere alone, which is WABC_X_HIGH and lies half a
 * cell beyond the last node. */
WABC_API wabc_status wabc_grid_create_spherical(int ndim, const int64_t nodes[],
                                                double inner_radius, double spacing, int ghost,
                                                wabc_grid **grid);

/* The last two are for a surface from a mesher that always writes three coordinates. The library
 * drops the one that does not vary, and all else is then as for the first two. */
typedef enum wabc_space {
    WABC_PLANE,        /* (x, y) */
    WABC_AXISYMMETRIC, /* (distance from the axis, position along it) */
    WABC_SOLID,        /* (x, y, z) */
    WABC_PLANE_XYZ,
    WABC_AXISYMMETRIC_XYZ
} wabc_space;

/* Cells are segments of 2 or 3 nodes, triangles of 3 or 6, or quadrilaterals of 4 or 9. In VTK's
 * and Gmsh's order corners come first, then the middles of the edges, then the centre. A surface
 * may also be in Basix's, deal.II's or lexicographic order. Nodes count from 0. */
typedef struct wabc_mesh {
    size_t size;
    wabc_space space;
    int nodes_per_cell;
    int64_t node_count, cell_count;
    const double *coordinates; /* node after node */
    const int64_t *cells;      /* cell after cell */
} wabc_mesh;

/* The open boundary of a finite-element mesh, or a patch of it, which is copied. It is one side:
 * WABC_ALL_SIDES. Cells may face either way. Nodes that no cell names are left alone, and nodes
 * that are repeated along a seam are recognised. */
WABC_API wabc_status wabc_grid_create_surface(const wabc_mesh *surface, wabc_grid **grid);

/* The next three tell what a surface alone does not show. They must precede any scheme.
 *
 * Plane waves need to know which side of a flat surface is inside. The nearest of the mesh's other
 * nodes tell; if it has none, give a point on the inner side, in the surface's coordinates. */
WABC_API wabc_status wabc_grid_set_inside(wabc_grid *grid, const double point[]);

/* The nodes at which the host holds u = 0, for `port` and `dtn`. Walls are rigid elsewhere. Nodes
 * that are not on the surface's rim are ignored, so the host's whole list will do. */
WABC_API wabc_status wabc_grid_set_soft_nodes(wabc_grid *grid, int64_t count,
                                              const int64_t nodes[]);

/* Where nodes are repeated along a line, the host either joins them or has a thin wall between
 * them. On a flat surface, `port` and the conditions of second order must be told which. */
WABC_API wabc_status wabc_grid_set_seams(wabc_grid *grid, int are_walls);

/* A surface of any other element: of high order, discontinuous, or with hanging nodes. A node is
 * whatever the host has an unknown for. Arrays go by cell, then by point, then by node, then by
 * axis, as far as each applies. */
typedef struct wabc_quadrature {
    size_t size;
    wabc_space space; /* one of the first three */
    int nodes_per_cell, points_per_cell;
    int64_t node_count, cell_count;
    const int64_t *cells; /* the nodes whose shape functions are not 0 on a cell; -1 fills up */
    const double *points;
    const double *weights; /* areas or lengths; the library supplies an axisymmetric 2 pi r */
    const double *values;  /* of the shape functions, with any constraints applied */

    /* Of continuous shape functions, along the surface. Local conditions of second order and
     * `port` need them. May be NULL. */
    const double *gradients;

    /* Outward at each point, and node after node. Plane waves need both. May be NULL. */
    const double *normals, *coordinates;
} wabc_quadrature;

WABC_API wabc_status wabc_grid_create_quadrature(const wabc_quadrature *surface, wabc_grid **grid);

/* Writes the point of a curve at a parameter from 0 to 1. */
typedef void (*wabc_curve_fn)(void *context, int curve, double parameter, double point[2]);

/* A plane surface from closed curves. Curve c gets nodes[c] nodes, at even steps of its parameter
 * from 0, joined by straight segments and numbered after those of the curves before it. */
WABC_API wabc_status wabc_grid_create_curves(int count, const int64_t nodes[], wabc_curve_fn curve,
                                             void *context, wabc_grid **grid);

/* For conditions in direct form, which use the host's own normal derivative: entry n is the
 * integral over the surface of shape function rows[n] times the outward derivative of shape
 * function columns[n]. Columns from the surface's node count on are `inner_nodes` further nodes of
 * the host's, which then follow the surface's in every vector. It must precede any scheme. */
WABC_API wabc_status wabc_grid_set_slopes(wabc_grid *grid, int64_t inner_nodes, int64_t count,
                                          const int64_t rows[], const int64_t columns[],
                                          const double values[]);

/* Describes another layout: the distance, in elements, between neighbours along each of the ndim
 * axes. Strides may be negative but must not make two nodes share an element. A field is still
 * passed by the address of the ghost node that is lowest on every axis. Once a scheme or solver has
 * been made from the grid, this fails with WABC_BAD_ORDER. */
WABC_API wabc_status wabc_grid_set_strides(wabc_grid *grid, const int64_t strides[]);

/* The number of axes, and the nodes along each: 1 beyond them. */
WABC_API wabc_status wabc_grid_get_nodes(const wabc_grid *grid, int *ndim, int64_t nodes[3]);

/* Schemes made from the grid stay valid. NULL is allowed. */
WABC_API void wabc_grid_destroy(wabc_grid *grid);

#endif
