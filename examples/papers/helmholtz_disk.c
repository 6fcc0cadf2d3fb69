/* Falletta and Monegato's fourth example: the Helmholtz equation outside a disc, by polar
 * differences. */
#include <stdlib.h>

#include "common/exact.h"
#include "common/recorder.h"
#include "common/support.h"
#include "runs.h"

typedef struct {
    double wavenumber;
    ring_mesh grid; /* the solver's nodes */
} model;

static double complex exact_at(const model *self, int64_t node) {
    const double *point = self->grid.points + 2 * node;
    return I / 4 * hankel(0, self->wavenumber * hypot(point[0], point[1] - 0.5));
}

/* A time-harmonic solver asks for the real part at t = 0, and for the imaginary part at t = 1. */
static int give_field_on_disc(void *context, double t, double *values) {
    const model *self = context;
    for (int64_t n = 0; n < self->grid.mesh.node_count; n++)
        if (self->grid.marks[n] == WABC_DIRICHLET_NODE)
            values[n] = t > 0 ? cimag(exact_at(self, n)) : creal(exact_at(self, n));
    return 0;
}

static void write_output(const model *self, double *const parts[2], const cli *settings) {
    static const char *const names[] = {"field", "imaginary"}, *const quantities[] = {
                                                                   "real part", "imaginary part"};
    mesh_probe probes[CLI_MAX_PROBES];
    for (int p = 0; p < settings->probe_count; p++)
        probes[p] = mesh_probe_at(&self->grid.mesh, settings->probes[p]);
    if (!settings->out)
        return;
    FILE *file = open_output(settings->out, "probes", "csv");
    fputc('k', file);
    for (int p = 1; p <= settings->probe_count; p++)
        fprintf(file, ",re%d,im%d", p, p);
    fprintf(file, "\n%.12g", self->wavenumber);
    for (int p = 0; p < settings->probe_count; p++)
        fprintf(file, ",%.15e,%.15e", mesh_probe_read(&probes[p], parts[0]),
                mesh_probe_read(&probes[p], parts[1]));
    fputc('\n', file);
    close_output(file);
    for (int part = 0; part < 2; part++) {
        triangulation plane = triangulate_mesh(&self->grid.mesh, parts[part]);
        write_triangulation(settings->out, names[part], NAN, &plane);
        draw_field(settings->out, names[part], NAN,
                   (caption){.title = "The field of a source within the disc",
                             .quantity = quantities[part]},
                   &plane);
        triangulation_destroy(&plane);
    }
}

double helmholtz_measure(double wavenumber, int64_t rays, int64_t rings, const cli *settings) {
    /* At unit speed the angular frequency is the wavenumber. */
    const wabc_stepping stepping = {
        .size = sizeof stepping, .integrator = WABC_TIME_HARMONIC, .frequency = wavenumber};
    wabc_solver *solver = NULL;
    require(wabc_solver_create_polar((int64_t[]){rays, rings + 1}, (double[]){1, 2},
                                     WABC_DIRICHLET_NODE, 1, &stepping, &solver));
    model self = {.wavenumber = wavenumber,
                  .grid = ring_mesh_create(WABC_PLANE, 1, rays, rings, between_circles,
                                           &(two_circles){.inner = 1, .outer = 2})};
    require(wabc_solver_set_wall_data(solver, give_field_on_disc, &self));
    wabc_boundary *boundary = NULL;
    require(wabc_boundary_create(settings->boundary, &boundary));
    require(wabc_scheme_attach(wabc_solver_get_scheme(solver), boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);

    const int64_t nodes = self.grid.mesh.node_count;
    double *parts[] = {allocate(nodes, sizeof(double)), allocate(nodes, sizeof(double))};
    require(wabc_solver_advance(solver, parts, 1)); /* one step solves for them */
    write_output(&self, parts, settings);

    double error = 0, norm = 0;
    for (int64_t n = 0; n < nodes; n++) {
        const double complex exact = exact_at(&self, n);
        error = hypot(error, cabs(parts[0][n] + I * parts[1][n] - exact));
        norm = hypot(norm, cabs(exact));
    }
    if (wabc_scheme_check_assumptions(wabc_solver_get_scheme(solver)) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_solver_destroy(solver);
    ring_mesh_destroy(&self.grid);
    free(parts[0]);
    free(parts[1]);
    return error / norm;
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "The field (i/4) H0(k |x - (0, 0.5)|), given on the unit circle, inside a "
                   "boundary of radius 2.",
        .boundary = "integral",
        .until_note = "unused",
        .probe_count = 1,
        .probes = {{2, 0}},
    };
    double wavenumber = 10;
    int rays = 256, rings = 256;
    const cli_option extras[] = {{"wavenumber", "k", .real = &wavenumber},
                                 {"rays", "cells round the grid", .integer = &rays},
                                 {"rings", "cells across it", .integer = &rings}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    printf("%s, k = %g, in the L2 norm against the exact field: error %.2e\n", settings.boundary,
           wavenumber, helmholtz_measure(wavenumber, rays, rings, &settings));
    return 0;
}
