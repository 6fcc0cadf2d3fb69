/* A pulse is scattered by a rigid cylinder, by the sixth-order compact scheme on a polar grid. */
#include <math.h>

#include "common/compact_cases.h"
#include "common/support.h"

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "A pulse at (4, 0) meets a cylinder of radius 0.5, on a polar grid out to "
                   "radius 10.5.\n"
                   "The first three probes are the published ones. Only the fourth hears the "
                   "boundary in time.",
        .boundary = "bayliss-turkel",
        .until = 10,
        .probe_count = 4,
        .probes = {{0, 5}, {-5 * M_SQRT1_2, 5 * M_SQRT1_2}, {-5, 0}, {9.5, 0}},
    };
    int rings = 401, rays = 181;
    const cli_option extras[] = {{"rings", "nodes along the radius", .integer = &rings},
                                 {"rays", "nodes round the half circle", .integer = &rays}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (rings < 20 || rays < 20 || rings > 4000 || rays > 4000)
        die("--rings and --rays must be from 20 to 4000");
    double errors[CLI_MAX_PROBES];
    cylinder_measure(&settings, rings, rays, errors);
    printf("%s, against the exact solution, relative to each probe's peak\n", settings.boundary);
    for (int p = 0; p < settings.probe_count; p++)
        printf("(%.4g, %.4g): error %.2e\n", settings.probes[p][0], settings.probes[p][1],
               errors[p]);
    return 0;
}
