/* A pulse from a sphere off the centre meets the boundary obliquely, by time-discontinuous Galerkin
 * elements with axial symmetry. */
#include <stdlib.h>

#include "common/radiator.h"
#include "common/recorder.h"
#include "common/support.h"
#include "runs.h"

static const double dt = 0.05;

typedef struct {
    ring_mesh grid;
    wabc_solver *solver;
    double *fields[2]; /* u and u_t */
} model;

/* The solver asks for the values on the sphere, whose nodes the mesh has marked. */
static int move_sphere(void *context, double t, double *values) {
    const ring_mesh *grid = &((const model *)context)->grid;
    for (int64_t n = 0; n < grid->mesh.node_count; n++)
        if (grid->marks[n] == WABC_DIRICHLET_NODE)
            values[n] = offset_pulse(grid->points + 2 * n, t);
    return 0;
}

/* The solver keeps the address of the model. */
static void create(int cells, const char *spec, model *self) {
    const two_circles shape = {
        .space = WABC_AXISYMMETRIC, .inner = 1, .outer = 3, .inner_centre = {0, 1}};
    self->grid =
        ring_mesh_create(WABC_AXISYMMETRIC, 2, cells, cells * 22 / 69, between_circles, &shape);
    for (int f = 0; f < 2; f++)
        self->fields[f] = allocate(self->grid.mesh.node_count, sizeof(double));

    const wabc_stepping stepping = {.size = sizeof stepping, .integrator = WABC_TIME_DG, .dt = dt};
    require(wabc_solver_create_elements(&self->grid.mesh, self->grid.marks, 1, &stepping,
                                        &self->solver));
    require(wabc_solver_set_wall_data(self->solver, move_sphere, self));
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

/* Returns the largest error, where the pulse's height is 1. */
static double run(int cells, const cli *settings) {
    model self;
    create(cells, settings->boundary, &self);
    recorder output =
        recorder_open(settings, dt,
                      (scene){.words = {.title = "A pulse from a sphere off the centre",
                                        .quantity = "u",
                                        .axes = {"distance from the axis", "z"}},
                              .telling_time = 2.2});
    double worst = 0;
    for (int64_t step = 0; step <= output.steps; step++) {
        require(wabc_solver_advance(self.solver, self.fields, step > 0));
        record_mesh(&output, step, &self.grid.mesh, self.fields[0]);
        for (int64_t n = 0; n < self.grid.mesh.node_count; n++)
            worst = larger(worst, fabs(self.fields[0][n] -
                                       offset_pulse(self.grid.points + 2 * n, (double)step * dt)));
    }
    recorder_close(&output);
    destroy(&self);
    return worst;
}

void offset_shares(int cells, const cli *settings, double shares[SHARES]) {
    char best[48];
    snprintf(best, sizeof best, "dtn harmonics=%d", cells);
    const char *const specs[] = {"bayliss-turkel order=1", "bayliss-turkel", settings->boundary,
                                 best};
    model runs[SHARES + 1];
    for (int r = 0; r <= SHARES; r++)
        create(cells, specs[r], &runs[r]);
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
            "A sphere of radius 1 at (0, 1) gives half a sine wave inside a boundary of radius 3.\n"
            "There are 1518 quadratic elements, and dt = 0.05.",
        .boundary = "dtn",
        .until = 5,
        .probe_count = 1,
        .probes = {{0, 3}},
    };
    int cells = 69;
    bool with_shares = false;
    const cli_option extras[] = {{"cells", "along the boundary", .integer = &cells},
                                 {"shares",
                                  "also print what S1, S2 and the boundary add to the error",
                                  .flag = &with_shares}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (cells < 8 || cells > 128)
        die("--cells must be from 8 to 128");
    if (with_shares && settings.until >= 1) {
        double shares[SHARES];
        offset_shares(cells, &settings, shares);
        printf("share of bayliss-turkel order=1: %.1e\nshare of bayliss-turkel: %.1e\nshare of %s: "
               "%.1e\n",
               shares[S1_SHARE], shares[S2_SHARE], settings.boundary, shares[CHOSEN_SHARE]);
    } else if (with_shares) {
        puts("there are no shares to measure before the wave meets the boundary");
    }
    printf("%s, against the exact pulse, whose kinks the mesh rounds off: %s\n", settings.boundary,
           error_text(run(cells, &settings), settings.until, dt));
    return 0;
}
