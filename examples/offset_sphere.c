/* A pulse from a sphere off the centre meets the boundary obliquely. */
#include "common/sphere_cases.h"
#include "common/support.h"

int main(int argc, char **argv) {
    static cli settings = {
        .summary =
            "A sphere of radius 1 at (0, 1) gives half a sine wave inside a boundary of radius 3.\n"
            "There are 1518 quadratic elements, and dt = 0.05.",
        .boundary = "dtn",
        .until = 5,
        .probe_count = 1,
        .probes = {{0, 3}},
    };
    int cells = 69;
    bool shares = false;
    const cli_option extras[] = {
        {"cells", "along the boundary", .integer = &cells},
        {"shares", "also print what S1, S2 and the boundary add to the error", .flag = &shares}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (cells < 8 || cells > 128)
        die("--cells must be from 8 to 128");
    if (shares)
        print_shares(NULL, cells, &settings);
    printf("%s, against the exact pulse, whose kinks the mesh rounds off: error %.2e\n",
           settings.boundary, offset_measure(cells, &settings));
    return 0;
}
