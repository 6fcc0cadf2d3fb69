/* A host to copy for the impedance coupling, with its own tetrahedra, its own Newmark stepping and
 * its own conjugate gradients. It only applies the boundary's matrix, so that matrix must be
 * symmetric and have no unknowns of its own.
 */
#include <math.h>
#include <stdlib.h>

#include "common/ball.h"
#include "common/recorder.h"
#include "common/support.h"

static const double newmark_beta = 0.25, newmark_gamma = 0.5;

typedef struct {
    ball mesh;
    wabc_scheme *scheme;
    double dt, *mass, *diagonal, (*stiffness)[4][4]; /* the mass is lumped */
    double *u, *v, *a, *residual, *direction, *product;
} host;

/* d'Alembert's solution from a Gaussian at (0, 0, 0.1). */
static double exact(const double point[3], double t) {
    const double r = larger(1e-6, hypot(hypot(point[0], point[1]), point[2] - 0.1));
    return ((r - t) * exp(-10 * (r - t) * (r - t)) + (r + t) * exp(-10 * (r + t) * (r + t))) /
           (2 * r);
}

static void add_stiffness(const host *self, double factor, const double *x, double *out) {
    for (int64_t t = 0; t < self->mesh.tetrahedron_count; t++) {
        const int64_t *nodes = self->mesh.tetrahedra[t];
        for (int i = 0; i < 4; i++) {
            const double *row = self->stiffness[t][i];
            out[nodes[i]] += factor * (row[0] * x[nodes[0]] + row[1] * x[nodes[1]] +
                                       row[2] * x[nodes[2]] + row[3] * x[nodes[3]]);
        }
    }
}

static void assemble(host *self) {
    const int64_t count = self->mesh.node_count;
    double **const vectors[] = {&self->mass,     &self->u,         &self->v,       &self->a,
                                &self->residual, &self->direction, &self->product, &self->diagonal};
    double *storage = allocate(COUNT(vectors) * count, sizeof(double));
    for (int i = 0; i < COUNT(vectors); i++)
        *vectors[i] = storage + i * count;
    self->stiffness = allocate(self->mesh.tetrahedron_count, sizeof *self->stiffness);
    for (int64_t t = 0; t < self->mesh.tetrahedron_count; t++) {
        double g[4][3];
        const double volume = ball_gradients(&self->mesh, t, g);
        for (int i = 0; i < 4; i++) {
            for (int j = 0; j < 4; j++)
                self->stiffness[t][i][j] =
                    volume * (g[i][0] * g[j][0] + g[i][1] * g[j][1] + g[i][2] * g[j][2]);
            self->mass[self->mesh.tetrahedra[t][i]] += volume / 4;
            self->diagonal[self->mesh.tetrahedra[t][i]] +=
                volume / 4 / (newmark_beta * self->dt * self->dt) + self->stiffness[t][i][i];
        }
    }
    for (int64_t n = 0; n < count; n++)
        self->u[n] = exact(self->mesh.points[n], 0);
    add_stiffness(self, -1, self->u, self->a);
    for (int64_t n = 0; n < count; n++)
        self->a[n] /= self->mass[n];
}

/* product = (M / (beta dt^2) + K + Z) x */
static void apply(host *self, const double *x) {
    for (int64_t n = 0; n < self->mesh.node_count; n++)
        self->product[n] = self->mass[n] / (newmark_beta * self->dt * self->dt) * x[n];
    add_stiffness(self, 1, x, self->product);
    require(wabc_scheme_add_product(self->scheme, x, self->product));
}

/* Improves u until the residual, which starts as the right-hand side, is small. */
static void solve(host *self) {
    const int64_t count = self->mesh.node_count;
    double last = INFINITY, length = 1;
    apply(self, self->u);
    for (int pass = 0; pass < 200; pass++) {
        double size = 0, curvature = 0;
        for (int64_t n = 0; n < count; n++) {
            self->residual[n] -= length * self->product[n];
            size += self->residual[n] * self->residual[n] / self->diagonal[n];
        }
        if (size < 1e-13)
            return;
        for (int64_t n = 0; n < count; n++)
            self->direction[n] =
                self->residual[n] / self->diagonal[n] + size / last * self->direction[n];
        apply(self, self->direction);
        for (int64_t n = 0; n < count; n++)
            curvature += self->direction[n] * self->product[n];
        length = (last = size) / curvature;
        for (int64_t n = 0; n < count; n++)
            self->u[n] += length * self->direction[n];
    }
    die("conjugate gradients did not converge");
}

static void step(host *self) {
    const double dt = self->dt;
    for (int64_t n = 0; n < self->mesh.node_count; n++) {
        self->u[n] += dt * self->v[n] + dt * dt * (0.5 - newmark_beta) * self->a[n];
        self->v[n] += dt * (1 - newmark_gamma) * self->a[n];
        self->a[n] = self->u[n]; /* the prediction, until the new acceleration is known */
        self->residual[n] = self->mass[n] / (newmark_beta * dt * dt) * self->u[n];
    }
    require(wabc_scheme_add_history(self->scheme, self->residual));
    solve(self);
    require(wabc_scheme_commit_step(self->scheme, self->u));
    for (int64_t n = 0; n < self->mesh.node_count; n++) {
        self->a[n] = (self->u[n] - self->a[n]) / (newmark_beta * dt * dt);
        self->v[n] += dt * newmark_gamma * self->a[n];
    }
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "A Gaussian pulse leaves the unit ball. A probe X,Y is the point (X, 0, Y).",
        .boundary = "dtn harmonics=8",
        .until = 2.5,
        .probe_count = 1,
        .probes = {{0.6, 0.6}}};
    int cells = 32;
    const cli_option extras[] = {{"cells", "across the ball", .integer = &cells}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    host self = {.mesh = ball_create(cells), .dt = 0.8 / cells};
    assemble(&self);

    /* The library is told only of the surface, and of the time stepping. */
    wabc_grid *grid = NULL;
    require(wabc_grid_create_surface(&self.mesh.surface, &grid));
    const wabc_stepping stepping = {.size = sizeof stepping,
                                    .integrator = WABC_NEWMARK,
                                    .dt = self.dt,
                                    .beta = newmark_beta,
                                    .gamma = newmark_gamma};
    require(wabc_scheme_create_elements(grid, 1, &stepping, &self.scheme));
    wabc_boundary *boundary = NULL;
    require(wabc_boundary_create(settings.boundary, &boundary));
    require(wabc_scheme_attach(self.scheme, boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);

    int64_t unknowns = 0;
    require(wabc_scheme_get_unknowns(self.scheme, &unknowns));
    if (unknowns != self.mesh.surface.node_count)
        die("this host does not take a boundary that has unknowns of its own");

    ball_slice slice = ball_slice_create(&self.mesh);
    recorder output = recorder_open(&settings, self.dt,
                                    (scene){.words = {.title = "A pulse leaves a ball",
                                                      .quantity = "u in the plane y = 0",
                                                      .axes = {"x", "z"}},
                                            .telling_time = 0.8});
    double error = 0, left = 0;
    for (int64_t n = 0; n <= output.steps; n++) {
        if (n > 0)
            step(&self);
        double sums[2] = {0};
        for (int64_t i = 0; i < self.mesh.node_count; i++) {
            sums[0] +=
                self.mass[i] * pow(self.u[i] - exact(self.mesh.points[i], (double)n * self.dt), 2);
            sums[1] += self.mass[i] * pow(exact(self.mesh.points[i], 0), 2);
        }
        error = larger(error, left = sqrt(sums[0] / sums[1]));
        record_mesh(&output, n, &slice.mesh, ball_slice_read(&slice, self.u));
    }
    recorder_close(&output);
    printf("%s, in the L2 norm against the exact pulse: ", settings.boundary);
    if (settings.until >= self.dt)
        printf("%.2e at the end, largest ", left);
    puts(error_text(error, settings.until, self.dt));

    if (wabc_scheme_check_assumptions(self.scheme) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_scheme_destroy(self.scheme);
    wabc_grid_destroy(grid);
    ball_slice_destroy(&slice);
    ball_destroy(&self.mesh);
    free(self.mass);
    free(self.stiffness);
    return 0;
}
