/* Surface grids, from a mesh as the host has it. */
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "grid/grid.h"
#include "numerics/rounding.h"

static void *duplicate(const void *items, int64_t count, size_t size) {
    void *copy = wabc_allocate(count, size);
    return copy ? memcpy(copy, items, (size_t)count * size) : NULL;
}

/* The last of three axes along which the nodes do not vary. */
static wabc_status find_idle_axis(const wabc_surface *self, const double *given, int *idle) {
    const double *first = given + 3 * self->used[0];
    double range[3] = {0};
    int64_t highest = 0;
    for (int64_t n = 0; n < self->used_count; n++) {
        const double *point = given + 3 * self->used[n];
        highest = fabs(point[2] - first[2]) > range[2] ? self->used[n] : highest;
        for (int axis = 0; axis < 3; axis++)
            range[axis] = fmax(range[axis], fabs(point[axis] - first[axis]));
    }
    for (*idle = 2; *idle >= 0; --*idle)
        if (range[*idle] <= 1e-6 * (range[0] + range[1] + range[2]))
            return WABC_OK;
    return WABC_FAIL(
        WABC_BAD_ARGUMENT,
        "mesh: it is not plane, since all three coordinates vary; the third by %.3g at "
        "node %lld of cell %lld",
        range[2], (long long)highest, (long long)wabc_surface_cell_of(self, highest));
}

/* Unused nodes are put at the origin. */
static wabc_status copy_coordinates(const wabc_given_points *given, wabc_surface *self) {
    const int ndim = wabc_mesh_ndim(&self->mesh);
    self->mesh.coordinates = self->coordinates =
        wabc_allocate(self->mesh.node_count * ndim, sizeof(double));
    if (!self->coordinates)
        return WABC_NO_MEMORY;
    for (const int64_t *node = self->used; node < self->used + self->used_count; node++)
        wabc_given_point(given, ndim, *node, self->coordinates + ndim * *node);
    self->rounding = sqrt(ndim) * wabc_rounding_of(self->mesh.node_count * ndim, self->coordinates);
    return WABC_OK;
}

static wabc_status take_mesh(const wabc_mesh *given, wabc_surface *self) {
    if (given->size < sizeof *given || (unsigned)given->space > WABC_AXISYMMETRIC_XYZ)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "mesh: it needs its own size and one of the spaces");
    wabc_mesh *mesh = &self->mesh;
    *mesh = *given;
    mesh->size = sizeof *mesh;
    mesh->space = given->space == WABC_PLANE_XYZ          ? WABC_PLANE
                  : given->space == WABC_AXISYMMETRIC_XYZ ? WABC_AXISYMMETRIC
                                                          : given->space;
    const int dim = wabc_mesh_ndim(mesh) - 1, given_ndim = given->space < WABC_SOLID ? 2 : 3;
    WABC_TRY(wabc_mesh_check_numbers(given, dim, given_ndim));
    mesh->cells = self->cells =
        duplicate(given->cells, given->cell_count * given->nodes_per_cell, sizeof(int64_t));
    if (!self->cells)
        return WABC_NO_MEMORY;
    WABC_TRY(wabc_surface_list_nodes(self));
    wabc_given_points nodes = {given->node_count, given->coordinates, given_ndim, 3};
    if (given_ndim > dim + 1)
        WABC_TRY(find_idle_axis(self, given->coordinates, &nodes.idle));
    WABC_TRY(copy_coordinates(&nodes, self));
    WABC_TRY(wabc_mesh_reorder(mesh, dim, self->cells));
    self->spacing[WABC_SHORTEST] = wabc_mesh_spacing(mesh, dim, WABC_SHORTEST);
    self->spacing[WABC_LONGEST] = wabc_mesh_spacing(mesh, dim, WABC_LONGEST);
    self->cell_size =
        self->spacing[WABC_LONGEST] * (1 + (mesh->nodes_per_cell > wabc_mesh_corners(mesh, dim)));
    WABC_TRY(wabc_surface_connect(self));
    wabc_surface_face_away_from_nodes(self, &nodes);
    return WABC_OK;
}

wabc_status wabc_grid_adopt_surface(wabc_status so_far, wabc_surface *surface, wabc_grid **grid) {
    const wabc_status status =
        so_far != WABC_OK
            ? so_far
            : wabc_grid_create_cartesian(wabc_mesh_ndim(&surface->mesh), (int64_t[]){1, 1, 1},
                                         (double[]){1, 1, 1}, 0, grid);
    if (status != WABC_OK) {
        wabc_surface_release(surface);
        return status;
    }
    (*grid)->geometry = WABC_SURFACE;
    (*grid)->surface = *surface;
    return WABC_OK;
}

wabc_status wabc_grid_create_surface(const wabc_mesh *surface, wabc_grid **grid) {
    WABC_NOT_NULL(grid);
    *grid = NULL;
    WABC_NOT_NULL(surface);
    wabc_surface made = {0};
    return wabc_grid_adopt_surface(take_mesh(surface, &made), &made, grid);
}

wabc_status wabc_grid_create_curves(int count, const int64_t nodes[], wabc_curve_fn curve,
                                    void *context, wabc_grid **grid) {
    WABC_NOT_NULL(grid);
    *grid = NULL;
    WABC_NOT_NULL(nodes);
    WABC_NOT_NULL(curve);
    int64_t total = 0;
    for (int c = 0; c < count; total += nodes[c++])
        if (nodes[c] < 3 || nodes[c] > 1 << 24)
            return WABC_FAIL(WABC_BAD_ARGUMENT, "grid: nodes[%d] = %lld must be from 3 to 2^24", c,
                             (long long)nodes[c]);
    double *points = wabc_allocate(total, sizeof(double[2]));
    int64_t *cells = wabc_allocate(total, sizeof(int64_t[2]));
    for (int64_t c = 0, first = 0; c < count && points && cells; first += nodes[c++]) {
        for (int64_t n = 0; n < nodes[c]; n++) {
            curve(context, (int)c, (double)n / (double)nodes[c], points + 2 * (first + n));
            cells[2 * (first + n)] = first + n;
            cells[2 * (first + n) + 1] = first + (n + 1) % nodes[c];
        }
    }
    const wabc_status status =
        points && cells
            ? wabc_grid_create_surface(
                  &(wabc_mesh){sizeof(wabc_mesh), WABC_PLANE, 2, total, total, points, cells}, grid)
            : WABC_NO_MEMORY;
    wabc_free(points);
    wabc_free(cells);
    return status;
}

wabc_status wabc_grid_set_slopes(wabc_grid *grid, int64_t inner_nodes, int64_t count,
                                 const int64_t rows[], const int64_t columns[],
                                 const double values[]) {
    WABC_NOT_NULL(grid);
    if (grid->geometry != WABC_SURFACE || !rows || !columns || !values || count < 1 ||
        inner_nodes < 0 || inner_nodes > 1 << 27)
        return WABC_FAIL(
            WABC_BAD_ARGUMENT,
            "grid: slopes need a surface, three arrays and counts that are not negative");
    if (grid->in_use || grid->slope_count)
        return WABC_FAIL(WABC_BAD_ORDER, "grid: set the slopes once, before creating a scheme");
    for (int64_t n = 0; n < count; n++)
        if (rows[n] < 0 || rows[n] >= grid->surface.mesh.node_count || columns[n] < 0 ||
            columns[n] >= grid->surface.mesh.node_count + inner_nodes || !isfinite(values[n]))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "grid: slope entry %lld is out of range",
                             (long long)n);
    int64_t *places = wabc_allocate(2 * count, sizeof *places);
    grid->slope_values = places ? duplicate(values, count, sizeof *values) : NULL;
    if (!grid->slope_values) {
        wabc_free(places);
        return WABC_NO_MEMORY;
    }
    grid->slope_places = memcpy(places, rows, (size_t)count * sizeof *rows);
    memcpy(places + count, columns, (size_t)count * sizeof *columns);
    grid->slope_count = count;
    grid->inner_nodes = inner_nodes;
    return WABC_OK;
}
