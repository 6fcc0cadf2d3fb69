/* One problem, and every open boundary that fits it: error, cost and memory. */
#include <math.h>
#include <string.h>

#include "common/output.h"
#include "common/plot.h"
#include "common/support.h"

/* Each curve of the plot is a run of specs with one name. */
static const char *const specs[] = {"matched tolerance=1e-2 duration=1200 distance=20",
                                    "matched tolerance=1e-4 duration=1200 distance=20",
                                    "matched tolerance=1e-6 duration=1200 distance=20",
                                    "matched tolerance=1e-8 duration=1200 distance=20",
                                    "pml width=6 reflection=1e-3",
                                    "pml width=10",
                                    "pml width=20 reflection=1e-10",
                                    "pml width=40 reflection=1e-20",
                                    "sponge width=10",
                                    "sponge width=20",
                                    "sponge",
                                    "sponge width=80 reflection=1e-3",
                                    "higdon order=1",
                                    "higdon order=2",
                                    "higdon order=4",
                                    "higdon order=8",
                                    "group-velocity order=1",
                                    "group-velocity order=2",
                                    "group-velocity order=4",
                                    "engquist-majda order=1",
                                    "engquist-majda"};

static void record(const box_problem *problem, const cli *settings) {
    box_solver solver = box_create(problem);
    wabc_scheme *scheme = NULL;
    require(box_connect(&solver, settings->boundary, &scheme));
    lattice field = lattice_of_box(&solver);
    lattice_require_probes(&field, settings);
    FILE *probes = probes_open(settings);
    for (int64_t step = 0; step <= box_steps(problem); step++) {
        require(step ? wabc_scheme_fill_ghosts(scheme, box_advance(&solver)) : WABC_OK);
        field = lattice_of_box(&solver);
        probes_write_lattice(probes, (double)step * problem->dt, settings, &field, 2);
    }
    probes_close(probes);
    write_lattice(settings->out, "field", (double)solver.step * problem->dt, &field, 0);
    warn_of_broken_assumption(scheme);
    wabc_scheme_destroy(scheme);
    box_destroy(&solver);
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "The box2d benchmark with every boundary that fits, and then with --boundary, "
                   "whose probes are\n"
                   "recorded. Errors are against a large domain; costs are in interior updates.",
        .boundary = "matched",
        .until = 1200,
        .probe_count = 1,
        .probes = {{100, 100}},
    };
    cli_parse(argc, argv, &settings, 0, NULL);
    box_problem problem = box_benchmark("box2d", 2, false);
    problem.duration = settings.until;
    record(&problem, &settings);

    const char *all[COUNT(specs) + 1] = {[COUNT(specs)] = settings.boundary};
    double errors[COUNT(all)];
    curve curves[COUNT(specs)] = {0};
    int last = -1;
    memcpy(all, specs, sizeof specs);
    require(box_measure(&problem, COUNT(all), all, errors, NULL));
    for (int n = 0; n < COUNT(all); n++) {
        const box_timing timing = box_time(&problem, all[n], clamp(box_steps(&problem), 1, 400), 3);
        const double cost = timing.boundary / timing.interior;
        const int name = (int)strcspn(all[n], " ");
        printf("%-50s cost %5.2f  memory %7.3f MB  error %.1e\n", all[n], cost,
               (double)timing.report.bytes / 1e6, errors[n]);
        if (n == COUNT(specs))
            break;
        if (n == 0 || strncmp(all[n], all[n - 1], (size_t)name) != 0)
            snprintf(curves[++last].label, sizeof curves->label, "%.*s", name, all[n]);
        curve_add(&curves[last], cost, errors[n]);
    }
    plot_curves(settings.out, "comparison",
                (plot_style){"error on box2d", "cost in interior updates", true, true, 1e-10},
                last + 1, curves);
    return 0;
}
