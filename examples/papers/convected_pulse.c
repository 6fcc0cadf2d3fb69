/* Sound, a vortex and an entropy spot leave a square together, in a flow at Mach 0.5: category 3 of
 * the first workshop on computational aeroacoustics. Density and sound speed are 1. */
#include <stdlib.h>

#include "common/exact.h"
#include "common/recorder.h"
#include "common/support.h"
#include "runs.h"

convected_problem convected_published(bool diagonal) {
    return (convected_problem){.mach = 0.5,
                               .diagonal = diagonal,
                               .sound = 1,
                               .vortex = 1,
                               .entropy = 1,
                               .half_width = 100,
                               .dt = 0.25,
                               .differences = WABC_DRP};
}

wabc_flow convected_flow(const convected_problem *problem) {
    const double along_x = problem->mach * (problem->diagonal ? M_SQRT1_2 : 1);
    return (wabc_flow){.size = sizeof(wabc_flow),
                       .variables = WABC_PERTURBATIONS,
                       .gamma = 1.4,
                       .density = 1,
                       .velocity = {along_x, problem->diagonal ? along_x : 0},
                       .pressure = 1 / 1.4,
                       .damping = 0.02};
}

/* The fields are the density, both components of the velocity, and the pressure. */
static void set_initial_data(const convected_run *run) {
    const convected_problem *problem = &run->problem;
    const double centre = problem->half_width - 33;
    for (int64_t n = 0; n < run->nodes[0] * run->nodes[1]; n++) {
        const int64_t i = run->first[0] + n % run->nodes[0], j = run->first[1] + n / run->nodes[0];
        const double dx = (double)i - centre, dy = (double)j - problem->diagonal * centre;
        const double pulse = problem->sound * exp2(-smaller(200, (double)(i * i + j * j) / 9)),
                     spot = exp2(-smaller(200, (dx * dx + dy * dy) / 25));
        run->fields[0][n] = pulse + 0.1 * problem->entropy * spot;
        run->fields[1][n] = 0.04 * problem->vortex * dy * spot;
        run->fields[2][n] = -0.04 * problem->vortex * dx * spot;
        run->fields[3][n] = pulse;
    }
}

convected_run convected_create_within(const convected_problem *problem, const char *spec,
                                      const int64_t margin[2]) {
    convected_run run = {.problem = *problem};
    for (int axis = 0; axis < 2; axis++) {
        run.first[axis] = -problem->half_width - margin[axis] / 2;
        run.nodes[axis] = 2 * (int64_t)problem->half_width + 1 + margin[axis];
    }

    const wabc_flow flow = convected_flow(problem);
    wabc_grid *grid = NULL;
    require(wabc_grid_create_cartesian(2, run.nodes, (double[]){1, 1}, 0, &grid));
    require(wabc_solver_create_euler(grid, &flow, problem->differences, problem->dt, WABC_RK4,
                                     &run.solver));
    wabc_grid_destroy(grid);

    wabc_boundary *boundary = NULL;
    require(wabc_boundary_create(spec, &boundary));
    require(wabc_scheme_attach(wabc_solver_get_scheme(run.solver), boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);

    for (int f = 0; f < 4; f++)
        run.fields[f] = allocate(run.nodes[0] * run.nodes[1], sizeof(double));
    set_initial_data(&run);
    return run;
}

convected_run convected_create(const convected_problem *problem, const char *spec) {
    return convected_create_within(problem, spec, (int64_t[]){0, 0});
}

void convected_destroy(convected_run *run) {
    if (wabc_scheme_check_assumptions(wabc_solver_get_scheme(run->solver)) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_solver_destroy(run->solver);
    for (int f = 0; f < 4; f++)
        free(run->fields[f]);
}

/* In the frame of the flow the sound is that of a pulse at rest. */
double convected_exact_pressure(const convected_problem *problem, const double point[2], double t) {
    const wabc_flow flow = convected_flow(problem);
    return problem->sound *
           exact_wide_pulse(hypot(point[0] - flow.velocity[0] * t, point[1] - flow.velocity[1] * t),
                            t);
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary =
            "Category 3 of the first CAA workshop, on [-100, 100]^2. Probes record the pressure.\n"
            "Each one's error is relative to its peak in the exact solution.",
        .boundary = "pml tolerance=1e-4",
        .until = 300,
        .probe_count = 5,
        .probes = {{95, 0}, {-95, 0}, {0, 95}, {100, 100}, {-100, -100}},
    };
    convected_problem problem = convected_published(false);
    bool compact = false;
    const cli_option extras[] = {
        {"diagonal", "turn the flow to 45 degrees", .flag = &problem.diagonal},
        {"mach", "the flow's Mach number", .real = &problem.mach},
        {"compact", "use compact differences, not the 7-point stencil", .flag = &compact}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    problem.differences = compact ? WABC_COMPACT : WABC_DRP;

    convected_run run = convected_create(&problem, settings.boundary);
    const lattice pressure = {.ndim = 2,
                              .nodes = {run.nodes[0], run.nodes[1]},
                              .stride = {1, run.nodes[0]},
                              .corner = {(double)run.first[0], (double)run.first[1]},
                              .spacing = {1, 1},
                              .values = run.fields[3]};
    recorder output =
        recorder_open(&settings, problem.dt,
                      (scene){.words = {.title = "Sound and an entropy spot leave with the flow",
                                        .quantity = "perturbation of the density"},
                              .telling_time = problem.diagonal ? 86 : 64,
                              .points = 8,
                              .pictured = run.fields[0]});
    double errors[CLI_MAX_PROBES] = {0}, peaks[CLI_MAX_PROBES] = {0};
    for (int64_t step = 0; step <= output.steps; step++) {
        require(wabc_solver_advance(run.solver, run.fields, step > 0));
        record_lattice(&output, step, &pressure);
        for (int p = 0; step % 2 == 0 && p < settings.probe_count; p++) {
            const double exact =
                convected_exact_pressure(&problem, settings.probes[p], (double)step * problem.dt);
            errors[p] = larger(errors[p],
                               fabs(lattice_interpolate(&pressure, 8, settings.probes[p]) - exact));
            peaks[p] = larger(peaks[p], fabs(exact));
        }
    }
    recorder_close(&output);

    double worst = 0;
    int reached = 0;
    for (int p = 0; p < settings.probe_count; p++) {
        printf("probe (%g, %g): ", settings.probes[p][0], settings.probes[p][1]);
        if (peaks[p] <= 1e-3) {
            puts("the pulse has not arrived");
            continue;
        }
        printf("peak %.2e, off by %.2e\n", peaks[p], errors[p]);
        worst = larger(worst, errors[p] / peaks[p]);
        reached++;
    }
    if (reached && output.steps >= 2)
        printf("%s: largest relative error %.2e\n", settings.boundary, worst);
    else
        printf("%s: nothing to measure yet\n", settings.boundary);
    convected_destroy(&run);
    return 0;
}
