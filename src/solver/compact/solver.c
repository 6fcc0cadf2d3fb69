/* The wave equation by sixth-order compact differences and Runge-Kutta steps. To its boundaries
 * it is an eighth-order explicit host, which is the formula that closes its lines on ghosts. */
#include "base/error.h"
#include "solver/compact/laplacian.h"
#include "solver/lines.h"

typedef struct {
    wabc_lines lines;
    wabc_laplacian laplacian;
    double speed;
} compact_solver;

/* The largest eigenvalue of the second derivative is 48/7 inside, and a little more at a slope. */
static const double highest_eigenvalue = 7.01;

static wabc_status rate_of(void *context, double time, double *y, double *rate) {
    compact_solver *self = context;
    const int64_t size = self->lines.field_size, origin = self->lines.origin;
    WABC_TRY(wabc_lines_begin_stage(&self->lines, time, y, rate));
    for (int64_t n = 0; n < size; n++)
        rate[n] = y[size + n];
    wabc_laplacian_apply(&self->laplacian, self->speed * self->speed, y + origin,
                         rate + size + origin);
    WABC_TRY(wabc_lines_evaluate_source(&self->lines, time));
    wabc_lines_add_source(&self->lines, 1, rate + size);
    return WABC_OK;
}

static wabc_status prepare(wabc_solver *solver) {
    compact_solver *self = (compact_solver *)solver;
    for (int side = 0; side < 4; side++) {
        wabc_report report = {.size = sizeof report};
        WABC_TRY(wabc_scheme_get_report(solver->scheme, 1U << side, &report));
        self->laplacian.ends[side / 2][side % 2] =
            report.gives_slope ? WABC_FROM_SLOPE : WABC_FROM_GHOSTS;
    }
    wabc_laplacian_release(&self->laplacian);
    WABC_TRY(wabc_laplacian_prepare(&self->laplacian));
    return wabc_lines_prepare(&self->lines);
}

static void release(wabc_solver *solver) {
    compact_solver *self = (compact_solver *)solver;
    wabc_laplacian_release(&self->laplacian);
    wabc_lines_release(&self->lines);
}

static const wabc_solver_type compact = {
    "compact solver",   sizeof(compact_solver),        .takes_filter = true, .takes_source = true,
    .prepare = prepare, .advance = wabc_lines_advance, .release = release,
};

static wabc_status set_up(compact_solver *self, double speed, wabc_integrator integrator) {
    wabc_solver *solver = &self->lines.solver;
    if (solver->grid->ndim != 2 || !(solver->grid->geometry & (WABC_CARTESIAN | WABC_CURVILINEAR)))
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "compact solver: it needs a plane Cartesian or curvilinear grid");
    WABC_TRY(wabc_runge_kutta_require(integrator));
    WABC_TRY(wabc_require_magnitude(compact.name, "speed", speed));
    const double limit = wabc_runge_kutta_of(integrator)->imaginary_limit /
                         (speed * sqrt(highest_eigenvalue * wabc_grid_stiffness(solver->grid)));
    if (solver->dt > limit)
        return WABC_FAIL(WABC_UNSTABLE, "compact solver: dt = %g exceeds its stability limit %.5g",
                         solver->dt, limit);

    solver->field_count = 2;
    self->speed = speed;
    self->lines.rate = rate_of;
    wabc_laplacian_lay_out(solver->grid, &self->laplacian);
    wabc_grid *padded = NULL;
    WABC_TRY(wabc_lines_lay_out(&self->lines, integrator, &padded));
    const wabc_status status =
        wabc_scheme_create_runge_kutta(padded, 8, speed, solver->dt, integrator, &solver->scheme);
    wabc_grid_destroy(padded);
    return status;
}

wabc_status wabc_solver_create_compact(const wabc_grid *grid, double speed, double dt,
                                       wabc_integrator integrator, wabc_solver **solver) {
    WABC_TRY(wabc_solver_create(&compact, grid, dt, solver));
    return wabc_solver_finish(set_up((compact_solver *)*solver, speed, integrator), solver);
}
