/* Zones whose shape the host gives: which points absorb, and how deep each lies. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "grid/grid.h"
#include "numerics/vector.h"

/* In spacings. A point that rounding to a float has put just beyond a side still belongs to it. */
static const double slack = 1e-3;

/* The cosine between two axes that were written down with six digits. */
static const double skew_of_rounding = 1e-5;

static const wabc_points host_frame = {.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

typedef struct {
    const wabc_points *view;
    int ndim;
    double margin;
    const double *centre, *depths;
} outline;

static unsigned locate_in_box(const void *context, int64_t index, const double point[],
                              double depth[3]) {
    const outline *self = context;
    (void)index;
    unsigned sides = 0;
    for (int axis = 0; axis < self->ndim; axis++) {
        const double x = wabc_along(self->ndim, self->view->axes[axis], point);
        depth[axis] = 0;
        for (int side = 2 * axis; side < 2 * axis + 2; side++) {
            const double beyond = (side % 2 ? 1 : -1) * (x - self->view->inner[side]),
                         thickness = self->view->thickness[side];
            if (!(beyond <= thickness + self->margin))
                return 0;
            if (thickness > 0 && beyond > self->margin) {
                depth[axis] = fmin(beyond / thickness, 1);
                sides |= 1U << side;
            }
        }
    }
    return sides;
}

static unsigned locate_in_ring(const void *context, int64_t index, const double point[],
                               double depth[3]) {
    const outline *self = context;
    (void)index;
    double radius = 0;
    for (int axis = 0; axis < self->ndim; axis++)
        radius = hypot(radius, point[axis] - self->centre[axis]);
    const double beyond = radius - self->view->inner[0], thickness = self->view->thickness[0];
    depth[0] = fmin(beyond / thickness, 1);
    return beyond > self->margin && beyond <= thickness + self->margin;
}

static unsigned locate_by_depth(const void *context, int64_t index, const double point[],
                                double depth[3]) {
    const outline *self = context;
    (void)point;
    depth[0] = fmin(self->depths[index] / self->view->thickness[0], 1);
    return self->depths[index] > 0;
}

/* By Gram and Schmidt, which here only removes rounding. */
static wabc_status read_axes(int ndim, const double axes[], wabc_points *view) {
    for (int a = 0; a < ndim; a++, axes += ndim) {
        const double length = sqrt(wabc_along(ndim, axes, axes));
        if (!(length > 0 && isfinite(length)))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "zone: axis %d has the length %g", a, length);
        double *own = view->axes[a];
        for (int k = 0; k < ndim; k++)
            own[k] = axes[k] / length;
        for (int earlier = 0; earlier < a; earlier++) {
            const double cosine = wabc_along(ndim, own, view->axes[earlier]);
            if (fabs(cosine) > skew_of_rounding)
                return WABC_FAIL(
                    WABC_BAD_ARGUMENT,
                    "zone: axes %d and %d must be perpendicular, but their cosine is %g", earlier,
                    a, cosine);
            for (int k = 0; k < ndim; k++)
                own[k] -= cosine * view->axes[earlier][k];
        }
    }
    return WABC_OK;
}

static wabc_status read_boxes(int ndim, const double inner[], const double outer[],
                              wabc_point_set *model) {
    if (!inner || !outer)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "zone: the inner or the outer box is NULL");
    for (int side = 0; side < 2 * ndim; side++) {
        const bool agree = inner[side] == outer[side];
        const double thickness = agree ? 0 : (side % 2 ? 1 : -1) * (outer[side] - inner[side]);
        if (!(thickness >= 0 && isfinite(thickness)))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "zone: the boxes must be finite and nest, but on side %s the inner "
                             "is at %g and the outer at %g",
                             wabc_side_name(side), inner[side], outer[side]);
        if (side % 2 && inner[side - 1] > inner[side])
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "zone: the inner box runs backwards along axis %d, from %g to %g",
                             side / 2, inner[side - 1], inner[side]);
        model->view.inner[side] = inner[side];
        model->view.thickness[side] = thickness;
        model->sides |= agree ? 0 : 1U << side;
        if (side % 2 && isfinite(outer[side] - outer[side - 1]))
            model->size = hypot(model->size, outer[side] - outer[side - 1]);
    }
    return model->sides ? WABC_OK
                        : WABC_FAIL(WABC_BAD_ARGUMENT,
                                    "zone: the boxes agree on every side, which leaves no zone");
}

/* With a slab for each side. */
static wabc_status create(int ndim, int64_t count, const double points[], double spacing,
                          wabc_point_set model, wabc_locate_fn locate, const outline *own,
                          wabc_grid **grid) {
    wabc_zone_shape *shape = &model.zone;
    shape->slab_count = shape->outline == WABC_BOX ? 2 * ndim : 1;
    shape->slabs = wabc_allocate(shape->slab_count, sizeof *shape->slabs);
    if (!shape->slabs)
        return WABC_NO_MEMORY;
    for (int side = 0; side < shape->slab_count; side++) {
        const double way = shape->outline == WABC_BOX && side % 2 == 0 ? -1 : 1;
        wabc_slab *slab = &shape->slabs[side];
        *slab = (wabc_slab){.inner = way * model.view.inner[side],
                            .thickness = model.view.thickness[side],
                            .weight = 1,
                            .spacing = spacing};
        wabc_add_multiple(way, model.view.axes[side / 2], slab->frame[0]);
    }
    return wabc_grid_create_points(WABC_ZONE, ndim, count, points, spacing, &model, locate, own,
                                   grid);
}

static wabc_status create_box(int ndim, int64_t count, const double points[], const double axes[],
                              const double inner[], const double outer[], double spacing,
                              wabc_grid **grid) {
    wabc_point_set model = {.view = host_frame};
    model.view.is_box = true;
    WABC_TRY(wabc_require_magnitude("zone", "spacing", spacing));
    if (axes)
        WABC_TRY(read_axes(ndim, axes, &model.view));
    WABC_TRY(read_boxes(ndim, inner, outer, &model));
    const outline box = {.view = &model.view, .ndim = ndim, .margin = slack * spacing};
    return create(ndim, count, points, spacing, model, locate_in_box, &box, grid);
}

wabc_status wabc_grid_create_zone(int ndim, int64_t count, const double points[],
                                  const double inner[], const double outer[], double spacing,
                                  wabc_grid **grid) {
    WABC_TRY(wabc_points_check("zone", ndim, count, points, grid));
    return create_box(ndim, count, points, NULL, inner, outer, spacing, grid);
}

wabc_status wabc_grid_create_turned_zone(int ndim, int64_t count, const double points[],
                                         const double axes[], const double inner[],
                                         const double outer[], double spacing, wabc_grid **grid) {
    WABC_TRY(wabc_points_check("zone", ndim, count, points, grid));
    WABC_NOT_NULL(axes);
    return create_box(ndim, count, points, axes, inner, outer, spacing, grid);
}

static wabc_point_set one_side(wabc_outline kind, double inner, double thickness) {
    wabc_point_set model = {
        .view = host_frame, .sides = 1, .size = 2 * (inner + thickness), .zone.outline = kind};
    model.view.inner[0] = inner;
    model.view.thickness[0] = thickness;
    return model;
}

wabc_status wabc_grid_create_round_zone(int ndim, int64_t count, const double points[],
                                        const double centre[], double inner_radius,
                                        double outer_radius, double spacing, wabc_grid **grid) {
    WABC_TRY(wabc_points_check("zone", ndim, count, points, grid));
    WABC_NOT_NULL(centre);
    WABC_TRY(wabc_require_magnitude("zone", "spacing", spacing));
    for (int axis = 0; axis < ndim; axis++)
        if (!isfinite(centre[axis]))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "zone: centre[%d] = %g is not finite", axis,
                             centre[axis]);
    if (!(inner_radius >= 0 && inner_radius < outer_radius && isfinite(outer_radius)))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "zone: the radii must be finite and nest, but the inner is %g and the "
                         "outer %g",
                         inner_radius, outer_radius);
    wabc_point_set model = one_side(WABC_RING, inner_radius, outer_radius - inner_radius);
    memcpy(model.zone.centre, centre, (size_t)ndim * sizeof *centre);
    const outline ring = {&model.view, ndim, slack * spacing, .centre = centre};
    return create(ndim, count, points, spacing, model, locate_in_ring, &ring, grid);
}

wabc_status wabc_grid_create_shaped_zone(int ndim, int64_t count, const double points[],
                                         const double depths[], double thickness, double spacing,
                                         wabc_grid **grid) {
    WABC_TRY(wabc_points_check("zone", ndim, count, points, grid));
    if (count > 0)
        WABC_NOT_NULL(depths);
    WABC_TRY(wabc_require_magnitude("zone", "thickness", thickness));
    WABC_TRY(wabc_require_magnitude("zone", "spacing", spacing));
    for (int64_t n = 0; n < count; n++)
        if (isnan(depths[n]))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "zone: the depth of point %" PRId64 " is NaN", n);
    const wabc_point_set model = one_side(WABC_GIVEN_DEPTHS, 0, thickness);
    const outline shape = {.view = &model.view, .depths = depths};
    return create(ndim, count, points, spacing, model, locate_by_depth, &shape, grid);
}
