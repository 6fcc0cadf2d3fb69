/* A host to copy for the rate coupling, with its own stencil and its own RK4, which changes
 * boundary by spec alone. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/recorder.h"
#include "common/support.h"

enum { GHOST = 2, NODES = 81 };
static const double dt = 0.4, arrival = 27; /* of the pulse at the sides */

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
    wabc_grid_destroy(grid);

    wabc_boundary *boundary = NULL;
    require(wabc_boundary_create(spec, &boundary));
    require(wabc_scheme_attach(self.scheme, boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);

    /* The boundary has unknowns of its own, which start at 0. */
    require(wabc_scheme_get_state_size(self.scheme, &self.size));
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

/* The call fills the ghosts of u, and writes the rate of the boundary's unknowns. */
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
    return (lattice){.ndim = 2,
                     .nodes = {NODES, NODES},
                     .stride = {1, self->row},
                     .corner = {-40, -40},
                     .spacing = {1, 1},
                     .values = first};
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

    recorder output =
        recorder_open(&settings, dt,
                      (scene){.words = {.title = "A pulse leaves a square", .quantity = "u"},
                              .telling_time = 42,
                              .points = 4});
    const int64_t steps = output.steps;
    double error = 0, peak = 0;
    for (int64_t n = 0; n <= steps; n++) {
        double difference = 0, norm = 0;
        for (int i = 0; i < NODES * NODES; i++) {
            const double value = exact.values[i % NODES + i / NODES * large.row];
            difference += pow(field.values[i % NODES + i / NODES * small.row] - value, 2);
            norm += value * value;
        }
        error = larger(error, sqrt(difference));
        peak = larger(peak, sqrt(norm));
        record_lattice(&output, n, &field);
        for (int which = 0; which < 2 && n < steps; which++)
            step(which ? &large : &small, (double)n * dt);
    }
    recorder_close(&output);
    printf("%s, against a large domain: %s\n", settings.boundary,
           error_text(error / peak, settings.until, arrival));

    if (wabc_scheme_check_assumptions(small.scheme) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_scheme_destroy(small.scheme);
    wabc_scheme_destroy(large.scheme);
    free(small.y);
    free(large.y);
    return 0;
}
