/* Hosts that solve a general second-order equation by differences of their own. */
#include <math.h>

#include "base/error.h"
#include "core/host/life.h"
#include "grid/grid.h"

static wabc_status describe(const wabc_grid *grid, const wabc_equation *equation, int reach,
                            wabc_scheme *model) {
    if (!grid || !equation)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: %s is NULL", model->name,
                         grid ? "equation" : "grid");
    if (grid->geometry != WABC_CARTESIAN)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it does not serve %s", model->name,
                         wabc_geometry_name(grid->geometry));
    if (equation->ndim != grid->ndim)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: the equation is %dD but the grid %dD", model->name,
                         equation->ndim, grid->ndim);
    if (reach < 1 || reach > WABC_MAX_REACH || reach > grid->ghost)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "%s: reach = %d must be from 1 to %d, and at most the grid's ghost = %d",
                         model->name, reach, WABC_MAX_REACH, grid->ghost);
    wabc_grid_describe(grid, &model->site);
    model->site.physics = WABC_SECOND_ORDER;
    model->site.reach = reach;
    model->host.equation = *equation;
    model->site.field_count = 1;
    model->host.stable_distance = INFINITY;
    return WABC_OK;
}

wabc_status wabc_scheme_create_explicit(const wabc_grid *grid, const wabc_equation *equation,
                                        int reach, double dt, wabc_scheme **scheme) {
    WABC_NOT_NULL(scheme);
    *scheme = NULL;
    wabc_scheme model = {"explicit second-order scheme",
                         .site = {.coupling = WABC_GHOST_COUPLING, .dt = dt}};
    wabc_status status = describe(grid, equation, reach, &model);
    if (status == WABC_OK && equation->a[0][0] == 0)
        status = WABC_FAIL(
            WABC_UNSUPPORTED,
            "%s: without u_tt some waves are infinitely fast; use an implicit scheme", model.name);
    return wabc_scheme_finish(
        grid, status == WABC_OK ? wabc_scheme_create(&model, grid, 1, scheme) : status, scheme);
}

wabc_status wabc_scheme_create_implicit(const wabc_grid *grid, const wabc_equation *equation,
                                        double dt, wabc_scheme **scheme) {
    WABC_NOT_NULL(scheme);
    *scheme = NULL;
    wabc_scheme model = {"implicit second-order scheme",
                         .site = {.coupling = WABC_IMPEDANCE_COUPLING, .dt = dt},
                         .host.unknowns = 1};
    WABC_TRY(describe(grid, equation, 1, &model));
    if (grid->ndim > 2 || grid->stride[0] < 0 || grid->stride[1] < 0)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it needs one or two axes, with positive strides",
                         model.name);
    for (int axis = 0; axis < grid->ndim; axis++)
        model.host.unknowns +=
            (grid->nodes[axis] + 2 * (int64_t)grid->ghost - 1) * grid->stride[axis];
    return wabc_scheme_create(&model, grid, 1, scheme);
}
