/* Hosts that solve the Euler equations. */
#include "gas/operator.h"

#include <string.h>

#include "base/error.h"
#include "core/attach/attach.h"
#include "core/host/life.h"
#include "core/host/mean_flow.h"
#include "grid/zone/fit.h"
#include "numerics/runge_kutta.h"

/* A spectral derivative has 1 / 5 and 1 / 6, and any of finite reach far less. */
static const double largest_outer_weight = 0.05;

/* Published filters are rounded, and some of the optimised ones amplify a little. */
static const double filter_slack = 1e-4;

static wabc_status check_flow(const wabc_flow *flow, int ndim) {
    WABC_TRY(wabc_flow_check_gas(flow, ndim));
    if (flow->reach < 1 || flow->reach > WABC_MAX_FLOW_REACH)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "flow: reach = %d must be from 1 to %d", flow->reach,
                         WABC_MAX_FLOW_REACH);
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
    for (int k = 5; k <= flow->reach; k++)
        if (fabs(stencil.slope[k]) > largest_outer_weight)
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "flow: these four weights are not those of a difference of fourth "
                             "order; its weight number %d would be %g",
                             k, stencil.slope[k]);
    return WABC_OK;
}

static bool takes_whole_steps(wabc_integrator integrator) {
    return integrator == WABC_WHOLE_STEPS || integrator == WABC_ONE_STAGE ||
           integrator == WABC_OWN_WALLS;
}

/* The axis is a slip wall that the host does not have to attach. */
static wabc_status close_axis(wabc_scheme *scheme) {
    wabc_boundary *wall = NULL;
    wabc_status status =
        wabc_link_agree(scheme->site.link, wabc_boundary_create("rigid at=face", &wall));
    scheme->sides |= WABC_X_LOW;
    if (status == WABC_OK)
        status = wabc_scheme_attach(scheme, wall, WABC_X_LOW);
    scheme->sides &= ~(unsigned)WABC_X_LOW;
    wabc_boundary_destroy(wall);
    return status;
}

static wabc_status create_on_nodes(const wabc_grid *grid, const wabc_flow *flow, double dt,
                                   wabc_integrator integrator, wabc_scheme **scheme) {
    if (!(grid->geometry & (WABC_CARTESIAN | WABC_CYLINDRICAL)))
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "Euler scheme: it needs a Cartesian or axisymmetric grid; on any other, "
                         "list your points as a zone or your faces as a patch");
    WABC_TRY(check_flow(flow, grid->ndim));
    if (grid->geometry == WABC_CYLINDRICAL && flow->velocity[0] != 0)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "flow: velocity[0] = %g is radial, and must be 0; the axial one is "
                         "velocity[1]",
                         flow->velocity[0]);
    const bool whole_steps = takes_whole_steps(integrator);
    if (!whole_steps)
        WABC_TRY(wabc_runge_kutta_require(integrator));
    for (int axis = 0; axis < grid->ndim; axis++)
        if (grid->ghost < flow->reach || grid->nodes[axis] <= flow->reach)
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "Euler scheme: reach = %d needs as many ghosts and more nodes, but "
                             "the grid has ghost = %d and nodes[%d] = %lld",
                             flow->reach, grid->ghost, axis, (long long)grid->nodes[axis]);
    wabc_scheme model = {
        "Euler scheme",
        {.coupling = whole_steps ? WABC_GHOST_COUPLING : WABC_RATE_COUPLING,
         .physics = WABC_EULER,
         .reach = flow->reach,
         .integrator = integrator == WABC_OWN_WALLS ? WABC_WHOLE_STEPS : integrator,
         .dt = dt,
         .field_count = grid->ndim + 2},
        .host = {.stable_distance = INFINITY,
                 .holds_walls_still = integrator == WABC_WHOLE_STEPS,
                 .flow = *flow}};
    wabc_grid_describe(grid, &model.site);
    WABC_TRY(wabc_scheme_create(&model, grid, wabc_gas_of(flow, grid->ndim).speed, scheme));
    wabc_write_euler_terms(&(*scheme)->site, model.host.filter, &(*scheme)->host.terms);
    (*scheme)->site.host_operator = &(*scheme)->host.terms.view;
    return WABC_OK;
}

static wabc_status require_populated_sides(const wabc_grid *grid) {
    int64_t populated[WABC_MAX_SIDES];
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        populated[side] = grid->points.populated >> side & 1;
    const wabc_link *link = wabc_grid_get_link(grid);
    wabc_link_merge(link, WABC_MAX_SIDES, populated);
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        if (grid->points.sides >> side & 1 && !populated[side])
            return WABC_FAIL(WABC_BAD_ARGUMENT, "Euler scheme: there are no points %s%s%s",
                             grid->geometry == WABC_PATCH ? "on the patch"
                             : grid->points.view.is_box   ? "between the boxes on side "
                                                          : "in the zone",
                             grid->points.view.is_box ? wabc_side_name(side) : "",
                             link ? ", on any rank"
                                  : "; if other ranks have them, share the grid first");
    return WABC_OK;
}

static wabc_status create_on_points(const wabc_grid *grid, const wabc_flow *flow, double dt,
                                    wabc_integrator integrator, wabc_scheme **scheme) {
    const int ndim = grid->ndim;
    const bool is_zone = grid->geometry == WABC_ZONE;
    wabc_scheme model = {.site = {.coupling = is_zone ? WABC_ZONE_COUPLING : WABC_FACE_COUPLING,
                                  .physics = WABC_EULER,
                                  .integrator = integrator,
                                  .dt = dt,
                                  .field_count = ndim + 2},
                         .host.stable_distance = INFINITY,
                         .points = {.view = grid->points.view}};
    wabc_point_host *host = &model.points;
    host->ranks = wabc_link_count_ranks(wabc_grid_get_link(grid));
    double before = 0;
    WABC_TRY(
        wabc_link_add_up(wabc_grid_get_link(grid), host->view.area, &before, &host->view.area));
    WABC_TRY(require_populated_sides(grid));
    if (wabc_steps_backwards(integrator))
        model.progress.keeping =
            (wabc_keeping){WABC_BY_BACKWARD_STEPS, .order = integrator == WABC_BDF2 ? 2 : 1};

    wabc_text_add(&(wabc_text){model.name, sizeof model.name, 0}, "Euler scheme on a %s",
                  is_zone ? "zone" : "patch");
    model.host.flow = *flow;
    model.host.flow.reach = 0;
    model.host.flow.damping = 0;
    host->uniform[0] = flow->density;
    memcpy(host->uniform + 1, flow->velocity, (size_t)ndim * sizeof *flow->velocity);
    host->uniform[ndim + 1] = flow->pressure;
    wabc_point_host_find_extremes(NULL, ndim, wabc_fluid_of(flow), host);
    wabc_grid_describe(grid, &model.site);
    WABC_TRY(wabc_scheme_create(&model, grid, host->view.top_sound, scheme));
    return is_zone ? WABC_OK : wabc_point_host_start_targets(ndim + 2, &(*scheme)->points);
}

static wabc_status check_for_points(const wabc_grid *grid, const wabc_flow *flow,
                                    wabc_integrator integrator) {
    WABC_TRY((grid->geometry == WABC_ZONE ? wabc_flow_check_zone_gas
                                          : wabc_flow_check_gas)(flow, grid->ndim));
    if (takes_whole_steps(integrator) || wabc_is_runge_kutta(integrator) ||
        wabc_steps_backwards(integrator))
        return WABC_OK;
    return WABC_FAIL(WABC_BAD_ARGUMENT,
                     "integrator = %d must be a Runge-Kutta method, WABC_WHOLE_STEPS, WABC_BDF2 or "
                     "WABC_BACKWARD_EULER",
                     (int)integrator);
}

static wabc_status fit_and_create(const wabc_grid *grid, const wabc_flow *flow, double dt,
                                  wabc_integrator integrator, wabc_scheme **scheme) {
    WABC_TRY(wabc_link_agree(wabc_grid_get_link(grid), check_for_points(grid, flow, integrator)));
    if (!grid->points.faces)
        return create_on_points(grid, flow, dt, integrator, scheme);
    const wabc_gas gas = wabc_gas_of(flow, grid->ndim);
    const double mach[] = {gas.velocity[0] / gas.speed, gas.velocity[1] / gas.speed,
                           gas.velocity[2] / gas.speed};
    wabc_grid *fitted = NULL;
    const wabc_fp_mode mode = wabc_cpu_hold_traps();
    wabc_status status = wabc_zone_fit(grid, mach, &fitted);
    wabc_cpu_restore_mode(mode);
    if (status == WABC_OK)
        status = create_on_points(fitted, flow, dt, integrator, scheme);
    wabc_grid_destroy(fitted);
    return status;
}

wabc_status wabc_scheme_create_euler(const wabc_grid *grid, const wabc_flow *flow, double dt,
                                     wabc_integrator integrator, wabc_scheme **scheme) {
    WABC_NOT_NULL(scheme);
    *scheme = NULL;
    WABC_NOT_NULL(grid);
    WABC_TRY(wabc_scheme_finish(grid,
                                (wabc_grid_has_points(grid) ? fit_and_create : create_on_nodes)(
                                    grid, flow, dt, integrator, scheme),
                                scheme));
    if (grid->geometry != WABC_CYLINDRICAL)
        return WABC_OK;
    return wabc_scheme_finish(grid, close_axis(*scheme), scheme);
}

static wabc_status check_filter(int reach, const double weights[]) {
    if (!weights)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "filter: weights is NULL");
    wabc_line_stencil filter = {.reach = reach};
    memcpy(filter.damping, weights, (size_t)(reach + 1) * sizeof *weights);
    for (int n = 0; n <= 100; n++) {
        const double share = wabc_line_symbol_at(&filter, n * M_PI / 100).damping;
        if (!(share >= -filter_slack && share <= (n ? 1 : 0) + filter_slack))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "filter: its %d weights take %g of a wave of wavenumber %g pi; they "
                             "must take from 0 to 1, and nothing of a constant",
                             reach + 1, share, n / 100.0);
    }
    return WABC_OK;
}

static void write_filter(wabc_scheme *scheme, const double weights[]) {
    memcpy(scheme->host.filter, weights, (size_t)(scheme->site.reach + 1) * sizeof *weights);
    wabc_write_euler_terms(&scheme->site, scheme->host.filter, &scheme->host.terms);
}

wabc_status wabc_scheme_set_filter(wabc_scheme *scheme, const double weights[]) {
    WABC_NOT_NULL(scheme);
    if (!scheme->site.flow || scheme->site.points)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it serves Euler hosts on a grid, not the %s",
                         __func__, scheme->name);
    WABC_TRY(wabc_scheme_require_changeable_flow(scheme, __func__));
    WABC_TRY(wabc_link_agree(scheme->site.link, check_filter(scheme->site.reach, weights)));
    WABC_NOT_NULL(weights);
    double old[WABC_MAX_FLOW_REACH + 1];
    memcpy(old, scheme->host.filter, sizeof old);
    write_filter(scheme, weights);
    const wabc_status status = wabc_scheme_arrange(scheme, scheme->arrangement.options);
    if (status != WABC_OK)
        write_filter(scheme, old);
    return status;
}
