/* A host to copy for a half space and a sweep in frequency: a piston of radius 1 in a rigid plane.
 * Its quadratic elements are products of segments in the radius and in the angle from the axis, out
 * to a hemisphere of radius 1.5. The library finds the plane from the surface's rim. */
#include <complex.h>
#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

#include "common/recorder.h"
#include "common/ring_mesh.h"
#include "common/support.h"

enum { DIRECTIONS = 19 };
static const double outer_radius = 1.5;

typedef struct {
    int rings, rays, width; /* nodes along the radius and the angle; the band's half-width */
    int64_t nodes;
    ring_mesh grid; /* ring after ring, each from the axis to the plane */
    double complex *matrix, *u;
    double *piston; /* the integral of each shape function over it */
    wabc_scheme *scheme;
} host;

static void in_quarter_disc(const void *shape, double around, double outwards, double point[2]) {
    (void)shape;
    point[0] = outer_radius * outwards * sin(M_PI / 2 * around);
    point[1] = outer_radius * outwards * cos(M_PI / 2 * around);
}

static double square(double x) {
    return x * x;
}

static double one(double x) {
    return 1 + 0 * x;
}

/* Over one of the segments of a length, the weighted integral of the product of two shape functions
 * or of their slopes, by Gauss's rule. */
static double integrate(double (*weight)(double), int segment, double length, bool slopes, int i,
                        int j) {
    double sum = 0;
    for (int g = 0; g < 4; g++) {
        const double sign = g < 2 ? -1 : 1,
                     x = (g % 2 ? -1 : 1) * sqrt((3 + 2 * sign * sqrt(1.2)) / 7);
        const double shapes[2][3] = {{x * (x - 1) / 2, 1 - x * x, x * (x + 1) / 2},
                                     {(2 * x - 1) / length, -4 * x / length, (2 * x + 1) / length}};
        sum += (18 - sign * sqrt(30)) / 72 * length * weight(length * (segment + (1 + x) / 2)) *
               shapes[slopes][i] * shapes[slopes][j];
    }
    return sum;
}

static double complex *entry(const host *self, int64_t row, int64_t column) {
    return &self->matrix[(3L * self->width + 1) * column + 2L * self->width + row - column];
}

/* K - k^2 M, over the whole solid of revolution. */
static void assemble(const host *self, double k) {
    const double dr = 2 * outer_radius / (self->rings - 1), da = M_PI / (self->rays - 1);
    memset(self->matrix, 0, (size_t)(self->nodes * (3L * self->width + 1)) * sizeof *self->matrix);
    for (int along = 0; along < 9 * (self->rings / 2); along++) {
        const int r = along / 9, i = along / 3 % 3, j = along % 3;
        const double radial = integrate(square, r, dr, true, i, j) -
                              k * k * integrate(square, r, dr, false, i, j),
                     plain = integrate(one, r, dr, false, i, j);
        for (int round = 0; round < 9 * (self->rays / 2); round++) {
            const int a = round / 9, m = round / 3 % 3, n = round % 3;
            *entry(self, (2L * r + i) * self->rays + 2L * a + m,
                   (2L * r + j) * self->rays + 2L * a + n) +=
                2 * M_PI *
                (radial * integrate(sin, a, da, false, m, n) +
                 plain * integrate(sin, a, da, true, m, n));
        }
    }
}

/* Each node has a real and an imaginary row and column, and the real column says it all. */
static void add_impedance(void *context, int64_t row, int64_t column, double value) {
    if (column % 2 == 0)
        *entry(context, row / 2, column / 2) += row % 2 ? I * value : value;
}

/* The piston has du/dn = 1. */
static void solve(const host *self, double k) {
    lapack_int *pivots = allocate(self->nodes, sizeof *pivots);
    assemble(self, k);
    require(wabc_scheme_set_frequency(self->scheme, k, 0));
    require(wabc_scheme_visit_matrix(self->scheme, add_impedance, (void *)self));
    for (int64_t n = 0; n < self->nodes; n++)
        self->u[n] = self->piston[n];
    require(wabc_scheme_add_history(self->scheme, (double *)self->u));
    if (LAPACKE_zgbsv(LAPACK_COL_MAJOR, (int)self->nodes, self->width, self->width, 1, self->matrix,
                      3 * self->width + 1, pivots, self->u, (int)self->nodes))
        die("the system is singular");
    require(wabc_scheme_commit_step(self->scheme, (double *)self->u));
    free(pivots);
}

/* The surface names only the last ring's nodes, but by their numbers in the whole mesh. Returns
 * whether the boundary has a far field. */
static bool open_boundary(host *self, const char *spec, double k) {
    int64_t(*segments)[3] = allocate(self->rays / 2, sizeof *segments), unknowns = 0;
    for (int n = 0; n < 3 * (self->rays / 2); n++)
        segments[n / 3][n % 3] = self->nodes - self->rays + 2L * (n / 3) + n % 3;
    const wabc_mesh surface = {sizeof surface, WABC_AXISYMMETRIC, 3,          self->nodes,
                               self->rays / 2, self->grid.points, segments[0]};
    const wabc_stepping stepping = {
        .size = sizeof stepping, .integrator = WABC_TIME_HARMONIC, .frequency = k};
    wabc_grid *grid = NULL;
    wabc_boundary *boundary = NULL;
    require(wabc_grid_create_surface(&surface, &grid));
    require(wabc_scheme_create_elements(grid, 1, &stepping, &self->scheme));
    require(wabc_boundary_create(spec, &boundary));
    require(wabc_scheme_attach(self->scheme, boundary, WABC_ALL_SIDES));
    require(wabc_scheme_get_unknowns(self->scheme, &unknowns));
    if (unknowns != 2 * self->nodes)
        die("this host does not take a boundary that has unknowns of its own");
    wabc_boundary_destroy(boundary);
    wabc_grid_destroy(grid);
    free(segments);

    double directions[DIRECTIONS][2];
    for (int n = 0; n < DIRECTIONS; n++)
        in_quarter_disc(NULL, n / (DIRECTIONS - 1.0), 1, directions[n]);
    return wabc_scheme_set_far_field(self->scheme, DIRECTIONS, directions[0], INFINITY) == WABC_OK;
}

/* The cells are 1 / cells long, so that the piston ends at a node. Simpson's rule gives its loads.
 */
static host host_create(int cells) {
    host self = {3 * cells + 1, 2 * cells + 1, .width = 4 * cells + 4};
    self.grid = ring_mesh_create(WABC_AXISYMMETRIC, 2, cells, 3 * cells / 2, in_quarter_disc, NULL);
    self.nodes = self.grid.mesh.node_count;
    self.matrix = allocate(self.nodes * (3L * self.width + 2), sizeof *self.matrix);
    self.u = self.matrix + self.nodes * (3L * self.width + 1);
    self.piston = allocate(self.nodes, sizeof *self.piston);
    for (int ring = 1; ring <= 2 * cells; ring++)
        self.piston[(ring + 1L) * self.rays - 1] = M_PI * ring / cells *
                                                   (ring % 2           ? 4
                                                    : ring < 2 * cells ? 2
                                                                       : 1) /
                                                   (6 * cells);
    return self;
}

/* Rayleigh's 1 - J1(2 k) / k - i H1(2 k) / k, with Struve's function from its integral. */
static double complex exact_impedance(double k) {
    enum { POINTS = 4000 };
    double struve = 0;
    for (int n = 0; n < POINTS; n++) {
        const double angle = M_PI / 2 * (n + 0.5) / POINTS;
        struve += 2 * k * square(cos(angle)) * sin(2 * k * sin(angle)) / POINTS;
    }
    return 1 - (j1(2 * k) + I * struve) / k;
}

/* Over the far field on the axis, which is 1/2. */
static double far_field_error(const host *self, double k) {
    double complex pattern[DIRECTIONS];
    double error = 0;
    require(wabc_scheme_get_far_field(self->scheme, (double *)pattern));
    for (int n = 0; n < DIRECTIONS; n++) {
        const double x = k * sin(M_PI / 2 * n / (DIRECTIONS - 1));
        error = larger(error, 2 * cabs(pattern[n] - (n ? j1(x) / x : 0.5)));
    }
    return error;
}

static void write_field(const host *self, cli *settings) {
    double *values = allocate(self->nodes, sizeof *values);
    for (int64_t n = 0; n < self->nodes; n++)
        values[n] = creal(self->u[n]);
    settings->until = 0;
    recorder output = recorder_open(settings, 1,
                                    (scene){.words = {.title = "A piston in a rigid plane",
                                                      .quantity = "real part of u",
                                                      .axes = {"r", "z"}}});
    record_mesh(&output, 0, &self->grid.mesh, values);
    recorder_close(&output);
    free(values);
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "The impedance and the far field of a baffled piston, against Rayleigh's.",
        .boundary = "dtn",
        .until_note = "unused",
        .probe_count = 1,
        .probes = {{0.5, 1}}};
    double highest = 8;
    int cells = 24, frequencies = 8;
    const cli_option extras[] = {
        {"cells", "along the piston's radius; even", .integer = &cells},
        {"wavenumber", "the highest", .real = &highest},
        {"frequencies", "in even steps up to that", .integer = &frequencies}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (cells < 2 || cells > 200 || cells % 2 || frequencies < 1)
        die("--cells must be even, from 2 to 200, and --frequencies positive");
    host self = host_create(cells);
    const bool has_far_field = open_boundary(&self, settings.boundary, highest);

    double worst = 0, worst_far = 0;
    puts("    ka  resistance  reactance");
    for (int n = 1; n <= frequencies; n++) {
        const double k = highest * n / frequencies;
        double complex impedance = 0;
        solve(&self, k);
        for (int64_t node = 0; node < self.nodes; node++)
            impedance += -I * k * self.piston[node] * self.u[node] / M_PI;
        printf("%6.2f %11.5f %10.5f\n", k, creal(impedance), -cimag(impedance));
        worst = larger(worst, cabs(impedance / exact_impedance(k) - 1));
        worst_far = has_far_field ? larger(worst_far, far_field_error(&self, k)) : 0;
        if (wabc_scheme_check_assumptions(self.scheme) != WABC_OK)
            print_warning(wabc_last_error());
    }
    write_field(&self, &settings);
    printf("%s, against the exact impedance: %.2e", settings.boundary, worst);
    if (has_far_field)
        printf("; far field: %.2e", worst_far);
    printf("; largest error %.2e\n", larger(worst, worst_far));

    wabc_scheme_destroy(self.scheme);
    ring_mesh_destroy(&self.grid);
    free(self.matrix);
    free(self.piston);
    return 0;
}
