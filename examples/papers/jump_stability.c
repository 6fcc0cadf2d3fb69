/* A second-order condition is stable in time-discontinuous elements only with its jump terms. The
 * same vibrating cylinder is run without them and with them. */
#include <stdlib.h>

#include "common/plot.h"
#include "common/radiator.h"
#include "common/recorder.h"
#include "common/support.h"

typedef struct {
    radiator body;
    ring_mesh grid;
} model;

/* The solver asks for the values on the radiator, whose nodes the mesh has marked. */
static int move_radiator(void *context, double t, double *values) {
    const model *self = context;
    for (int64_t n = 0; n < self->grid.mesh.node_count; n++)
        if (self->grid.marks[n] == WABC_DIRICHLET_NODE)
            values[n] = radiator_shape(&self->body, self->grid.points + 2 * n) * sin(t);
    return 0;
}

/* Adds the largest |u| in each period to `peaks`. */
static steady_errors run(radiator body, const cli *settings, curve *peaks) {
    const double dt = 0.1;
    const two_circles shape = {.space = body.space, .inner = 1, .outer = 2};
    model self = {.body = body,
                  .grid = ring_mesh_create(body.space, 2, 24, 4, between_circles, &shape)};
    const int64_t nodes = self.grid.mesh.node_count;
    double *fields[] = {allocate(nodes, sizeof(double)), allocate(nodes, sizeof(double))};

    const wabc_stepping stepping = {.size = sizeof stepping, .integrator = WABC_TIME_DG, .dt = dt};
    wabc_solver *solver = NULL;
    require(wabc_solver_create_elements(&self.grid.mesh, self.grid.marks, 1 / body.ka, &stepping,
                                        &solver));
    require(wabc_solver_set_wall_data(solver, move_radiator, &self));
    wabc_boundary *boundary = NULL;
    require(wabc_boundary_create(settings->boundary, &boundary));
    require(wabc_scheme_attach(wabc_solver_get_scheme(solver), boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);

    recorder output = recorder_open(
        settings, dt, (scene){.words = {.title = "A vibrating cylinder", .quantity = "u"}});
    steady_state exact = steady_state_create(&self.body, &self.grid);
    double peak = 0;
    for (int64_t step = 0; step <= output.steps; step++) {
        require(wabc_solver_advance(solver, fields, step > 0));
        record_mesh(&output, step, &self.grid.mesh, fields[0]);
        if ((double)step * dt >= settings->until - 2 * M_PI)
            steady_state_compare(&exact, (double)step * dt, fields[0]);
        for (int64_t n = 0; n < nodes; n++)
            peak = larger(peak, fabs(fields[0][n]));
        if (step > 0 && step % llround(2 * M_PI / dt) == 0) {
            curve_add(peaks, (double)step * dt, peak);
            peak = 0;
        }
    }
    recorder_close(&output);

    if (wabc_scheme_check_assumptions(wabc_solver_get_scheme(solver)) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_solver_destroy(solver);
    ring_mesh_destroy(&self.grid);
    free(fields[0]);
    free(fields[1]);
    return steady_state_finish(&exact);
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary =
            "A cylinder of radius 1 moves as sin(t) cos(3 angle) inside a boundary of radius 2.",
        .boundary = "bayliss-turkel form=direct",
        .until = 480,
        .probe_count = 1,
        .probes = {{2, 0}},
    };
    cli_parse(argc, argv, &settings, 0, NULL);
    const radiator body = {.space = WABC_PLANE, .degree = 3, .ka = 1};
    const cli without = {.boundary = "bayliss-turkel form=direct jumps=drop",
                         .until = settings.until};
    curve peaks[] = {{.label = "without the jumps"}, {.label = ""}};
    snprintf(peaks[1].label, sizeof peaks[1].label, "%s", settings.boundary);
    printf("against the steady state over the last period\n");
    printf("%s: error %.2e\n", without.boundary, run(body, &without, &peaks[0]).anywhere);
    printf("%s: error %.2e\n", settings.boundary, run(body, &settings, &peaks[1]).anywhere);
    plot_curves(settings.out, "growth",
                (plot_style){.title = "A vibrating cylinder",
                             .x_label = "t",
                             .y_label = "largest |u| in a period",
                             .log_y = true},
                COUNT(peaks), peaks);
    return 0;
}
