/* Hosts that solve the Euler equations. */
#include "numerics/euler.h"

#include "base/error.h"
#include "core/scheme.h"
#include "grid/grid.h"
#include "numerics/runge_kutta.h"

static wabc_status check_flow(const wabc_flow *flow, int ndim) {
    if (!flow || flow->size < sizeof *flow)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "flow: it must be given, with size = sizeof(wabc_flow)");
    if ((unsigned)flow->variables > WABC_CONSERVATIVE)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "flow: variables = %d is not a wabc_variables",
                         (int)flow->variables);
    if (!(flow->gamma > 1 && flow->gamma < 1e6))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "flow: gamma = %g must be above 1", flow->gamma);
    WABC_TRY(wabc_require_magnitude("flow", "density", flow->density));
    WABC_TRY(wabc_require_magnitude("flow", "pressure", flow->pressure));
    for (int axis = 0; axis < ndim; axis++)
        if (!(fabs(flow->velocity[axis]) < 1e100))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "flow: velocity[%d] = %g is not finite", axis,
                             flow->velocity[axis]);
    if (flow->reach < 1 || flow->reach > WABC_MAX_REACH)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "flow: reach = %d must be from 1 to %d", flow->reach,
                         WABC_MAX_REACH);
    if (!(flow->damping >= 0 && flow->damping <= 10))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "flow: damping = %g must be from 0 to 10",
                         flow->damping);
    const wabc_line_stencil stencil = wabc_line_stencil_of(flow, 1);
    double slope_of_x = 0;
    for (int k = 1; k <= flow->reach; k++)
        slope_of_x += 2 * k * stencil.slope[k];
    if (!(fabs(slope_of_x - 1) < 0.01))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "flow: the weights give %g, not 1, for the slope of x",
                         slope_of_x);
    return WABC_OK;
}

static wabc_status create_scheme(const wabc_grid *grid, const wabc_flow *flow, double dt,
                                 wabc_integrator integrator, wabc_scheme **scheme) {
    if (grid->geometry != WABC_CARTESIAN || grid->ndim < 2)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "Euler scheme: it needs a Cartesian grid of 2 or 3 axes");
    WABC_TRY(check_flow(flow, grid->ndim));
    const bool whole_steps = integrator == WABC_WHOLE_STEPS || integrator == WABC_ONE_STAGE;
    if (!whole_steps)
        WABC_TRY(wabc_runge_kutta_require(integrator));
    for (int axis = 0; axis < grid->ndim; axis++)
        if (grid->ghost < flow->reach || grid->nodes[axis] <= flow->reach)
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "Euler scheme: reach = %d needs as many ghosts and more nodes, but "
                             "the grid has ghost = %d and nodes[%d] = %lld",
                             flow->reach, grid->ghost, axis, (long long)grid->nodes[axis]);
    wabc_scheme model = {"Euler scheme",
                         {.coupling = whole_steps ? WABC_GHOST_COUPLING : WABC_RATE_COUPLING,
                          .physics = WABC_EULER,
                          .reach = flow->reach,
                          .integrator = integrator,
                          .dt = dt,
                          .field_count = grid->ndim + 2},
                         INFINITY,
                         .flow = *flow};
    wabc_grid_describe(grid, &model.site);
    WABC_TRY(wabc_scheme_create(&model, grid, wabc_gas_of(flow, grid->ndim).speed, scheme));
    wabc_write_euler_terms(flow, grid->ndim, grid->spacing, &(*scheme)->terms);
    (*scheme)->site.host_operator = &(*scheme)->terms.view;
    return WABC_OK;
}

wabc_status wabc_scheme_create_euler(const wabc_grid *grid, const wabc_flow *flow, double dt,
                                     wabc_integrator integrator, wabc_scheme **scheme) {
    WABC_NOT_NULL(scheme);
    *scheme = NULL;
    WABC_NOT_NULL(grid);
    return wabc_scheme_finish(grid, create_scheme(grid, flow, dt, integrator, scheme), scheme);
}
