/* A Gaussian pulse leaves a square, by the sixth-order compact scheme. A second run, on a square so
 * large that nothing returns in time, gives the error. */
#include <stdlib.h>

#include "common/recorder.h"
#include "common/support.h"
#include "runs.h"

/* When a thousandth of the pulse's height comes to the sides, and when the paper looks at the echo.
 */
static const double arrival = 21, reflection_time = 30;

pulse_run pulse_create(double spacing, double dt, int64_t margin, const char *spec) {
    const int64_t half = llround(25 / spacing) + margin, nodes = 2 * half + 1;
    const double corner = 35 - spacing * (double)half;
    pulse_run run = {.u = {.ndim = 2,
                           .nodes = {nodes, nodes},
                           .stride = {1, nodes},
                           .corner = {corner, corner},
                           .spacing = {spacing, spacing}}};

    /* A built-in solver keeps its own ghosts, so this grid has none. */
    wabc_grid *grid = NULL;
    require(wabc_grid_create_cartesian(2, run.u.nodes, run.u.spacing, 0, &grid));
    require(wabc_solver_create_compact(grid, 1, dt, WABC_LDDRK4, &run.solver));
    wabc_grid_destroy(grid);

    wabc_boundary *boundary = NULL;
    require(wabc_boundary_create(spec, &boundary));
    require(wabc_scheme_attach(wabc_solver_get_scheme(run.solver), boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);

    run.u.values = run.fields[0] = allocate(nodes * nodes, sizeof(double));
    run.fields[1] = allocate(nodes * nodes, sizeof(double));
    for (int64_t j = 0; j < nodes; j++)
        for (int64_t i = 0; i < nodes; i++)
            run.fields[0][i + nodes * j] =
                exp(-0.4 * pow(spacing * hypot((double)(i - half), (double)(j - half)), 2));
    return run;
}

void pulse_destroy(pulse_run *run) {
    if (wabc_scheme_check_assumptions(wabc_solver_get_scheme(run->solver)) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_solver_destroy(run->solver);
    free(run->fields[0]);
    free(run->fields[1]);
}

typedef struct {
    double square, energy, largest, at_sides;
} norms;

/* Of `share` times the run less the reference, over the run's nodes. */
static norms norms_of(const pulse_run *run, double share, const pulse_run *reference) {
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
    const int64_t margin = (int64_t)(larger(0, settings->until - 25) / 2 / spacing) + 16;
    pulse_run run = pulse_create(spacing, dt, 0, settings->boundary);
    pulse_run reference = pulse_create(spacing, dt, margin, "rigid");
    const norms start = norms_of(&run, 0, &reference);

    recorder output = recorder_open(
        settings, dt,
        (scene){.words = {.title = "A Gaussian pulse leaves a square", .quantity = "u"},
                .telling_time = 28,
                .points = 6});
    curve history[] = {{.label = "L2 norm"}, {.label = "energy"}};
    pulse_errors worst = {0};
    double incident = 0;
    record_lattice(&output, 0, &run.u);
    for (int64_t step = 1; step <= output.steps; step++) {
        require(wabc_solver_advance(run.solver, run.fields, 1));
        require(wabc_solver_advance(reference.solver, reference.fields, 1));
        record_lattice(&output, step, &run.u);

        const norms error = norms_of(&run, 1, &reference);
        const double l2 = sqrt(error.square / start.square), energy = error.energy / start.energy;
        incident = larger(incident, norms_of(&run, 0, &reference).at_sides);
        worst.l2 = larger(worst.l2, l2);
        worst.energy = larger(worst.energy, energy);
        if (step == llround(reflection_time / dt))
            worst.reflection = error.largest / incident;
        curve_add(&history[0], (double)step * dt, l2);
        curve_add(&history[1], (double)step * dt, energy);
    }
    recorder_close(&output);
    plot_curves(settings->out, "error",
                (plot_style){.title = "The difference from a large domain",
                             .x_label = "t",
                             .y_label = "relative to the initial field",
                             .log_y = true,
                             .y_floor = 1e-16},
                COUNT(history), history);
    pulse_destroy(&run);
    pulse_destroy(&reference);
    return worst;
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "The pulse exp(-0.4 r^2) leaves [10, 60]^2 from its centre, on 101 x 101 nodes.",
        .boundary = "pml",
        .until = 100,
        .probe_count = 1,
        .probes = {{60, 35}},
    };
    cli_parse(argc, argv, &settings, 0, NULL);
    const pulse_errors errors = pulse_measure(&settings);
    printf("%s, against a large domain\n", settings.boundary);
    if (settings.until >= reflection_time)
        printf("reflection at t = 30: %.2g%% of the incident wave\n", 100 * errors.reflection);
    if (settings.until >= arrival)
        printf("energy of the error: %.2e of the initial energy\n", errors.energy);
    printf("L2 norm, over the initial one: %s\n", error_text(errors.l2, settings.until, arrival));
    return 0;
}
