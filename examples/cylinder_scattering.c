/* A pulse is scattered by a rigid cylinder, by the sixth-order compact scheme on a polar grid. */
#include <math.h>

#include "common/compact_cases.h"

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "A pulse at (4, 0) meets a cylinder of radius 0.5, on 401 x 181 nodes out to "
                   "radius 10.5.",
        .boundary = "bayliss-turkel",
        .until = 10,
        .probe_count = 3,
        .probes = {{0, 5}, {-5 * M_SQRT1_2, 5 * M_SQRT1_2}, {-5, 0}},
    };
    cli_parse(argc, argv, &settings, 0, NULL);
    double errors[CLI_MAX_PROBES];
    cylinder_measure(&settings, 401, 181, errors);
    printf("%s, against the exact solution, relative to each probe's peak\n", settings.boundary);
    for (int p = 0; p < settings.probe_count; p++)
        printf("(%.4g, %.4g): error %.2e\n", settings.probes[p][0], settings.probes[p][1],
               errors[p]);
    return 0;
}
