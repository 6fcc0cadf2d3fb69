#include "grid/mesh.h"

#include <math.h>

#include "base/error.h"
#include "numerics/quadrature.h"
#include "numerics/vector.h"

enum { GAUSS = 4 };

wabc_status wabc_mesh_check_numbers(const wabc_mesh *mesh, int dim, int ndim) {
    const int size = mesh->nodes_per_cell;
    if (dim == 1 ? size != 2 && size != 3 : size != 3 && size != 4 && size != 6 && size != 9)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "mesh: nodes_per_cell = %d must be %s; %s", size,
                         dim == 1 ? "2 or 3" : "3, 4, 6 or 9",
                         size == 2 ? "segments with three coordinates are in WABC_PLANE_XYZ"
                                   : "for a surface of other cells see wabc_quadrature");
    if (mesh->node_count < 2 || mesh->cell_count < 1 || mesh->node_count > 1 << 27 ||
        mesh->cell_count > 1 << 27)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "mesh: %lld nodes and %lld cells; each must be positive, up to 2^27",
                         (long long)mesh->node_count, (long long)mesh->cell_count);
    if (!mesh->coordinates || !mesh->cells)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "mesh: %s is NULL",
                         mesh->cells ? "coordinates" : "cells");
    for (int64_t n = 0; n < mesh->cell_count * size; n++) {
        const int64_t node = mesh->cells[n];
        if (node < 0 || node >= mesh->node_count)
            return WABC_FAIL(
                WABC_BAD_ARGUMENT, "mesh: cell %lld names node %lld; nodes count from 0 to %lld",
                (long long)(n / size), (long long)node, (long long)mesh->node_count - 1);
        for (int axis = 0; axis < ndim; axis++)
            if (!(fabs(mesh->coordinates[ndim * node + axis]) < 1e100))
                return WABC_FAIL(WABC_BAD_ARGUMENT,
                                 "mesh: node %lld of cell %lld has a coordinate that is not finite",
                                 (long long)node, (long long)(n / size));
    }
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

wabc_cell_point wabc_mesh_evaluate(const wabc_mesh *mesh, int dim, int64_t cell,
                                   const double place[2]) {
    wabc_cell_point point = {0};
    dual shapes[WABC_MAX_CELL_NODES];
    const int ndim = wabc_mesh_ndim(mesh);
    const int64_t *nodes = mesh->cells + cell * mesh->nodes_per_cell;
    const double *first = mesh->coordinates + ndim * nodes[0];
    for (int n = 0; n < mesh->nodes_per_cell; n++) {
        const double *position = mesh->coordinates + ndim * nodes[n];
        shapes[n] = shape(mesh, dim, n, place);
        point.value[n] = shapes[n].value;
        for (int axis = 0; axis < ndim; axis++) {
            point.position[axis] += shapes[n].value * position[axis];
            for (int d = 0; d < 2; d++)
                point.tangent[d][axis] += shapes[n].slope[d] * (position[axis] - first[axis]);
        }
    }
    const double aa = wabc_along(3, point.tangent[0], point.tangent[0]),
                 ab = wabc_along(3, point.tangent[0], point.tangent[1]);
    const double bb = dim == 1 ? 1 : wabc_along(3, point.tangent[1], point.tangent[1]),
                 determinant = aa * bb - ab * ab;
    for (int n = 0; n < mesh->nodes_per_cell && determinant > 0; n++)
        for (int axis = 0; axis < 3; axis++)
            point.gradient[n][axis] =
                ((bb * shapes[n].slope[0] - ab * shapes[n].slope[1]) * point.tangent[0][axis] +
                 (aa * shapes[n].slope[1] - ab * shapes[n].slope[0]) * point.tangent[1][axis]) /
                determinant;
    point.measure = determinant > 1e-24 * aa * bb
                        ? sqrt(determinant) *
                              (mesh->space == WABC_AXISYMMETRIC ? 2 * M_PI * point.position[0] : 1)
                        : 0;
    return point;
}

/* Adds the distinct arrangements of the barycentric coordinates (a, b, 1 - a - b). */
static void add_orbit(double weight, double a, double b, wabc_cell_rule *rule) {
    const double barycentric[3] = {a, b, 1 - a - b};
    for (int n = 0; n < (a == b ? 3 : 6); n++, rule->count++) {
        rule->places[rule->count][0] = barycentric[n % 3];
        rule->places[rule->count][1] = barycentric[(n + 1 + n / 3) % 3];
        rule->weights[rule->count] = weight / 2;
    }
}

/* The symmetric rules of degrees 2, 4 and 6, as Dunavant lists them. */
static wabc_cell_rule triangle_rule(int degree) {
    wabc_cell_rule rule = {0};
    if (degree == 2) {
        add_orbit(1.0 / 3, 1.0 / 6, 1.0 / 6, &rule);
    } else if (degree == 4) {
        add_orbit(0.223381589678011, 0.445948490915965, 0.445948490915965, &rule);
        add_orbit(0.109951743655322, 0.091576213509771, 0.091576213509771, &rule);
    } else {
        add_orbit(0.116786275726379, 0.249286745170910, 0.249286745170910, &rule);
        add_orbit(0.050844906370207, 0.063089014491502, 0.063089014491502, &rule);
        add_orbit(0.082851075618374, 0.053145049844817, 0.310352451033784, &rule);
    }
    return rule;
}

wabc_cell_rule wabc_mesh_rule(const wabc_mesh *mesh, int dim, wabc_care care) {
    const int corners = wabc_mesh_corners(mesh, dim), order = 1 + (mesh->nodes_per_cell > corners);
    const bool is_lean =
        mesh->space == WABC_SOLID && (care == WABC_LEAN || mesh->nodes_per_cell == 3);
    if (corners == 3)
        return triangle_rule(is_lean ? 2 * order : 6);
    const int along = is_lean ? order + 1 : GAUSS;
    double nodes[GAUSS], weights[GAUSS];
    wabc_gauss(along, nodes, weights);
    wabc_cell_rule rule = {.count = dim == 1 ? along : along * along};
    for (int g = 0; g < rule.count; g++) {
        rule.places[g][0] = nodes[g % along];
        rule.places[g][1] = dim == 1 ? 0 : nodes[g / along];
        rule.weights[g] = weights[g % along] * (dim == 1 ? 1 : weights[g / along]);
    }
    return rule;
}

wabc_status wabc_mesh_refuse_cell(const wabc_mesh *mesh, int dim, int64_t cell) {
    const int64_t *nodes = mesh->cells + cell * mesh->nodes_per_cell;
    double points[WABC_MAX_CELL_NODES][3];
    for (int a = 0; a < mesh->nodes_per_cell; a++) {
        wabc_mesh_point(mesh, nodes[a], points[a]);
        if (mesh->space == WABC_AXISYMMETRIC && points[a][0] < 0)
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "mesh: cell %lld crosses the axis; the first coordinate is the "
                             "distance from it, and node %lld has %g",
                             (long long)cell, (long long)nodes[a], points[a][0]);
        for (int b = 0; b < a; b++)
            if (wabc_distance(points[a], points[b]) == 0)
                return WABC_FAIL(WABC_BAD_ARGUMENT,
                                 "mesh: cell %lld is degenerate, since its nodes %lld and %lld "
                                 "coincide; is a point repeated?",
                                 (long long)cell, (long long)nodes[b], (long long)nodes[a]);
    }
    return WABC_FAIL(WABC_BAD_ARGUMENT, "mesh: cell %lld is degenerate, since %s", (long long)cell,
                     dim == 2                           ? "its nodes are in a line"
                     : mesh->space == WABC_AXISYMMETRIC ? "it lies on the axis"
                                                        : "it has no length");
}

static wabc_status assemble_cell(const wabc_mesh *mesh, int dim, int64_t cell,
                                 const wabc_cell_rule *rule, wabc_sparse *matrices[2]) {
    const int size = mesh->nodes_per_cell;
    double local[2][WABC_MAX_CELL_NODES * WABC_MAX_CELL_NODES] = {{0}};
    for (int g = 0; g < rule->count; g++) {
        const wabc_cell_point at = wabc_mesh_evaluate(mesh, dim, cell, rule->places[g]);
        const double weight = at.measure * rule->weights[g];
        if (!(weight > 0))
            return wabc_mesh_refuse_cell(mesh, dim, cell);
        for (int n = 0; n < size * size; n++) {
            local[0][n] += weight * at.value[n / size] * at.value[n % size];
            local[1][n] += weight * wabc_along(3, at.gradient[n / size], at.gradient[n % size]);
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
    const wabc_cell_rule rule = wabc_mesh_rule(mesh, dim, WABC_THOROUGH);
    for (int64_t cell = 0; cell < mesh->cell_count; cell++)
        WABC_TRY(assemble_cell(mesh, dim, cell, &rule, (wabc_sparse *[]){mass, stiffness}));
    WABC_TRY(wabc_sparse_finish(mass));
    return stiffness ? wabc_sparse_finish(stiffness) : WABC_OK;
}

static double more_extreme(wabc_extreme which, double a, double b) {
    return which == WABC_LONGEST ? fmax(a, b) : fmin(a, b);
}

double wabc_cell_spacing(const wabc_mesh *mesh, int dim, int64_t cell, wabc_extreme which) {
    const int corners = wabc_mesh_corners(mesh, dim), ndim = wabc_mesh_ndim(mesh);
    const int64_t *nodes = mesh->cells + cell * mesh->nodes_per_cell;
    double found = NAN;
    for (int c = 0; c < corners; c++) {
        double length = 0;
        for (int axis = 0; axis < ndim; axis++)
            length = hypot(length, mesh->coordinates[ndim * nodes[c] + axis] -
                                       mesh->coordinates[ndim * nodes[(c + 1) % corners] + axis]);
        found = more_extreme(which, found, length);
    }
    return mesh->nodes_per_cell > corners ? found / 2 : found;
}

double wabc_mesh_spacing(const wabc_mesh *mesh, int dim, wabc_extreme which) {
    double found = NAN;
    for (int64_t cell = 0; cell < mesh->cell_count; cell++)
        found = more_extreme(which, found, wabc_cell_spacing(mesh, dim, cell, which));
    return found;
}
