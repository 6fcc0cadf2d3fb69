/* Hosts that use explicit differences on a Cartesian grid. */
#include <math.h>

#include "base/error.h"
#include "core/scheme.h"
#include "grid/grid.h"
#include "numerics/runge_kutta.h"
#include "numerics/stencil.h"

typedef struct {
    const char *name, *orders;
    int highest_order;
    int (*stencil)(int order, double polynomial[]);
    wabc_coupling coupling;
} family;

static const family leapfrog = {"leapfrog", "2, 4, 6 or 8", 8, wabc_stencil_central,
                                WABC_GHOST_COUPLING};
static const family staggered = {"staggered", "2 or 4", 4, wabc_stencil_staggered,
                                 WABC_GHOST_COUPLING};
static const family runge_kutta = {"Runge-Kutta", "2, 4, 6 or 8", 8, wabc_stencil_central,
                                   WABC_RATE_COUPLING};

/* At unit speed. It is that of the sawtooth, where D = -4 on every axis. */
static double highest_frequency(const wabc_grid *grid, const wabc_site *site) {
    return sqrt(-creal(wabc_stencil_symbol(site->reach, site->polynomial, -4)) *
                wabc_grid_stiffness(grid));
}

/* u_tt = speed^2 times the sum of the second differences. */
static void write_terms(wabc_scheme *scheme) {
    wabc_site *site = &scheme->site;
    double weights[WABC_MAX_REACH + 1];
    wabc_stencil_weights(site->reach, site->polynomial, weights);
    wabc_term_table_start(&scheme->terms, 1, 2);
    for (int axis = 0; axis < site->ndim; axis++)
        wabc_term_table_add(
            &scheme->terms,
            (wabc_term){
                .axis = axis, .derivative = 2, .factor = 1, .coefficient = &scheme->squared_speeds},
            site->reach, weights);
    site->host_operator = &scheme->terms.view;
}

static wabc_status create(const family *kind, const wabc_grid *grid, int order, double speed,
                          double dt, wabc_integrator integrator, wabc_scheme **scheme) {
    if (!scheme)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s scheme: scheme is NULL", kind->name);
    *scheme = NULL;
    if (!grid)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s scheme: grid is NULL", kind->name);
    if (order < 2 || order > kind->highest_order || order % 2)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s scheme: order = %d must be %s", kind->name, order,
                         kind->orders);

    const bool has_stages = kind->coupling == WABC_RATE_COUPLING;
    if (has_stages)
        WABC_TRY(wabc_runge_kutta_require(integrator));
    if (grid->geometry != WABC_CARTESIAN && !(has_stages && grid->geometry == WABC_CURVILINEAR) &&
        !(!has_stages && order == 2 && grid->geometry & (WABC_SPHERICAL | WABC_CYLINDRICAL)))
        return WABC_FAIL(WABC_UNSUPPORTED, "the order-%d %s scheme does not serve %s", order,
                         kind->name, wabc_geometry_name(grid->geometry));

    wabc_scheme model = {.site = {.coupling = kind->coupling,
                                  .physics = WABC_WAVE,
                                  .integrator = integrator,
                                  .dt = dt,
                                  .field_count = 1 + has_stages},
                         .staggered = kind == &staggered};
    wabc_text_add(&(wabc_text){model.name, sizeof model.name, 0}, "order-%d %s scheme", order,
                  kind->name);
    wabc_grid_describe(grid, &model.site);
    model.site.reach = kind->stencil(order, model.site.polynomial);
    if (grid->ghost < model.site.reach)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "the %s needs %d ghost nodes, but the grid has ghost = %d", model.name,
                         model.site.reach, grid->ghost);
    model.stable_distance = (has_stages ? wabc_runge_kutta_of(integrator)->imaginary_limit : 2) /
                            highest_frequency(grid, &model.site);
    WABC_TRY(wabc_scheme_create(&model, grid, speed, scheme));
    if (grid->geometry == WABC_CARTESIAN)
        write_terms(*scheme);
    return WABC_OK;
}

wabc_status wabc_scheme_create_leapfrog(const wabc_grid *grid, int order, double speed, double dt,
                                        wabc_scheme **scheme) {
    return wabc_scheme_finish(
        grid, create(&leapfrog, grid, order, speed, dt, WABC_LEAPFROG, scheme), scheme);
}

wabc_status wabc_scheme_create_staggered(const wabc_grid *grid, int order, double speed, double dt,
                                         wabc_scheme **scheme) {
    return wabc_scheme_finish(
        grid, create(&staggered, grid, order, speed, dt, WABC_LEAPFROG, scheme), scheme);
}

wabc_status wabc_scheme_create_runge_kutta(const wabc_grid *grid, int order, double speed,
                                           double dt, wabc_integrator integrator,
                                           wabc_scheme **scheme) {
    return wabc_scheme_finish(
        grid, create(&runge_kutta, grid, order, speed, dt, integrator, scheme), scheme);
}
