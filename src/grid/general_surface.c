/* Surface grids of any element, from the host's own quadrature. */
#include <string.h>

#include "base/error.h"
#include "grid/grid.h"
#include "numerics/rounding.h"
#include "numerics/vector.h"

enum { MOST_PER_CELL = 4096 };

static wabc_status check_sizes(const wabc_quadrature *given) {
    if (given->size < sizeof *given || (unsigned)given->space > WABC_SOLID)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "quadrature: it needs its own size and one of the first three spaces");
    if (given->nodes_per_cell < 1 || given->nodes_per_cell > MOST_PER_CELL ||
        given->points_per_cell < 1 || given->points_per_cell > MOST_PER_CELL)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "quadrature: %d nodes and %d points per cell; each must be from 1 to %d",
                         given->nodes_per_cell, given->points_per_cell, MOST_PER_CELL);
    if (given->node_count < 1 || given->cell_count < 1 || given->node_count > 1 << 27 ||
        given->cell_count > (1 << 30) / given->points_per_cell)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "quadrature: %lld nodes and %lld cells; each must be positive, with up to "
                         "2^27 nodes and 2^30 points",
                         (long long)given->node_count, (long long)given->cell_count);
    if (!given->cells || !given->points || !given->weights || !given->values)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "quadrature: it needs cells, points, weights and values");
    return WABC_OK;
}

/* A place that is filled up names one of the cell's nodes again, and gets the value 0. */
static wabc_status copy_nodes(const wabc_quadrature *given, int64_t cell, int64_t *nodes,
                              int *count) {
    const int64_t *own = given->cells + cell * given->nodes_per_cell;
    int64_t any = -1;
    for (int n = 0; n < given->nodes_per_cell; n++) {
        if (own[n] < -1 || own[n] >= given->node_count)
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "quadrature: cell %lld names node %lld; nodes count from 0 to %lld",
                             (long long)cell, (long long)own[n], (long long)given->node_count - 1);
        any = own[n] < 0 ? any : own[n];
        *count += own[n] >= 0;
    }
    for (int n = 0; n < given->nodes_per_cell; n++)
        nodes[n] = own[n] < 0 ? any : own[n];
    return any >= 0 ? WABC_OK
                    : WABC_FAIL(WABC_BAD_ARGUMENT, "quadrature: cell %lld names no node",
                                (long long)cell);
}

static wabc_status copy_finite(const char *name, int64_t cell, int count, const double *from,
                               double *to) {
    for (int n = 0; n < count; n++)
        if (!(fabs(to[n] = from[n]) < 1e100))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "quadrature: cell %lld has %s that are not finite",
                             (long long)cell, name);
    return WABC_OK;
}

static wabc_status copy_sample(const wabc_quadrature *given, int ndim, int64_t q,
                               wabc_samples *to) {
    const int64_t cell = q / to->points;
    WABC_TRY(copy_finite("points", cell, ndim, given->points + ndim * q, to->places[q]));
    WABC_TRY(copy_finite("weights", cell, 1, given->weights + q, to->weights + q));
    if (to->weights[q] < 0)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "quadrature: cell %lld has a negative weight, which could make the "
                         "boundary unstable; take a rule that has none",
                         (long long)cell);
    for (int64_t n = 0, at = q * to->nodes; n < to->nodes; n++, at++) {
        if (given->cells[cell * to->nodes + n] < 0)
            continue;
        WABC_TRY(copy_finite("values", cell, 1, given->values + at, to->values + at));
        if (to->gradients)
            WABC_TRY(copy_finite("gradients", cell, ndim, given->gradients + ndim * at,
                                 to->gradients[at]));
    }
    if (!to->normals)
        return WABC_OK;
    WABC_TRY(copy_finite("normals", cell, ndim, given->normals + ndim * q, to->normals[q]));
    if (wabc_make_unit(to->normals[q]) == 0 && to->weights[q] > 0)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "quadrature: cell %lld has a normal of no length",
                         (long long)cell);
    return WABC_OK;
}

/* The spacing is that of so many nodes spread evenly over a segment or a square. */
static wabc_status take_cell(const wabc_quadrature *given, int64_t cell, wabc_surface *self) {
    wabc_samples *samples = &self->general;
    const int dim = wabc_mesh_ndim(&self->mesh) - 1;
    const int64_t first = cell * samples->points;
    int count = 0;
    double measure = 0, width = 0;
    WABC_TRY(copy_nodes(given, cell, self->cells + cell * samples->nodes, &count));
    for (int64_t q = first; q < first + samples->points; q++) {
        WABC_TRY(copy_sample(given, dim + 1, q, samples));
        measure += samples->weights[q];
        if (samples->weights[q] > 0)
            width = fmax(width, wabc_distance(samples->places[q], samples->places[first]));
    }
    if (measure == 0)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "quadrature: cell %lld has no weight", (long long)cell);
    const double side = pow(measure, 1.0 / dim),
                 spacing = side / fmax(1, pow(count, 1.0 / dim) - 1);
    self->spacing[WABC_SHORTEST] = fmin(self->spacing[WABC_SHORTEST], spacing);
    self->spacing[WABC_LONGEST] = fmax(self->spacing[WABC_LONGEST], spacing);
    self->cell_size = fmax(self->cell_size, fmax(width, 1.5 * side));
    for (int64_t q = first; q < first + samples->points && given->space == WABC_AXISYMMETRIC; q++) {
        if (samples->places[q][0] < -1e-6 * side)
            return WABC_FAIL(WABC_BAD_ARGUMENT, "quadrature: cell %lld crosses the axis",
                             (long long)cell);
        samples->weights[q] *= 2 * M_PI * fmax(0, samples->places[q][0]);
    }
    return WABC_OK;
}

/* Shape functions that belong to nodes carry the nodes' coordinates to the points, nearly. */
static wabc_status take_coordinates(const double *given, wabc_surface *self) {
    const wabc_samples *samples = &self->general;
    const int ndim = wabc_mesh_ndim(&self->mesh);
    self->mesh.coordinates = self->coordinates =
        wabc_allocate(self->mesh.node_count * ndim, sizeof(double));
    if (!self->coordinates)
        return WABC_NO_MEMORY;
    for (int64_t q = 0; q < samples->count; q++) {
        const int64_t cell = q / samples->points;
        double point[3] = {0}, carried[3] = {0};
        for (int n = 0; n < samples->nodes; n++) {
            const int64_t node = self->cells[cell * samples->nodes + n];
            WABC_TRY(copy_finite("coordinates", cell, ndim, given + ndim * node,
                                 self->coordinates + ndim * node));
            wabc_mesh_point(&self->mesh, node, point);
            wabc_add_multiple(samples->values[q * samples->nodes + n], point, carried);
        }
        if (samples->weights[q] > 0 && samples->nodes > 1 &&
            wabc_distance(carried, samples->places[q]) > self->cell_size / 8 + 8 * self->rounding)
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "quadrature: in cell %lld the values do not carry the coordinates to "
                             "the points; they are in another order, or not of a nodal basis",
                             (long long)cell);
    }
    return WABC_OK;
}

static wabc_status take_quadrature(const wabc_quadrature *given, wabc_surface *self) {
    WABC_TRY(check_sizes(given));
    self->cells = wabc_allocate(given->cell_count * given->nodes_per_cell, sizeof(int64_t));
    if (!self->cells)
        return WABC_NO_MEMORY;
    self->mesh = (wabc_mesh){sizeof(wabc_mesh), given->space,      given->nodes_per_cell,
                             given->node_count, given->cell_count, .cells = self->cells};
    self->general =
        (wabc_samples){given->cell_count * given->points_per_cell, given->points_per_cell,
                       given->nodes_per_cell, .cells = self->cells};
    WABC_TRY(wabc_samples_allocate((given->normals ? WABC_WITH_NORMALS : 0) |
                                       (given->gradients ? WABC_WITH_GRADIENTS : 0),
                                   &self->general));
    self->spacing[WABC_SHORTEST] = INFINITY;
    for (int64_t cell = 0; cell < given->cell_count; cell++)
        WABC_TRY(take_cell(given, cell, self));

    /* Points are worked out from nodes, whose own rounding no longer shows. */
    const int64_t values = 3 * self->general.count;
    double largest = 0;
    for (int64_t n = 0; n < values; n++)
        largest = fmax(largest, fabs(self->general.places[n / 3][n % 3]));
    self->rounding = fmax(2 * wabc_rounding_of(values, self->general.places[0]),
                          fmin(1e-5 * largest, 0.01 * self->spacing[WABC_SHORTEST]));
    WABC_TRY(wabc_surface_list_nodes(self));
    self->novelty = "a surface that is given by quadrature";
    return given->coordinates ? take_coordinates(given->coordinates, self) : WABC_OK;
}

wabc_status wabc_grid_create_quadrature(const wabc_quadrature *surface, wabc_grid **grid) {
    WABC_NOT_NULL(grid);
    *grid = NULL;
    WABC_NOT_NULL(surface);
    wabc_surface made = {0};
    return wabc_grid_adopt_surface(take_quadrature(surface, &made), &made, grid);
}
