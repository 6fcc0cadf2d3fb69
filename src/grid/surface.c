/* Surface grids: the open boundary of a mesh, checked to be closed. */
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "grid/grid.h"
#include "grid/mesh.h"

/* Counts in `uses` how many cells share each edge of a surface, or each end of a segment. An edge
 * adds 1 going up in node number and 1000 going down, so a well-oriented one has 1001. */
static wabc_status count_uses(const wabc_mesh *mesh, int dim, wabc_sparse *uses) {
    const int corners = wabc_mesh_corners(mesh, dim);
    for (int64_t cell = 0; cell < mesh->cell_count; cell++) {
        const int64_t *nodes = mesh->cells + cell * mesh->nodes_per_cell;
        for (int c = 0; c < corners; c++) {
            const int64_t from = nodes[c], to = dim == 1 ? from : nodes[(c + 1) % corners];
            wabc_sparse_add(uses, from < to ? from : to, from < to ? to : from,
                            from <= to ? 1 : 1000);
        }
    }
    return wabc_sparse_finish(uses);
}

static wabc_status judge_uses(const wabc_mesh *mesh, int dim, const wabc_sparse *uses) {
    for (int64_t n = 0; n < uses->count; n++) {
        const wabc_entry use = uses->entries[n];
        const bool on_axis = mesh->space == WABC_AXISYMMETRIC &&
                             fabs(mesh->coordinates[2 * use.row]) <
                                 1e-6 * wabc_mesh_spacing(mesh, dim, WABC_LONGEST);
        if (use.value == (dim == 2 ? 1001 : on_axis ? 1 : 2))
            continue;
        return WABC_FAIL(WABC_BAD_ARGUMENT, "grid: the surface %s at node %lld",
                         use.value == 1 || use.value == 1000 ? "is open"
                         : dim == 2 && (use.value == 2 || use.value == 2000)
                             ? "has an inverted face"
                             : "branches",
                         (long long)use.row);
    }
    return WABC_OK;
}

/* Three times the enclosed volume, by the divergence theorem. */
static double signed_volume(const wabc_mesh *mesh) {
    double volume = 0;
    for (int64_t cell = 0; cell < mesh->cell_count; cell++) {
        const wabc_cell_point at = wabc_mesh_evaluate(mesh, 2, cell, (double[]){1.0 / 3, 1.0 / 3});
        const double *corner = mesh->coordinates + 3 * mesh->cells[cell * mesh->nodes_per_cell];
        for (int a = 0; a < 3; a++)
            volume += (corner[a] - mesh->coordinates[a]) *
                      (at.tangent[0][(a + 1) % 3] * at.tangent[1][(a + 2) % 3] -
                       at.tangent[0][(a + 2) % 3] * at.tangent[1][(a + 1) % 3]);
    }
    return volume;
}

static wabc_status check_nodes(const wabc_mesh *mesh, const wabc_sparse *mass) {
    int64_t node = 0;
    for (int64_t n = 0; n < mass->count; n++)
        node += mass->entries[n].row == node;
    if (node < mesh->node_count)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "grid: node %lld belongs to no cell of the surface",
                         (long long)node);
    return WABC_OK;
}

static wabc_status check_surface(const wabc_mesh *mesh) {
    if (mesh->size < sizeof *mesh || (unsigned)mesh->space > WABC_SOLID)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "mesh: it needs its own size and one of the three spaces");
    const int dim = wabc_mesh_ndim(mesh) - 1;
    WABC_TRY(wabc_mesh_check(mesh, dim));
    wabc_sparse uses = {0}, mass = {0};
    wabc_status status = wabc_mesh_assemble(mesh, dim, &mass, NULL);
    if (status == WABC_BAD_ARGUMENT && dim == 1)
        wabc_fail(status, "%s; is a point repeated?", wabc_last_error());
    status = status ? status : count_uses(mesh, dim, &uses);
    status = status ? status : judge_uses(mesh, dim, &uses);
    status = status ? status : check_nodes(mesh, &mass);
    wabc_sparse_release(&uses);
    wabc_sparse_release(&mass);
    if (status == WABC_OK && dim == 2 && signed_volume(mesh) <= 0)
        return WABC_FAIL(
            WABC_BAD_ARGUMENT,
            "grid: the surface is inverted; its faces must run anticlockwise seen from outside");
    return status;
}

static void *duplicate(const void *items, int64_t count, size_t size) {
    void *copy = wabc_allocate(count, size);
    return copy ? memcpy(copy, items, (size_t)count * size) : NULL;
}

wabc_status wabc_grid_create_surface(const wabc_mesh *surface, wabc_grid **grid) {
    WABC_NOT_NULL(grid);
    *grid = NULL;
    WABC_NOT_NULL(surface);
    WABC_TRY(check_surface(surface));
    wabc_grid *made = NULL;
    WABC_TRY(wabc_grid_create_cartesian(wabc_mesh_ndim(surface), (int64_t[]){1, 1, 1},
                                        (double[]){1, 1, 1}, 0, &made));
    made->geometry = WABC_SURFACE;
    made->surface = *surface;
    made->surface.size = sizeof *surface;
    made->surface.coordinates = made->x =
        duplicate(surface->coordinates, surface->node_count * made->ndim, sizeof(double));
    made->surface.cells = made->cells =
        duplicate(surface->cells, surface->cell_count * surface->nodes_per_cell, sizeof(int64_t));
    if (!made->x || !made->cells) {
        wabc_grid_destroy(made);
        return WABC_NO_MEMORY;
    }
    *grid = made;
    return WABC_OK;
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
        if (rows[n] < 0 || rows[n] >= grid->surface.node_count || columns[n] < 0 ||
            columns[n] >= grid->surface.node_count + inner_nodes || !isfinite(values[n]))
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
