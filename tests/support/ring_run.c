#include "support/ring_run.h"

#include <stdlib.h>

#include "common/support.h"
#include "support/attach.h"

static int wall_data(void *context, double t, double *values) {
    const ring_run *run = context;
    for (int64_t n = 0; n < run->grid.mesh.node_count; n++)
        if (run->grid.marks[n] == WABC_DIRICHLET_NODE || run->grid.marks[n] == WABC_NEUMANN_NODE)
            values[n] = run->wall(run->context, run->grid.points + 2 * n, t);
    return 0;
}

static ring_run *finish(ring_run model, const char *spec) {
    ring_run *run = allocate(1, sizeof *run);
    *run = model;
    for (int f = 0; f < 2; f++)
        run->fields[f] = allocate(run->grid.mesh.node_count, sizeof(double));
    require(attach_spec(wabc_solver_get_scheme(run->solver), spec, WABC_ALL_SIDES));
    require(wabc_solver_set_wall_data(run->solver, run->wall ? wall_data : NULL, run));
    return run;
}

ring_run *ring_run_elements(ring_mesh grid, double speed, wabc_stepping stepping, const char *spec,
                            field_fn wall, const void *context) {
    ring_run run = {grid, .dt = stepping.dt, .wall = wall, .context = context};
    require(wabc_solver_create_elements(&grid.mesh, grid.marks, speed, &stepping, &run.solver));
    return finish(run, spec);
}

ring_run *ring_run_polar(int64_t rays, int64_t rings, double inner, double outer,
                         wabc_mark obstacle, wabc_stepping stepping, const char *spec,
                         field_fn wall, const void *context) {
    ring_run run = {.dt = stepping.dt, .wall = wall, .context = context};
    require(wabc_solver_create_polar((int64_t[]){rays, rings + 1}, (double[]){inner, outer},
                                     obstacle, 1, &stepping, &run.solver));
    run.grid = ring_mesh_create(WABC_PLANE, 1, rays, rings, between_circles,
                                &(two_circles){.inner = inner, .outer = outer});
    return finish(run, spec);
}

void ring_run_advance(ring_run *run, int64_t steps) {
    require(wabc_solver_advance(run->solver, run->fields, steps));
    run->step += steps;
}

void ring_run_destroy(ring_run *run) {
    wabc_solver_destroy(run->solver);
    ring_mesh_destroy(&run->grid);
    free(run->fields[0]);
    free(run->fields[1]);
    free(run);
}
