#include "grid/surface.h"

#include <string.h>

#include "base/error.h"
#include "numerics/vector.h"

wabc_status wabc_surface_list_nodes(wabc_surface *self) {
    const wabc_mesh *mesh = &self->mesh;
    self->twin = wabc_allocate(2 * mesh->node_count, sizeof(int64_t));
    if (!self->twin)
        return WABC_NO_MEMORY;
    self->used = self->twin + mesh->node_count;
    for (int64_t node = 0; node < mesh->node_count; node++)
        self->twin[node] = -1;
    for (int64_t n = 0; n < mesh->cell_count * mesh->nodes_per_cell; n++)
        self->twin[mesh->cells[n]] = mesh->cells[n];
    for (int64_t node = 0; node < mesh->node_count; node++)
        if (self->twin[node] >= 0)
            self->used[self->used_count++] = node;
    if (self->used_count < mesh->node_count)
        self->novelty = "unused nodes";
    return WABC_OK;
}

void wabc_surface_release(wabc_surface *self) {
    wabc_samples_release(&self->general);
    wabc_free(self->coordinates);
    wabc_free(self->cells);
    wabc_free(self->twin);
    wabc_free(self->rim);
    wabc_free(self->facing);
    wabc_free(self->flat_piece);
    wabc_free(self->is_soft);
}

wabc_status wabc_surface_sample(const wabc_surface *self, wabc_care care, unsigned extras,
                                wabc_samples *samples) {
    if (!wabc_is_general(self)) {
        WABC_TRY(wabc_samples_of_mesh(&self->mesh, care, extras, samples));
        for (int64_t q = 0; samples->normals && q < samples->count; q++) {
            const int64_t cell = q / samples->points;
            for (int axis = 0; axis < 3; axis++)
                samples->normals[q][axis] *= self->facing[cell];
        }
        return WABC_OK;
    }
    *samples = self->general;
    samples->storage = NULL;
    samples->bytes = 0;
    const bool lacks_normals = extras & WABC_WITH_NORMALS && !samples->normals;
    if (lacks_normals || (extras & WABC_WITH_GRADIENTS && !samples->gradients))
        return WABC_FAIL(WABC_UNSUPPORTED, "it needs the %s of the surface's quadrature",
                         lacks_normals ? "normals" : "gradients");
    return WABC_OK;
}

/* The corners of a six-node triangle would get no mass. */
bool wabc_surface_can_lump(const wabc_surface *self) {
    return !wabc_is_general(self) && self->mesh.nodes_per_cell != 6;
}

wabc_status wabc_surface_sample_nodes(const wabc_surface *self, wabc_samples *samples) {
    *samples = (wabc_samples){self->used_count, 1, 1, self->used, .are_alike = true};
    wabc_samples inside = {0};
    WABC_TRY(wabc_samples_allocate(0, samples));
    wabc_status status = wabc_samples_of_mesh(&self->mesh, WABC_THOROUGH, 0, &inside);
    double *sums = wabc_allocate(self->mesh.node_count + inside.count, sizeof *sums);
    status = status == WABC_OK && !sums ? WABC_NO_MEMORY : status;
    if (status == WABC_OK) {
        double *ones = sums + self->mesh.node_count;
        for (int64_t q = 0; q < inside.count; q++)
            ones[q] = 1;
        wabc_samples_integrate(&inside, 1, ones, sums);
        samples->values[0] = 1;
        for (int64_t n = 0; n < self->used_count; n++) {
            wabc_outline_point(self, n, samples->places[n]);
            samples->weights[n] = fmax(0, sums[self->used[n]]);
        }
    }
    wabc_free(sums);
    wabc_samples_release(&inside);
    return status;
}

int64_t wabc_outline_count(const wabc_surface *self) {
    return wabc_is_general(self) ? self->general.count : self->used_count;
}

void wabc_outline_point(const wabc_surface *self, int64_t index, double point[3]) {
    if (wabc_is_general(self))
        memcpy(point, self->general.places[index], sizeof(double[3]));
    else
        wabc_mesh_point(&self->mesh, self->used[index], point);
}

double wabc_surface_diameter(const wabc_surface *self) {
    double first[3], point[3], extent[3] = {0};
    wabc_outline_point(self, 0, first);
    for (int64_t n = 0; n < wabc_outline_count(self); n++) {
        wabc_outline_point(self, n, point);
        for (int axis = 0; axis < 3; axis++)
            extent[axis] = fmax(extent[axis], fabs(point[axis] - first[axis]));
    }
    return wabc_length(extent);
}

int64_t wabc_surface_cell_of(const wabc_surface *self, int64_t node) {
    int64_t n = 0;
    while (self->mesh.cells[n] != node)
        n++;
    return n / self->mesh.nodes_per_cell;
}

int64_t wabc_outline_cell(const wabc_surface *self, int64_t index) {
    return wabc_is_general(self) ? index / self->general.points
                                 : wabc_surface_cell_of(self, self->used[index]);
}

/* The outline's point furthest from `origin`, across a unit vector or the zero one. Leaves the way
 * there in `offset`. */
static void find_furthest(const wabc_surface *self, const double origin[3], const double across[3],
                          double offset[3]) {
    offset[0] = offset[1] = offset[2] = 0;
    for (int64_t n = 0; n < wabc_outline_count(self); n++) {
        double point[3];
        wabc_outline_point(self, n, point);
        wabc_subtract(point, origin, point);
        wabc_add_multiple(-wabc_along(3, point, across), across, point);
        if (wabc_along(3, point, point) > wabc_along(3, offset, offset))
            memcpy(offset, point, sizeof point);
    }
}

wabc_status wabc_surface_require_flat(const wabc_surface *self, double normal[3]) {
    double origin[3], along[3], across[3] = {0, 0, 1}, worst = 0;
    wabc_outline_point(self, 0, origin);
    find_furthest(self, origin, (double[3]){0}, along);
    const double extent = wabc_make_unit(along);
    if (self->mesh.space == WABC_SOLID)
        find_furthest(self, origin, along, across);
    wabc_cross(self->mesh.space == WABC_AXISYMMETRIC ? (const double[]){1, 0, 0} : along, across,
               normal);
    wabc_make_unit(normal);
    int64_t where = 0;
    for (int64_t n = 0; n < wabc_outline_count(self); n++) {
        double point[3];
        wabc_outline_point(self, n, point);
        wabc_subtract(point, origin, point);
        where = fabs(wabc_along(3, point, normal)) > worst ? n : where;
        worst = fmax(worst, fabs(wabc_along(3, point, normal)));
    }
    if (worst > 1e-5 * extent + 8 * self->rounding)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "the surface must be flat%s, but cell %lld is %.2g off the plane of the "
                         "others",
                         self->mesh.space == WABC_AXISYMMETRIC ? " and across the axis" : "",
                         (long long)wabc_outline_cell(self, where), worst);
    return WABC_OK;
}
