/* A pulse leaves a box. The library runs the loop, and a much larger box gives the error. */
#include <math.h>

#include "common/box.h"
#include "common/output.h"
#include "common/plot.h"
#include "common/support.h"

typedef struct {
    cli settings;
    box_solver solver, reference;
    box_error error;
    FILE *probes;
    curve history[2];
} host;

static void record(host *self) {
    const box_problem *problem = &self->solver.problem;
    const double t = (double)self->solver.step * problem->dt;
    const lattice field = lattice_of_box(&self->solver);
    probes_write_lattice(self->probes, t, &self->settings, &field, problem->order + 2);

    box_error now = {0};
    box_compare(&self->solver, &self->reference, &now);
    box_compare(&self->solver, &self->reference, &self->error);
    curve_add(&self->history[0], t, now.reference);
    curve_add(&self->history[1], t, now.difference);

    const double half_out = 2 * problem->period + 0.45 * (double)problem->nodes[0];
    if (self->solver.step == llround(half_out / problem->dt))
        write_lattice(self->settings.out, "passage", t, &field, problem->source[2]);
}

static int step(void *context, int64_t index, double **field) {
    host *self = context;
    *field = box_advance(&self->solver);
    box_advance_reference(&self->reference);
    record(self);
    show_progress(index + 1, box_steps(&self->solver.problem));
    return 0;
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
    problem.duration = settings->until > 0 ? settings->until : problem.duration;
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
    static host self = {
        .settings =
            {.summary =
                 "A Ricker pulse leaves a box of unit cells whose first node is at the origin.",
             .boundary_note = "matched, with the case's duration and distance",
             .until_note = "1200, 3000 or 200, by case",
             .probe_count = 1,
             .probes = {{0, 40, NAN}}},
        .history = {{"field"}, {"error"}},
    };
    static char spec[128];
    const box_problem problem = read_command_line(argc, argv, &self.settings, spec);
    self.solver = box_create(&problem);
    lattice field = lattice_of_box(&self.solver);
    lattice_require_probes(&field, &self.settings);

    wabc_scheme *scheme = NULL;
    wabc_report report = {.size = sizeof report};
    require(box_connect(&self.solver, self.settings.boundary, &scheme));
    require(wabc_scheme_get_report(scheme, WABC_ALL_SIDES, &report));
    printf("chosen:    width %d, %.2f MB, error bound %.1e\n", report.width,
           (double)report.bytes / 1e6, report.error_bound);

    self.reference = box_create_reference(&problem);
    self.probes = probes_open(&self.settings);
    record(&self);
    require(wabc_scheme_run(scheme, step, &self, box_steps(&problem)));
    printf("measured:  error %.1e against a run on a large domain\n", box_relative(self.error));

    const char *out = self.settings.out;
    probes_close(self.probes);
    field = lattice_of_box(&self.solver);
    write_lattice(out, "field", (double)self.solver.step * problem.dt, &field, problem.source[2]);
    plot_curves(out, "error", (plot_style){"l2 norms", "t", .log_y = true, .y_floor = 1e-14}, 2,
                self.history);
    if (out)
        printf("pictures and data are in %s\n", out);
    warn_of_broken_assumption(scheme);
    wabc_scheme_destroy(scheme);
    box_destroy(&self.solver);
    box_destroy(&self.reference);
    return 0;
}
