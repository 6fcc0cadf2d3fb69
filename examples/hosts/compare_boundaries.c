/* One host, and every open boundary that fits it: error, cost and memory. Only the spec changes. */
#include <string.h>

#include "common/box.h"
#include "common/plot.h"
#include "common/recorder.h"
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

typedef struct {
    box_solver solver;
    wabc_scheme *scheme;
} host;

static host create(const box_problem *problem, const char *spec) {
    host self = {.solver = box_create(problem)};
    wabc_grid *grid = NULL;
    require(wabc_grid_create_cartesian(2, problem->nodes, problem->spacing, 1, &grid));
    require(wabc_scheme_create_leapfrog(grid, 2, problem->speed, problem->dt, &self.scheme));
    wabc_grid_destroy(grid);

    wabc_boundary *boundary = NULL;
    require(wabc_boundary_create(spec, &boundary));
    require(wabc_scheme_attach(self.scheme, boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);
    return self;
}

static void destroy(host *self) {
    wabc_scheme_destroy(self->scheme);
    box_destroy(&self->solver);
}

/* All run beside one large domain. The last is the user's, and is recorded. */
enum { HOSTS = COUNT(specs) + 1 };

static void measure_errors(const box_problem *problem, const char *const all[HOSTS],
                           const cli *settings, box_error errors[HOSTS]) {
    host hosts[HOSTS], *own = &hosts[HOSTS - 1];
    for (int n = HOSTS - 1; n >= 0; n--)
        hosts[n] = create(problem, all[n]);
    box_solver reference = box_create_reference(problem);
    recorder output =
        recorder_open(settings, problem->dt,
                      (scene){.words = {.title = "The box2d benchmark", .quantity = "u"},
                              .telling_time = box_passage(problem),
                              .points = 2});
    for (int64_t step = 0; step <= output.steps; step++) {
        if (step > 0)
            box_advance_reference(&reference);
        for (int n = 0; step > 0 && n < HOSTS; n++) {
            require(wabc_scheme_fill_ghosts(hosts[n].scheme, box_advance(&hosts[n].solver)));
            box_compare(&hosts[n].solver, &reference, &errors[n]);
        }
        const lattice field = lattice_of_box(&own->solver);
        record_lattice(&output, step, &field);
    }
    recorder_close(&output);
    if (wabc_scheme_check_assumptions(own->scheme) != WABC_OK)
        print_warning(wabc_last_error());
    for (int n = 0; n < HOSTS; n++)
        destroy(&hosts[n]);
    box_destroy(&reference);
}

/* The time in the boundary over that in the interior, as the median of some short runs. */
static double measure_cost(const box_problem *problem, const char *spec, wabc_report *report) {
    double costs[3];
    for (int run = 0; run < COUNT(costs); run++) {
        host self = create(problem, spec);
        double interior = 0, boundary = 0;
        for (int64_t step = 0; step < clamp(box_steps(problem), 1, 400); step++) {
            const double start = seconds();
            double *field = box_advance(&self.solver);
            const double middle = seconds();
            require(wabc_scheme_fill_ghosts(self.scheme, field));
            boundary += seconds() - middle;
            interior += middle - start;
        }
        costs[run] = boundary / interior;
        require(wabc_scheme_get_report(self.scheme, WABC_ALL_SIDES, report));
        destroy(&self);
    }
    return median(COUNT(costs), costs);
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

    const char *all[HOSTS] = {[HOSTS - 1] = settings.boundary};
    memcpy(all, specs, sizeof specs);
    box_error errors[HOSTS] = {0};
    measure_errors(&problem, all, &settings, errors);

    curve curves[COUNT(specs)] = {0};
    int last = -1;
    for (int n = 0; n < HOSTS; n++) {
        wabc_report report = {.size = sizeof report};
        const double cost = measure_cost(&problem, all[n], &report),
                     error = box_relative(errors[n]);
        printf("%-50s cost %5.2f  memory %7.3f MB  %s\n", all[n], cost, (double)report.bytes / 1e6,
               error_text(error, settings.until, box_arrival(&problem)));
        if (n == HOSTS - 1)
            break;
        const int name = (int)strcspn(all[n], " ");
        if (n == 0 || strncmp(all[n], all[n - 1], (size_t)name) != 0)
            snprintf(curves[++last].label, sizeof curves->label, "%.*s", name, all[n]);
        curve_add(&curves[last], cost, error);
    }
    plot_curves(settings.out, "comparison",
                (plot_style){.title = "Open boundaries on a box of 200 x 200 nodes",
                             .x_label = "cost, in updates of the interior",
                             .y_label = "error, against a large domain",
                             .log_x = true,
                             .log_y = true,
                             .y_floor = 1e-10},
                last + 1, curves);
    return 0;
}
