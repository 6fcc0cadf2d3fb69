/* A piston on a sphere radiates all harmonics, by time-discontinuous Galerkin elements. */
#include "common/sphere_cases.h"
#include "common/support.h"

int main(int argc, char **argv) {
    static cli settings = {
        .summary =
            "A cap of half-angle 13.5 degrees on a sphere of radius 1 moves as sin(t), inside a\n"
            "boundary of radius 2. There are 10 x 40 quadratic elements, and dt = 0.1.",
        .boundary = "dtn",
        .until = 30,
        .probe_count = 2,
        .probes = {{0, 2}, {0, -2}},
    };
    radiator problem = {WABC_AXISYMMETRIC, PISTON, 3, 40, 10, 0.1};
    bool shares = false;
    const cli_option extras[] = {
        {"ka", "the wavenumber", .real = &problem.ka},
        {"shares", "also print what S1, S2 and the boundary add to the error", .flag = &shares}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (shares)
        print_shares(&problem, problem.around, &settings);
    const steady_errors errors = radiator_measure(&problem, &settings);
    printf("%s, against the steady state over the last period\n", settings.boundary);
    printf("beyond r = 1.2: error %.2e\non the boundary: error %.2e\n", errors.anywhere,
           errors.on_boundary);
    return 0;
}
