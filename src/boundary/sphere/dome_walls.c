/* Finding the walls of a half, a quarter or an eighth of a sphere. Its area tells how many there
 * are, and its moments where. A mesh's rim then gives them exactly. */
#include <complex.h>
#include <string.h>

#include "base/error.h"
#include "boundary/sphere/dome.h"
#include "numerics/vector.h"

typedef struct {
    const wabc_surface *surface;
    wabc_dome *dome;
    wabc_samples samples;
    int count;
    double normals[WABC_MAX_WALLS][3];
} search;

static void find_direction(const search *self, int64_t sample, double direction[3]) {
    wabc_subtract(self->samples.places[sample], self->dome->centre, direction);
    wabc_make_unit(direction);
}

/* Two unit vectors across a third. In the plane the first lies in it. */
static void complete(wabc_space space, const double unit[3], double first[3], double second[3]) {
    wabc_cross(unit, space == WABC_SOLID ? WABC_ODD_DIRECTION : (const double[]){0, 0, 1}, first);
    wabc_make_unit(first);
    wabc_cross(unit, first, second);
}

/* The normals stand evenly round the mean direction. Seen from there, a quarter is longest across
 * them and an eighth towards them. */
static void estimate(search *self) {
    const wabc_space space = self->dome->space;
    double mean[3] = {0}, across[2][3], direction[3];
    for (int64_t q = 0; q < self->samples.count; q++) {
        find_direction(self, q, direction);
        wabc_add_multiple(self->samples.weights[q], direction, mean);
    }
    mean[0] *= space != WABC_AXISYMMETRIC;
    wabc_make_unit(mean);
    complete(space, mean, across[0], across[1]);
    double complex moment = 0;
    for (int64_t q = 0; q < self->samples.count && space == WABC_SOLID; q++) {
        find_direction(self, q, direction);
        const double complex place =
            wabc_along(3, direction, across[0]) + I * wabc_along(3, direction, across[1]);
        moment += self->samples.weights[q] * place * place * (self->count == 2 ? -1 : place);
    }
    for (int wall = 0; wall < self->count; wall++) {
        const double angle = (carg(moment) + 2 * M_PI * wall) / self->count,
                     spread = sqrt(1 - 1.0 / self->count);
        wabc_add_multiple(sqrt(1.0 / self->count), mean, self->normals[wall]);
        wabc_add_multiple(spread * cos(angle), across[0], self->normals[wall]);
        wabc_add_multiple(spread * sin(angle), across[1], self->normals[wall]);
    }
}

/* Returns the wall that an edge is nearest to, and leaves its distance and its ends. */
static int nearest_wall(const wabc_surface *surface, const wabc_dome *dome,
                        const double normals[][3], int64_t edge, double *distance,
                        double ends[3][3]) {
    int nearest = 0;
    *distance = INFINITY;
    for (int n = 0; n < 3; n++) {
        wabc_mesh_point(&surface->mesh, surface->rim[edge].nodes[n], ends[n]);
        wabc_subtract(ends[n], dome->centre, ends[n]);
    }
    for (int wall = 0; wall < WABC_MAX_WALLS; wall++) {
        double own = wabc_length(normals[wall]) > 0 ? 0 : INFINITY;
        for (int n = 0; n < 3; n++)
            own = fmax(own, fabs(wabc_along(3, ends[n], normals[wall])));
        nearest = own < *distance ? wall : nearest;
        *distance = fmin(*distance, own);
    }
    return nearest;
}

/* Each edge that is near a wall spans it with the centre. Returns the edge furthest from any. */
static int64_t refine(search *self, double *furthest) {
    double sums[WABC_MAX_WALLS][3] = {{0}}, ends[3][3], normal[3], distance = 0;
    int64_t worst = 0;
    *furthest = 0;
    for (int64_t edge = 0; edge < self->surface->rim_count; edge++) {
        const int wall = nearest_wall(self->surface, self->dome, (const double(*)[3])self->normals,
                                      edge, &distance, ends);
        worst = distance > *furthest ? edge : worst;
        *furthest = fmax(*furthest, distance);
        wabc_cross(ends[0], self->dome->space == WABC_SOLID ? ends[1] : (const double[]){0, 0, 1},
                   normal);
        if (distance < self->surface->cell_size / 2)
            wabc_add_multiple(copysign(1, wabc_along(3, normal, self->normals[wall])), normal,
                              sums[wall]);
    }
    for (int wall = 0; wall < self->count && self->dome->space != WABC_AXISYMMETRIC; wall++) {
        if (wabc_make_unit(sums[wall]) > 0)
            memcpy(self->normals[wall], sums[wall], sizeof sums[wall]);
        for (int other = 0; other < wall; other++)
            wabc_add_multiple(-wabc_along(3, self->normals[wall], self->normals[other]),
                              self->normals[other], self->normals[wall]);
        wabc_make_unit(self->normals[wall]);
    }
    return worst;
}

static wabc_status check_rim(search *self) {
    double furthest = 0;
    refine(self, &furthest);
    const wabc_free_edge *worst = &self->surface->rim[refine(self, &furthest)];
    if (furthest <= 3 * self->dome->tolerance)
        return WABC_OK;
    return WABC_FAIL(WABC_UNSUPPORTED,
                     "the surface is open at node %lld of cell %lld: it has a hole or a hanging "
                     "node there, or a rim that is not on perpendicular walls through the centre",
                     (long long)worst->nodes[0], (long long)worst->cell);
}

/* A quadrature has no rim to look at. */
static wabc_status check_cover(const search *self, double share) {
    const wabc_dome *dome = self->dome;
    for (int64_t n = 0; n < self->samples.count * self->count; n++) {
        double direction[3];
        find_direction(self, n / self->count, direction);
        if (wabc_along(3, direction, self->normals[n % self->count]) <
            -3 * dome->tolerance / dome->radius)
            return WABC_FAIL(WABC_UNSUPPORTED,
                             "the surface is not a %s between perpendicular walls through its "
                             "centre: cell %lld reaches beyond them",
                             wabc_dome_name(dome),
                             (long long)(n / self->count / self->samples.points));
    }
    if (fabs(ldexp(share, self->count) - 1) > 4 * dome->tolerance / dome->radius)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "the weights add up to %.5g of the %s, and not to all of it, a half, a "
                         "quarter or an eighth; they must be true areas or lengths",
                         share, wabc_dome_name(dome));
    return WABC_OK;
}

/* The walls take the last axes, in an order that rounding cannot change. */
static void set_frame(const search *self) {
    wabc_dome *dome = self->dome;
    const int last = dome->space == WABC_PLANE ? 1 : 2;
    for (int wall = 0; wall < self->count; wall++) {
        int axis = last;
        for (int other = 0; other < self->count; other++)
            axis -= wabc_along(3, self->normals[other], WABC_ODD_DIRECTION) >
                    wabc_along(3, self->normals[wall], WABC_ODD_DIRECTION);
        memcpy(dome->frame[axis], self->normals[wall], sizeof dome->frame[axis]);
        dome->parity[axis] = 1;
    }
    if (self->count == 1 && dome->space == WABC_SOLID)
        complete(WABC_SOLID, dome->frame[2], dome->frame[1], dome->frame[0]);
    else if (self->count == last && dome->space != WABC_AXISYMMETRIC)
        wabc_cross(dome->frame[1], dome->frame[2], dome->frame[0]);
}

static wabc_status find(search *self) {
    const wabc_dome *dome = self->dome;
    const bool is_general = wabc_is_general(self->surface);
    WABC_TRY(wabc_surface_sample(self->surface, WABC_LEAN, 0, &self->samples));
    double share = 0;
    for (int64_t q = 0; q < self->samples.count; q++)
        share += self->samples.weights[q] /
                 (2 * M_PI * dome->radius * (dome->space == WABC_PLANE ? 1 : 2 * dome->radius));
    const int most = dome->space == WABC_SOLID ? 3 : dome->space == WABC_PLANE ? 2 : 1;
    self->count = (int)fmax(0, fmin(most, floor(0.25 - log2(share))));
    estimate(self);
    WABC_TRY(is_general ? check_cover(self, share) : check_rim(self));
    set_frame(self);
    return WABC_OK;
}

static wabc_status soften(const wabc_soft_walls *soft, wabc_dome *self) {
    const int ndim = self->space == WABC_SOLID ? 3 : 2;
    if (soft->count % ndim)
        return WABC_FAIL(WABC_BAD_SPEC, "soft needs %d numbers for each normal", ndim);
    if (soft->are_all && !self->parity[1] && !self->parity[2])
        return WABC_FAIL(WABC_BAD_ARGUMENT, "walls=soft, but the %s is whole",
                         wabc_dome_name(self));
    for (int axis = 0; axis < 3; axis++)
        self->parity[axis] *= soft->are_all ? -1 : 1;
    for (int first = 0; first < soft->count; first += ndim) {
        double normal[3] = {0};
        memcpy(normal, soft->normals + first, (size_t)ndim * sizeof *normal);
        wabc_make_unit(normal);
        int axis = 0;
        while (axis < 3 &&
               !(self->parity[axis] && fabs(wabc_along(3, normal, self->frame[axis])) > 0.99))
            axis++;
        if (axis == 3)
            return WABC_FAIL(WABC_BAD_ARGUMENT, "soft: no wall has the normal (%.3g, %.3g, %.3g)",
                             normal[0], normal[1], normal[2]);
        self->parity[axis] = -1;
    }
    return WABC_OK;
}

static int axis_of_edge(const wabc_dome *self, const wabc_surface *surface, int64_t edge) {
    double normals[WABC_MAX_WALLS][3] = {{0}}, ends[3][3], distance = 0;
    for (int axis = 0; axis < 3; axis++)
        wabc_add_multiple(self->parity[axis], self->frame[axis], normals[axis]);
    return nearest_wall(surface, self, (const double(*)[3])normals, edge, &distance, ends);
}

static wabc_status soften_as_listed(const wabc_surface *surface, wabc_dome *self) {
    int listed[3] = {0}; /* the parity of each wall's first edge */
    for (int64_t edge = 0; surface->is_soft && edge < surface->rim_count; edge++) {
        const int axis = axis_of_edge(self, surface, edge),
                  parity = wabc_is_soft_edge(surface, edge) ? -1 : 1;
        if (listed[axis] == -parity)
            return WABC_FAIL(WABC_UNSUPPORTED, "the wall at cell %lld is soft only in part",
                             (long long)surface->rim[edge].cell);
        listed[axis] = parity;
        self->parity[axis] = parity < 0 ? -1 : self->parity[axis];
    }
    return WABC_OK;
}

wabc_status wabc_dome_find_walls(const wabc_surface *surface, const wabc_soft_walls *soft,
                                 wabc_dome *self) {
    search walls = {.surface = surface, .dome = self};
    const wabc_status status =
        wabc_is_general(surface) || surface->rim_count ? find(&walls) : WABC_OK;
    wabc_samples_release(&walls.samples);
    WABC_TRY(status);
    WABC_TRY(soften(soft, self));
    return soften_as_listed(surface, self);
}

wabc_status wabc_dome_watch_walls(const wabc_dome *self, const wabc_surface *surface,
                                  wabc_wall_watch *watch) {
    WABC_TRY(wabc_wall_watch_create(surface, watch));
    for (int axis = 0; axis < 3; axis++)
        watch->is_soft[axis] = self->parity[axis] < 0;
    for (int64_t edge = 0; edge < surface->rim_count; edge++)
        watch->wall_of[edge] = axis_of_edge(self, surface, edge);
    return WABC_OK;
}
