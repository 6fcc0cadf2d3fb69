/* The order of a cell's nodes, which is told from where they are. */
#include <string.h>

#include "base/error.h"
#include "grid/mesh.h"
#include "numerics/vector.h"

/* Where each of VTK's nodes stands in a cell. Gmsh agrees with VTK on all these shapes. */
typedef struct {
    const char *name;
    int dim, size, place[WABC_MAX_CELL_NODES];
} node_order;

static const node_order vtk = {"VTK's", .place = {0, 1, 2, 3, 4, 5, 6, 7, 8}};
static const node_order others[] = {
    {"lexicographic", 1, 3, {0, 2, 1}},
    {"Basix's and deal.II's", 2, 4, {0, 1, 3, 2}},
    {"Basix's", 2, 6, {0, 1, 2, 5, 3, 4}},
    {"lexicographic", 2, 6, {0, 2, 5, 1, 4, 3}},
    {"Basix's", 2, 9, {0, 1, 3, 2, 4, 6, 7, 5, 8}},
    {"deal.II's", 2, 9, {0, 1, 3, 2, 6, 5, 7, 4, 8}},
    {"lexicographic", 2, 9, {0, 2, 8, 6, 1, 5, 7, 3, 4}},
};

/* Where a node would be if the cell were straight. */
static void add_straight_place(int corners, double points[][3], int node, double place[3]) {
    const int edge = node - corners, count = node < corners ? 1 : edge < corners ? 2 : corners;
    for (int c = 0; c < count; c++)
        wabc_add_multiple(1.0 / count, points[(node + c) % corners], place);
}

/* However a sound cell bends, no middle trades places with another node. */
static bool has_misplaced_middle(int corners, int size, double points[][3], bool against_corners) {
    double straight[WABC_MAX_CELL_NODES][3] = {{0}}, bent[3], unbent[3];
    for (int a = 0; a < size; a++)
        add_straight_place(corners, points, a, straight[a]);
    for (int a = corners; a < size; a++) {
        for (int b = against_corners ? 0 : corners; b < a; b++) {
            wabc_subtract(points[a], points[b], bent);
            wabc_subtract(straight[a], straight[b], unbent);
            if (wabc_along(3, bent, unbent) < 0)
                return true;
        }
    }
    return false;
}

/* Neither diagonal cuts the quadrilateral into halves that face the same way. */
static bool is_twisted(double points[][3]) {
    double normals[4][3], ahead[3], behind[3];
    for (int c = 0; c < 4; c++) {
        wabc_subtract(points[(c + 1) % 4], points[c], ahead);
        wabc_subtract(points[(c + 3) % 4], points[c], behind);
        wabc_cross(ahead, behind, normals[c]);
    }
    return wabc_along(3, normals[0], normals[2]) < 0 && wabc_along(3, normals[1], normals[3]) < 0;
}

/* The cells that are not in an order. A strict test tells orders apart, and a lenient one refuses.
 */
typedef struct {
    int64_t count, first;
} misfits;

static misfits find_misfits(const wabc_mesh *mesh, int dim, const node_order *order, bool strict) {
    const int size = mesh->nodes_per_cell, corners = wabc_mesh_corners(mesh, dim);
    misfits found = {0};
    for (int64_t cell = mesh->cell_count - 1; cell >= 0; cell--) {
        double points[WABC_MAX_CELL_NODES][3] = {{0}};
        for (int n = 0; n < size; n++)
            wabc_mesh_point(mesh, mesh->cells[cell * size + order->place[n]], points[n]);
        if (has_misplaced_middle(corners, size, points, strict || dim == 1) ||
            (corners == 4 && (strict || mesh->space == WABC_SOLID) && is_twisted(points)))
            found = (misfits){found.count + 1, cell};
    }
    return found;
}

wabc_status wabc_mesh_check(const wabc_mesh *mesh, int dim) {
    WABC_TRY(wabc_mesh_check_numbers(mesh, dim, wabc_mesh_ndim(mesh)));
    const misfits found = find_misfits(mesh, dim, &vtk, false);
    if (found.count)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "mesh: cell %lld has its nodes in another order; corners come first, "
                         "then the middles of the edges 0-1, 1-2 and so on, as in VTK",
                         (long long)found.first);
    return WABC_OK;
}

wabc_status wabc_mesh_reorder(const wabc_mesh *mesh, int dim, int64_t *cells) {
    const int size = mesh->nodes_per_cell;
    const node_order *best = &vtk;
    int64_t fewest = find_misfits(mesh, dim, best, true).count;
    for (size_t n = 0; n < sizeof others / sizeof *others && fewest > 0; n++) {
        const int64_t count = others[n].dim == dim && others[n].size == size
                                  ? find_misfits(mesh, dim, &others[n], true).count
                                  : fewest;
        best = count < fewest ? &others[n] : best;
        fewest = count < fewest ? count : fewest;
    }
    const misfits found = find_misfits(mesh, dim, best, false);
    if (found.count && 2 * found.count <= mesh->cell_count)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "mesh: cell %lld is tangled, or has its nodes in another order than most "
                         "cells, whose order is %s",
                         (long long)found.first, best->name);
    if (found.count)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "mesh: cell %lld has its nodes in another order than VTK's, Gmsh's, "
                         "Basix's, deal.II's or the lexicographic one",
                         (long long)found.first);
    for (int64_t *cell = cells; cell < cells + size * mesh->cell_count; cell += size) {
        int64_t given[WABC_MAX_CELL_NODES];
        memcpy(given, cell, (size_t)size * sizeof *cell);
        for (int n = 0; n < size; n++)
            cell[n] = given[best->place[n]];
    }
    return WABC_OK;
}
