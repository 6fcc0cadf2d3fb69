/* Finite elements of one or two dimensions, in the plane or in space. */
#ifndef WABC_GRID_MESH_H
#define WABC_GRID_MESH_H

#include "numerics/sparse.h"

enum { WABC_MAX_CELL_NODES = 9 };

/* A cell at one point of its reference shape: [0, 1], the unit triangle or the unit square. */
typedef struct {
    double value[WABC_MAX_CELL_NODES], gradient[WABC_MAX_CELL_NODES][3];
    double tangent[2][3];
    double measure; /* per unit of the reference's; with axial symmetry, of the ring it sweeps */
} wabc_cell_point;

static inline int wabc_mesh_ndim(const wabc_mesh *mesh) {
    return mesh->space == WABC_SOLID ? 3 : 2;
}

/* `dim` is the cells' own dimension. Checks sizes, indices, coordinates and the order of nodes. */
wabc_status wabc_mesh_check(const wabc_mesh *mesh, int dim);

/* Of a two-dimensional cell; a segment has 2. */
int wabc_mesh_corners(const wabc_mesh *mesh, int dim);

/* Where a two-dimensional cell's corner is in the reference shape. */
void wabc_mesh_corner_place(const wabc_mesh *mesh, int corner, double place[2]);

wabc_cell_point wabc_mesh_evaluate(const wabc_mesh *mesh, int dim, int64_t cell,
                                   const double place[2]);

/* The integrals of products of shape functions, and of their gradients. `stiffness` may be NULL. */
wabc_status wabc_mesh_assemble(const wabc_mesh *mesh, int dim, wabc_sparse *mass,
                               wabc_sparse *stiffness);

/* The distance between neighbouring nodes along an edge. */
typedef enum { WABC_SHORTEST, WABC_LONGEST } wabc_extreme;
double wabc_mesh_spacing(const wabc_mesh *mesh, int dim, wabc_extreme which);

#endif
