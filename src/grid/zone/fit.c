#include "grid/zone/fit.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "grid/link.h"
#include "grid/zone/outline.h"
#include "numerics/vector.h"

/* A slower stream is matched in any direction, and leaves the shape free. */
static const double resting_mach = 5e-3;

/* In a thickness. It sets only the scale of roundings. */
static const double nominal_cells = 20;

static wabc_status read_face(int ndim, int64_t n, const double centres[], const double normals[],
                             wabc_open_face *face) {
    memcpy(face->centre, centres + n * ndim, (size_t)ndim * sizeof *centres);
    memcpy(face->normal, normals + n * ndim, (size_t)ndim * sizeof *normals);
    face->area = wabc_make_unit(face->normal);
    if (!isfinite(wabc_length(face->centre)))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "zone: the centre of face %" PRId64 " is not finite",
                         n);
    if (!(face->area > 0 && isfinite(face->area)))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "zone: the normal of face %" PRId64
                         " has the length %g; it must be positive and finite",
                         n, face->area);
    return WABC_OK;
}

static wabc_status copy_mesh(wabc_grid *grid, const double points[], const double centres[],
                             const double normals[]) {
    wabc_point_set *set = &grid->points;
    const int64_t count = set->view.count = grid->nodes[0];
    wabc_free(set->coordinates);
    wabc_free(set->indices);
    set->indices = NULL;
    set->coordinates = wabc_allocate(count * grid->ndim, sizeof(double));
    set->faces = wabc_allocate(set->face_count, sizeof *set->faces);
    if (!set->coordinates || !set->faces)
        return WABC_NO_MEMORY;
    if (count > 0)
        memcpy(set->coordinates, points, (size_t)(count * grid->ndim) * sizeof *points);
    for (int64_t n = 0; n < set->face_count; n++)
        WABC_TRY(read_face(grid->ndim, n, centres, normals, &set->faces[n]));
    return WABC_OK;
}

wabc_status wabc_grid_create_fitted_zone(int ndim, int64_t count, const double points[],
                                         int64_t face_count, const double centres[],
                                         const double normals[], double thickness,
                                         wabc_grid **grid) {
    WABC_TRY(wabc_points_check("zone", ndim, count, points, grid));
    WABC_TRY(wabc_require_magnitude("zone", "thickness", thickness));
    if (face_count < 0 || face_count > WABC_MAX_ELEMENTS || (face_count && !(centres && normals)))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "zone: face_count = %" PRId64
                         " must be from 0 to 2^48, and come with centres and normals",
                         face_count);
    const wabc_point_set model = {
        .view = {.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, .thickness = {thickness}},
        .sides = 1,
        .zone.outline = WABC_FITTED,
        .face_count = face_count};
    WABC_TRY(wabc_grid_create_points(WABC_ZONE, ndim, 0, NULL, thickness / nominal_cells, &model,
                                     NULL, NULL, grid));
    (*grid)->nodes[0] = count;
    const wabc_status status = copy_mesh(*grid, points, centres, normals);
    if (status != WABC_OK) {
        wabc_grid_destroy(*grid);
        *grid = NULL;
    }
    return status;
}

/* Fitting ------------------------------------------------------------------------------------- */

typedef struct {
    const wabc_point_set *mesh;
    const wabc_link *link;
    wabc_openings openings;
    wabc_zone_shape shape;
} fitter;

static void read_point(const fitter *self, int64_t n, double point[3]) {
    for (int axis = 0; axis < 3; axis++)
        point[axis] =
            axis < self->shape.ndim ? self->mesh->coordinates[n * self->shape.ndim + axis] : 0;
}

static int compare_faces(const void *a, const void *b) {
    const double first = wabc_along(3, ((const wabc_open_face *)a)->centre, WABC_ODD_DIRECTION),
                 second = wabc_along(3, ((const wabc_open_face *)b)->centre, WABC_ODD_DIRECTION);
    return first != second ? (first > second) - (first < second)
                           : memcmp(a, b, sizeof(wabc_open_face));
}

/* Collective: the least and the greatest coordinate of any point along a direction. */
static void find_range(const fitter *self, const double direction[3], double *low, double *high) {
    double ends[2] = {-INFINITY, -INFINITY}, point[3];
    for (int64_t n = 0; n < self->mesh->view.count; n++) {
        read_point(self, n, point);
        const double x = wabc_along(3, direction, point);
        ends[0] = -x > ends[0] ? -x : ends[0];
        ends[1] = x > ends[1] ? x : ends[1];
    }
    wabc_link_greatest(self->link, 2, ends);
    *low = -ends[0];
    *high = ends[1];
}

/* Cells crowd where the flow is of interest, so the shape keeps clear of their centroid. */
static wabc_status find_centroid(const fitter *self, const wabc_mesh_extent *extent,
                                 double centre[3]) {
    const double steps = 0x1p24;
    uint64_t sums[4] = {[3] = (uint64_t)self->mesh->view.count};
    double point[3];
    for (int64_t n = 0; n < self->mesh->view.count; n++) {
        read_point(self, n, point);
        for (int axis = 0; axis < self->shape.ndim; axis++)
            if (extent->high[axis] > extent->low[axis])
                sums[axis] +=
                    (uint64_t)((wabc_along(3, extent->frame[axis], point) - extent->low[axis]) /
                                   (extent->high[axis] - extent->low[axis]) * steps +
                               0.5);
    }
    WABC_TRY(wabc_link_sum(self->link, 4, sums));
    for (int axis = 0; axis < self->shape.ndim; axis++)
        wabc_add_multiple(extent->low[axis] + (extent->high[axis] - extent->low[axis]) *
                                                  (double)sums[axis] / (double)sums[3] / steps,
                          extent->frame[axis], centre);
    return WABC_OK;
}

static wabc_status fail_as_inward(const double place[3], const char *finding) {
    return WABC_FAIL(WABC_BAD_ARGUMENT,
                     "zone: %s the open face at (%g, %g, %g); normals must point out of the "
                     "domain, not inward",
                     finding, place[0], place[1], place[2]);
}

static wabc_status outline_body(fitter *self, const wabc_mesh_extent *extent) {
    WABC_TRY(find_centroid(self, extent, self->shape.centre));
    for (int64_t n = 0; n < self->openings.count; n++) {
        const wabc_open_face *face = &self->openings.faces[n];
        double apart[3];
        wabc_subtract(face->centre, self->shape.centre, apart);
        if (!(wabc_along(3, apart, face->normal) > 0))
            return fail_as_inward(face->centre, "the middle of the mesh lies in front of");
    }
    return wabc_link_agree(self->link, wabc_outline_body(&self->openings, extent, &self->shape));
}

/* Sets the distance that a wave must cross, too. */
static wabc_status outline(fitter *self, const double mach[3], double *size) {
    wabc_mesh_extent extent = {wabc_length(mach) > resting_mach, .frame = {{1}}};
    if (extent.has_stream)
        memcpy(extent.frame[0], mach, sizeof extent.frame[0]);
    wabc_make_unit(extent.frame[0]);
    wabc_complete_frame(self->shape.ndim, extent.frame);
    for (int axis = 0; axis < self->shape.ndim; axis++) {
        find_range(self, extent.frame[axis], &extent.low[axis], &extent.high[axis]);
        *size = hypot(*size, extent.high[axis] - extent.low[axis]);
    }
    if (self->openings.count == 0 || !isfinite(*size))
        return WABC_FAIL(
            WABC_BAD_ARGUMENT, "zone: there are no %s%s", isfinite(*size) ? "open faces" : "points",
            self->link ? ", on any rank" : "; if other ranks have them, share the grid first");
    if (!wabc_outline_ducts(&self->openings, &self->shape))
        return outline_body(self, &extent);
    for (int n = 0; n < self->shape.slab_count; n++) {
        wabc_slab *slab = &self->shape.slabs[n];
        double low = 0, high = 0;
        find_range(self, slab->frame[0], &low, &high);
        slab->is_bounded = high > slab->high[0];
    }
    return WABC_OK;
}

static unsigned locate(const void *context, int64_t index, const double given[], double depth[3]) {
    const fitter *self = context;
    double point[3];
    wabc_hit hits[WABC_MAX_SLABS];
    (void)given;
    read_point(self, index, point);
    const int count = wabc_shape_find_hits(&self->shape, point, hits);
    depth[0] = 0;
    for (int n = 0; n < count; n++)
        depth[0] = fmax(depth[0], hits[n].depth);
    const int cap = count && hits[0].slab < self->shape.cap_count ? hits[0].slab : -1,
              others = count - (cap >= 0), most = self->shape.section_axes;
    return count ? wabc_fitted_sides(cap, others < most ? others : most) : 0;
}

/* The greatest distance of any point from its nearest outer plane. */
static double find_room(const fitter *self) {
    double room = 0, point[3];
    for (int64_t n = 0; n < self->mesh->view.count; n++) {
        read_point(self, n, point);
        double least = INFINITY;
        for (const wabc_slab *slab = self->shape.slabs;
             least > room && slab < self->shape.slabs + self->shape.slab_count; slab++) {
            const double within =
                slab->inner + slab->thickness - wabc_along(3, slab->frame[0], point);
            least = fmin(least, slab->is_bounded ? fabs(within) : within);
        }
        room = fmax(room, least);
    }
    wabc_link_most(self->link, 1, &room);
    return room;
}

/* The shape depends on the thickness, so a thinner one is tried before it is named. */
static wabc_status require_interior(fitter *self, const double mach[3], const wabc_grid *fitted) {
    enum { MOST_TRIALS = 12 };
    uint64_t left_alone = (uint64_t)(fitted->nodes[0] - fitted->points.view.count);
    wabc_link_merge(self->link, 1, &left_alone);
    if (left_alone)
        return WABC_OK;
    const double asked = self->openings.thickness;
    double room = find_room(self), *thickness = &self->openings.thickness;
    for (int n = 0; n < MOST_TRIALS && room < 1.01 * *thickness; n++) {
        *thickness = fmax(0.98 * fmin(room, *thickness), *thickness / 1e6);
        self->shape = (wabc_zone_shape){WABC_FITTED, self->shape.ndim, .slabs = self->shape.slabs};
        WABC_TRY(outline(self, mach, &(double){0}));
        room = find_room(self);
    }
    return WABC_FAIL(
        WABC_BAD_ARGUMENT,
        "zone: a thickness of %g leaves no interior; in this mesh and flow one below %.3g fits",
        asked, *thickness);
}

/* A slab with no cells has no spacing. That of a body does no harm, and takes another's. */
static wabc_status require_cells(const fitter *self, wabc_zone_shape *shape) {
    double coarsest = 0;
    for (int n = 0; n < shape->slab_count; n++) {
        coarsest = fmax(coarsest, shape->slabs[n].spacing);
        if (shape->slabs[n].spacing > 0 || shape->section_axes)
            continue;
        const wabc_open_face *face = self->openings.faces;
        while (face + 1 < self->openings.faces + self->openings.count &&
               memcmp(face->normal, shape->slabs[n].frame[0], sizeof face->normal) != 0)
            face++;
        return fail_as_inward(face->centre, "no point lies within the thickness behind");
    }
    if (coarsest == 0)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "zone: no point lies within a thickness of %g behind the open faces",
                         self->openings.thickness);
    for (int n = 0; n < shape->slab_count; n++)
        shape->slabs[n].spacing = shape->slabs[n].spacing > 0 ? shape->slabs[n].spacing : coarsest;
    return WABC_OK;
}

static wabc_status inherit(const wabc_grid *mesh, const fitter *self, wabc_grid *fitted) {
    wabc_point_set *set = &fitted->points;
    fitted->mesh = wabc_grid_retain(mesh);
    fitted->link = mesh->link;
    fitted->single = mesh->single;
    fitted->stride[0] = mesh->stride[0];
    fitted->gradient_stride = mesh->gradient_stride;
    set->view.radial_axis = mesh->points.view.radial_axis;
    set->zone = self->shape;
    set->zone.slabs = wabc_allocate(self->shape.slab_count, sizeof(wabc_slab));
    set->numbers = mesh->points.numbers ? wabc_allocate(set->view.count, sizeof(int64_t)) : NULL;
    if (!set->zone.slabs || (mesh->points.numbers && !set->numbers))
        return WABC_NO_MEMORY;
    memcpy(set->zone.slabs, self->shape.slabs, (size_t)self->shape.slab_count * sizeof(wabc_slab));
    for (int64_t n = 0; set->numbers && n < set->view.count; n++)
        set->numbers[n] = mesh->points.numbers[set->indices[n]];
    return WABC_OK;
}

static wabc_status fit(const wabc_grid *mesh, const double mach[3], fitter *self,
                       wabc_grid **fitted) {
    wabc_point_set model = {.view = mesh->points.view, .sides = 1};
    WABC_TRY(outline(self, mach, &model.size));
    const wabc_status status =
        wabc_grid_create_points(WABC_ZONE, mesh->ndim, mesh->nodes[0], mesh->points.coordinates,
                                mesh->spacing[0], &model, locate, self, fitted);
    if (status != WABC_OK)
        return wabc_link_agree(self->link, status);
    WABC_TRY(wabc_link_agree(self->link, inherit(mesh, self, *fitted)));
    WABC_TRY(require_interior(self, mach, *fitted));
    WABC_TRY(wabc_zone_measure(*fitted));
    return require_cells(self, &(*fitted)->points.zone);
}

wabc_status wabc_zone_fit(const wabc_grid *mesh, const double mach[3], wabc_grid **fitted) {
    const wabc_point_set *set = &mesh->points;
    fitter self = {set, wabc_grid_get_link(mesh), {.thickness = set->view.thickness[0]}, set->zone};
    void *faces = NULL;
    *fitted = NULL;
    self.shape.slabs = wabc_allocate(WABC_MAX_SLABS, sizeof(wabc_slab));
    wabc_status status = wabc_link_agree(self.link, self.shape.slabs ? WABC_OK : WABC_NO_MEMORY);
    if (status == WABC_OK)
        status = wabc_link_gather(self.link, set->face_count, sizeof *set->faces, set->faces,
                                  &self.openings.count, &faces);
    if (status == WABC_OK) {
        qsort(faces, (size_t)self.openings.count, sizeof *set->faces, compare_faces);
        self.openings.faces = faces;
        status = fit(mesh, mach, &self, fitted);
    }
    wabc_free(faces);
    wabc_free(self.shape.slabs);
    return status;
}
