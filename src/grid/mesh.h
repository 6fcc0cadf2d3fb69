/* Finite elements of one or two dimensions, in the plane or in space. */
#ifndef WABC_GRID_MESH_H
#define WABC_GRID_MESH_H

#include "numerics/sparse.h"

enum { WABC_MAX_CELL_NODES = 9 };

/* A cell at one point of its reference shape: [0, 1], the unit triangle or the unit square. */
typedef struct {
    double value[WABC_MAX_CELL_NODES], gradient[WABC_MAX_CELL_NODES][3];
    double position[3], tangent[2][3];
    double measure; /* per unit of the reference's; with axial symmetry, of the ring it sweeps */
} wabc_cell_point;

static inline int wabc_mesh_ndim(const wabc_mesh *mesh) {
    return mesh->space == WABC_SOLID ? 3 : 2;
}

/* With 0 for a third coordinate that the mesh lacks. */
static inline void wabc_mesh_point(const wabc_mesh *mesh, int64_t node, double point[3]) {
    const int ndim = wabc_mesh_ndim(mesh);
    for (int axis = 0; axis < 3; axis++)
        point[axis] = axis < ndim ? mesh->coordinates[ndim * node + axis] : 0;
}

/* `dim` is the cells' own dimension, and each node has `ndim` coordinates. Checks sizes, indices,
 * and the coordinates of the nodes that are used. */
wabc_status wabc_mesh_check_numbers(const wabc_mesh *mesh, int dim, int ndim);

/* That, and that the nodes are in VTK's order. */
wabc_status wabc_mesh_check(const wabc_mesh *mesh, int dim);

/* Finds which of the usual orders the mesh is in, and puts `cells`, its own, in VTK's. */
wabc_status wabc_mesh_reorder(const wabc_mesh *mesh, int dim, int64_t *cells);

/* Fails, with the reason why a cell has no measure. */
wabc_status wabc_mesh_refuse_cell(const wabc_mesh *mesh, int dim, int64_t cell);

/* Of a two-dimensional cell; a segment has 2. */
int wabc_mesh_corners(const wabc_mesh *mesh, int dim);

/* Where a two-dimensional cell's corner is in the reference shape. */
void wabc_mesh_corner_place(const wabc_mesh *mesh, int corner, double place[2]);

wabc_cell_point wabc_mesh_evaluate(const wabc_mesh *mesh, int dim, int64_t cell,
                                   const double place[2]);

/* A rule on the reference shape, with all that shape's symmetries. In a solid a lean one is just
 * exact for the mass matrix of flat cells. */
typedef enum { WABC_LEAN, WABC_THOROUGH } wabc_care;
typedef struct {
    int count;
    double places[16][2], weights[16];
} wabc_cell_rule;
wabc_cell_rule wabc_mesh_rule(const wabc_mesh *mesh, int dim, wabc_care care);

/* The integrals of products of shape functions, and of their gradients. `stiffness` may be NULL. */
wabc_status wabc_mesh_assemble(const wabc_mesh *mesh, int dim, wabc_sparse *mass,
                               wabc_sparse *stiffness);

/* The distance between neighbouring nodes along an edge: in one cell, and in any. */
typedef enum { WABC_SHORTEST, WABC_LONGEST } wabc_extreme;
double wabc_cell_spacing(const wabc_mesh *mesh, int dim, int64_t cell, wabc_extreme which);
double wabc_mesh_spacing(const wabc_mesh *mesh, int dim, wabc_extreme which);

#endif
