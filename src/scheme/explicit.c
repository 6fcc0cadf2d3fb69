/* Hosts that use explicit differences on a Cartesian grid. */
#include <math.h>

#include "core/error.h"
#include "core/scheme.h"
#include "grid/grid.h"
#include "numerics/stencil.h"

typedef struct {
    const char *name, *orders;
    int highest_order;
    int (*stencil)(int order, double polynomial[]);
} family;

static const family leapfrog = {"leapfrog", "2, 4, 6 or 8", 8, wabc_stencil_central};
static const family staggered = {"staggered", "2 or 4", 4, wabc_stencil_staggered};

/* The highest frequency at unit speed: that of the sawtooth, where D = -4 on every axis. */
static double highest_frequency(const wabc_site *site) {
    const double symbol = creal(wabc_stencil_symbol(site->reach, site->polynomial, -4));
    double sum = 0;
    for (int axis = 0; axis < site->ndim; axis++)
        sum -= symbol / (site->spacing[axis] * site->spacing[axis]);
    return sqrt(sum);
}

static wabc_status create(const family *kind, const wabc_grid *grid, int order, double speed,
                          double dt, wabc_scheme **scheme) {
    if (!scheme)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s scheme: scheme is NULL", kind->name);
    *scheme = NULL;
    if (!grid)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s scheme: grid is NULL", kind->name);
    if (order < 2 || order > kind->highest_order || order % 2)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s scheme: order = %d must be %s", kind->name, order,
                         kind->orders);

    wabc_scheme model = {.site = {.integrator = WABC_LEAPFROG, .dt = dt}};
    wabc_text_add(&(wabc_text){model.name, sizeof model.name, 0}, "order-%d %s scheme", order,
                  kind->name);
    wabc_grid_describe(grid, &model.site);
    model.site.reach = kind->stencil(order, model.site.polynomial);
    if (grid->ghost < model.site.reach)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "the %s needs %d ghost nodes, but the grid has ghost = %d", model.name,
                         model.site.reach, grid->ghost);
    model.stable_distance = 2 / highest_frequency(&model.site);
    WABC_TRY(wabc_scheme_create(&model, speed, scheme));
    wabc_grid_freeze(grid);
    return WABC_OK;
}

wabc_status wabc_scheme_create_leapfrog(const wabc_grid *grid, int order, double speed, double dt,
                                        wabc_scheme **scheme) {
    return create(&leapfrog, grid, order, speed, dt, scheme);
}

wabc_status wabc_scheme_create_staggered(const wabc_grid *grid, int order, double speed, double dt,
                                         wabc_scheme **scheme) {
    return create(&staggered, grid, order, speed, dt, scheme);
}
