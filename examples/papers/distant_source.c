/* Falletta and Monegato's second example: a source outside the domain is heard through the
 * boundary. */
#include <stdlib.h>

#include "common/recorder.h"
#include "common/spectrum.h"
#include "common/support.h"
#include "runs.h"

static const double pitch = 5, source[2] = {10, 0}, listener[2] = {1.9995, 0.0436};

static double hum(void *context, int64_t index, double t) {
    (void)context, (void)index;
    return sin(pitch * t);
}

double distant_measure(int64_t rays, const cli *settings) {
    const int64_t rings = rays / 2;
    const double dt = 0.5 / (double)rings;
    const wabc_stepping stepping = {
        .size = sizeof stepping, .integrator = WABC_CRANK_NICOLSON, .dt = dt};
    wabc_solver *solver = NULL;
    require(wabc_solver_create_polar((int64_t[]){rays, rings + 1}, (double[]){1, 2},
                                     WABC_DIRICHLET_NODE, 1, &stepping, &solver));
    wabc_boundary *boundary = NULL;
    require(wabc_boundary_create(settings->boundary, &boundary));
    require(wabc_scheme_attach(wabc_solver_get_scheme(solver), boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);

    /* The grid never sees the source. The boundary brings its wave in. */
    const wabc_exterior exterior = {
        .size = sizeof exterior, .source_count = 1, .sources = source, .signal = hum};
    require(wabc_scheme_set_exterior(wabc_solver_get_scheme(solver), &exterior));

    /* The solver's nodes as a mesh, for probes and pictures. */
    ring_mesh grid = ring_mesh_create(WABC_PLANE, 1, rays, rings, between_circles,
                                      &(two_circles){.inner = 1, .outer = 2});
    double *fields[] = {allocate(grid.mesh.node_count, sizeof(double)),
                        allocate(grid.mesh.node_count, sizeof(double))};
    exact_signal *exact = exact_hum(pitch, listener);
    recorder output = recorder_open(
        settings, dt,
        (scene){.words = {.title = "A wave from the right meets a soft disc", .quantity = "u"}});
    const mesh_probe probe = mesh_probe_at(&grid.mesh, listener);
    curve history[] = {{.label = "computed"}, {.label = "exact", .dashed = true}};
    double error = 0, peak = 0;
    for (int64_t step = 0; step <= output.steps; step++) {
        require(wabc_solver_advance(solver, fields, step > 0));
        record_mesh(&output, step, &grid.mesh, fields[0]);

        const double t = (double)step * dt, heard = mesh_probe_read(&probe, fields[0]),
                     wanted = exact_signal_at(exact, t);
        curve_add(&history[0], t, heard);
        curve_add(&history[1], t, wanted);
        error = larger(error, fabs(heard - wanted));
        peak = larger(peak, fabs(wanted));
    }
    recorder_close(&output);
    plot_curves(
        settings->out, "comparison",
        (plot_style){.title = "On the boundary, facing the source", .x_label = "t", .y_label = "u"},
        COUNT(history), history);

    if (wabc_scheme_check_assumptions(wabc_solver_get_scheme(solver)) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_solver_destroy(solver);
    ring_mesh_destroy(&grid);
    free(fields[0]);
    free(fields[1]);
    free(exact);
    return error / peak;
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "The source sin(5 t) at (10, 0) meets a soft disc of radius 1 inside a boundary "
                   "of radius 2.",
        .boundary = "integral",
        .until = 40,
        .probe_count = 1,
        .probes = {{1.9995, 0.0436}},
    };
    int rays = 128;
    const cli_option extras[] = {
        {"rays", "of the polar grid, which has half as many rings", .integer = &rays}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (rays < 16 || rays > 1024)
        die("--rays must be from 16 to 1024");
    printf("%s, against the exact solution: %s\n", settings.boundary,
           error_text(distant_measure(rays, &settings), settings.until, source[0] - listener[0]));
    return 0;
}
