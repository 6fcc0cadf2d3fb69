/* The compact solver on a square, and the Gaussian pulse. */
#include <math.h>
#include <stdlib.h>

#include "compact_cases.h"
#include "plot.h"
#include "support.h"

compact_run compact_square(int64_t nodes, double spacing, double centre, double dt,
                           const char *spec) {
    const double corner = centre - spacing * (double)(nodes - 1) / 2;
    compact_run run = {.dt = dt,
                       .u = {2, {nodes, nodes}, {1, nodes}, {corner, corner}, {spacing, spacing}}};
    wabc_grid *grid = NULL;
    require(wabc_grid_create_cartesian(2, run.u.nodes, run.u.spacing, 0, &grid));
    require(wabc_solver_create_compact(grid, 1, dt, WABC_LDDRK4, &run.solver));
    require(attach_spec(wabc_solver_get_scheme(run.solver), spec, WABC_ALL_SIDES));
    wabc_grid_destroy(grid);
    for (int f = 0; f < 2; f++)
        run.fields[f] = allocate(nodes * nodes, sizeof(double));
    run.u.values = run.fields[0];
    return run;
}

void compact_advance(compact_run *run, int64_t steps) {
    require(wabc_solver_advance(run->solver, run->fields, steps));
    run->step += steps;
}

void compact_destroy(compact_run *run) {
    warn_of_broken_assumption(wabc_solver_get_scheme(run->solver));
    wabc_solver_destroy(run->solver);
    free(run->fields[0]);
    free(run->fields[1]);
    free(run->x);
    free(run->y);
}

compact_run pulse_create(double spacing, double dt, int64_t margin, const char *spec) {
    const int64_t half = llround(25 / spacing) + margin, nodes = 2 * half + 1;
    compact_run run = compact_square(nodes, spacing, 35, dt, spec);
    for (int64_t j = 0; j < nodes; j++)
        for (int64_t i = 0; i < nodes; i++)
            run.fields[0][i + nodes * j] =
                exp(-0.4 * pow(spacing * hypot((double)(i - half), (double)(j - half)), 2));
    return run;
}

typedef struct {
    double square, energy, largest, at_sides;
} norms;

/* Of `share` times the run less the reference, over the run's nodes. */
static norms norms_of(const compact_run *run, double share, const compact_run *reference) {
    const int64_t n = run->u.nodes[0], wide = reference->u.nodes[0], margin = (wide - n) / 2;
    norms sum = {0};
    for (int64_t j = 0; j < n; j++) {
        for (int64_t i = 0; i < n; i++) {
            const int64_t own = i + n * j, other = i + margin + wide * (j + margin);
            const double *u = run->fields[0] + own, *exact = reference->fields[0] + other;
            const double value = share * u[0] - exact[0],
                         rate = share * run->fields[1][own] - reference->fields[1][other];
            const double x_rise = i + 1 < n ? share * u[1] - exact[1] - value : 0;
            const double y_rise = j + 1 < n ? share * u[n] - exact[wide] - value : 0;
            sum.square += value * value;
            sum.energy +=
                rate * rate + (x_rise * x_rise + y_rise * y_rise) / pow(run->u.spacing[0], 2);
            sum.largest = larger(sum.largest, fabs(value));
            sum.at_sides = larger(sum.at_sides, i == 0 ? fabs(value) : 0);
        }
    }
    return sum;
}

pulse_errors pulse_measure(const cli *settings) {
    const double spacing = 0.5, dt = 0.1;
    compact_run run = pulse_create(spacing, dt, 0, settings->boundary);
    lattice_require_probes(&run.u, settings);
    compact_run reference = pulse_create(
        spacing, dt, (int64_t)(larger(0, settings->until - 25) / 2 / spacing) + 16, "rigid");
    const norms start = norms_of(&run, 0, &reference);
    const int64_t steps = llround(settings->until / dt);
    FILE *probes = probes_open(settings);
    curve history[] = {{.label = "l2 error"}, {.label = "energy of error"}};
    pulse_errors worst = {0};
    double incident = 0;
    for (probes_write_lattice(probes, 0, settings, &run.u, 6); run.step < steps;) {
        compact_advance(&run, 1);
        compact_advance(&reference, 1);
        const double t = (double)run.step * dt;
        const norms error = norms_of(&run, 1, &reference);
        incident = larger(incident, norms_of(&run, 0, &reference).at_sides);
        worst.l2 = larger(worst.l2, sqrt(error.square / start.square));
        worst.energy = larger(worst.energy, error.energy / start.energy);
        worst.reflection =
            run.step == llround(30 / dt) ? error.largest / incident : worst.reflection;
        curve_add(&history[0], t, sqrt(error.square / start.square));
        curve_add(&history[1], t, error.energy / start.energy);
        probes_write_lattice(probes, t, settings, &run.u, 6);
        show_progress(run.step, steps);
    }
    probes_close(probes);
    write_lattice(settings->out, "field", (double)steps * dt, &run.u, 0);
    plot_curves(settings->out, "error",
                (plot_style){"relative to the initial field", "t", .log_y = true, .y_floor = 1e-16},
                2, history);
    compact_destroy(&run);
    compact_destroy(&reference);
    return worst;
}
