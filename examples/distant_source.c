/* A source outside the domain is heard through the boundary. */
#include "common/integral_cases.h"
#include "common/support.h"

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "The source sin(5 t) at (10, 0) meets a soft disc of radius 1 inside a boundary "
                   "of radius 2.",
        .boundary = "integral",
        .until = 40,
        .probe_count = 1,
        .probes = {{1.9995, 0.0436}},
    };
    int rays = 128;
    const cli_option extras[] = {
        {"rays", "of the polar grid, which has half as many rings", .integer = &rays}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (rays < 16 || rays > 1024)
        die("--rays must be from 16 to 1024");
    printf("%s, against the exact solution: error %.2e\n", settings.boundary,
           distant_measure(rays, &settings));
    return 0;
}
