/* A second-order condition is stable in time-discontinuous elements only with its jump terms. */
#include "common/sphere_cases.h"

int main(int argc, char **argv) {
    static cli settings = {
        .summary =
            "A cylinder of radius 1 moves as sin(t) cos(3 angle) inside a boundary of radius 2.",
        .boundary = "bayliss-turkel form=direct",
        .until = 480,
        .probe_count = 1,
        .probes = {{2, 0}},
    };
    cli_parse(argc, argv, &settings, 0, NULL);
    const radiator problem = {WABC_PLANE, 3, 1, 24, 4, 0.1};
    const cli without = {.boundary = "bayliss-turkel form=direct jumps=drop",
                         .until = settings.until};
    printf("against the steady state over the last period\n");
    printf("%s: error %.2e\n", without.boundary, radiator_measure(&problem, &without).anywhere);
    printf("%s: error %.2e\n", settings.boundary, radiator_measure(&problem, &settings).anywhere);
    return 0;
}
