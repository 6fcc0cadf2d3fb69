#include "boundary/sphere/dome.h"

#include <string.h>

#include "base/error.h"
#include "numerics/circle.h"
#include "numerics/vector.h"

static const double roundness = 1e-5;

/* Fits the outline, or only the corners of a quadratic mesh. Its `worst` is then a node. */
static wabc_status fit(const wabc_surface *surface, bool corners_only, wabc_circle *circle) {
    const wabc_mesh *mesh = &surface->mesh;
    const int ndim = wabc_mesh_ndim(mesh), corners = wabc_mesh_corners(mesh, ndim - 1);
    const int64_t count = corners_only ? corners * mesh->cell_count : wabc_outline_count(surface);
    double(*points)[3] = wabc_allocate(count, sizeof *points);
    if (!points)
        return WABC_NO_MEMORY;
    for (int64_t n = 0; n < count; n++) {
        if (corners_only)
            wabc_mesh_point(mesh, mesh->cells[n / corners * mesh->nodes_per_cell + n % corners],
                            points[n]);
        else
            wabc_outline_point(surface, n, points[n]);
    }
    *circle =
        wabc_circle_fit(ndim, count, (const double *[]){*points, *points + 1, *points + 2}, 3);
    const int64_t worst = circle->worst;
    circle->worst = corners_only
                        ? mesh->cells[worst / corners * mesh->nodes_per_cell + worst % corners]
                    : wabc_is_general(surface) ? worst
                                               : surface->used[worst];
    wabc_free(points);
    return WABC_OK;
}

/* How far inside the sphere a flat cell reaches. */
static double sag_of(const wabc_surface *surface, double radius) {
    return surface->cell_size * surface->cell_size / (4 * radius);
}

static double tolerance_of(const wabc_surface *surface, double radius) {
    return roundness * radius + 3 * surface->rounding +
           (wabc_is_general(surface) ? sag_of(surface, radius) / 2 : 0);
}

static bool is_close(const wabc_surface *surface, const wabc_circle *circle) {
    return circle->misfit < tolerance_of(surface, circle->radius) / circle->radius;
}

/* On flat facets the corners are on the sphere, and the other nodes are a little inside. */
static wabc_status fit_facets(const wabc_surface *surface, wabc_circle *circle) {
    WABC_TRY(fit(surface, true, circle));
    for (int64_t n = 0; n < surface->used_count && is_close(surface, circle); n++) {
        double point[3];
        wabc_outline_point(surface, n, point);
        const double depth = circle->radius - wabc_distance(point, circle->centre),
                     allowed = tolerance_of(surface, circle->radius);
        if (depth < -allowed || depth > allowed + 2 * sag_of(surface, circle->radius)) {
            circle->misfit = fabs(depth) / circle->radius;
            circle->worst = surface->used[n];
        }
    }
    return WABC_OK;
}

wabc_status wabc_dome_fit(const wabc_surface *surface, wabc_dome *self) {
    const wabc_mesh *mesh = &surface->mesh;
    const bool is_general = wabc_is_general(surface),
               is_axisymmetric = mesh->space == WABC_AXISYMMETRIC;
    wabc_circle circle;
    WABC_TRY(fit(surface, false, &circle));
    if (!is_close(surface, &circle) && !is_general &&
        mesh->nodes_per_cell > wabc_mesh_corners(mesh, wabc_mesh_ndim(mesh) - 1))
        WABC_TRY(fit_facets(surface, &circle));
    *self = (wabc_dome){
        mesh->space, .radius = circle.radius, .tolerance = tolerance_of(surface, circle.radius),
        .frame = {
            {1}, {0, !is_axisymmetric, is_axisymmetric}, {0, is_axisymmetric, !is_axisymmetric}}};
    memcpy(self->centre, circle.centre, sizeof self->centre);
    if (isinf(circle.radius))
        return WABC_FAIL(WABC_UNSUPPORTED, "it is for a %s, and the surface is flat",
                         wabc_dome_name(self));
    if (!is_close(surface, &circle))
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "%s %lld is off the %s that best fits the surface, by %.2g of its radius, "
                         "in cell %lld; the limit is %.2g",
                         is_general ? "point" : "node", (long long)circle.worst,
                         wabc_dome_name(self), circle.misfit,
                         (long long)(is_general ? wabc_outline_cell(surface, circle.worst)
                                                : wabc_surface_cell_of(surface, circle.worst)),
                         self->tolerance / circle.radius);
    if (is_axisymmetric && fabs(circle.centre[0]) > 3 * self->tolerance)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "the arc's centre is %.2g of its radius off the axis, which is where the "
                         "first coordinate is 0",
                         fabs(circle.centre[0]) / circle.radius);
    self->centre[0] = is_axisymmetric ? 0 : self->centre[0];
    return WABC_OK;
}

void wabc_dome_turn(const wabc_dome *self, const double vector[3], double turned[3]) {
    for (int axis = 0; axis < 3; axis++)
        turned[axis] = wabc_along(3, vector, self->frame[axis]);
}

void wabc_dome_locate(const wabc_dome *self, const double point[3], double local[3]) {
    double offset[3];
    wabc_subtract(point, self->centre, offset);
    wabc_dome_turn(self, offset, local);
}

void wabc_dome_add_echoes(const wabc_dome *self, wabc_echo waves[WABC_MAX_ECHOES], int *count) {
    for (int axis = 0; axis < 3; axis++) {
        const double *normal = self->frame[axis];
        for (int n = 0, before = *count; self->parity[axis] && n < before; n++) {
            wabc_echo *echo = &waves[(*count)++];
            const double twice = 2 * wabc_along(3, waves[n].direction, normal);
            *echo = waves[n];
            wabc_add_multiple(-twice, normal, echo->direction);
            echo->offset += twice * wabc_along(3, self->centre, normal);
            echo->sign *= self->parity[axis];
        }
    }
}
