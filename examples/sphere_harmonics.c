/* A sphere radiates one harmonic, by time-discontinuous Galerkin elements. */
#include "common/sphere_cases.h"
#include "common/support.h"

int main(int argc, char **argv) {
    static cli settings = {
        .summary =
            "A sphere of radius 1 moves as P_n(cos angle) sin(t) inside a boundary of radius 2.\n"
            "The speed is 1 / ka. There are 10 x 40 quadratic elements, and dt = 0.1.",
        .boundary = "dtn",
        .until = 40,
        .probe_count = 1,
        .probes = {{0, 2}},
    };
    radiator problem = {WABC_AXISYMMETRIC, 3, 3, 40, 10, 0.1};
    const cli_option extras[] = {{"harmonic", "the degree n", .integer = &problem.degree},
                                 {"ka", "the wavenumber", .real = &problem.ka}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (problem.degree < 0 || problem.degree > 40 || !(problem.ka > 0))
        die("--harmonic must be from 0 to 40, and --ka positive");
    const steady_errors errors = radiator_measure(&problem, &settings);
    printf("%s, n = %d, ka = %g, against the steady state over the last period\n",
           settings.boundary, problem.degree, problem.ka);
    printf("anywhere: error %.2e\non the boundary, relative to the wave there: error %.2e\n",
           errors.anywhere, errors.on_boundary);
    return 0;
}
