/* A piston on a sphere radiates all harmonics, by time-discontinuous Galerkin elements. */
#include <stdlib.h>

#include "common/radiator.h"
#include "common/recorder.h"
#include "common/support.h"
#include "runs.h"

static const double dt = 0.1;

typedef struct {
    radiator body;
    ring_mesh grid;
    wabc_solver *solver;
    double *fields[2]; /* u and u_t */
} model;

/* The solver asks for the values on the radiator, whose nodes the mesh has marked. */
static int move_radiator(void *context, double t, double *values) {
    const model *self = context;
    for (int64_t n = 0; n < self->grid.mesh.node_count; n++)
        if (self->grid.marks[n] == WABC_DIRICHLET_NODE)
            values[n] = radiator_shape(&self->body, self->grid.points + 2 * n) * sin(t);
    return 0;
}

/* The solver keeps the address of the model. */
static void create(double ka, const char *spec, model *self) {
    const two_circles shape = {.space = WABC_AXISYMMETRIC, .inner = 1, .outer = 2};
    self->body = (radiator){.space = WABC_AXISYMMETRIC, .degree = PISTON, .ka = ka};
    self->grid = ring_mesh_create(WABC_AXISYMMETRIC, 2, 40, 10, between_circles, &shape);
    for (int f = 0; f < 2; f++)
        self->fields[f] = allocate(self->grid.mesh.node_count, sizeof(double));

    const wabc_stepping stepping = {.size = sizeof stepping, .integrator = WABC_TIME_DG, .dt = dt};
    require(wabc_solver_create_elements(&self->grid.mesh, self->grid.marks, 1 / ka, &stepping,
                                        &self->solver));
    require(wabc_solver_set_wall_data(self->solver, move_radiator, self));
    wabc_boundary *boundary = NULL;
    require(wabc_boundary_create(spec, &boundary));
    require(wabc_scheme_attach(wabc_solver_get_scheme(self->solver), boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);
}

static void destroy(model *self) {
    if (wabc_scheme_check_assumptions(wabc_solver_get_scheme(self->solver)) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_solver_destroy(self->solver);
    ring_mesh_destroy(&self->grid);
    free(self->fields[0]);
    free(self->fields[1]);
}

static steady_errors run(double ka, const cli *settings) {
    model self;
    create(ka, settings->boundary, &self);
    recorder output = recorder_open(settings, dt,
                                    (scene){.words = {.title = "A piston on a sphere",
                                                      .quantity = "u",
                                                      .axes = {"distance from the axis", "z"},
                                                      .range = 0.1}});
    steady_state exact = steady_state_create(&self.body, &self.grid);
    for (int64_t step = 0; step <= output.steps; step++) {
        require(wabc_solver_advance(self.solver, self.fields, step > 0));
        record_mesh(&output, step, &self.grid.mesh, self.fields[0]);
        if ((double)step * dt >= settings->until - 2 * M_PI)
            steady_state_compare(&exact, (double)step * dt, self.fields[0]);
    }
    recorder_close(&output);
    destroy(&self);
    return steady_state_finish(&exact);
}

void piston_shares(double ka, const cli *settings, double shares[SHARES]) {
    const char *best = "dtn harmonics=40";
    const char *const specs[] = {"bayliss-turkel order=1", "bayliss-turkel", settings->boundary,
                                 best};
    model runs[SHARES + 1];
    for (int r = 0; r <= SHARES; r++)
        create(ka, specs[r], &runs[r]);
    for (int r = 0; r < SHARES; r++)
        shares[r] = 0;
    for (int64_t step = 0; step < llround(settings->until / dt); step++) {
        for (int r = 0; r <= SHARES; r++)
            require(wabc_solver_advance(runs[r].solver, runs[r].fields, 1));
        for (int r = 0; r < SHARES; r++)
            for (int64_t n = 0; n < runs[r].grid.mesh.node_count; n++)
                shares[r] =
                    larger(shares[r], fabs(runs[r].fields[0][n] - runs[SHARES].fields[0][n]));
    }
    for (int r = 0; r <= SHARES; r++)
        destroy(&runs[r]);
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary =
            "A cap of half-angle 13.5 degrees on a sphere of radius 1 moves as sin(t), inside a\n"
            "boundary of radius 2. There are 10 x 40 quadratic elements, and dt = 0.1.",
        .boundary = "dtn",
        .until = 30,
        .probe_count = 2,
        .probes = {{0, 2}, {0, -2}},
    };
    double ka = 3;
    bool with_shares = false;
    const cli_option extras[] = {{"ka", "the wavenumber", .real = &ka},
                                 {"shares",
                                  "also print what S1, S2 and the boundary add to the error",
                                  .flag = &with_shares}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (with_shares && settings.until >= ka) {
        double shares[SHARES];
        piston_shares(ka, &settings, shares);
        printf("share of bayliss-turkel order=1: %.1e\nshare of bayliss-turkel: %.1e\nshare of %s: "
               "%.1e\n",
               shares[S1_SHARE], shares[S2_SHARE], settings.boundary, shares[CHOSEN_SHARE]);
    } else if (with_shares) {
        puts("there are no shares to measure before the wave meets the boundary");
    }
    const steady_errors errors = run(ka, &settings);
    printf("%s, against the steady state over the last period\n", settings.boundary);
    printf("beyond r = 1.2: error %.2e\non the boundary: error %.2e\n", errors.anywhere,
           errors.on_boundary);
    return 0;
}
