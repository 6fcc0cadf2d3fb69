/* The Helmholtz equation outside a disc, by polar differences. */
#include "common/integral_cases.h"
#include "common/support.h"

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "The field (i/4) H0(k |x - (0, 0.5)|), given on the unit circle, inside a "
                   "boundary of radius 2.",
        .boundary = "integral",
        .until_note = "unused",
        .probe_count = 1,
        .probes = {{2, 0}},
    };
    double wavenumber = 10;
    int rays = 256, rings = 256;
    const cli_option extras[] = {{"wavenumber", "k", .real = &wavenumber},
                                 {"rays", "cells round the grid", .integer = &rays},
                                 {"rings", "cells across it", .integer = &rings}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    printf("%s, k = %g, in the L2 norm against the exact field: error %.2e\n", settings.boundary,
           wavenumber, helmholtz_measure(wavenumber, rays, rings, &settings));
    return 0;
}
