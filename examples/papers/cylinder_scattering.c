/* A pulse at (4, 0) is scattered by a rigid cylinder of unit diameter, by the sixth-order compact
 * scheme on a polar grid. By symmetry the grid covers y >= 0. */
#include <stdlib.h>

#include "common/exact.h"
#include "common/recorder.h"
#include "common/support.h"
#include "runs.h"

static const double inner = 0.5, outer = 10.5, centre = 4, sharpness = M_LN2 / 0.04;

/* Axis 0 is the radius, so the cylinder is the side x-low, and the line of symmetry both y sides.
 */
static wabc_solver *create_solver(const lattice *polar, double dt, const char *spec) {
    wabc_grid *grid = NULL;
    wabc_solver *solver = NULL;
    require(wabc_grid_create_curvilinear(polar->nodes, polar->x, polar->y, 0, &grid));
    require(wabc_solver_create_compact(grid, 1, dt, WABC_LDDRK4, &solver));
    require(wabc_solver_set_filter(solver, 8, 0.49, 10));
    wabc_grid_destroy(grid);

    wabc_boundary *wall = NULL;
    require(wabc_boundary_create("rigid", &wall));
    require(wabc_scheme_attach(wabc_solver_get_scheme(solver), wall,
                               WABC_X_LOW | WABC_Y_LOW | WABC_Y_HIGH));
    wabc_boundary_destroy(wall);

    wabc_boundary *open = NULL;
    require(wabc_boundary_create(spec, &open));
    require(wabc_scheme_attach(wabc_solver_get_scheme(solver), open, WABC_X_HIGH));
    wabc_boundary_destroy(open);
    return solver;
}

static cli polar_probes(const cli *settings) {
    cli polar = *settings;
    for (int p = 0; p < settings->probe_count; p++) {
        const double x = settings->probes[p][0], y = settings->probes[p][1];
        polar.probes[p][0] = hypot(x, y);
        polar.probes[p][1] = atan2(fabs(y), x);
        if (hypot(x, y) < inner * (1 - 1e-9) || hypot(x, y) > outer * (1 + 1e-9))
            die("probe %d is outside the domain: its radius %g is not in [%g, %g]", p + 1,
                hypot(x, y), inner, outer);
    }
    return polar;
}

/* Fills `exact` at the times of `computed`. The peak is that of the whole passage. */
static double compare(const double point[2], const curve *computed, curve *exact) {
    cosine_sum *signal = allocate(1, sizeof *signal);
    exact_cylinder(sharpness, centre, inner, point[0], point[1], signal);
    double peak = 0, worst = 0;
    for (int i = 0; i < 1000; i++)
        peak = larger(peak, fabs(cosine_sum_at(signal, 0.02 * i)));
    for (int64_t i = 0; i < computed->count; i++) {
        curve_add(exact, computed->x[i], cosine_sum_at(signal, computed->x[i]));
        worst = larger(worst, fabs(computed->y[i] - exact->y[i]));
    }
    free(signal);
    return worst / peak;
}

void cylinder_measure(const cli *settings, int64_t rings, int64_t rays, double errors[]) {
    const cli polar = polar_probes(settings);
    const int64_t size = rings * rays;
    const double dr = (outer - inner) / (double)(rings - 1), angle = M_PI / (double)(rays - 1),
                 dt = dr / 5;
    double *x = allocate(4 * size, sizeof *x), *y = x + size, *fields[] = {y + size, y + 2 * size};
    for (int64_t j = 0, n = 0; j < rays; j++) {
        for (int64_t i = 0; i < rings; i++, n++) {
            x[n] = (inner + (double)i * dr) * cos((double)j * angle);
            y[n] = (inner + (double)i * dr) * sin((double)j * angle);
            fields[0][n] = exp(-sharpness * pow(hypot(x[n] - centre, y[n]), 2));
        }
    }
    const lattice pressure = {.ndim = 2,
                              .nodes = {rings, rays},
                              .stride = {1, rings},
                              .corner = {inner, 0},
                              .spacing = {dr, angle},
                              .values = fields[0],
                              .x = x,
                              .y = y};
    wabc_solver *solver = create_solver(&pressure, dt, settings->boundary);

    recorder output = recorder_open(
        &polar, dt,
        (scene){.words = {.title = "A pulse and its echo from a cylinder", .quantity = "pressure"},
                .telling_time = 7.5,
                .points = 6});
    curve *heard = allocate(polar.probe_count, sizeof *heard);
    for (int64_t step = 0; step <= output.steps; step++) {
        require(wabc_solver_advance(solver, fields, step > 0));
        record_lattice(&output, step, &pressure);
        for (int p = 0; p < polar.probe_count && step % 4 == 0; p++)
            curve_add(&heard[p], (double)step * dt,
                      lattice_interpolate(&pressure, 6, polar.probes[p]));
    }
    recorder_close(&output);

    for (int p = 0; p < polar.probe_count; p++) {
        char name[32], title[64];
        snprintf(name, sizeof name, "probe%d", p + 1);
        snprintf(title, sizeof title, "At (%.4g, %.4g)", settings->probes[p][0],
                 settings->probes[p][1]);
        curve pair[] = {heard[p], {.label = "exact", .dashed = true}};
        snprintf(pair[0].label, sizeof pair[0].label, "computed");
        errors[p] = compare(settings->probes[p], &pair[0], &pair[1]);
        plot_curves(settings->out, name,
                    (plot_style){.title = title, .x_label = "t", .y_label = "pressure"}, 2, pair);
    }
    if (wabc_scheme_check_assumptions(wabc_solver_get_scheme(solver)) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_solver_destroy(solver);
    free(heard);
    free(x);
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "A pulse at (4, 0) meets a cylinder of radius 0.5, on a polar grid out to "
                   "radius 10.5.\n"
                   "The first three probes are the published ones. Only the fourth hears the "
                   "boundary in time.",
        .boundary = "bayliss-turkel",
        .until = 10,
        .probe_count = 4,
        .probes = {{0, 5}, {-5 * M_SQRT1_2, 5 * M_SQRT1_2}, {-5, 0}, {9.5, 0}},
    };
    int rings = 401, rays = 181;
    const cli_option extras[] = {{"rings", "nodes along the radius", .integer = &rings},
                                 {"rays", "nodes round the half circle", .integer = &rays}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (rings < 20 || rays < 20 || rings > 4000 || rays > 4000)
        die("--rings and --rays must be from 20 to 4000");
    double errors[CLI_MAX_PROBES];
    cylinder_measure(&settings, rings, rays, errors);
    printf("%s, against the exact solution, relative to each probe's peak\n", settings.boundary);
    for (int p = 0; p < settings.probe_count; p++) {
        const double *at = settings.probes[p], arrival = hypot(at[0] - centre, at[1]) - 0.5;
        printf("(%.4g, %.4g): %s\n", at[0], at[1],
               error_text(errors[p], settings.until, larger(0.1, arrival)));
    }
    return 0;
}
