#include "solver/solver.h"

#include <string.h>

#include "base/error.h"
#include "core/host/inner.h"
#include "grid/grid.h"

wabc_status wabc_solver_create(const wabc_solver_type *type, const wabc_grid *grid, double dt,
                               wabc_solver **solver) {
    if (!solver)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: solver is NULL", type->name);
    *solver = NULL;
    if (!grid)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: grid is NULL", type->name);
    if (grid->single || grid->link.size)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "%s: it takes only doubles, on a grid that is not shared", type->name);
    *solver = wabc_allocate(1, type->size);
    if (!*solver)
        return WABC_NO_MEMORY;
    **solver = (wabc_solver){.type = type, .grid = wabc_grid_retain(grid), .dt = dt};
    return WABC_OK;
}

wabc_status wabc_solver_finish(wabc_status status, wabc_solver **solver) {
    if (status != WABC_OK) {
        wabc_solver_destroy(*solver);
        *solver = NULL;
    }
    return status;
}

void wabc_solver_destroy(wabc_solver *solver) {
    if (!solver)
        return;
    solver->type->release(solver);
    wabc_scheme_destroy(solver->scheme);
    wabc_grid_destroy(solver->grid);
    wabc_free(solver);
}

wabc_scheme *wabc_solver_get_scheme(wabc_solver *solver) {
    return solver ? solver->scheme : NULL;
}

wabc_status wabc_solver_set_filter(wabc_solver *solver, int order, double alpha, int period) {
    WABC_NOT_NULL(solver);
    if (!solver->type->takes_filter)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it has no filter", solver->type->name);
    if (order < 2 || order > 8 || order % 2)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "filter: order = %d must be 2, 4, 6 or 8", order);
    if (!(alpha > -0.5 && alpha <= 0.5))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "filter: alpha = %g must be above -0.5 and at most 0.5",
                         alpha);
    if (period < 1)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "filter: period = %d must be at least 1", period);
    if (solver->prepared)
        return WABC_FAIL(WABC_BAD_ORDER, "filter: set it before the first step");
    solver->filter_order = alpha < 0.5 ? order : 0;
    solver->filter_alpha = alpha;
    solver->filter_period = period;
    return WABC_OK;
}

wabc_status wabc_solver_set_source(wabc_solver *solver, wabc_source_fn source, void *context) {
    WABC_NOT_NULL(solver);
    if (!solver->type->takes_source)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it takes no source", solver->type->name);
    solver->source = (wabc_callback){source, context};
    return WABC_OK;
}

wabc_status wabc_solver_set_wall_data(wabc_solver *solver, wabc_source_fn data, void *context) {
    WABC_NOT_NULL(solver);
    if (!solver->type->takes_wall_data)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it takes no wall data", solver->type->name);
    solver->wall_data = (wabc_callback){data, context};
    return WABC_OK;
}

wabc_status wabc_solver_evaluate(const wabc_solver *solver, wabc_callback callback, double time,
                                 int64_t count, double *values) {
    memset(values, 0, (size_t)count * sizeof *values);
    const int result = callback.function ? callback.function(callback.context, time, values) : 0;
    if (result != 0)
        return WABC_FAIL(WABC_STOPPED, "%s: a callback returned %d at time %g", solver->type->name,
                         result, time);
    return WABC_OK;
}

wabc_status wabc_solver_advance(wabc_solver *solver, double *const fields[], int64_t steps) {
    WABC_NOT_NULL(solver);
    WABC_NOT_NULL(fields);
    for (int f = 0; f < solver->field_count; f++)
        if (!fields[f])
            return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: fields[%d] is NULL", __func__, f);
    if (steps < 0)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: steps = %lld is negative", __func__,
                         (long long)steps);
    WABC_TRY(wabc_scheme_require_plain(solver->scheme, __func__, solver->type->name));
    if (!solver->prepared)
        WABC_TRY(solver->type->prepare(solver));
    solver->prepared = true;
    wabc_scheme_freeze(solver->scheme);
    return solver->type->advance(solver, fields, steps);
}
