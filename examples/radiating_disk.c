/* A disc radiates a pulse through a boundary of any shape. */
#include <string.h>

#include "common/integral_cases.h"
#include "common/support.h"

int main(int argc, char **argv) {
    static const char *const shapes[] = {"circle", "square", "l-shape", "polar"};
    static cli settings = {
        .summary =
            "A disc of radius 0.25 radiates, by linear triangles or polar differences and "
            "Crank-Nicolson.\n"
            "Every boundary passes through P = (0.35355, 0.35355); the circle has radius 0.5.",
        .boundary = "integral",
        .until = 40,
        .probe_count = 1,
        .probes = {{0.35355339059327373, 0.35355339059327373}},
    };
    const char *shape = "all";
    int nodes = 48, ran = 0;
    double dt = 40.0 / 256;
    const cli_option extras[] = {
        {"shape", "circle, square, l-shape, polar, or all; --out is of the first", .text = &shape},
        {"nodes", "on the boundary", .integer = &nodes},
        {"dt", "the time step", .real = &dt}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    for (int s = 0; s < COUNT(shapes); s++) {
        /* The local conditions serve only a circle. */
        if (strcmp(shape, "all") == 0
                ? s == CIRCLE || s == POLAR_GRID || strstr(settings.boundary, "integral")
                : strcmp(shape, shapes[s]) == 0) {
            printf("%s, %s, at P against the exact solution: error %.2e\n", settings.boundary,
                   shapes[s], disk_measure((outline)s, nodes, dt, &settings));
            settings.out = NULL;
            settings.probe_count = 0;
            ran++;
        }
    }
    if (!ran)
        die("--shape \"%s\" is not circle, square, l-shape, polar or all", shape);
    return 0;
}
