/* What a surface alone does not show: its inner side, its soft walls and its thin walls. */
#include <math.h>

#include "base/error.h"
#include "grid/grid.h"
#include "numerics/vector.h"

/* Each one costs a pass over the mesh's nodes. */
enum { MOST_FLAT_PIECES = 64 };

typedef struct {
    double point[3], normal[3];
} plane;

static plane plane_of_cell(const wabc_surface *self, int64_t cell) {
    const int dim = wabc_mesh_ndim(&self->mesh) - 1;
    const wabc_cell_point at = wabc_mesh_evaluate(&self->mesh, dim, cell, (double[]){0.4, 0.3});
    plane own = {.point = {at.position[0], at.position[1], at.position[2]}};
    wabc_cross(at.tangent[0], dim == 1 ? (const double[]){0, 0, 1} : at.tangent[1], own.normal);
    wabc_make_unit(own.normal);
    for (int axis = 0; axis < 3; axis++)
        own.normal[axis] *= self->facing[cell];
    return own;
}

/* Through the cell that is nearest the piece's middle, since beyond the rim anything may lie. */
static plane plane_of_piece(const wabc_surface *self, int64_t piece) {
    double middle[3] = {0}, count = 0, offset[3];
    for (int64_t cell = 0; cell < self->mesh.cell_count; cell++) {
        if (self->flat_piece[cell] != piece)
            continue;
        const plane own = plane_of_cell(self, cell);
        wabc_subtract(own.point, middle, offset);
        wabc_add_multiple(1 / ++count, offset, middle);
    }
    plane best = plane_of_cell(self, piece);
    for (int64_t cell = 0; cell < self->mesh.cell_count; cell++) {
        const plane own = self->flat_piece[cell] == piece ? plane_of_cell(self, cell) : best;
        if (wabc_distance(own.point, middle) < wabc_distance(best.point, middle))
            best = own;
    }
    return best;
}

/* 1 for a point that the normal faces, -1 for one behind it, and 0 for one in the plane. */
static int side_of(const wabc_surface *self, const plane *own, const double point[3]) {
    double offset[3];
    wabc_subtract(point, own->point, offset);
    const double height = wabc_along(3, offset, own->normal);
    return fabs(height) > 1e-5 * wabc_length(offset) + 8 * self->rounding
               ? (height > 0) - (height < 0)
               : 0;
}

static void turn_piece(wabc_surface *self, int64_t piece) {
    for (int64_t cell = 0; cell < self->mesh.cell_count; cell++)
        self->facing[cell] *= self->flat_piece[cell] == piece ? -1 : 1;
}

/* A host may have left the unused nodes at the origin, or not finite. */
static int side_of_nodes(const wabc_surface *self, const plane *own,
                         const wabc_given_points *nodes) {
    double nearest[3] = {INFINITY, INFINITY, INFINITY}, point[3] = {0};
    for (int64_t node = 0; node < nodes->count; node++) {
        wabc_given_point(nodes, wabc_mesh_ndim(&self->mesh), node, point);
        if (self->twin[node] >= 0 || !(wabc_length(point) > 0 && wabc_length(point) < 1e100))
            continue;
        double *least = &nearest[1 + side_of(self, own, point)];
        *least = fmin(*least, wabc_distance(point, own->point));
    }
    return (2 * nearest[2] < nearest[0]) - (2 * nearest[0] < nearest[2]);
}

void wabc_surface_face_away_from_nodes(wabc_surface *self, const wabc_given_points *nodes) {
    for (int64_t piece = 0, count = 0; piece < self->mesh.cell_count; piece++) {
        if (self->flat_piece[piece] != piece)
            continue;
        const plane own = plane_of_piece(self, piece);
        const int side = ++count > MOST_FLAT_PIECES ? 0 : side_of_nodes(self, &own, nodes);
        if (side == 0)
            return;
        if (side > 0)
            turn_piece(self, piece);
    }
    self->lacks_inside = false;
}

static wabc_status require_new_mesh(const wabc_grid *grid, const char *caller) {
    if (!grid || grid->geometry != WABC_SURFACE || wabc_is_general(&grid->surface))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: it needs a grid from wabc_grid_create_surface",
                         caller);
    return grid->in_use ? WABC_FAIL(WABC_BAD_ORDER, "%s: it must precede any scheme", caller)
                        : WABC_OK;
}

wabc_status wabc_grid_set_inside(wabc_grid *grid, const double point[]) {
    WABC_TRY(require_new_mesh(grid, __func__));
    WABC_NOT_NULL(point);
    wabc_surface *self = &grid->surface;
    const double inside[3] = {point[0], point[1], grid->ndim == 3 ? point[2] : 0};
    for (int pass = 0; pass < 2; pass++) {
        for (int64_t cell = 0; cell < self->mesh.cell_count; cell++) {
            const plane own = plane_of_cell(self, cell);
            const int side = self->flat_piece[cell] < 0 ? -1 : side_of(self, &own, inside);
            if (side == 0)
                return WABC_FAIL(WABC_BAD_ARGUMENT,
                                 "%s: the point must be finite, and off the plane of cell %lld",
                                 __func__, (long long)cell);
            self->facing[cell] *= pass ? -side : 1;
        }
    }
    self->lacks_inside = false;
    return WABC_OK;
}

wabc_status wabc_grid_set_soft_nodes(wabc_grid *grid, int64_t count, const int64_t nodes[]) {
    WABC_TRY(require_new_mesh(grid, __func__));
    wabc_surface *self = &grid->surface;
    if (count < 0 || (count > 0 && !nodes))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: it needs a list of 0 or more nodes", __func__);
    for (int64_t n = 0; n < count; n++)
        if (nodes[n] < 0 || nodes[n] >= self->mesh.node_count)
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "%s: it names node %lld; nodes count from 0 to %lld", __func__,
                             (long long)nodes[n], (long long)self->mesh.node_count - 1);
    bool *is_soft = wabc_allocate(self->mesh.node_count, sizeof *is_soft);
    if (!is_soft)
        return WABC_NO_MEMORY;
    for (int64_t n = 0; n < count; n++)
        is_soft[nodes[n]] = true;
    wabc_free(self->is_soft);
    self->is_soft = is_soft;
    return WABC_OK;
}

bool wabc_is_soft_edge(const wabc_surface *self, int64_t edge) {
    const int64_t *nodes = self->rim[edge].nodes;
    return self->is_soft && self->is_soft[nodes[0]] && self->is_soft[nodes[1]] &&
           self->is_soft[nodes[2]];
}

wabc_status wabc_grid_set_seams(wabc_grid *grid, int are_walls) {
    WABC_TRY(require_new_mesh(grid, __func__));
    wabc_surface *self = &grid->surface;
    if (self->seams == WABC_WALL_SEAMS && !are_walls)
        return WABC_FAIL(WABC_BAD_ORDER, "%s: the seams have been made walls", __func__);
    if (self->seams == WABC_NO_SEAMS)
        return WABC_OK;
    if (are_walls)
        WABC_TRY(wabc_surface_open_seams(self));
    self->seams = are_walls ? WABC_WALL_SEAMS : WABC_JOINED_SEAMS;
    return WABC_OK;
}

wabc_status wabc_surface_require_known_seams(const wabc_surface *self) {
    for (int64_t n = 0; self->seams == WABC_UNKNOWN_SEAMS && n < self->used_count; n++)
        if (self->twin[self->used[n]] != self->used[n])
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "nodes %lld and %lld are at one place; say with wabc_grid_set_seams "
                             "whether a thin wall parts them",
                             (long long)self->twin[self->used[n]], (long long)self->used[n]);
    return WABC_OK;
}
