/* The sound of a spinning vortex pair, by the sixth-order compact scheme.
 *
 * Two point vortices, each of circulation gamma, circle their midpoint at unit distance. The solver
 * finds p - p_inc from the source -(p_inc)_tt, where p_inc is the incompressible pressure.
 *
 * p_inc is a series in cos(2 m (theta - omega t)) and 1 / r^2. Only m = 1 is kept: the others
 * hardly radiate, but cells wider than the pair would alias them to monopoles as loud as the true
 * sound. */
#include <stdlib.h>

#include "common/recorder.h"
#include "common/support.h"
#include "runs.h"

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
static vortex_errors compare(const curve *computed, const double point[2], double end) {
    const double period = M_PI / omega;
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
    return (vortex_errors){.amplitude_ratio = hypot(in_phase, behind) / (aa * bb - ab * ab),
                           .phase_lag = atan2(behind, in_phase),
                           .error = worst};
}

vortex_errors vortex_measure(const cli *settings, vortex_errors *with_near_field) {
    enum { NODES = 251, SIZE = NODES * NODES };
    const double dt = 0.5;
    double *fields[] = {allocate(SIZE, sizeof(double)), allocate(SIZE, sizeof(double))};
    const lattice pressure = {.ndim = 2,
                              .nodes = {NODES, NODES},
                              .stride = {1, NODES},
                              .corner = {-200, -200},
                              .spacing = {1.6, 1.6},
                              .values = fields[0]};
    pattern incompressible = pattern_on(&pressure);

    wabc_grid *grid = NULL;
    wabc_solver *solver = NULL;
    require(wabc_grid_create_cartesian(2, pressure.nodes, pressure.spacing, 0, &grid));
    require(wabc_solver_create_compact(grid, 1, dt, WABC_LDDRK4, &solver));
    require(wabc_solver_set_source(solver, source, &incompressible));
    wabc_boundary *boundary = NULL;
    require(wabc_boundary_create(settings->boundary, &boundary));
    require(wabc_scheme_attach(wabc_solver_get_scheme(solver), boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);

    /* The field beside the pair is far stronger than the sound, and so is off the colour scale. */
    recorder output = recorder_open(settings, dt,
                                    (scene){.words = {.title = "The sound of a vortex pair",
                                                      .quantity = "acoustic pressure",
                                                      .range = 2e-4},
                                            .points = 6});
    const double *point = settings->probes[0], angle = atan2(point[1], point[0]);
    curve history[] = {
        {.label = "acoustic"}, {.label = "total"}, {.label = "far field", .dashed = true}};
    for (int64_t step = 0; step <= output.steps; step++) {
        require(wabc_solver_advance(solver, fields, step > 0));
        record_lattice(&output, step, &pressure);

        const double t = (double)step * dt, acoustic = lattice_interpolate(&pressure, 6, point);
        const double near =
            switched_on(t) * near_field(hypot(point[0], point[1])) * cos(2 * (angle - omega * t));
        curve_add(&history[0], t, acoustic);
        curve_add(&history[1], t, acoustic + near);
        curve_add(&history[2], t, far_field(point[0], point[1], t));
    }
    recorder_close(&output);
    const vortex_errors errors = compare(&history[0], point, (double)output.steps * dt);
    *with_near_field = compare(&history[1], point, (double)output.steps * dt);
    plot_curves(settings->out, "probe",
                (plot_style){.title = "At the first probe", .x_label = "t", .y_label = "pressure"},
                COUNT(history), history);

    if (wabc_scheme_check_assumptions(wabc_solver_get_scheme(solver)) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_solver_destroy(solver);
    wabc_grid_destroy(grid);
    free(incompressible.cosine);
    free(fields[0]);
    free(fields[1]);
    return errors;
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "A spinning vortex pair radiates in [-200, 200]^2, on 251 x 251 nodes.\n"
                   "Probes record the acoustic pressure p - p_inc; the first is compared with the "
                   "far field.",
        .boundary = "pml width=50",
        .until = 560,
        .probe_count = 1,
        .probes = {{0, 80}},
    };
    cli_parse(argc, argv, &settings, 0, NULL);
    vortex_errors total;
    const vortex_errors errors = vortex_measure(&settings, &total);
    const double *probe = settings.probes[0], settled = hypot(probe[0], probe[1]) + 160;
    if (settings.until < hypot(probe[0], probe[1])) {
        printf("%s: %s\n", settings.boundary,
               error_text(errors.error, settings.until, hypot(probe[0], probe[1])));
        return 0;
    }
    if (settings.until < settled)
        printf("the sound at (%g, %g) is not steady before t = %.0f\n", probe[0], probe[1],
               settled);
    if (settings.until < 400 - larger(fabs(probe[0]), fabs(probe[1])))
        printf("no echo of the sides can have reached (%g, %g) yet\n", probe[0], probe[1]);
    printf("%s, at (%g, %g) over the last two periods, against the analytical far field\n",
           settings.boundary, probe[0], probe[1]);
    printf("total pressure:    amplitude ratio %.3f, phase lag %.1f degrees\n",
           total.amplitude_ratio, total.phase_lag * 180 / M_PI);
    printf("acoustic pressure: amplitude ratio %.3f, phase lag %.1f degrees, error %.2e\n",
           errors.amplitude_ratio, errors.phase_lag * 180 / M_PI, errors.error);
    return 0;
}
