/* Running the implicit solvers on ring meshes. */
#include <math.h>
#include <stdlib.h>

#include "rings.h"
#include "support.h"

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
    warn_of_broken_assumption(wabc_solver_get_scheme(run->solver));
    wabc_solver_destroy(run->solver);
    void *const arrays[] = {run->grid.points, run->grid.cells, run->grid.marks,
                            run->fields[0],   run->fields[1],  run};
    for (int n = 0; n < COUNT(arrays); n++)
        free(arrays[n]);
}

void ring_run_write(const ring_run *run, const char *directory, const char *name, double t,
                    int field) {
    static const int fan[] = {0, 4, 1, 5, 2, 6, 3, 7, 0};
    const wabc_mesh *mesh = &run->grid.mesh;
    const int64_t count = mesh->cell_count * (mesh->nodes_per_cell == 9 ? 8 : 1);
    double *x = allocate(mesh->node_count, sizeof(double[2])), *y = x + mesh->node_count;
    int64_t *triangles = allocate(3 * count, sizeof *triangles);
    for (int64_t n = 0; n < mesh->node_count; n++) {
        x[n] = mesh->coordinates[2 * n];
        y[n] = mesh->coordinates[2 * n + 1];
    }
    for (int64_t n = 0; n < 3 * count; n++)
        triangles[n] = mesh->cells[mesh->nodes_per_cell == 3
                                       ? n
                                       : n / 24 * 9 + (n % 3 == 2 ? 8 : fan[n / 3 % 8 + n % 3])];
    write_triangulation(
        directory, name, t,
        &(triangulation){mesh->node_count, count, x, y, run->fields[field], triangles});
    free(x);
    free(triangles);
}

void ring_run_record(ring_run *run, const cli *settings,
                     void (*observe)(void *context, const ring_run *run), void *context) {
    mesh_probe probes[CLI_MAX_PROBES];
    double values[CLI_MAX_PROBES];
    for (int p = 0; p < settings->probe_count; p++)
        probes[p] = mesh_probe_at(&run->grid.mesh, settings->probes[p]);
    FILE *file = probes_open(settings);
    const int64_t steps = llround(settings->until / run->dt);
    for (int64_t step = 0; step <= steps; step++) {
        ring_run_advance(run, step > 0);
        for (int p = 0; p < settings->probe_count; p++)
            values[p] = mesh_probe_read(&probes[p], run->fields[0]);
        probes_write(file, (double)step * run->dt, settings->probe_count, values);
        observe(context, run);
        show_progress(step, steps);
    }
    probes_close(file);
    ring_run_write(run, settings->out, "field", (double)steps * run->dt, 0);
}
