/* Acoustics with axial symmetry, by the staggered scheme, in the user's own arrays. */
#include "base/error.h"
#include "grid/grid.h"
#include "solver/solver.h"

typedef struct {
    wabc_solver solver;
    double speed, *source;
} acoustics;

static wabc_status prepare(wabc_solver *solver) {
    acoustics *self = (acoustics *)solver;
    self->source =
        wabc_allocate(3 * solver->grid->nodes[0] * solver->grid->nodes[1], sizeof(double));
    return self->source ? WABC_OK : WABC_NO_MEMORY;
}

/* The face on the axis has no area, and those beyond the last nodes no source. */
static void step(const acoustics *self, double *const fields[]) {
    const wabc_grid *grid = self->solver.grid;
    const int64_t nr = grid->nodes[0], nz = grid->nodes[1], out = grid->stride[0],
                  up = grid->stride[1], origin = grid->ghost * (out + up);
    const double dt = self->solver.dt, by_r = dt / grid->spacing[0], by_z = dt / grid->spacing[1],
                 stiffness = self->speed * self->speed;
    const double *q = self->source, *radial = q + nr * nz, *axial = radial + nr * nz;
    double *p = fields[0] + origin, *u = fields[1] + origin, *w = fields[2] + origin;
    for (int64_t j = 0; j <= nz; j++) {
        for (int64_t i = 1, n = j * up + out; j < nz && i <= nr; i++, n += out)
            u[n] += (i < nr ? dt * radial[j * nr + i] : 0) - by_r * (p[n] - p[n - out]);
        for (int64_t i = 0, n = j * up; i < nr; i++, n += out)
            w[n] += (j < nz ? dt * axial[j * nr + i] : 0) - by_z * (p[n] - p[n - up]);
    }
    for (int64_t j = 0; j < nz; j++)
        for (int64_t i = 0, n = j * up; i < nr; i++, n += out)
            p[n] += stiffness *
                    (dt * q[j * nr + i] - by_z * (w[n + up] - w[n]) -
                     by_r * ((double)(i + 1) * u[n + out] - (double)i * u[n]) / ((double)i + 0.5));
}

static wabc_status advance(wabc_solver *solver, double *const fields[], int64_t steps) {
    const acoustics *self = (acoustics *)solver;
    for (int64_t n = 0; n < steps; n++) {
        WABC_TRY(wabc_solver_evaluate(solver, solver->source, (double)solver->step * solver->dt,
                                      3 * solver->grid->nodes[0] * solver->grid->nodes[1],
                                      self->source));
        step(self, fields);
        solver->step++;
        WABC_TRY(wabc_scheme_fill_field_ghosts(solver->scheme, fields));
    }
    return WABC_OK;
}

static void release(wabc_solver *solver) {
    wabc_free(((acoustics *)solver)->source);
}

static const wabc_solver_type axisymmetric = {"axisymmetric solver", sizeof(acoustics),
                                              .takes_source = true,  .prepare = prepare,
                                              .advance = advance,    .release = release};

wabc_status wabc_solver_create_axisymmetric(const wabc_grid *grid, double speed, double dt,
                                            wabc_solver **solver) {
    WABC_TRY(wabc_solver_create(&axisymmetric, grid, dt, solver));
    ((acoustics *)*solver)->speed = speed;
    (*solver)->field_count = 3;
    return wabc_solver_finish(
        grid->geometry == WABC_CYLINDRICAL
            ? wabc_scheme_create_staggered(grid, 2, speed, dt, &(*solver)->scheme)
            : WABC_FAIL(WABC_UNSUPPORTED, "%s: it needs an axisymmetric grid", axisymmetric.name),
        solver);
}
