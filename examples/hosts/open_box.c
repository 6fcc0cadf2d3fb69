/* A host to copy if the library is to run the loop. A pulse leaves a box, and a much larger box
 * gives the error. The interior update, which knows nothing of boundaries, is common/box.c. */
#include "common/box.h"
#include "common/plot.h"
#include "common/recorder.h"
#include "common/support.h"

typedef struct {
    box_solver solver, reference;
    box_error error;
    recorder output;
    curve history[2];
} host;

static void record(host *self) {
    const box_problem *problem = &self->solver.problem;
    const double t = (double)self->solver.step * problem->dt;
    const lattice field = lattice_of_box(&self->solver);
    record_lattice(&self->output, self->solver.step, &field);

    box_error now = {0};
    box_compare(&self->solver, &self->reference, &now);
    box_compare(&self->solver, &self->reference, &self->error);
    curve_add(&self->history[0], t, now.reference);
    curve_add(&self->history[1], t, now.difference);

    const char *out = self->output.settings->out;
    if (out && self->solver.step == llround(box_passage(problem) / problem->dt)) {
        triangulation plane = triangulate_lattice(&field, problem->source[2]);
        write_lattice(out, "passage", t, &field);
        draw_field(out, "passage", t, self->output.view.words, &plane);
        triangulation_destroy(&plane);
    }
}

/* The library calls this for each step, and then fills the ghosts of *field. */
static int step(void *context, int64_t index, double **field) {
    host *self = context;
    (void)index;
    *field = box_advance(&self->solver);
    box_advance_reference(&self->reference);
    record(self);
    return 0;
}

static wabc_scheme *connect(const box_problem *problem, const char *spec) {
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    require(wabc_grid_create_cartesian(problem->ndim, problem->nodes, problem->spacing,
                                       box_ghost(problem), &grid));
    if (problem->staggered)
        require(wabc_scheme_create_staggered(grid, problem->order, problem->speed, problem->dt,
                                             &scheme));
    else
        require(wabc_scheme_create_leapfrog(grid, problem->order, problem->speed, problem->dt,
                                            &scheme));
    wabc_grid_destroy(grid);

    /* Every side needs a boundary, and a wall is one too. */
    const unsigned walls = problem->sides[2] == BOX_DIRICHLET ? WABC_Y_LOW | WABC_Y_HIGH : 0;
    wabc_boundary *open = NULL;
    require(wabc_boundary_create(spec, &open));
    require(wabc_scheme_attach(scheme, open, walls ? WABC_X_LOW | WABC_X_HIGH : WABC_ALL_SIDES));
    wabc_boundary_destroy(open);
    if (walls) {
        wabc_boundary *wall = NULL;
        require(wabc_boundary_create("dirichlet", &wall));
        require(wabc_scheme_attach(scheme, wall, walls));
        wabc_boundary_destroy(wall);
    }
    return scheme;
}

static box_problem read_command_line(int argc, char **argv, cli *settings, char spec[128]) {
    const char *name = "box2d";
    int order = 2;
    bool staggered = false;
    double tolerance = 1e-6;
    const cli_option extras[] = {
        {"case", "box2d, duct2d or box3d, where a probe is X,Y,Z", .text = &name},
        {"order", "of the stencil: 2, 4, 6 or 8", .integer = &order},
        {"staggered", "use pressure and velocity, of order 2 or 4", .flag = &staggered},
        {"tolerance", "for the default boundary", .real = &tolerance},
    };
    cli_parse(argc, argv, settings, COUNT(extras), extras);
    if (order < 2 || order > (staggered ? 4 : 8) || order % 2)
        die("--order %d must be %s", order, staggered ? "2 or 4" : "2, 4, 6 or 8");
    box_problem problem = box_benchmark(name, order, staggered);
    if (problem.ndim == 0)
        die("--case \"%s\" is not box2d, duct2d or box3d", name);
    settings->until = problem.duration = settings->until > 0 ? settings->until : problem.duration;
    snprintf(spec, 128, "matched tolerance=%g duration=%g distance=%d", tolerance, problem.duration,
             (int)problem.source[0]);
    settings->boundary = settings->boundary ? settings->boundary : spec;
    for (int p = 0; p < settings->probe_count; p++)
        if (isnan(settings->probes[p][2]))
            settings->probes[p][2] = (double)problem.source[2];
    printf("%s, order %d, to t = %g\nrequested: %s\n", name, order, problem.duration,
           settings->boundary);
    return problem;
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "A Ricker pulse leaves a box of unit cells whose first node is at the origin.",
        .boundary_note = "matched, with the case's duration and distance",
        .until_note = "1200, 3000 or 200, by case",
        .probe_count = 1,
        .probes = {{0, 40, NAN}},
    };
    static char spec[128];
    const box_problem problem = read_command_line(argc, argv, &settings, spec);

    wabc_scheme *scheme = connect(&problem, settings.boundary);
    wabc_report report = {.size = sizeof report};
    require(wabc_scheme_get_report(scheme, WABC_ALL_SIDES, &report));
    printf("chosen:    width %d, %.2f MB, error bound %.1e\n", report.width,
           (double)report.bytes / 1e6, report.error_bound);

    const scene view = {.words = {.title = "A pulse leaves a box", .quantity = "u"},
                        .telling_time = box_arrival(&problem) + 2.2 * problem.period,
                        .points = problem.order + 2,
                        .slice = problem.source[2]};
    host self = {.solver = box_create(&problem),
                 .reference = box_create_reference(&problem),
                 .output = recorder_open(&settings, problem.dt, view),
                 .history = {{.label = "field"}, {.label = "error"}}};
    record(&self);
    require(wabc_scheme_run(scheme, step, &self, box_steps(&problem)));
    printf("measured:  %s, against a run on a large domain\n",
           error_text(box_relative(self.error), settings.until, box_arrival(&problem)));

    recorder_close(&self.output);
    plot_curves(settings.out, "error",
                (plot_style){.title = "The field, and its difference from a large domain",
                             .x_label = "t",
                             .y_label = "L2 norm",
                             .log_y = true,
                             .y_floor = 1e-14},
                COUNT(self.history), self.history);
    if (settings.out)
        printf("pictures and data are in %s\n", settings.out);

    if (wabc_scheme_check_assumptions(scheme) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_scheme_destroy(scheme);
    box_destroy(&self.solver);
    box_destroy(&self.reference);
    return 0;
}
