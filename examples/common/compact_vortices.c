/* Two point vortices, each of circulation gamma, circle their midpoint at unit distance. The solver
 * finds p - p_inc from the source -(p_inc)_tt, where p_inc is the incompressible pressure.
 *
 * p_inc is a series in cos(2 m (theta - omega t)) and 1 / r^2. Only m = 1 is kept: the others
 * hardly radiate, but cells wider than the pair would alias them to monopoles as loud as the true
 * sound. */
#include <math.h>
#include <stdlib.h>

#include "compact_cases.h"
#include "plot.h"
#include "support.h"

static const double circulation = 1.00531, omega = 0.08, start_up = 60;

/* p_inc = near_field(r) cos 2 (theta - omega t). It is cut off inside the pair, and fades out
 * before the sides so that no source lies beyond them. */
static double near_field(double r) {
    if (r <= 1.5)
        return 0;
    const double fade = erfc((r - 145) / 20) / 2, ratio = 1 / (r * r);
    return fade * ratio * circulation / M_PI * (omega - circulation / M_PI * ratio);
}

static double far_field(double x, double y, double t) {
    const double kr = 2 * omega * hypot(x, y), phase = 2 * (omega * t - atan2(y, x));
    return pow(circulation, 4) / (64 * pow(M_PI, 3)) *
           (jn(2, kr) * sin(phase) - yn(2, kr) * cos(phase));
}

static double switched_on(double t) {
    return t < start_up ? pow(sin(M_PI / 2 * t / start_up), 4) : 1;
}

/* p_inc at each node is cosine cos(2 omega t) + sine sin(2 omega t). */
typedef struct {
    int64_t count;
    double *cosine, *sine;
} pattern;

static int source(void *context, double t, double *values) {
    const pattern *self = context;
    const double factor = 4 * omega * omega * switched_on(t), a = cos(2 * omega * t),
                 b = sin(2 * omega * t);
    for (int64_t n = 0; n < self->count; n++)
        values[n] = factor * (a * self->cosine[n] + b * self->sine[n]);
    return 0;
}

static pattern pattern_on(const lattice *grid) {
    pattern self = {.count = grid->nodes[0] * grid->nodes[1]};
    self.cosine = allocate(2 * self.count, sizeof(double));
    self.sine = self.cosine + self.count;
    for (int64_t j = 0, n = 0; j < grid->nodes[1]; j++) {
        for (int64_t i = 0; i < grid->nodes[0]; i++, n++) {
            const double x = grid->corner[0] + (double)i * grid->spacing[0],
                         y = grid->corner[1] + (double)j * grid->spacing[1];
            /* Near the cut-off a node takes the mean over its cell. */
            const int parts = hypot(x, y) < 6 ? 32 : 1;
            for (int part = 0; part < parts * parts; part++) {
                const int row = part / parts, column = part % parts;
                const double px = x + grid->spacing[0] * ((column + 0.5) / parts - 0.5);
                const double py = y + grid->spacing[1] * ((row + 0.5) / parts - 0.5);
                self.cosine[n] +=
                    near_field(hypot(px, py)) * cos(2 * atan2(py, px)) / (parts * parts);
                self.sine[n] +=
                    near_field(hypot(px, py)) * sin(2 * atan2(py, px)) / (parts * parts);
            }
        }
    }
    return self;
}

/* The least-squares fit of the computed signal by the exact one and its quadrature. */
static vortex_errors compare(const curve *computed, const double point[2]) {
    if (computed->count == 0)
        die("the run is too short to compare");
    const double period = M_PI / omega, end = computed->x[computed->count - 1];
    double aa = 0, ab = 0, bb = 0, pa = 0, pb = 0, worst = 0;
    for (int64_t i = 0; i < computed->count; i++) {
        const double t = computed->x[i], p = computed->y[i];
        const double a = far_field(point[0], point[1], t),
                     b = far_field(point[0], point[1], t - period / 4);
        if (t < end - 2 * period)
            continue;
        aa += a * a, ab += a * b, bb += b * b, pa += p * a, pb += p * b;
        worst = larger(worst, fabs(p - a) / hypot(a, b));
    }
    const double in_phase = pa * bb - pb * ab, behind = pb * aa - pa * ab;
    return (vortex_errors){hypot(in_phase, behind) / (aa * bb - ab * ab), atan2(behind, in_phase),
                           worst};
}

vortex_errors vortex_measure(const cli *settings, vortex_errors *with_near_field) {
    compact_run run = compact_square(251, 1.6, 0, 0.5, settings->boundary);
    lattice_require_probes(&run.u, settings);
    pattern incompressible = pattern_on(&run.u);
    require(wabc_solver_set_source(run.solver, source, &incompressible));

    const int64_t steps = llround(settings->until / run.dt);
    const double *point = settings->probes[0], angle = atan2(point[1], point[0]);
    FILE *probes = probes_open(settings);
    curve history[] = {{.label = "acoustic"}, {.label = "total"}, {.label = "far field"}};
    for (int64_t step = 0; step <= steps; step++) {
        compact_advance(&run, step > 0);
        const double t = (double)step * run.dt, acoustic = lattice_interpolate(&run.u, 6, point);
        probes_write_lattice(probes, t, settings, &run.u, 6);
        curve_add(&history[0], t, acoustic);
        curve_add(&history[1], t,
                  acoustic + switched_on(t) * near_field(hypot(point[0], point[1])) *
                                 cos(2 * (angle - omega * t)));
        curve_add(&history[2], t, far_field(point[0], point[1], t));
        show_progress(step, steps);
    }
    const vortex_errors errors = compare(&history[0], point);
    *with_near_field = compare(&history[1], point);
    probes_close(probes);
    write_lattice(settings->out, "field", (double)steps * run.dt, &run.u, 0);
    plot_curves(settings->out, "probe",
                (plot_style){.title = "pressure at the first probe", .x_label = "t"}, 3, history);
    free(incompressible.cosine);
    compact_destroy(&run);
    return errors;
}
