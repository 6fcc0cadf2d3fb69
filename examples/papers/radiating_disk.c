/* Falletta and Monegato's first example: a disc radiates a pulse through a boundary of any shape.
 */
#include <stdlib.h>
#include <string.h>

#include "common/recorder.h"
#include "common/spectrum.h"
#include "common/support.h"
#include "runs.h"

/* Corners in units of P, at sixteenths of the way round. P is the L's inner corner. */
static const double outlines[2][9][3] = {
    {{0, 1, 0}, {2, 1, 1}, {6, -1, 1}, {10, -1, -1}, {14, 1, -1}, {16, 1, 0}},
    {{0, 2, 0}, {1, 2, 1}, {2, 1, 1}, {3, 1, 2}, {6, -1, 2}, {10, -1, -1}, {14, 2, -1}, {16, 2, 0}},
};

static void to_outline(const void *shape, double around, double outwards, double point[2]) {
    const double(*corner)[3] = outlines[*(const outline *)shape == L_SHAPE];
    while (corner[1][0] < 16 * around)
        corner++;
    const double part = (16 * around - corner[0][0]) / (corner[1][0] - corner[0][0]);
    const double x = corner[0][1] + part * (corner[1][1] - corner[0][1]),
                 y = corner[0][2] + part * (corner[1][2] - corner[0][2]);
    const double scale = (1 - outwards) * 0.25 / hypot(x, y) + outwards / sqrt(8);
    point[0] = scale * x;
    point[1] = scale * y;
}

ring_mesh outline_mesh(outline shape, int64_t around) {
    if (around < 16 || around % 16 || around > 4096)
        die("the number of nodes round the boundary must be a multiple of 16, up to 4096");
    if (shape == CIRCLE)
        return ring_mesh_create(WABC_PLANE, 1, around, around / 8, between_circles,
                                &(two_circles){.inner = 0.25, .outer = 0.5});
    return ring_mesh_create(WABC_PLANE, 1, around, around / 8, to_outline, &shape);
}

static double motion(double t) {
    return t * t * t * exp(-0.05 * pow(0.0625 - M_SQRT2 * t, 2));
}

/* The solver asks for the values on the disc, whose nodes the mesh has marked. */
static int move_disc(void *context, double t, double *values) {
    const ring_mesh *grid = context;
    for (int64_t n = 0; n < grid->mesh.node_count; n++)
        if (grid->marks[n] == WABC_DIRICHLET_NODE)
            values[n] = motion(t);
    return 0;
}

double disk_measure(outline shape, int64_t around, double dt, const cli *settings) {
    const wabc_stepping stepping = {
        .size = sizeof stepping, .integrator = WABC_CRANK_NICOLSON, .dt = dt};
    wabc_solver *solver = NULL;
    ring_mesh grid;
    if (shape == POLAR_GRID) { /* its mesh is only for probes and pictures */
        require(wabc_solver_create_polar((int64_t[]){around, around / 4 + 1}, (double[]){0.25, 0.5},
                                         WABC_DIRICHLET_NODE, 1, &stepping, &solver));
        grid = ring_mesh_create(WABC_PLANE, 1, around, around / 4, between_circles,
                                &(two_circles){.inner = 0.25, .outer = 0.5});
    } else {
        grid = outline_mesh(shape, around);
        require(wabc_solver_create_elements(&grid.mesh, grid.marks, 1, &stepping, &solver));
    }
    require(wabc_solver_set_wall_data(solver, move_disc, &grid));
    wabc_boundary *boundary = NULL;
    require(wabc_boundary_create(settings->boundary, &boundary));
    require(wabc_scheme_attach(wabc_solver_get_scheme(solver), boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);

    double *fields[] = {allocate(grid.mesh.node_count, sizeof(double)),
                        allocate(grid.mesh.node_count, sizeof(double))};
    exact_signal *exact = exact_radiating_disc(motion);
    recorder output = recorder_open(
        settings, dt,
        (scene){.words = {.title = "A radiating disc", .quantity = "u"}, .telling_time = 4});
    const mesh_probe probe = mesh_probe_at(&grid.mesh, (double[]){1 / sqrt(8), 1 / sqrt(8)});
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
    plot_curves(settings->out, "comparison",
                (plot_style){.title = "At the point P", .x_label = "t", .y_label = "u"},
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
    static const char *const shapes[] = {"circle", "square", "l-shape", "polar"};
    static cli settings = {
        .summary =
            "A disc of radius 0.25 radiates, by linear triangles or polar differences and "
            "Crank-Nicolson.\n"
            "Every boundary passes through P = (0.35355, 0.35355); the circle has radius 0.5.",
        .boundary = "integral",
        .until = 40,
        .probe_count = 1,
        .probes = {{0.35355339059327373, 0.35355339059327373}},
    };
    const char *shape = "all";
    int nodes = 48, ran = 0;
    double dt = 40.0 / 256;
    const cli_option extras[] = {
        {"shape", "circle, square, l-shape, polar, or all; --out is of the first", .text = &shape},
        {"nodes", "on the boundary", .integer = &nodes},
        {"dt", "the time step", .real = &dt}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    for (int s = 0; s < COUNT(shapes); s++) {
        /* The local conditions serve only a circle. */
        if (strcmp(shape, "all") == 0
                ? s == CIRCLE || s == POLAR_GRID || strstr(settings.boundary, "integral")
                : strcmp(shape, shapes[s]) == 0) {
            printf("%s, %s, at P against the exact solution: %s\n", settings.boundary, shapes[s],
                   error_text(disk_measure((outline)s, nodes, dt, &settings), settings.until,
                              larger(dt, 0.25)));
            settings.out = NULL;
            settings.probe_count = 0;
            ran++;
        }
    }
    if (!ran)
        die("--shape \"%s\" is not circle, square, l-shape, polar or all", shape);
    return 0;
}
