#include "support/slab_host.h"

#include <stdlib.h>
#include <string.h>

#include "grid/mesh.h"
#include "support/attach.h"
#include "support/rig.h"

/* Chung and Hulbert's parameters for a spectral radius of 1/2, and the trapezoidal rule's. */
typedef struct {
    double of_mass, of_force, beta, gamma;
} alphas;

static alphas alphas_of(const slab_host *self) {
    return self->plan.stepper == ALPHA
               ? (alphas){0, 1.0 / 3, 4.0 / 9, 5.0 / 6}
               : (alphas){0, 0, self->plan.stepper == CENTRAL ? 0 : 0.25, 0.5};
}

static wabc_space space_of(slab_kind kind) {
    return kind == SHELL || kind == HALF_SHELL || kind == PIPE ? WABC_AXISYMMETRIC : WABC_PLANE;
}

static void place_nodes(slab_host *self, int64_t cells) {
    const slab_kind kind = self->plan.kind;
    const double span = kind == RING ? 2 * M_PI : kind == HALF_SHELL ? M_PI / 2 : M_PI;
    for (int64_t n = 0; n < self->nodes; n++) {
        const int64_t layer = n / self->across;
        const double r = 0.6 + 0.4 * (double)layer / self->plan.layers,
                     along = (double)(n % self->across) / (double)cells;
        const double angle = space_of(kind) == WABC_PLANE ? span * along : M_PI / 2 - span * along;
        self->points[n][0] = kind >= DUCT ? along : r * cos(angle);
        self->points[n][1] = kind >= DUCT ? r : r * sin(angle);
    }
}

static void assemble(slab_host *self, int64_t cells) {
    for (int64_t cell = 0; cell < cells * self->plan.layers; cell++) {
        const int64_t layer = cell / cells, first = layer * self->across + cell % cells,
                      second = layer * self->across + (cell % cells + 1) % self->across;
        const bool varies = self->plan.is_rough && layer + 1 < self->plan.layers;
        const wabc_mesh mesh = {
            sizeof mesh,
            space_of(self->plan.kind),
            4,
            self->nodes,
            1,
            self->points[0],
            (int64_t[]){first, second, second + self->across, first + self->across}};
        wabc_sparse mass = {0}, stiffness = {0};
        require(wabc_mesh_assemble(&mesh, 2, &mass, &stiffness));
        for (const wabc_entry *at = mass.entries; at < mass.entries + mass.count; at++)
            self->mass[at->row] += at->value * exp2(varies * rig_noise(cell, 1));
        for (const wabc_entry *at = stiffness.entries; at < stiffness.entries + stiffness.count;
             at++)
            wabc_sparse_add(&self->stiffness, at->row, at->column,
                            at->value * exp2(varies * rig_noise(cell, 2)));
        wabc_sparse_release(&mass);
        wabc_sparse_release(&stiffness);
    }
    require(wabc_sparse_finish(&self->stiffness));
}

/* By the power method, which comes at the highest frequency from below. */
static double step_limit(const slab_host *self) {
    double *x = allocate(2 * self->nodes, sizeof *x), *y = x + self->nodes, norm = 1;
    for (int pass = 0; pass < 300; pass++) {
        for (int64_t n = 0; n < self->nodes; n++) {
            x[n] = pass ? y[n] / self->mass[n] / norm : rig_noise(n, 0);
            y[n] = 0;
        }
        wabc_sparse_multiply(&self->stiffness, 1, x, y, 1);
        norm = 0;
        for (int64_t n = 0; n < self->nodes; n++)
            norm += y[n] * y[n] / self->mass[n];
        norm = sqrt(norm);
    }
    free(x);
    return 2 / sqrt(norm);
}

static void open_surface(slab_host *self, int64_t cells) {
    const int64_t first = self->nodes - self->across;
    int64_t(*segments)[2] = allocate(cells, sizeof *segments);
    for (int64_t n = 0; n < cells; n++) {
        segments[n][n % 3 == 0] = first + n;
        segments[n][n % 3 != 0] = first + (n + 1) % self->across;
    }
    const slab_stepper stepper = self->plan.stepper;
    const wabc_stepping stepping = {sizeof stepping,
                                    stepper == TONE    ? WABC_TIME_HARMONIC
                                    : stepper == ALPHA ? WABC_GENERALISED_ALPHA
                                                       : WABC_NEWMARK,
                                    self->dt,
                                    alphas_of(self).beta,
                                    alphas_of(self).gamma,
                                    1};
    wabc_grid *grid = NULL;
    require(wabc_grid_create_surface(&(wabc_mesh){sizeof(wabc_mesh), space_of(self->plan.kind), 2,
                                                  self->nodes, cells, self->points[0], segments[0]},
                                     &grid));
    require(wabc_scheme_create_elements(grid, 1, &stepping, &self->scheme));
    require(attach_spec(self->scheme, self->plan.spec, WABC_ALL_SIDES));
    if (stepper == TONE)
        require(wabc_scheme_set_frequency(self->scheme, -cimag(self->plan.rate),
                                          creal(self->plan.rate)));
    require(wabc_scheme_get_unknowns(self->scheme, &self->unknowns));
    wabc_grid_destroy(grid);
    free(segments);
}

slab_host slab_create(slab_plan plan) {
    const int64_t cells = plan.layers * (plan.kind == RING         ? 10L
                                         : plan.kind >= HALF_SHELL ? 3L
                                                                   : 5L);
    slab_host self = {plan, plan.stepper == TONE ? 2 : 1, .across = cells + (plan.kind != RING)};
    self.nodes = self.across * (plan.layers + 1);
    self.unknowns = self.parts * self.nodes;
    self.points = allocate(self.nodes, sizeof *self.points);
    self.mass = allocate(self.nodes, sizeof(double));
    place_nodes(&self, cells);
    assemble(&self, cells);
    self.dt = plan.courant * step_limit(&self);
    if (plan.spec)
        open_surface(&self, cells);
    double **const vectors[] = {&self.u, &self.before, &self.v,
                                &self.a, &self.flux,   &self.right_side};
    for (int n = 0; n < COUNT(vectors); n++)
        *vectors[n] = allocate(self.unknowns, sizeof(double));
    return self;
}

void slab_destroy(slab_host *self) {
    void *const arrays[] = {self->points, self->mass, self->u,    self->before,
                            self->v,      self->a,    self->flux, self->right_side};
    for (int n = 0; n < COUNT(arrays); n++)
        free(arrays[n]);
    wabc_sparse_release(&self->stiffness);
    wabc_band_release(&self->band);
    wabc_scheme_destroy(self->scheme);
}

/* What multiplies the mass in the matrix. */
static double complex inertia_of(const slab_host *self) {
    const alphas own = alphas_of(self);
    return self->plan.stepper == TONE ? self->plan.rate * self->plan.rate
           : self->plan.stepper == CENTRAL
               ? 1 / (self->dt * self->dt)
               : (1 - own.of_mass) / ((1 - own.of_force) * own.beta * self->dt * self->dt);
}

void slab_start(slab_host *self) {
    const int parts = self->parts;
    const double complex inertia = inertia_of(self);
    wabc_sparse matrix = {0};
    for (int64_t row = 0; row < parts * self->nodes; row++) {
        const double mass = self->mass[row / parts];
        wabc_sparse_add(&matrix, row, row, row < parts * self->across ? 1 : creal(inertia) * mass);
        if (row >= parts * self->across)
            wabc_sparse_add(&matrix, row, row ^ 1, (row % 2 ? 1 : -1) * cimag(inertia) * mass);
    }
    for (int64_t n = 0; n < parts * self->stiffness.count && self->plan.stepper != CENTRAL; n++) {
        const wabc_entry at = self->stiffness.entries[n / parts];
        if (at.row >= self->across)
            wabc_sparse_add(&matrix, parts * at.row + n % parts, parts * at.column + n % parts,
                            at.value);
    }
    if (self->scheme)
        require(wabc_scheme_visit_matrix(self->scheme, wabc_sparse_add, &matrix));
    require(wabc_sparse_finish(&matrix));
    require(wabc_band_factor(matrix.entries, matrix.count, 0, self->unknowns, &self->band));
    wabc_sparse_release(&matrix);
    wabc_sparse_multiply(&self->stiffness, -1, self->u, self->flux, 1);
    for (int64_t n = 0; n < self->nodes; n++) {
        self->before[n] = self->u[n];
        self->a[n] = n < self->across ? 0 : self->flux[n] / self->mass[n];
    }
}

static double predict(const slab_host *self, int64_t n) {
    return self->u[n] +
           self->dt * (self->v[n] + self->dt * (0.5 - alphas_of(self).beta) * self->a[n]);
}

static void add_interior(const slab_host *self) {
    const alphas own = alphas_of(self);
    const double inertia = creal(inertia_of(self));
    if (self->plan.stepper == CENTRAL)
        wabc_sparse_multiply(&self->stiffness, -1, self->u, self->right_side, 1);
    for (int64_t n = 0; n < self->nodes; n++)
        self->right_side[n] +=
            self->plan.stepper == CENTRAL
                ? inertia * self->mass[n] * (2 * self->u[n] - self->before[n])
                : inertia * self->mass[n] * predict(self, n) +
                      (own.of_force * self->flux[n] - own.of_mass * self->mass[n] * self->a[n]) /
                          (1 - own.of_force);
}

static void update_rates(slab_host *self, const double *next) {
    const alphas own = alphas_of(self);
    for (int64_t n = self->across; n < self->nodes; n++) {
        const double a = (next[n] - predict(self, n)) / (own.beta * self->dt * self->dt);
        self->flux[n] = (self->mass[n] * ((1 - own.of_mass) * a + own.of_mass * self->a[n]) -
                         own.of_force * self->flux[n]) /
                        (1 - own.of_force);
        self->v[n] += self->dt * ((1 - own.gamma) * self->a[n] + own.gamma * a);
        self->a[n] = a;
    }
}

void slab_step(slab_host *self, const double *wall) {
    const size_t bytes = (size_t)self->unknowns * sizeof(double);
    memset(self->right_side, 0, bytes);
    if (self->plan.stepper != TONE)
        add_interior(self);
    if (self->scheme)
        require(wabc_scheme_add_history(self->scheme, self->right_side));
    for (int64_t n = 0; n < self->parts * self->across; n++)
        self->right_side[n] = wall ? wall[n] : 0;
    require(wabc_band_solve(&self->band, self->right_side));
    if (self->plan.stepper == ALPHA || self->plan.stepper == TRAPEZOID)
        update_rates(self, self->right_side);
    memcpy(self->before, self->u, bytes);
    memcpy(self->u, self->right_side, bytes);
    if (self->scheme)
        require(wabc_scheme_commit_step(self->scheme, self->u));
}

double slab_energy(const slab_host *self) {
    const bool is_central = self->plan.stepper == CENTRAL;
    double energy = 0;
    for (int64_t n = 0; n < self->nodes; n++)
        energy += self->mass[n] *
                  pow(is_central ? (self->u[n] - self->before[n]) / self->dt : self->v[n], 2);
    for (const wabc_entry *at = self->stiffness.entries;
         at < self->stiffness.entries + self->stiffness.count; at++)
        energy += self->u[at->row] * at->value * (is_central ? self->before : self->u)[at->column];
    return energy / 2;
}
