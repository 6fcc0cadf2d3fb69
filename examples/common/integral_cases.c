#include "integral_cases.h"

#include <math.h>
#include <stdlib.h>

#include "exact.h"
#include "plot.h"
#include "support.h"

/* Corners in units of P, at sixteenths of the way round. P is the L's inner corner. */
static const double outlines[2][9][3] = {
    {{0, 1, 0}, {2, 1, 1}, {6, -1, 1}, {10, -1, -1}, {14, 1, -1}, {16, 1, 0}},
    {{0, 2, 0}, {1, 2, 1}, {2, 1, 1}, {3, 1, 2}, {6, -1, 2}, {10, -1, -1}, {14, 2, -1}, {16, 2, 0}},
};

static void to_outline(const void *shape, double around, double outwards, double point[2]) {
    const double(*corner)[3] = outlines[*(const outline *)shape == L_SHAPE];
    while (corner[1][0] < 16 * around)
        corner++;
    const double part = (16 * around - corner[0][0]) / (corner[1][0] - corner[0][0]);
    const double x = corner[0][1] + part * (corner[1][1] - corner[0][1]),
                 y = corner[0][2] + part * (corner[1][2] - corner[0][2]);
    const double scale = (1 - outwards) * 0.25 / hypot(x, y) + outwards / sqrt(8);
    point[0] = scale * x;
    point[1] = scale * y;
}

ring_mesh outline_mesh(outline shape, int64_t around) {
    if (around < 16 || around % 16 || around > 4096)
        die("the number of nodes round the boundary must be a multiple of 16, up to 4096");
    if (shape == CIRCLE)
        return ring_mesh_create(WABC_PLANE, 1, around, around / 8, between_circles,
                                &(two_circles){.inner = 0.25, .outer = 0.5});
    return ring_mesh_create(WABC_PLANE, 1, around, around / 8, to_outline, &shape);
}

static double disk_wall(const void *context, const double point[2], double t) {
    (void)context, (void)point;
    return t * t * t * exp(-0.05 * pow(0.0625 - M_SQRT2 * t, 2));
}

/* A run beside the exact signal or a second run, at one point. */
typedef struct {
    mesh_probe probe, other_probe;
    ring_run *other;
    double complex *spectrum;
    curve *history;
    double error, peak;
} comparison;

enum { FREQUENCIES = 8000 };

/* They crowd towards 0, where the spectrum has a logarithm. */
static double frequency_of(int i) {
    return 24 * pow((i + 0.5) / FREQUENCIES, 2);
}

static void observe(void *context, const ring_run *run) {
    comparison *self = context;
    const double t = (double)run->step * run->dt,
                 value = mesh_probe_read(&self->probe, run->fields[0]);
    double reference = 0;
    for (int i = 0; self->spectrum && i < FREQUENCIES; i++)
        reference += creal(self->spectrum[i] * cexp(-I * frequency_of(i) * t));
    if (self->other) {
        ring_run_advance(self->other, run->step - self->other->step);
        reference = mesh_probe_read(&self->other_probe, self->other->fields[0]);
    }
    curve_add(&self->history[0], t, value);
    curve_add(&self->history[1], t, reference);
    self->error = larger(self->error, fabs(value - reference));
    self->peak = larger(self->peak, fabs(reference));
}

static double run_beside(ring_run *run, comparison *self, const double point[2],
                         const cli *settings) {
    curve history[] = {{.label = "computed"}, {.label = "reference"}};
    self->history = history;
    self->probe = mesh_probe_at(&run->grid.mesh, point);
    if (self->other)
        self->other_probe = mesh_probe_at(&self->other->grid.mesh, point);
    ring_run_record(run, settings, observe, self);
    plot_curves(settings->out, "comparison",
                (plot_style){.title = "at the point of comparison", .x_label = "t"}, 2, history);
    self->history = NULL;
    ring_run_destroy(run);
    if (self->other)
        ring_run_destroy(self->other);
    free(self->spectrum);
    return self->error / self->peak;
}

double disk_measure(outline shape, int64_t around, double dt, const cli *settings) {
    const wabc_stepping stepping = STEPPING(WABC_CRANK_NICOLSON, dt);
    ring_run *run = shape == POLAR_GRID
                        ? ring_run_polar(around, around / 4, 0.25, 0.5, WABC_DIRICHLET_NODE,
                                         stepping, settings->boundary, disk_wall, NULL)
                        : ring_run_elements(outline_mesh(shape, around), 1, stepping,
                                            settings->boundary, disk_wall, NULL);
    comparison exact = {.spectrum = allocate(FREQUENCIES, sizeof(double complex))};
    double samples[600];
    for (int n = 0; n < COUNT(samples); n++)
        samples[n] = disk_wall(NULL, NULL, 0.04 * n);
    for (int i = 0; i < FREQUENCIES; i++) {
        const double omega = frequency_of(i);
        const double complex turn = cexp(0.04 * I * omega);
        for (int n = COUNT(samples) - 1; n >= 0; n--)
            exact.spectrum[i] = exact.spectrum[i] * turn + 0.04 * samples[n];
        exact.spectrum[i] *=
            hankel(0, omega / 2) / hankel(0, omega / 4) * 2 * omega / (i + 0.5) / M_PI;
    }
    return run_beside(run, &exact, (double[]){1 / sqrt(8), 1 / sqrt(8)}, settings);
}

static double hum(void *context, int64_t index, double t) {
    (void)context, (void)index;
    return sin(5 * t);
}

/* The node at (10, 0), and one over the area of its cell. */
typedef struct {
    int64_t node;
    double strength;
} spike;

static int enclosed_source(void *context, double t, double *values) {
    values[((spike *)context)->node] = ((spike *)context)->strength * hum(NULL, 0, t);
    return 0;
}

double distant_measure(int64_t rays, const cli *settings) {
    const int64_t rings = rays / 2;
    const wabc_stepping stepping = STEPPING(WABC_CRANK_NICOLSON, 0.5 / (double)rings);
    ring_run *run = ring_run_polar(rays, rings, 1, 2, WABC_DIRICHLET_NODE, stepping,
                                   settings->boundary, NULL, NULL);
    const wabc_exterior exterior = {sizeof exterior, .source_count = 1,
                                    .sources = (double[]){10, 0}, .signal = hum};
    require(wabc_scheme_set_exterior(wabc_solver_get_scheme(run->solver), &exterior));
    comparison enclosing = {.other =
                                ring_run_polar(rays, 11 * rings, 1, 12, WABC_DIRICHLET_NODE,
                                               stepping, "integral tolerance=1e-4", NULL, NULL)};
    spike source = {9 * rings * rays, (double)(rings * rays) / (20 * M_PI)};
    require(wabc_solver_set_source(enclosing.other->solver, enclosed_source, &source));
    return run_beside(run, &enclosing, (double[]){1.9995, 0.0436}, settings);
}

/* Rings from a disc to its own boundary and, for the single domain, on to one half of a rectangle.
 */
typedef struct {
    double centre, inner, outer, left, right, fraction;
} scatterer;

static void round_scatterer(const void *shape, double around, double outwards, double point[2]) {
    const scatterer *self = shape;
    const double turned = fmod(4 * around + 0.5, 4), part = turned - floor(turned),
                 near = smaller(1, outwards / self->fraction);
    const double x[] = {self->right, self->right, self->left, self->left, self->right},
                 y[] = {-9, 9, 9, -9, -9};
    const double far =
        outwards > self->fraction ? (outwards - self->fraction) / (1 - self->fraction) : 0;
    const double radius = self->inner + near * (self->outer - self->inner);
    const int k = (int)turned;
    point[0] = (1 - far) * (self->centre + radius * cos(2 * M_PI * around)) +
               far * (x[k] + part * (x[k + 1] - x[k]));
    point[1] =
        (1 - far) * radius * sin(2 * M_PI * around) + far * (y[k] + part * (y[k + 1] - y[k]));
}

static ring_run *scatterers_create(int64_t rays, double sharpness, bool single, const char *spec) {
    const int64_t rings[] = {rays / 4, rays / 12}, more = single ? rays / 8 : 0;
    scatterer shapes[] = {{0, 2, 8, -9, 8.5, 1}, {14, 3, 5, 8.5, 22, 1}};
    ring_mesh parts[2];
    for (int s = 0; s < 2; s++) {
        shapes[s].fraction = (double)rings[s] / (double)(rings[s] + more);
        parts[s] =
            ring_mesh_create(WABC_PLANE, 1, rays, rings[s] + more, round_scatterer, &shapes[s]);
    }
    ring_mesh_merge(&parts[0], parts[1]);
    ring_run *run = ring_run_elements(parts[0], 1, STEPPING(WABC_CRANK_NICOLSON, 15 / (double)rays),
                                      spec, NULL, NULL);
    for (int64_t n = 0; n < run->grid.mesh.node_count; n++)
        run->fields[0][n] = exp(
            -sharpness * pow(hypot(run->grid.points[2 * n] - 5, run->grid.points[2 * n + 1]), 2));
    return run;
}

/* The single domain has the same nodes round each disc, and its further rings after them. */
typedef struct {
    ring_run *single;
    int64_t first_part, shift;
    box_error error;
} overlay;

static void compare_everywhere(void *context, const ring_run *run) {
    overlay *self = context;
    ring_run_advance(self->single, run->step - self->single->step);
    double difference = 0, norm = 0;
    for (int64_t n = 0; n < run->grid.mesh.node_count; n++) {
        const double value = self->single->fields[0][n < self->first_part ? n : n + self->shift];
        difference += pow(run->fields[0][n] - value, 2);
        norm += value * value;
    }
    self->error = (box_error){larger(self->error.difference, sqrt(difference)),
                              larger(self->error.reference, sqrt(norm))};
}

double scatterers_measure(int64_t rays, double sharpness, const cli *settings) {
    if (rays < 32 || rays % 8 || rays > 1024)
        die("the number of rays must be a multiple of 8, from 32 to 1024");
    ring_run *run = scatterers_create(rays, sharpness, false, settings->boundary);
    overlay beside = {scatterers_create(rays, sharpness, true, "integral tolerance=1e-4"),
                      rays * (rays / 4 + 1),
                      rays * (rays / 8),
                      {0, 0}};
    ring_run_record(run, settings, compare_everywhere, &beside);
    ring_run_destroy(run);
    ring_run_destroy(beside.single);
    return box_relative(beside.error);
}

static double complex point_field(double wavenumber, const double point[2]) {
    return I / 4 * hankel(0, wavenumber * hypot(point[0], point[1] - 0.5));
}

static double helmholtz_wall(const void *wavenumber, const double point[2], double t) {
    return creal(point_field(*(const double *)wavenumber, point) * (t > 0 ? -I : 1));
}

double helmholtz_measure(double wavenumber, int64_t rays, int64_t rings, const cli *settings) {
    ring_run *run = ring_run_polar(rays, rings, 1, 2, WABC_DIRICHLET_NODE, HARMONIC(wavenumber),
                                   settings->boundary, helmholtz_wall, &wavenumber);
    double values[2 * CLI_MAX_PROBES], error = 0, norm = 0;
    ring_run_advance(run, 1);
    for (int64_t n = 0; n < run->grid.mesh.node_count; n++) {
        const double complex exact = point_field(wavenumber, run->grid.points + 2 * n);
        error = hypot(error, cabs(run->fields[0][n] + I * run->fields[1][n] - exact));
        norm = hypot(norm, cabs(exact));
    }
    for (int p = 0; p < settings->probe_count; p++) {
        const mesh_probe probe = mesh_probe_at(&run->grid.mesh, settings->probes[p]);
        for (int f = 0; f < 2; f++)
            values[2 * p + f] = mesh_probe_read(&probe, run->fields[f]);
    }
    FILE *file = settings->out ? open_output(settings->out, "probes", "csv") : NULL;
    for (int p = 0; file && p <= settings->probe_count; p++)
        fprintf(file, p == 0 ? "k" : ",re%d,im%d", p, p);
    if (file)
        fputc('\n', file);
    probes_write(file, wavenumber, 2 * settings->probe_count, values);
    probes_close(file);
    ring_run_write(run, settings->out, "field", NAN, 0);
    ring_run_write(run, settings->out, "imaginary", NAN, 1);
    ring_run_destroy(run);
    return error / norm;
}
