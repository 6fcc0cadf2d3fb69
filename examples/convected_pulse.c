/* Sound, a vortex and an entropy spot leave a square together, in a flow at Mach 0.5. */
#include <math.h>

#include "common/convected.h"
#include "common/support.h"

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
    const lattice pressure = convected_pressure(&run);
    lattice_require_probes(&pressure, &settings);
    FILE *probes = probes_open(&settings);
    double errors[CLI_MAX_PROBES] = {0}, peaks[CLI_MAX_PROBES] = {0}, worst = 0;
    const int64_t steps = llround(settings.until / problem.dt);
    for (int64_t step = 0; step <= steps; step++) {
        const double t = (double)step * problem.dt;
        require(wabc_solver_advance(run.solver, run.fields, step > 0));
        probes_write_lattice(probes, t, &settings, &pressure, 8);
        for (int p = 0; step % 2 == 0 && p < settings.probe_count; p++) {
            const double exact = convected_exact_pressure(&problem, settings.probes[p], t);
            errors[p] = larger(errors[p],
                               fabs(lattice_interpolate(&pressure, 8, settings.probes[p]) - exact));
            peaks[p] = larger(peaks[p], fabs(exact));
        }
        show_progress(step, steps);
    }
    for (int p = 0; p < settings.probe_count; p++) {
        const bool reached = peaks[p] > 1e-3;
        printf("probe (%g, %g): peak %.2e, off by %.2e%s\n", settings.probes[p][0],
               settings.probes[p][1], peaks[p], errors[p],
               reached ? "" : "; the pulse has not arrived");
        worst = reached ? larger(worst, errors[p] / peaks[p]) : worst;
    }
    printf("%s: largest relative error %.2e\n", settings.boundary, worst);
    probes_close(probes);
    write_lattice(settings.out, "field", (double)steps * problem.dt, &pressure, 0);
    convected_destroy(&run);
    return 0;
}
