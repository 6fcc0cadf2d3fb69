#include "ring_mesh.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "mesh_probe.h"
#include "support.h"

static ring_mesh allocate_mesh(wabc_space space, int size, int64_t nodes, int64_t cells) {
    ring_mesh made = {{sizeof(wabc_mesh), space, size, nodes, cells, NULL, NULL},
                      allocate(nodes, sizeof(double[2])),
                      allocate(cells * size, sizeof(int64_t)),
                      allocate(nodes, sizeof(wabc_mark))};
    made.mesh.coordinates = made.points;
    made.mesh.cells = made.cells;
    return made;
}

ring_mesh ring_mesh_create(wabc_space space, int degree, int64_t around, int64_t outwards,
                           ring_map map, const void *shape) {
    static const int triangles[6][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
    const int64_t row = degree * around + (space == WABC_AXISYMMETRIC), last = degree * outwards;
    ring_mesh made = allocate_mesh(space, degree == 1 ? 3 : 9, row * (last + 1),
                                   around * outwards * (3 - degree));
    for (int64_t ring = 0, n = 0; ring <= last; ring++) {
        for (int64_t i = 0; i < row; i++, n++) {
            map(shape, (double)i / (double)(degree * around), (double)ring / (double)last,
                made.points + 2 * n);
            made.marks[n] = ring == 0      ? WABC_DIRICHLET_NODE
                            : ring == last ? WABC_OPEN_NODE
                                           : WABC_FREE_NODE;
        }
    }
    for (int64_t cell = 0, n = 0; cell < around * outwards; cell++) {
        for (int k = 0; k < (degree == 1 ? 6 : 9); k++) {
            const int *place = degree == 1 ? triangles[k] : nine_places[k];
            made.cells[n++] = (degree * (cell % around) + place[0]) % row +
                              row * (degree * (cell / around) + place[1]);
        }
    }
    return made;
}

void ring_mesh_destroy(ring_mesh *mesh) {
    free(mesh->points);
    free(mesh->cells);
    free(mesh->marks);
}

void ring_mesh_merge(ring_mesh *mesh, ring_mesh other) {
    const wabc_mesh a = mesh->mesh, b = other.mesh;
    ring_mesh both = allocate_mesh(a.space, a.nodes_per_cell, a.node_count + b.node_count,
                                   a.cell_count + b.cell_count);
    int64_t *renumbered = allocate(b.node_count, sizeof *renumbered), count = a.node_count;
    memcpy(both.points, mesh->points, (size_t)a.node_count * sizeof(double[2]));
    memcpy(both.marks, mesh->marks, (size_t)a.node_count * sizeof(wabc_mark));
    for (int64_t n = 0; n < b.node_count; n++) {
        int64_t twin = other.marks[n] == WABC_OPEN_NODE ? 0 : a.node_count;
        while (twin < a.node_count &&
               hypot(a.coordinates[2 * twin] - b.coordinates[2 * n],
                     a.coordinates[2 * twin + 1] - b.coordinates[2 * n + 1]) > 1e-9)
            twin++;
        renumbered[n] = twin < a.node_count ? twin : count++;
        memcpy(both.points + 2 * renumbered[n], other.points + 2 * n, sizeof(double[2]));
        both.marks[renumbered[n]] = other.marks[n];
    }
    for (int64_t n = 0, own = a.cell_count * a.nodes_per_cell;
         n < both.mesh.cell_count * a.nodes_per_cell; n++)
        both.cells[n] = n < own ? a.cells[n] : renumbered[b.cells[n - own]];
    both.mesh.node_count = count;
    free(renumbered);
    ring_mesh_destroy(mesh);
    ring_mesh_destroy(&other);
    *mesh = both;
}

void between_circles(const void *shape, double around, double outwards, double point[2]) {
    const two_circles *self = shape;
    const double angle = self->space == WABC_PLANE ? 2 * M_PI * around : M_PI * (0.5 - around),
                 direction[2] = {cos(angle), sin(angle)};
    for (int axis = 0; axis < 2; axis++)
        point[axis] = (1 - outwards) * (self->inner_centre[axis] + self->inner * direction[axis]) +
                      outwards * (self->outer_centre[axis] + self->outer * direction[axis]);
}
