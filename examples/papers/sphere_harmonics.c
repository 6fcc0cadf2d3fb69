/* A sphere radiates one harmonic, by time-discontinuous Galerkin elements with axial symmetry. */
#include <stdlib.h>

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

static steady_errors run(radiator body, const cli *settings) {
    const double dt = 0.1;
    const two_circles shape = {.space = body.space, .inner = 1, .outer = 2};
    model self = {.body = body,
                  .grid = ring_mesh_create(body.space, 2, 40, 10, between_circles, &shape)};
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

    recorder output = recorder_open(settings, dt,
                                    (scene){.words = {.title = "A sphere radiates one harmonic",
                                                      .quantity = "u",
                                                      .axes = {"distance from the axis", "z"}}});
    steady_state exact = steady_state_create(&self.body, &self.grid);
    for (int64_t step = 0; step <= output.steps; step++) {
        require(wabc_solver_advance(solver, fields, step > 0));
        record_mesh(&output, step, &self.grid.mesh, fields[0]);
        if ((double)step * dt >= settings->until - 2 * M_PI)
            steady_state_compare(&exact, (double)step * dt, fields[0]);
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
            "A sphere of radius 1 moves as P_n(cos angle) sin(t) inside a boundary of radius 2.\n"
            "The speed is 1 / ka. There are 10 x 40 quadratic elements, and dt = 0.1.",
        .boundary = "dtn",
        .until = 40,
        .probe_count = 1,
        .probes = {{0, 2}},
    };
    radiator body = {.space = WABC_AXISYMMETRIC, .degree = 3, .ka = 3};
    const cli_option extras[] = {{"harmonic", "the degree n", .integer = &body.degree},
                                 {"ka", "the wavenumber", .real = &body.ka}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (body.degree < 0 || body.degree > 40 || !(body.ka > 0))
        die("--harmonic must be from 0 to 40, and --ka positive");
    const steady_errors errors = run(body, &settings);
    printf("%s, n = %d, ka = %g, against the steady state over the last period\n",
           settings.boundary, body.degree, body.ka);
    printf("anywhere: error %.2e\non the boundary, relative to the wave there: error %.2e\n",
           errors.anywhere, errors.on_boundary);
    return 0;
}
