/* A host with its own stencil and its own RK4, which changes boundary by spec alone. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/output.h"
#include "common/support.h"

enum { GHOST = 2, NODES = 81 };
static const double dt = 0.4;

/* y holds u, then q = u_t, then the boundary's state. */
typedef struct {
    wabc_scheme *scheme;
    int64_t nodes, row, field, size;
    double *y, *start, *stage, *rate;
} host;

static host create(int64_t nodes, const char *spec) {
    host self = {.nodes = nodes, .row = nodes + 2 * (int64_t)GHOST};
    self.field = self.row * self.row;
    wabc_grid *grid = NULL;
    require(
        wabc_grid_create_cartesian(2, (int64_t[]){nodes, nodes}, (double[]){1, 1}, GHOST, &grid));
    require(wabc_scheme_create_runge_kutta(grid, 4, 1.0, dt, WABC_RK4, &self.scheme));
    require(attach_spec(self.scheme, spec, WABC_ALL_SIDES));
    require(wabc_scheme_get_state_size(self.scheme, &self.size));
    wabc_grid_destroy(grid);

    self.size += 2 * self.field;
    self.y = allocate(4 * self.size, sizeof(double));
    self.start = self.y + self.size;
    self.stage = self.start + self.size;
    self.rate = self.stage + self.size;
    for (int64_t j = 0, middle = self.row / 2; j < self.row; j++)
        for (int64_t i = 0; i < self.row; i++)
            self.y[i + self.row * j] =
                exp(-(pow((double)(i - middle), 2) + pow((double)(j - middle), 2)) / 25);
    return self;
}

static void find_rate(host *self, double t, double *y) {
    const int64_t row = self->row, field = self->field;
    double *u = y, *q = y + field;
    require(wabc_scheme_begin_stage(self->scheme, t, (double *[]){u, q}, y + 2 * field,
                                    self->rate + 2 * field));
    for (int64_t j = GHOST; j < row - GHOST; j++) {
        for (int64_t n = j * row + GHOST; n < (j + 1) * row - GHOST; n++) {
            const double near = u[n - 1] + u[n + 1] + u[n - row] + u[n + row];
            const double far = u[n - 2] + u[n + 2] + u[n - 2 * row] + u[n + 2 * row];
            self->rate[n] = q[n];
            self->rate[field + n] = (16 * near - far) / 12 - 5 * u[n];
        }
    }
}

static void step(host *self, double t) {
    const double ahead[] = {0, dt / 2, dt / 2, dt, 0}, share[] = {dt / 6, dt / 3, dt / 3, dt / 6};
    memcpy(self->start, self->y, (size_t)self->size * sizeof(double));
    for (int s = 0; s < 4; s++) {
        find_rate(self, t + ahead[s], s == 0 ? self->start : self->stage);
        for (int64_t n = 0; n < self->size; n++) {
            self->stage[n] = self->start[n] + ahead[s + 1] * self->rate[n];
            self->y[n] += share[s] * self->rate[n];
        }
    }
}

/* The central NODES x NODES nodes. */
static lattice middle_of(const host *self) {
    const double *first = self->y + (self->row - NODES) / 2 * (self->row + 1);
    return (lattice){2, {NODES, NODES}, {1, self->row}, {-40, -40}, {1, 1}, first};
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary =
            "The pulse exp(-r^2 / 25) leaves [-40, 40]^2, by fourth-order differences and RK4.",
        .boundary = "matched",
        .until = 120,
        .probe_count = 1,
        .probes = {{40, 0}},
    };
    cli_parse(argc, argv, &settings, 0, NULL);
    host small = create(NODES, settings.boundary);
    host large = create(NODES + 2 * (int64_t)(settings.until / 2 + 10), "dirichlet");
    const lattice field = middle_of(&small), exact = middle_of(&large);
    lattice_require_probes(&field, &settings);

    FILE *probes = probes_open(&settings);
    const int64_t steps = llround(settings.until / dt);
    box_error error = {0};
    for (int64_t n = 0; n <= steps; n++) {
        double difference = 0, norm = 0;
        for (int i = 0; i < NODES * NODES; i++) {
            const double value = exact.values[i % NODES + i / NODES * large.row];
            difference += pow(field.values[i % NODES + i / NODES * small.row] - value, 2);
            norm += value * value;
        }
        error = (box_error){larger(error.difference, sqrt(difference)),
                            larger(error.reference, sqrt(norm))};
        probes_write_lattice(probes, (double)n * dt, &settings, &field, 4);
        for (int which = 0; which < 2 && n < steps; which++)
            step(which ? &large : &small, (double)n * dt);
        show_progress(n, steps);
    }
    printf("%s: error %.1e against a large domain\n", settings.boundary, box_relative(error));
    probes_close(probes);
    write_lattice(settings.out, "field", (double)steps * dt, &field, 0);
    warn_of_broken_assumption(small.scheme);
    wabc_scheme_destroy(small.scheme);
    wabc_scheme_destroy(large.scheme);
    free(small.y);
    free(large.y);
    return 0;
}
