#include "integral_cases.h"

#include <math.h>
#include <stdlib.h>

#include "exact.h"
#include "plot.h"
#include "support.h"
#include "wall.h"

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

/* A run beside the exact signal at one point, which is the real part of a sum of
 * amplitude exp(-i frequency t). */
enum { FREQUENCIES = 8000 };
typedef struct {
    double frequency[FREQUENCIES + 1];
    double complex amplitude[FREQUENCIES + 1];
    mesh_probe probe;
    curve history[2];
    double error, peak;
} comparison;

/* A quadrature up to `top`, which crowds towards 0, where a spectrum has a logarithm. Its weights
 * are left in the amplitudes. The last term is spare. */
static comparison *comparison_create(double top) {
    comparison *self = allocate(1, sizeof *self);
    for (int i = 0; i < FREQUENCIES; i++) {
        self->frequency[i] = top * pow((i + 0.5) / FREQUENCIES, 2);
        self->amplitude[i] = 2 * self->frequency[i] / (i + 0.5);
    }
    self->history[0] = (curve){.label = "computed"};
    self->history[1] = (curve){.label = "exact"};
    return self;
}

static void observe(void *context, const ring_run *run) {
    comparison *self = context;
    const double t = (double)run->step * run->dt,
                 value = mesh_probe_read(&self->probe, run->fields[0]);
    double exact = 0;
    for (int i = 0; i <= FREQUENCIES; i++)
        exact += creal(self->amplitude[i] * cexp(-I * self->frequency[i] * t));
    curve_add(&self->history[0], t, value);
    curve_add(&self->history[1], t, exact);
    self->error = larger(self->error, fabs(value - exact));
    self->peak = larger(self->peak, fabs(exact));
}

/* It destroys the run and the comparison. */
static double run_beside(ring_run *run, comparison *self, const double point[2],
                         const cli *settings) {
    self->probe = mesh_probe_at(&run->grid.mesh, point);
    ring_run_record(run, settings, observe, self);
    plot_curves(settings->out, "comparison",
                (plot_style){.title = "at the point of comparison", .x_label = "t"}, 2,
                self->history);
    const double error = self->error / self->peak;
    ring_run_destroy(run);
    free(self);
    return error;
}

double disk_measure(outline shape, int64_t around, double dt, const cli *settings) {
    const wabc_stepping stepping = STEPPING(WABC_CRANK_NICOLSON, dt);
    ring_run *run = shape == POLAR_GRID
                        ? ring_run_polar(around, around / 4, 0.25, 0.5, WABC_DIRICHLET_NODE,
                                         stepping, settings->boundary, disk_wall, NULL)
                        : ring_run_elements(outline_mesh(shape, around), 1, stepping,
                                            settings->boundary, disk_wall, NULL);
    comparison *exact = comparison_create(24);
    double samples[600];
    for (int n = 0; n < COUNT(samples); n++)
        samples[n] = disk_wall(NULL, NULL, 0.04 * n);
    for (int i = 0; i < FREQUENCIES; i++) {
        const double omega = exact->frequency[i];
        const double complex turn = cexp(0.04 * I * omega);
        double complex spectrum = 0;
        for (int n = COUNT(samples) - 1; n >= 0; n--)
            spectrum = spectrum * turn + 0.04 * samples[n];
        exact->amplitude[i] *= spectrum * hankel(0, omega / 2) / hankel(0, omega / 4) / M_PI;
    }
    return run_beside(run, exact, (double[]){1 / sqrt(8), 1 / sqrt(8)}, settings);
}

static const double pitch = 5;

static double hum(void *context, int64_t index, double t) {
    (void)context, (void)index;
    return sin(pitch * t);
}

/* With the time-harmonic field G, an impulse gives 2 / pi times the integral of Im G sin(w t). The
 * hum turns that sine into (pitch sin(w t) - w sin(pitch t)) / (pitch^2 - w^2). */
static comparison *exact_hum(const double point[2]) {
    const double top = 160;
    comparison *self = comparison_create(top);
    self->frequency[FREQUENCIES] = pitch;
    for (int i = 0; i < FREQUENCIES; i++) {
        const double w = self->frequency[i], taper = erfc(12 * w / top - 9) / 2;
        const double complex term = I * self->amplitude[i] * taper * 2 / M_PI *
                                    cimag(exact_soft_disc(w, 1, 10, point)) /
                                    (pitch * pitch - w * w);
        self->amplitude[i] = pitch * term;
        self->amplitude[FREQUENCIES] -= w * term;
    }
    return self;
}

double distant_measure(int64_t rays, const cli *settings) {
    const int64_t rings = rays / 2;
    const wabc_stepping stepping = STEPPING(WABC_CRANK_NICOLSON, 0.5 / (double)rings);
    ring_run *run = ring_run_polar(rays, rings, 1, 2, WABC_DIRICHLET_NODE, stepping,
                                   settings->boundary, NULL, NULL);
    const wabc_exterior exterior = {sizeof exterior, .source_count = 1,
                                    .sources = (double[]){10, 0}, .signal = hum};
    require(wabc_scheme_set_exterior(wabc_solver_get_scheme(run->solver), &exterior));
    const double point[] = {1.9995, 0.0436};
    return run_beside(run, exact_hum(point), point, settings);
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

/* Rings from the two halves of the rectangle out to a margin round them. */
static void round_rectangle(const void *margin, double around, double outwards, double point[2]) {
    static const double corners[][2] = {{22, -9}, {22, 9},   {8.5, 9}, {-9, 9},
                                        {-9, -9}, {8.5, -9}, {22, -9}};
    const double middle[] = {6.5, 0}, half[] = {15.5, 9}, part = 6 * around - floor(6 * around);
    const int k = (int)(6 * around);
    for (int axis = 0; axis < 2; axis++) {
        point[axis] = corners[k][axis] + part * (corners[k + 1][axis] - corners[k][axis]);
        point[axis] +=
            outwards * *(const double *)margin * (point[axis] - middle[axis]) / half[axis];
    }
}

static void add_margin(ring_mesh *mesh, int64_t rays, double margin) {
    const int64_t around = 3 * rays / 2, rings = 1 + (int64_t)(margin * (double)rays / 48);
    ring_mesh frame = ring_mesh_create(WABC_PLANE, 1, around, rings, round_rectangle, &margin);
    for (int64_t n = 0; n < around; n++)
        frame.marks[n] = WABC_OPEN_NODE; /* to be joined */
    ring_mesh_merge(mesh, frame);
    for (int64_t n = 0; n < mesh->mesh.node_count - around; n++)
        mesh->marks[n] = mesh->marks[n] == WABC_OPEN_NODE ? WABC_FREE_NODE : mesh->marks[n];
}

/* A margin asks for the single domain. */
static ring_run *scatterers_create(int64_t rays, double sharpness, double margin,
                                   const char *spec) {
    const bool single = margin > 0;
    const int64_t rings[] = {rays / 4, rays / 12}, more = single ? rays / 8 : 0;
    scatterer shapes[] = {{0, 2, 8, -9, 8.5, 1}, {14, 3, 5, 8.5, 22, 1}};
    ring_mesh parts[2];
    for (int s = 0; s < 2; s++) {
        shapes[s].fraction = (double)rings[s] / (double)(rings[s] + more);
        parts[s] =
            ring_mesh_create(WABC_PLANE, 1, rays, rings[s] + more, round_scatterer, &shapes[s]);
    }
    ring_mesh_merge(&parts[0], parts[1]);
    if (single)
        add_margin(&parts[0], rays, margin);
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
    ring_run *run = scatterers_create(rays, sharpness, 0, settings->boundary);
    register_wall();
    overlay beside = {scatterers_create(rays, sharpness, 1 + settings->until / 2, "wall"),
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
