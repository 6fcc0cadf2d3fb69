#include "grid/mesh.h"

#include <math.h>

#include "base/error.h"
#include "numerics/quadrature.h"

enum { GAUSS = 4 };

/* Where a cell's node would be along an axis if the cell were straight. */
static double straight_place(const wabc_mesh *mesh, int corners, const int64_t nodes[], int node,
                             int axis) {
    const int edge = node - corners, count = node < corners ? 1 : edge < corners ? 2 : corners;
    double sum = 0;
    for (int c = 0; c < count; c++)
        sum += mesh->coordinates[wabc_mesh_ndim(mesh) * nodes[(node + c) % corners] + axis];
    return sum / count;
}

/* However a sound cell bends, no two of its middles trade places, nor does a segment's pass an end.
 */
static bool has_misplaced_middle(const wabc_mesh *mesh, int dim, int64_t cell) {
    const int corners = wabc_mesh_corners(mesh, dim), ndim = wabc_mesh_ndim(mesh);
    const int64_t *nodes = mesh->cells + cell * mesh->nodes_per_cell;
    for (int a = corners; a < mesh->nodes_per_cell; a++) {
        for (int b = dim == 1 ? 0 : corners; b < a; b++) {
            double agreement = 0;
            for (int axis = 0; axis < ndim; axis++)
                agreement += (mesh->coordinates[ndim * nodes[a] + axis] -
                              mesh->coordinates[ndim * nodes[b] + axis]) *
                             (straight_place(mesh, corners, nodes, a, axis) -
                              straight_place(mesh, corners, nodes, b, axis));
            if (agreement < 0)
                return true;
        }
    }
    return false;
}

wabc_status wabc_mesh_check(const wabc_mesh *mesh, int dim) {
    const int size = mesh->nodes_per_cell;
    if (dim == 1 ? size != 2 && size != 3 : size != 3 && size != 4 && size != 6 && size != 9)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "mesh: nodes_per_cell = %d must be %s", size,
                         dim == 1 ? "2 or 3" : "3, 4, 6 or 9");
    if (mesh->node_count < 2 || mesh->cell_count < 1 || mesh->node_count > 1 << 27 ||
        mesh->cell_count > 1 << 27)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "mesh: %lld nodes and %lld cells; each must be positive, up to 2^27",
                         (long long)mesh->node_count, (long long)mesh->cell_count);
    if (!mesh->coordinates || !mesh->cells)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "mesh: %s is NULL",
                         mesh->cells ? "coordinates" : "cells");
    for (int64_t n = 0; n < mesh->node_count * wabc_mesh_ndim(mesh); n++)
        if (!(fabs(mesh->coordinates[n]) < 1e100))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "mesh: node %lld has a coordinate that is not finite",
                             (long long)(n / wabc_mesh_ndim(mesh)));
    for (int64_t n = 0; n < mesh->cell_count * size; n++)
        if (mesh->cells[n] < 0 || mesh->cells[n] >= mesh->node_count)
            return WABC_FAIL(
                WABC_BAD_ARGUMENT, "mesh: cell %lld names node %lld; nodes count from 0 to %lld",
                (long long)(n / size), (long long)mesh->cells[n], (long long)mesh->node_count - 1);
    for (int64_t cell = 0; cell < mesh->cell_count; cell++)
        if (has_misplaced_middle(mesh, dim, cell))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "mesh: cell %lld has its nodes in another order; corners come first, "
                             "then the middles of the edges 0-1, 1-2 and so on, as in VTK",
                             (long long)cell);
    return WABC_OK;
}

int wabc_mesh_corners(const wabc_mesh *mesh, int dim) {
    return dim == 1 ? 2 : mesh->nodes_per_cell == 3 || mesh->nodes_per_cell == 6 ? 3 : 4;
}

/* A quadrilateral's nodes as pairs of a segment's: its start, its end and its middle. */
static const int square_nodes[9][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {2, 0},
                                       {1, 2}, {2, 1}, {0, 2}, {2, 2}};

void wabc_mesh_corner_place(const wabc_mesh *mesh, int corner, double place[2]) {
    const int in_square = corner == 2 && wabc_mesh_corners(mesh, 2) == 3 ? 3 : corner;
    place[0] = square_nodes[in_square][0];
    place[1] = square_nodes[in_square][1];
}

/* A value and its derivatives by the two reference coordinates. */
typedef struct {
    double value, slope[2];
} dual;

static dual times(double factor, dual a, dual b) {
    return (dual){factor * a.value * b.value,
                  {factor * (a.slope[0] * b.value + a.value * b.slope[0]),
                   factor * (a.slope[1] * b.value + a.value * b.slope[1])}};
}

/* Shape function `node` of a simplex, from its barycentric coordinates. */
static dual simplex_shape(int corners, const dual barycentric[], bool quadratic, int node) {
    if (node >= corners)
        return times(4, barycentric[node - corners], barycentric[(node + 1) % corners]);
    const dual own = barycentric[node];
    return quadratic ? times(2, own, (dual){own.value - 0.5, {own.slope[0], own.slope[1]}}) : own;
}

static dual shape(const wabc_mesh *mesh, int dim, int node, const double place[2]) {
    const int corners = wabc_mesh_corners(mesh, dim);
    const bool quadratic = mesh->nodes_per_cell > corners;
    const dual x[2] = {{1 - place[0], {-1, 0}}, {place[0], {1, 0}}},
               y[2] = {{1 - place[1], {0, -1}}, {place[1], {0, 1}}};
    if (corners == 2)
        return simplex_shape(2, x, quadratic, node);
    if (corners == 3)
        return simplex_shape(3, (dual[]){{1 - place[0] - place[1], {-1, -1}}, x[1], y[1]},
                             quadratic, node);
    return times(1, simplex_shape(2, x, quadratic, square_nodes[node][0]),
                 simplex_shape(2, y, quadratic, square_nodes[node][1]));
}

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

wabc_cell_point wabc_mesh_evaluate(const wabc_mesh *mesh, int dim, int64_t cell,
                                   const double place[2]) {
    wabc_cell_point point = {0};
    dual shapes[WABC_MAX_CELL_NODES];
    double from_axis = 0;
    for (int n = 0; n < mesh->nodes_per_cell; n++) {
        const double *position =
            mesh->coordinates + wabc_mesh_ndim(mesh) * mesh->cells[cell * mesh->nodes_per_cell + n];
        shapes[n] = shape(mesh, dim, n, place);
        point.value[n] = shapes[n].value;
        from_axis += shapes[n].value * position[0];
        for (int axis = 0; axis < wabc_mesh_ndim(mesh); axis++)
            for (int d = 0; d < 2; d++)
                point.tangent[d][axis] += shapes[n].slope[d] * position[axis];
    }
    const double aa = dot(point.tangent[0], point.tangent[0]),
                 ab = dot(point.tangent[0], point.tangent[1]);
    const double bb = dim == 1 ? 1 : dot(point.tangent[1], point.tangent[1]),
                 determinant = aa * bb - ab * ab;
    for (int n = 0; n < mesh->nodes_per_cell && determinant > 0; n++)
        for (int axis = 0; axis < 3; axis++)
            point.gradient[n][axis] =
                ((bb * shapes[n].slope[0] - ab * shapes[n].slope[1]) * point.tangent[0][axis] +
                 (aa * shapes[n].slope[1] - ab * shapes[n].slope[0]) * point.tangent[1][axis]) /
                determinant;
    point.measure =
        determinant > 1e-24 * aa * bb
            ? sqrt(determinant) * (mesh->space == WABC_AXISYMMETRIC ? 2 * M_PI * from_axis : 1)
            : 0;
    return point;
}

/* A triangle is integrated as a square with one edge collapsed. */
static wabc_status assemble_cell(const wabc_mesh *mesh, int dim, int64_t cell, const double nodes[],
                                 const double weights[], wabc_sparse *matrices[2]) {
    const int size = mesh->nodes_per_cell;
    double local[2][WABC_MAX_CELL_NODES * WABC_MAX_CELL_NODES] = {{0}};
    for (int g = 0; g < (dim == 1 ? GAUSS : GAUSS * GAUSS); g++) {
        const double across = dim == 1 ? 0 : nodes[g / GAUSS],
                     shrink = wabc_mesh_corners(mesh, dim) == 3 ? 1 - across : 1;
        const wabc_cell_point at =
            wabc_mesh_evaluate(mesh, dim, cell, (double[]){shrink * nodes[g % GAUSS], across});
        const double weight =
            at.measure * shrink * weights[g % GAUSS] * (dim == 1 ? 1 : weights[g / GAUSS]);
        if (!(weight > 0))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "mesh: cell %lld is degenerate%s", (long long)cell,
                             mesh->space == WABC_AXISYMMETRIC ? " or crosses the axis" : "");
        for (int n = 0; n < size * size; n++) {
            local[0][n] += weight * at.value[n / size] * at.value[n % size];
            local[1][n] += weight * dot(at.gradient[n / size], at.gradient[n % size]);
        }
    }
    for (int which = 0; which < 2 && matrices[which]; which++)
        for (int n = 0; n < size * size; n++)
            wabc_sparse_add(matrices[which], mesh->cells[cell * size + n / size],
                            mesh->cells[cell * size + n % size], local[which][n]);
    return WABC_OK;
}

wabc_status wabc_mesh_assemble(const wabc_mesh *mesh, int dim, wabc_sparse *mass,
                               wabc_sparse *stiffness) {
    double nodes[GAUSS], weights[GAUSS];
    wabc_gauss(GAUSS, nodes, weights);
    for (int64_t cell = 0; cell < mesh->cell_count; cell++)
        WABC_TRY(
            assemble_cell(mesh, dim, cell, nodes, weights, (wabc_sparse *[]){mass, stiffness}));
    WABC_TRY(wabc_sparse_finish(mass));
    return stiffness ? wabc_sparse_finish(stiffness) : WABC_OK;
}

double wabc_mesh_spacing(const wabc_mesh *mesh, int dim, wabc_extreme which) {
    const int corners = wabc_mesh_corners(mesh, dim), ndim = wabc_mesh_ndim(mesh);
    double found = which == WABC_LONGEST ? 0 : INFINITY;
    for (int64_t cell = 0; cell < mesh->cell_count; cell++) {
        const int64_t *nodes = mesh->cells + cell * mesh->nodes_per_cell;
        for (int c = 0; c < corners; c++) {
            double length = 0;
            for (int axis = 0; axis < ndim; axis++)
                length =
                    hypot(length, mesh->coordinates[ndim * nodes[c] + axis] -
                                      mesh->coordinates[ndim * nodes[(c + 1) % corners] + axis]);
            found = which == WABC_LONGEST ? fmax(found, length) : fmin(found, length);
        }
    }
    return mesh->nodes_per_cell > corners ? found / 2 : found;
}
