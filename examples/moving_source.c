/* A ball follows a source that stops and starts, with the lacunae-based condition on its surface.
 */
#include <string.h>

#include "common/moving.h"
#include "common/support.h"

static void run_grids(cli settings, int grids, const char *name) {
    const char *out = settings.out;
    curve errors[3] = {0};
    for (int g = 0; g < grids; g++) {
        settings.out = g == grids - 1 && strcmp(name, "error") == 0 ? out : NULL;
        snprintf(errors[g].label, sizeof errors[g].label, "%d x %d", 64 << g, 128 << g);
        moving_ball_measure(64 << g, &settings, &errors[g]);
        printf("%-44s %-10s second tenth %.2e, last tenth %.2e, largest error %.2e\n",
               settings.boundary, errors[g].label, largest_between(&errors[g], 0.1, 0.2),
               largest_between(&errors[g], 0.9, 1), largest_between(&errors[g], 0, 1));
    }
    plot_curves(out, name, (plot_style){settings.boundary, "t", .log_y = true, .y_floor = 1e-5},
                grids, errors);
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "A source moves one unit along the axis in every ten of time, inside a ball of "
                   "diameter 1.8.\n"
                   "Errors are of the pressure, against the retarded potential. A probe reads nan "
                   "outside the ball.",
        .boundary = "lacunae width=10 period=6.2831853",
        .until = 180,
        .probe_count = 1,
        .probes = {{0.4, 0.5}},
    };
    int grids = 3;
    bool one_width = false;
    const cli_option extras[] = {
        {"grids", "how many of 64 x 128, 128 x 256 and 256 x 512", .integer = &grids},
        {"one-width", "skip the narrower transitions", .flag = &one_width}};
    const char *const published = settings.boundary;
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (grids < 1 || grids > 3)
        die("--grids must be 1, 2 or 3");
    for (int width = 2; !one_width && settings.boundary == published && width < 10; width += 2) {
        char spec[64], name[32];
        cli narrow = settings;
        snprintf(spec, sizeof spec, "lacunae width=%d period=6.2831853", width);
        snprintf(name, sizeof name, "error-width-%d", width);
        narrow.boundary = spec;
        run_grids(narrow, grids, name);
    }
    run_grids(settings, grids, "error");
    return 0;
}
