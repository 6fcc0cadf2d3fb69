/* A patch of a host's boundary faces. */
#include <inttypes.h>
#include <math.h>

#include "base/error.h"
#include "grid/grid.h"

typedef struct {
    int ndim;
    const double *normals;
} faces;

static double area_of(const faces *self, int64_t index) {
    double area = 0;
    for (int axis = 0; axis < self->ndim; axis++)
        area = hypot(area, self->normals[index * self->ndim + axis]);
    return area;
}

static unsigned find_normal(const void *context, int64_t index, const double centre[],
                            double normal[3]) {
    const faces *self = context;
    (void)centre;
    for (int axis = 0; axis < self->ndim; axis++)
        normal[axis] = self->normals[index * self->ndim + axis] / area_of(self, index);
    return 1;
}

wabc_status wabc_grid_create_patch(int ndim, int64_t count, const double centres[],
                                   const double normals[], double length, wabc_grid **grid) {
    WABC_TRY(wabc_points_check("patch", ndim, count, centres, grid));
    if (count > 0)
        WABC_NOT_NULL(normals);
    WABC_TRY(wabc_require_magnitude("patch", "length", length));
    const faces given = {ndim, normals};
    wabc_point_set model = {.view = {.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, .length = length},
                            .sides = 1,
                            .size = length};
    for (int64_t n = 0; n < count; n++) {
        const double area = area_of(&given, n);
        if (!(area > 0 && isfinite(area)))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "patch: the normal of face %" PRId64
                             " has the length %g; it must be positive and finite",
                             n, area);
        model.view.area += area;
    }
    return wabc_grid_create_points(WABC_PATCH, ndim, count, centres, length, &model, find_normal,
                                   &given, grid);
}
