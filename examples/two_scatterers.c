/* Waves pass between two domains that do not touch. */
#include "common/integral_cases.h"
#include "common/support.h"

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "A pulse at (5, 0) meets soft discs of radii 2 and 3 at (0, 0) and (14, 0), "
                   "each inside a\nboundary of its own, of radii 8 and 5.",
        .boundary = "integral tolerance=1e-4",
        .until = 20,
        .probe_count = 2,
        .probes = {{9.5, 0}, {5, 0}},
    };
    int rays = 192;
    double sharpness = 5;
    const cli_option extras[] = {{"rays", "nodes on each boundary", .integer = &rays},
                                 {"sharpness", "b in the pulse exp(-b r^2)", .real = &sharpness}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    printf("%s, in the L2 norm against a large walled domain round both discs: error %.2e\n",
           settings.boundary, scatterers_measure(rays, sharpness, &settings));
    return 0;
}
