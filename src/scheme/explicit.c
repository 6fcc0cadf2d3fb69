/* Wave hosts that use explicit differences, and the limits of their steps. */
#include "scheme/explicit.h"

#include <math.h>

#include "base/error.h"
#include "core/host/life.h"
#include "core/host/wave_change.h"
#include "grid/grid.h"
#include "numerics/runge_kutta.h"

typedef struct {
    const char *name;
    int order;
    bool staggered, has_stages;
    wabc_integrator integrator;
    double pairs, triple;
    bool is_modified;
    int correction_order;
} request;

static wabc_status check_request(const request *asked, const wabc_grid *grid) {
    if (!grid)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s scheme: grid is NULL", asked->name);
    if (asked->order < 2 || asked->order > WABC_HIGHEST_ORDER || asked->order % 2)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s scheme: order = %d must be even, from 2 to %d",
                         asked->name, asked->order, WABC_HIGHEST_ORDER);
    const int inner = asked->correction_order;
    if (asked->is_modified && (inner < 2 || inner > asked->order || inner % 2))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "%s scheme: correction_order = %d must be even, from 2 to %d", asked->name,
                         inner, asked->order);
    if (!(fabs(asked->pairs) <= 1 && fabs(asked->triple) <= 1))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "%s scheme: pairs = %g and triple = %g must be from -1 to 1", asked->name,
                         asked->pairs, asked->triple);
    if (asked->has_stages)
        WABC_TRY(wabc_runge_kutta_require(asked->integrator));
    const bool has_pairs = asked->pairs != 0 || asked->triple != 0;
    const unsigned geometries = WABC_CARTESIAN | (asked->has_stages ? WABC_CURVILINEAR
                                                  : asked->order == 2 && !has_pairs && !inner
                                                      ? WABC_SPHERICAL | WABC_CYLINDRICAL
                                                      : 0);
    if (!(grid->geometry & geometries))
        return WABC_FAIL(WABC_UNSUPPORTED, "the order-%d %s scheme does not serve %s", asked->order,
                         asked->name, wabc_geometry_name(grid->geometry));
    for (int axis = 1; has_pairs && axis < grid->ndim; axis++)
        if (fabs(grid->spacing[axis] / grid->spacing[0] - 1) > 1e-14)
            return WABC_FAIL(
                WABC_UNSUPPORTED,
                "%s scheme: its cells must be cubes, but the spacings are %.15g and %.15g",
                asked->name, grid->spacing[0], grid->spacing[axis]);
    return WABC_OK;
}

static wabc_wave_stencil stencil_for(const request *asked) {
    wabc_wave_stencil stencil = {.pairs = asked->pairs, .triple = asked->triple};
    stencil.line.reach = (asked->staggered ? wabc_stencil_staggered : wabc_stencil_central)(
        asked->order, stencil.line.polynomial);
    if (asked->is_modified)
        stencil.correction.reach =
            wabc_stencil_central(asked->correction_order, stencil.correction.polynomial);
    if (asked->staggered || (asked->order == 2 && !wabc_stencil_diagonal_reach(&stencil))) {
        stencil.half = asked->order / 2;
        wabc_stencil_staggered_weights(asked->order, stencil.slope);
    }
    return stencil;
}

double wabc_stable_distance(const wabc_scheme *scheme, const wabc_grid *grid) {
    const wabc_site *site = &scheme->site;
    const wabc_wave_stencil *stencil = &scheme->host.waves.stencil;
    if (wabc_stencil_diagonal_reach(stencil)) {
        double scales[3] = {0};
        for (int axis = 0; axis < site->ndim; axis++)
            scales[axis] = pow(site->spacing[0] / site->spacing[axis], 2);
        return site->spacing[0] * wabc_stencil_leapfrog_limit(stencil, scales);
    }
    double least = 0, most = 0;
    wabc_difference_range(&stencil->line, &least, &most);
    return (site->coupling == WABC_RATE_COUPLING
                ? wabc_runge_kutta_of(site->integrator)->imaginary_limit
                : 2) /
           sqrt(most * wabc_grid_stiffness(grid));
}

static wabc_status create(const request *asked, const wabc_grid *grid, double speed, double dt,
                          wabc_scheme **scheme) {
    if (!scheme)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s scheme: scheme is NULL", asked->name);
    *scheme = NULL;
    WABC_TRY(check_request(asked, grid));
    wabc_scheme model = {
        .site = {.coupling = asked->has_stages ? WABC_RATE_COUPLING : WABC_GHOST_COUPLING,
                 .physics = WABC_WAVE,
                 .integrator = asked->integrator,
                 .dt = dt,
                 .field_count = 1 + asked->has_stages},
        .host = {.waves.stencil = stencil_for(asked), .staggered = asked->staggered}};
    wabc_text_add(&(wabc_text){model.name, sizeof model.name, 0}, "order-%d %s scheme",
                  asked->order, asked->name);
    wabc_grid_describe(grid, &model.site);
    const int reach = model.host.waves.stencil.line.reach;
    model.site.reach = reach > asked->correction_order ? reach : asked->correction_order;
    if (grid->ghost < model.site.reach)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "the %s needs %d ghost nodes, but the grid has ghost = %d", model.name,
                         model.site.reach, grid->ghost);
    model.host.stable_distance = wabc_stable_distance(&model, grid);
    if (model.host.stable_distance == 0)
        return WABC_FAIL(WABC_UNSTABLE, "the %s with pairs = %g and triple = %g grows at any step",
                         model.name, asked->pairs, asked->triple);
    WABC_TRY(wabc_scheme_create(&model, grid, speed, scheme));
    wabc_scheme_describe_waves(*scheme);
    return WABC_OK;
}

static wabc_status create_on_all_ranks(const request *asked, const wabc_grid *grid, double speed,
                                       double dt, wabc_scheme **scheme) {
    return wabc_scheme_finish(grid, create(asked, grid, speed, dt, scheme), scheme);
}

wabc_status wabc_scheme_create_leapfrog(const wabc_grid *grid, int order, double speed, double dt,
                                        wabc_scheme **scheme) {
    return create_on_all_ranks(&(request){.name = "leapfrog", .order = order}, grid, speed, dt,
                               scheme);
}

wabc_status wabc_scheme_create_staggered(const wabc_grid *grid, int order, double speed, double dt,
                                         wabc_scheme **scheme) {
    return create_on_all_ranks(&(request){"staggered", order, .staggered = true}, grid, speed, dt,
                               scheme);
}

wabc_status wabc_scheme_create_runge_kutta(const wabc_grid *grid, int order, double speed,
                                           double dt, wabc_integrator integrator,
                                           wabc_scheme **scheme) {
    const request asked = {"Runge-Kutta", order, .has_stages = true, .integrator = integrator};
    return create_on_all_ranks(&asked, grid, speed, dt, scheme);
}

wabc_status wabc_scheme_create_isotropic(const wabc_grid *grid, double pairs, double triple,
                                         double speed, double dt, wabc_scheme **scheme) {
    const request asked = {"isotropic", 2, .pairs = pairs, .triple = triple};
    return create_on_all_ranks(&asked, grid, speed, dt, scheme);
}

wabc_status wabc_scheme_create_modified_equation(const wabc_grid *grid, int order,
                                                 int correction_order, double speed, double dt,
                                                 wabc_scheme **scheme) {
    const request asked = {"modified-equation", order, .is_modified = true,
                           .correction_order = correction_order};
    return create_on_all_ranks(&asked, grid, speed, dt, scheme);
}
