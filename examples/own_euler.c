/* A nonlinear finite-volume host lets a vortex out. The host itself is common/finite_volume.c. */
#include "common/finite_volume.h"
#include "common/support.h"

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "An isentropic vortex leaves the unit square at Mach 0.5. Probes record the "
                   "pressure, less that\n"
                   "outside. Errors are of the pressure, over density x flow speed x swirl speed.",
        .boundary = "pml tolerance=1e-4",
        .until = 6,
        .probe_count = 1,
        .probes = {{0.9, 0.6}},
    };
    outflow_problem problem = {64, 0.05, false};
    bool all = false;
    const cli_option extras[] = {
        {"cells", "across the square", .integer = &problem.cells},
        {"swirl", "the vortex's top speed, over the flow's", .real = &problem.swirl},
        {"whole-steps", "use the ghost coupling", .flag = &problem.whole_steps},
        {"all", "try the other conditions too", .flag = &all}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (problem.cells < 16 || problem.cells > 4096 || !(problem.swirl > 0 && problem.swirl < 1))
        die("--cells must be from 16 to 4096, and --swirl between 0 and 1");

    const char *const specs[] = {settings.boundary, "extrapolate", "sponge",
                                 "tam-webb",        "giles",       "characteristic"};
    outflow_errors errors[COUNT(specs)];
    const int count = all ? COUNT(specs) : 2;
    outflow_measure(&problem, &settings, count, specs, errors);
    for (int s = count - 1; s >= 0; s--)
        printf("%-20s error %.2e (extrapolation's is %.1f times that), mean pressure off by %.1e\n",
               specs[s], errors[s].spurious, errors[1].spurious / errors[s].spurious,
               errors[s].drift);
    return 0;
}
