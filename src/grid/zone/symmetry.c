/* What a host may say of the symmetry of a zone or a patch. */
#include <string.h>

#include "base/error.h"
#include "grid/grid.h"
#include "numerics/vector.h"

wabc_status wabc_grid_set_radial_axis(wabc_grid *grid, int axis) {
    WABC_TRY(wabc_grid_require_unused_points(grid, __func__));
    wabc_points *view = &grid->points.view;
    if (grid->ndim != 2 || axis < 0 || axis > 1)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "%s: it needs a plane grid and axis 0 or 1, not axis %d of %d", __func__,
                         axis, grid->ndim);
    const int low = 2 * axis;
    if (view->is_box &&
        (view->axes[axis][axis] != 1 || view->thickness[low] > 0 || !(view->inner[low + 1] > 0)))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "%s: the box must not be turned, and may absorb only outwards of a "
                         "positive radius, so not on side %s",
                         __func__, wabc_side_name(low));
    view->radial_axis = axis;
    return WABC_OK;
}

wabc_status wabc_grid_set_period(wabc_grid *grid, const double shift[]) {
    WABC_TRY(wabc_grid_require_unused_points(grid, __func__));
    WABC_NOT_NULL(shift);
    wabc_period period = {.exists = true};
    memcpy(period.shift, shift, (size_t)grid->ndim * sizeof *shift);
    WABC_TRY(wabc_require_magnitude(__func__, "the length of shift", wabc_length(period.shift)));
    grid->points.zone.period = period;
    return WABC_OK;
}

wabc_status wabc_grid_set_sector(wabc_grid *grid, const double centre[], const double axis[],
                                 double angle) {
    WABC_TRY(wabc_grid_require_unused_points(grid, __func__));
    WABC_NOT_NULL(centre);
    WABC_NOT_NULL(axis);
    if (grid->ndim != 3 || !(fabs(angle) > 0 && fabs(angle) <= 2 * M_PI) ||
        !isfinite(wabc_length(centre)))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "%s: it needs three axes, a finite centre and an angle of up to 2 pi "
                         "radians, not %d axes and %g",
                         __func__, grid->ndim, angle);
    wabc_period period = {.exists = true, .angle = angle};
    memcpy(period.centre, centre, sizeof period.centre);
    memcpy(period.axis, axis, sizeof period.axis);
    WABC_TRY(wabc_require_magnitude(__func__, "the length of axis", wabc_make_unit(period.axis)));
    grid->points.zone.period = period;
    return WABC_OK;
}
