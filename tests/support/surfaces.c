#include "support/surfaces.h"

#include <stdlib.h>
#include <string.h>

#include "common/exact.h"
#include "numerics/quadrature.h"
#include "numerics/sparse.h"
#include "numerics/vector.h"
#include "support/attach.h"
#include "support/ring_run.h"

enum { MOST_ALONG = 5, MOST_NODES = MOST_ALONG * MOST_ALONG };

typedef struct {
    surface_plan plan;
    surface made;
    int dim;
    int64_t slots, *table; /* of nodes, hashed by their place and counted from 1 */
} builder;

typedef struct {
    int sheet, count, at[2]; /* `count` cells go along the sheet's edge */
} tile;

static void map(outline kind, int sheet, double a, double b, double point[3]) {
    const double x = 2 * a - 1, y = 2 * b - 1, sign = sheet % 2 ? -1 : 1;
    const double places[][3] = {[CIRCLE] = {cos(2 * M_PI * a), sin(2 * M_PI * a)},
                                [MERIDIAN] = {sin(M_PI * a), cos(M_PI * a)},
                                [ELLIPSE] = {cos(2 * M_PI * a), 0.6 * sin(2 * M_PI * a)},
                                [RECTANGLE] = {a, 0.6 * b},
                                [DISC] = {x * sqrt(1 - y * y / 2), y * sqrt(1 - x * x / 2)},
                                [LINE] = {a}};
    memcpy(point, places[kind], sizeof *places);
    if (kind != SPHERE)
        return;
    point[sheet / 2] = sign;
    point[(sheet / 2 + 1) % 3] = sign * tan(M_PI / 4 * x);
    point[(sheet / 2 + 2) % 3] = tan(M_PI / 4 * y);
    wabc_make_unit(point);
}

static void place_in(const builder *self, tile own, double a, double b, double point[3]) {
    map(self->plan.kind, own.sheet, (own.at[0] + a) / own.count, (own.at[1] + b) / own.count,
        point);
}

static int64_t node_at(builder *self, const double point[3]) {
    surface *made = &self->made;
    uint64_t hash = 0;
    for (int axis = 0; axis < 3; axis++)
        hash =
            (hash + (uint64_t)llround(point[axis] * 1e6 + 0.1234)) * UINT64_C(0x9e3779b97f4a7c15);
    int64_t slot = (int64_t)((hash >> 20) % (uint64_t)self->slots);
    for (; self->table[slot] && !self->plan.is_broken; slot = (slot + 1) % self->slots) {
        double other[3];
        surface_point(made, self->table[slot] - 1, other);
        if (wabc_distance(point, other) < 1e-9)
            return self->table[slot] - 1;
    }
    memcpy(made->points + made->ndim * made->mesh.node_count, point,
           (size_t)made->ndim * sizeof *point);
    self->table[slot] = ++made->mesh.node_count;
    return made->mesh.node_count - 1;
}

static builder begin(surface_plan plan, int nodes_per_cell, int64_t *most_cells) {
    const bool solid = plan.kind == SPHERE || plan.kind == RECTANGLE || plan.kind == DISC;
    const int sheets = plan.kind == SPHERE ? 6 + 3 * plan.has_hanging_nodes : 1;
    *most_cells = (1L + plan.has_triangles) * sheets * plan.cells * (solid ? plan.cells : 1);
    const int64_t links = *most_cells * nodes_per_cell,
                  nodes = plan.cells < 50 || plan.is_broken || !solid ? links : links / 2;
    builder self = {plan,
                    {.ndim = 2 + solid,
                     .points = allocate(6 * nodes, sizeof(double)),
                     .cells = allocate(links, sizeof(int64_t))},
                    1 + solid,
                    2 * nodes,
                    allocate(2 * nodes, sizeof(int64_t))};
    self.made.mesh =
        (wabc_mesh){sizeof(wabc_mesh),
                    solid                   ? WABC_SOLID
                    : plan.kind == MERIDIAN ? WABC_AXISYMMETRIC
                                            : WABC_PLANE,
                    nodes_per_cell, .coordinates = self.made.points, .cells = self.made.cells};
    return self;
}

/* Hanging nodes come of halving the cells of sheet 0. */
static surface add_tiles(builder *self, void (*add)(builder *self, tile own)) {
    for (int sheet = 0; sheet < (self->plan.kind == SPHERE ? 6 : 1); sheet++) {
        const int count = self->plan.cells << (sheet == 0 && self->plan.has_hanging_nodes);
        for (int n = 0; n < (self->dim == 2 ? count * count : count); n++) {
            const tile own = {sheet, count, {n % count, n / count}};
            double centre[3];
            bool is_kept = true;
            place_in(self, own, 0.5, 0.5, centre);
            for (int wall = 0; wall < self->plan.walls; wall++)
                is_kept &= centre[self->dim - wall] > 0;
            if (is_kept)
                add(self, own);
        }
    }
    free(self->table);
    return self->made;
}

/* Places are in halves of the tile, in VTK's order. */
static void add_cells(builder *self, tile own) {
    static const int places[4][9][2] = {
        {{0, 0}, {2, 0}, {1, 0}},
        {{0, 0}, {2, 0}, {2, 2}, {0, 2}, {1, 0}, {2, 1}, {1, 2}, {0, 1}, {1, 1}},
        {{0, 0}, {2, 0}, {2, 2}, {1, 0}, {2, 1}, {1, 1}},
        {{0, 0}, {2, 2}, {0, 2}, {1, 1}, {1, 2}, {0, 1}}};
    wabc_mesh *mesh = &self->made.mesh;
    const int corners = self->dim == 1 ? 2 : self->plan.has_triangles ? 3 : 4;
    for (int half = 0; half <= self->plan.has_triangles; half++, mesh->cell_count++) {
        double points[9][3] = {{0}};
        for (int n = 0; n < mesh->nodes_per_cell; n++) {
            const int *at = places[corners == 3 ? 2 + half : self->dim - 1][n],
                      means = n < 2 * corners ? 2 : 4;
            for (int c = 0; c < means && n >= corners && self->plan.has_flat_cells; c++)
                wabc_add_multiple(1.0 / means, points[(n + c) % corners], points[n]);
            if (n < corners || !self->plan.has_flat_cells)
                place_in(self, own, at[0] / 2.0, at[1] / 2.0, points[n]);
            self->made.cells[mesh->cell_count * mesh->nodes_per_cell + n] =
                node_at(self, points[n]);
        }
    }
}

surface surface_create(surface_plan plan) {
    const int along = plan.degree + 1;
    const bool is_curve = plan.kind != SPHERE && plan.kind != RECTANGLE && plan.kind != DISC;
    int64_t cells = 0;
    builder self = begin(plan,
                         is_curve             ? along
                         : plan.has_triangles ? 3 * plan.degree
                                              : along * along,
                         &cells);
    return add_tiles(&self, add_cells);
}

/* Gauss and Lobatto's points on [0, 1], and their weights, by degree. */
static const double lobatto[MOST_ALONG][2][MOST_ALONG] = {
    [1] = {{0, 1}, {0.5, 0.5}},
    [2] = {{0, 0.5, 1}, {1.0 / 6, 4.0 / 6, 1.0 / 6}},
    [3] = {{0, 0.276393202250021, 0.723606797749979, 1}, {1.0 / 12, 5.0 / 12, 5.0 / 12, 1.0 / 12}},
    [4] = {{0, 0.1726731646460114, 0.5, 0.8273268353539886, 1},
           {0.05, 49.0 / 180, 16.0 / 45, 49.0 / 180, 0.05}}};

/* Lagrange's polynomial and its slope. */
static void lagrange(int degree, int node, double at, double out[2]) {
    const double *nodes = lobatto[degree][0];
    out[0] = 1, out[1] = 0;
    for (int other = 0; other <= degree; other++) {
        if (other == node)
            continue;
        out[1] = (out[1] * (at - nodes[other]) + out[0]) / (nodes[node] - nodes[other]);
        out[0] *= (at - nodes[other]) / (nodes[node] - nodes[other]);
    }
}

/* With hanging nodes each corner takes two places: the ends of the coarse edge that it halves, or
 * itself and none. */
static void name_nodes(builder *self, tile own, int64_t *nodes) {
    const int degree = self->plan.degree, copies = 1 + self->plan.has_hanging_nodes;
    for (int n = 0; n < self->made.mesh.nodes_per_cell; n++) {
        const int index[2] = {n / copies % (degree + 1), n / copies / (degree + 1)};
        double at[2] = {lobatto[degree][0][index[0]], lobatto[degree][0][index[1]]}, point[3];
        bool hangs = false;
        for (int d = 0; d < 2 && own.count > self->plan.cells; d++) {
            if ((own.at[d] + index[d]) % 2 && (own.at[!d] + index[!d]) % own.count == 0) {
                at[d] += n % 2 ? 1 : -1;
                hangs = true;
            }
        }
        place_in(self, own, at[0], at[1], point);
        nodes[n] = n % copies && !hangs ? -1 : node_at(self, point);
    }
}

/* The geometry is the element's own. */
static void add_sample(builder *self, const int64_t *nodes, const double at[2], double weight,
                       int64_t q) {
    const wabc_quadrature *out = &self->made.quadrature;
    const int ndim = self->made.ndim, degree = self->plan.degree, size = out->nodes_per_cell,
              copies = 1 + self->plan.has_hanging_nodes;
    double slopes[MOST_NODES][2] = {{0}}, place[3] = {0}, tangents[2][3] = {{0}, {0, 0, ndim == 2}},
           normal[3], duals[2][3];
    for (int n = 0; n < size; n++) {
        const double share = copies == 2 && nodes[n | 1] >= 0 ? 0.5 : 1;
        double x[2], y[2] = {1, 0}, point[3];
        if (nodes[n] < 0)
            continue;
        lagrange(degree, n / copies % (degree + 1), at[0], x);
        if (ndim == 3)
            lagrange(degree, n / copies / (degree + 1), at[1], y);
        surface_point(&self->made, nodes[n], point);
        wabc_add_multiple(((double *)out->values)[q * size + n] = share * x[0] * y[0], point,
                          place);
        wabc_add_multiple(slopes[n][0] = share * x[1] * y[0], point, tangents[0]);
        wabc_add_multiple(slopes[n][1] = share * x[0] * y[1], point, tangents[1]);
    }
    wabc_cross(tangents[0], tangents[1], normal);
    const double measure = wabc_make_unit(normal), side = self->plan.kind == MERIDIAN ? -1 : 1;
    wabc_cross(tangents[1], normal, duals[0]);
    wabc_cross(normal, tangents[0], duals[1]);
    ((double *)out->weights)[q] = weight * measure;
    for (int axis = 0; axis < ndim; axis++) {
        ((double *)out->points)[q * ndim + axis] = place[axis];
        ((double *)out->normals)[q * ndim + axis] = side * normal[axis];
        for (int n = 0; n < size; n++)
            ((double *)out->gradients)[(q * size + n) * ndim + axis] =
                (slopes[n][0] * duals[0][axis] + slopes[n][1] * duals[1][axis]) / measure;
    }
}

static void add_general_cell(builder *self, tile own) {
    const int degree = self->plan.degree, along = degree + 2 - self->plan.is_spectral,
              count = self->made.quadrature.points_per_cell;
    const int64_t cell = self->made.mesh.cell_count++;
    int64_t *nodes = self->made.cells + cell * self->made.mesh.nodes_per_cell;
    double gauss[2][MOST_ALONG + 1];
    wabc_gauss(along, gauss[0], gauss[1]);
    const double *places = self->plan.is_spectral ? lobatto[degree][0] : gauss[0],
                 *weights = self->plan.is_spectral ? lobatto[degree][1] : gauss[1];
    name_nodes(self, own, nodes);
    for (int g = 0; g < count; g++)
        add_sample(self, nodes, (double[]){places[g % along], places[g / along]},
                   weights[g % along] * (self->dim == 2 ? weights[g / along] : 1),
                   cell * count + g);
}

surface surface_create_general(surface_plan plan) {
    const int dim = plan.kind == SPHERE || plan.kind == RECTANGLE || plan.kind == DISC ? 2 : 1,
              nodes = (int)pow(plan.degree + 1, dim) << plan.has_hanging_nodes,
              points = (int)pow(plan.degree + 2 - plan.is_spectral, dim);
    int64_t cells = 0;
    builder self = begin(plan, nodes, &cells);
    const int64_t count = cells * points;
    const double *tables = self.made.tables = allocate(count * (7 + 4 * nodes), sizeof(double));
    self.made.quadrature = (wabc_quadrature){sizeof(wabc_quadrature),
                                             self.made.mesh.space,
                                             nodes,
                                             points,
                                             .cells = self.made.cells,
                                             .points = tables,
                                             .normals = tables + 3 * count,
                                             .weights = tables + 6 * count,
                                             .values = tables + 7 * count,
                                             .gradients = tables + (7 + nodes) * count,
                                             .coordinates = self.made.points};
    surface made = add_tiles(&self, add_general_cell);
    made.quadrature.node_count = made.mesh.node_count;
    made.quadrature.cell_count = made.mesh.cell_count;
    return made;
}

void surface_destroy(surface *self) {
    free(self->points);
    free(self->cells);
    free(self->tables);
}

void surface_point(const surface *self, int64_t node, double point[3]) {
    point[2] = 0;
    memcpy(point, self->points + self->ndim * node, (size_t)self->ndim * sizeof *point);
}

void turn_point(int ndim, double point[3]) {
    for (int axis = 0; axis < (ndim == 3 ? 3 : 1); axis++) {
        const double complex turned =
            (point[axis] + I * point[(axis + 1) % 3]) * cexp(I * (0.7 + axis));
        point[axis] = creal(turned);
        point[(axis + 1) % 3] = cimag(turned);
    }
}

void surface_move(surface *self, double shift) {
    for (int64_t node = 0; node < self->mesh.node_count; node++) {
        double point[3];
        surface_point(self, node, point);
        turn_point(self->ndim, point);
        for (int axis = 0; axis < self->ndim; axis++)
            self->points[self->ndim * node + axis] = point[axis] + shift;
    }
}

wabc_status surface_open(const surface *self, wabc_stepping stepping, const char *spec,
                         wabc_scheme **scheme) {
    wabc_grid *grid = NULL;
    *scheme = NULL;
    wabc_status status = self->quadrature.size
                             ? wabc_grid_create_quadrature(&self->quadrature, &grid)
                             : wabc_grid_create_surface(&self->mesh, &grid);
    if (!status && !self->quadrature.size)
        status = wabc_grid_set_inside(grid, (double[]){0.37, -1e3, 2e3});
    status = status ? status : wabc_scheme_create_elements(grid, 1, &stepping, scheme);
    wabc_grid_destroy(grid);
    return status || !spec ? status : attach_spec(*scheme, spec, WABC_ALL_SIDES);
}

double complex *surface_values(const surface *self, pattern_fn pattern) {
    double complex *values = allocate(2 * self->mesh.node_count, sizeof *values);
    for (int64_t node = 0; node < self->mesh.node_count; node++) {
        double point[3];
        surface_point(self, node, point);
        values[node] = pattern(point);
    }
    return values;
}

static void solve_for_extras(wabc_scheme *scheme, int64_t first, int64_t total, double *u) {
    wabc_sparse matrix = {0};
    wabc_band band = {0};
    double *load = allocate(total, sizeof *load);
    require(wabc_scheme_visit_matrix(scheme, wabc_sparse_add, &matrix));
    require(wabc_sparse_finish(&matrix));
    require(wabc_band_factor(matrix.entries, matrix.count, first, total - first, &band));
    wabc_sparse_multiply(&matrix, -1, u, load, 1);
    require(wabc_band_solve(&band, load + first));
    memcpy(u + first, load + first, (size_t)(total - first) * sizeof *u);
    wabc_sparse_release(&matrix);
    wabc_band_release(&band);
    free(load);
}

double complex scheme_impedance(wabc_scheme *scheme, int64_t nodes, const double complex *u) {
    int64_t total = 0;
    require(wabc_scheme_get_unknowns(scheme, &total));
    double complex *whole = allocate(total, sizeof *whole), *load = whole + total / 2, sum = 0;
    memcpy(whole, u, (size_t)nodes * sizeof *u);
    if (total > 2 * nodes)
        solve_for_extras(scheme, 2 * nodes, total, (double *)whole);
    require(wabc_scheme_add_product(scheme, (double *)whole, (double *)load));
    for (int64_t n = 0; n < nodes; n++)
        sum += load[n] == 0 ? 0 : u[n] * load[n];
    free(whole);
    return sum;
}

double complex impedance_of(const surface *self, const char *spec, double wavenumber,
                            const double complex *u) {
    wabc_scheme *scheme = NULL;
    require(surface_open(self, HARMONIC(wavenumber), spec, &scheme));
    const double complex impedance = scheme_impedance(scheme, self->mesh.node_count, u);
    wabc_scheme_destroy(scheme);
    return impedance;
}

double complex sphere_map(int degree, double k) {
    return k * spherical_hankel(degree + 1, k) / spherical_hankel(degree, k) - degree;
}

double complex circle_map(int degree, double k) {
    return k * hankel(degree + 1, k) / hankel(degree, k) - degree;
}
