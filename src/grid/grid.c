#include "grid/grid.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/threads.h"

static int64_t extent(const wabc_grid *grid, int axis) {
    return grid->nodes[axis] + 2 * (int64_t)grid->ghost;
}

static wabc_status check_cartesian(int ndim, const int64_t nodes[], const double spacing[],
                                   int ghost) {
    if (ndim < 1 || ndim > 3)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "grid: ndim = %d must be 1, 2 or 3", ndim);
    if (ghost < 0 || ghost > WABC_MAX_GHOST)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "grid: ghost = %d must be from 0 to %d", ghost,
                         WABC_MAX_GHOST);
    static const char *const spacing_names[] = {"spacing[0]", "spacing[1]", "spacing[2]"};
    double elements = 1;
    for (int axis = 0; axis < ndim; axis++) {
        if (nodes[axis] < 1 || nodes[axis] > WABC_MAX_NODES)
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "grid: nodes[%d] = %" PRId64 " must be from 1 to the limit %" PRId64,
                             axis, nodes[axis], WABC_MAX_NODES);
        WABC_TRY(wabc_require_magnitude("grid", spacing_names[axis], spacing[axis]));
        elements *= (double)nodes[axis] + 2.0 * ghost;
    }
    if (elements > (double)WABC_MAX_ELEMENTS)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "grid: %.3g nodes in all exceed the limit %.3g",
                         elements, (double)WABC_MAX_ELEMENTS);
    return WABC_OK;
}

wabc_status wabc_grid_create_cartesian(int ndim, const int64_t nodes[], const double spacing[],
                                       int ghost, wabc_grid **grid) {
    WABC_NOT_NULL(grid);
    *grid = NULL;
    WABC_NOT_NULL(nodes);
    WABC_NOT_NULL(spacing);
    WABC_TRY(check_cartesian(ndim, nodes, spacing, ghost));
    wabc_grid *made = wabc_allocate(1, sizeof *made);
    if (!made)
        return WABC_NO_MEMORY;
    made->geometry = WABC_CARTESIAN;
    made->owners = 1;
    made->ndim = ndim;
    made->ghost = ghost;
    for (int axis = 0; axis < ndim; axis++) {
        made->nodes[axis] = nodes[axis];
        made->spacing[axis] = spacing[axis];
        made->stride[axis] = axis ? made->stride[axis - 1] * extent(made, axis - 1) : 1;
    }
    *grid = made;
    return WABC_OK;
}

wabc_status wabc_grid_create_axisymmetric(const int64_t nodes[2], const double spacing[2],
                                          int ghost, wabc_grid **grid) {
    WABC_TRY(wabc_grid_create_cartesian(2, nodes, spacing, ghost, grid));
    (*grid)->geometry = WABC_CYLINDRICAL;
    return WABC_OK;
}

wabc_status wabc_grid_create_spherical(int ndim, const int64_t nodes[], double inner_radius,
                                       double spacing, int ghost, wabc_grid **grid) {
    WABC_NOT_NULL(grid);
    *grid = NULL;
    if (ndim != 2 && ndim != 3)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "grid: a spherical grid has ndim = 2 or 3, not %d",
                         ndim);
    WABC_TRY(wabc_require_magnitude("grid", "inner_radius", inner_radius));
    WABC_TRY(wabc_grid_create_cartesian(ndim, nodes, (double[]){spacing, 1, 1}, ghost, grid));
    (*grid)->geometry = WABC_SPHERICAL;
    (*grid)->inner_radius = inner_radius;
    return WABC_OK;
}

/* Nodes are distinct if each stride steps over all that the shorter ones span together. */
static wabc_status check_stride(const wabc_grid *grid, const int64_t strides[], int axis) {
    const double length = fabs((double)strides[axis]);
    double shorter_span = 0;
    for (int other = 0; other < grid->ndim; other++)
        if (other != axis && fabs((double)strides[other]) <= length)
            shorter_span += fabs((double)strides[other]) * (double)(extent(grid, other) - 1);
    if (length * (double)extent(grid, axis) > (double)WABC_MAX_ELEMENTS)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "grid: strides[%d] = %" PRId64
                         " spans more than the limit of %.3g elements",
                         axis, strides[axis], (double)WABC_MAX_ELEMENTS);
    if (length <= shorter_span && extent(grid, axis) > 1)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "grid: strides[%d] = %" PRId64 " makes nodes overlap; with ghosts counted "
                         "it must be at least %.0f",
                         axis, strides[axis], shorter_span + 1);
    return WABC_OK;
}

wabc_status wabc_grid_set_strides(wabc_grid *grid, const int64_t strides[]) {
    WABC_NOT_NULL(grid);
    WABC_NOT_NULL(strides);
    if (grid->geometry == WABC_SURFACE)
        return WABC_FAIL(WABC_UNSUPPORTED, "grid: a surface has no strides");
    if (grid->in_use)
        return WABC_FAIL(WABC_BAD_ORDER, "grid: set the strides before creating a scheme");
    const bool has_points = wabc_grid_has_points(grid);
    const int count = has_points ? 1 : grid->ndim;
    for (int axis = 0; axis < count; axis++)
        WABC_TRY(has_points ? wabc_points_check_stride(grid, "strides[0]", strides[0])
                            : check_stride(grid, strides, axis));
    for (int axis = 0; axis < count; axis++)
        grid->stride[axis] = strides[axis];
    return WABC_OK;
}

wabc_status wabc_grid_set_float(wabc_grid *grid) {
    WABC_NOT_NULL(grid);
    if (grid->in_use)
        return WABC_FAIL(WABC_BAD_ORDER, "grid: choose floats before creating a scheme");
    grid->single = true;
    return WABC_OK;
}

wabc_status wabc_grid_get_nodes(const wabc_grid *grid, int *ndim, int64_t nodes[3]) {
    WABC_NOT_NULL(grid);
    WABC_NOT_NULL(ndim);
    WABC_NOT_NULL(nodes);
    if (grid->geometry == WABC_SURFACE || wabc_grid_has_points(grid))
        return WABC_FAIL(WABC_UNSUPPORTED, "grid: %s have no axes",
                         wabc_geometry_name(grid->geometry));
    *ndim = grid->ndim;
    for (int axis = 0; axis < 3; axis++)
        nodes[axis] = axis < grid->ndim ? grid->nodes[axis] : 1;
    return WABC_OK;
}

wabc_status wabc_grid_set_link(wabc_grid *grid, const wabc_link *link) {
    WABC_NOT_NULL(grid);
    if (grid->geometry & (WABC_SURFACE | WABC_CURVILINEAR))
        return WABC_FAIL(WABC_UNSUPPORTED, "grid: %s cannot be shared among ranks",
                         wabc_geometry_name(grid->geometry));
    if (grid->in_use || grid->link.size)
        return WABC_FAIL(WABC_BAD_ORDER, "grid: share it once, before creating a scheme");
    if (link && (link->size < offsetof(wabc_link, failure) || !link->swap || !link->agree ||
                 !link->merge || !link->release))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "grid: a link needs its own size and all four methods");
    wabc_link own = {0};
    if (link)
        memcpy(&own, link, link->size < sizeof *link ? link->size : sizeof *link);
    if ((own.begin_swap && !own.end_swap) ||
        (own.open_file && !(own.move_words && own.close_file && own.relay)))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "grid: a link's begin_swap needs end_swap, and its "
                                            "open_file needs move_words, close_file and relay");
    grid->link = own;
    if (grid->link.sharers > 1)
        wabc_threads_share_cores(grid->link.sharers);
    return WABC_OK;
}

const wabc_link *wabc_grid_get_link(const wabc_grid *grid) {
    return grid && grid->link.size ? &grid->link : NULL;
}

wabc_geometry wabc_grid_get_geometry(const wabc_grid *grid) {
    return grid ? grid->geometry : 0;
}

wabc_grid *wabc_grid_retain(const wabc_grid *grid) {
    /* The object itself is never const, and these two members are no part of its value. */
    wabc_grid *shared = (wabc_grid *)grid;
    shared->in_use = true;
    shared->owners++;
    return shared;
}

// NOLINTNEXTLINE(misc-no-recursion): a mesh has no mesh
void wabc_grid_destroy(wabc_grid *grid) {
    if (!grid || --grid->owners > 0)
        return;
    if (grid->link.size && !grid->mesh)
        grid->link.release(grid->link.context);
    wabc_grid_destroy(grid->mesh);
    wabc_point_set_release(&grid->points);
    wabc_free(grid->x);
    wabc_surface_release(&grid->surface);
    wabc_free(grid->slope_places);
    wabc_free(grid->slope_values);
    wabc_free(grid);
}

void wabc_grid_describe(const wabc_grid *grid, wabc_site *site) {
    site->geometry = grid->geometry;
    site->x = grid->y ? grid->x : NULL;
    site->y = grid->y;
    site->inner_radius = grid->inner_radius;
    site->shape = grid->geometry == WABC_SURFACE ? &grid->surface : NULL;
    site->surface = site->shape ? &site->shape->mesh : NULL;
    site->inner_nodes = grid->inner_nodes;
    site->slope_count = grid->slope_count;
    site->slope_rows = grid->slope_places;
    site->slope_columns = grid->slope_places ? grid->slope_places + grid->slope_count : NULL;
    site->slope_values = grid->slope_values;
    site->ndim = grid->ndim;
    site->origin = 0;
    site->single = grid->single;
    site->link = wabc_grid_get_link(grid);
    for (int axis = 0; axis < 3; axis++) {
        site->nodes[axis] =
            axis < grid->ndim && !wabc_grid_has_points(grid) ? grid->nodes[axis] : 1;
        site->global_nodes[axis] = site->link ? site->link->global_nodes[axis] : site->nodes[axis];
        site->spacing[axis] = axis < grid->ndim ? grid->spacing[axis] : 1;
        site->stride[axis] = grid->stride[axis];
        site->origin += grid->ghost * grid->stride[axis];
    }
}

const char *wabc_geometry_name(wabc_geometry geometry) {
    return geometry == WABC_CARTESIAN     ? "Cartesian grids"
           : geometry == WABC_CURVILINEAR ? "curvilinear grids"
           : geometry == WABC_SPHERICAL   ? "spherical grids"
           : geometry == WABC_CYLINDRICAL ? "axisymmetric grids"
           : geometry == WABC_ZONE        ? "zones"
           : geometry == WABC_PATCH       ? "patches"
                                          : "surface meshes";
}
