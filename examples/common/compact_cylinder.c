/* A pulse at (4, 0) meets a rigid cylinder of unit diameter. By symmetry the grid covers y >= 0. */
#include <math.h>
#include <stdlib.h>

#include "compact_cases.h"
#include "exact.h"
#include "plot.h"
#include "support.h"

static const double inner = 0.5, outer = 10.5, centre = 4, sharpness = M_LN2 / 0.04;

static compact_run create(int64_t rings, int64_t rays, const char *spec) {
    const int64_t size = rings * rays;
    compact_run run = {.u = {2,
                             {rings, rays},
                             {1, rings},
                             {inner, 0},
                             {(outer - inner) / (double)(rings - 1), M_PI / (double)(rays - 1)}}};
    run.dt = run.u.spacing[0] / 5;
    run.x = allocate(size, sizeof(double));
    run.y = allocate(size, sizeof(double));
    run.u.values = run.fields[0] = allocate(size, sizeof(double));
    run.fields[1] = allocate(size, sizeof(double));
    for (int64_t j = 0, n = 0; j < rays; j++) {
        for (int64_t i = 0; i < rings; i++, n++) {
            const double r = inner + (double)i * run.u.spacing[0],
                         theta = (double)j * run.u.spacing[1];
            run.x[n] = r * cos(theta);
            run.y[n] = r * sin(theta);
            run.fields[0][n] = exp(-sharpness * pow(hypot(run.x[n] - centre, run.y[n]), 2));
        }
    }
    wabc_grid *grid = NULL;
    require(wabc_grid_create_curvilinear(run.u.nodes, run.x, run.y, 0, &grid));
    require(wabc_solver_create_compact(grid, 1, run.dt, WABC_LDDRK4, &run.solver));
    require(wabc_solver_set_filter(run.solver, 8, 0.49, 10));
    require(attach_spec(wabc_solver_get_scheme(run.solver), "rigid", WABC_X_LOW));
    require(attach_spec(wabc_solver_get_scheme(run.solver), "rigid", WABC_Y_LOW | WABC_Y_HIGH));
    require(attach_spec(wabc_solver_get_scheme(run.solver), spec, WABC_X_HIGH));
    wabc_grid_destroy(grid);
    return run;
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
    compact_run run = create(rings, rays, settings->boundary);
    const int64_t steps = llround(settings->until / run.dt);
    curve(*history)[2] = allocate(polar.probe_count, sizeof *history);
    FILE *probes = probes_open(settings);
    for (int64_t step = 0; step <= steps; step++) {
        compact_advance(&run, step > 0);
        probes_write_lattice(probes, (double)step * run.dt, &polar, &run.u, 6);
        for (int p = 0; p < polar.probe_count && step % 4 == 0; p++)
            curve_add(&history[p][0], (double)step * run.dt,
                      lattice_interpolate(&run.u, 6, polar.probes[p]));
        show_progress(step, steps);
    }
    probes_close(probes);
    write_mapped_grid(settings->out, "field", (double)steps * run.dt, rings, rays, run.x, run.y,
                      run.fields[0]);
    for (int p = 0; p < polar.probe_count; p++) {
        char name[32];
        snprintf(name, sizeof name, "probe%d", p + 1);
        snprintf(history[p][0].label, sizeof history[p][0].label, "computed");
        snprintf(history[p][1].label, sizeof history[p][1].label, "exact");
        errors[p] = compare(settings->probes[p], &history[p][0], &history[p][1]);
        plot_curves(settings->out, name, (plot_style){.title = name, .x_label = "t"}, 2,
                    history[p]);
    }
    free(history);
    compact_destroy(&run);
}
