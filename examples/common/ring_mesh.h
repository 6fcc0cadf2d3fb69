/* Meshes between two closed curves or two arcs. */
#ifndef EXAMPLES_RING_MESH_H
#define EXAMPLES_RING_MESH_H

#include <waveabc.h>

typedef struct {
    wabc_mesh mesh;
    double *points;
    int64_t *cells;
    wabc_mark *marks;
} ring_mesh;

/* Writes the point a fraction `around` of the way round and `outwards` from the obstacle. */
typedef void (*ring_map)(const void *shape, double around, double outwards, double point[2]);

/* Degree 1 gives triangles and 2 nine-node quadrilaterals. Nodes go ring by ring from the obstacle,
 * which is marked Dirichlet; the last ring is open. */
ring_mesh ring_mesh_create(wabc_space space, int degree, int64_t around, int64_t outwards,
                           ring_map map, const void *shape);

void ring_mesh_destroy(ring_mesh *mesh);

/* Moves `other` into `mesh`, joining nodes that coincide. */
void ring_mesh_merge(ring_mesh *mesh, ring_mesh other);

/* A ring_map. With axial symmetry the obstacle's centre is on the axis, and `around` starts there.
 */
typedef struct {
    wabc_space space;
    double inner, outer, inner_centre[2], outer_centre[2];
} two_circles;
void between_circles(const void *shape, double around, double outwards, double point[2]);

#endif
