#include "support/convected_host.h"

#include "support/testing.h"

/* The Lagrange polynomial of node k in -2 to 2, and its second derivative. */
static double lagrange(int k, double x) {
    double value = 1;
    for (int j = -2; j <= 2; j++)
        value *= j == k ? 1 : (x - j) / (k - j);
    return value;
}

static double curvature(int k, double x) {
    return (-30 * lagrange(k, x) + 16 * (lagrange(k, x + 1) + lagrange(k, x - 1)) -
            lagrange(k, x + 2) - lagrange(k, x - 2)) /
           12;
}

convected_host convected_host_create(int64_t nx, int64_t ny, const double flow[2], const char *spec,
                                     unsigned open) {
    convected_host self = {.nx = nx, .ny = ny, .row = nx + 2L * CONVECTED_GHOST};
    wabc_grid *grid = NULL;
    assert_ok(wabc_grid_create_cartesian(2, (int64_t[]){nx, ny}, (double[]){1, 1}, CONVECTED_GHOST,
                                         &grid));
    assert_ok(wabc_equation_create_convected(2, 1, flow, &self.equation));
    assert_ok(wabc_scheme_create_explicit(grid, self.equation, CONVECTED_GHOST, CONVECTED_DT,
                                          &self.scheme));
    assert_ok(attach_spec(self.scheme, "periodic", WABC_Y_LOW | WABC_Y_HIGH));
    assert_ok(attach_spec(self.scheme, spec, open));
    wabc_grid_destroy(grid);
    const double x = -flow[0] * CONVECTED_DT, y = -flow[1] * CONVECTED_DT;
    for (int j = -2; j <= 2; j++) {
        for (int i = -2; i <= 2; i++) {
            self.weights[0][j + 2][i + 2] =
                (2 * lagrange(i, x) + CONVECTED_DT * CONVECTED_DT * curvature(i, x)) *
                    lagrange(j, y) +
                CONVECTED_DT * CONVECTED_DT * lagrange(i, x) * curvature(j, y);
            self.weights[1][j + 2][i + 2] = -lagrange(i, 2 * x) * lagrange(j, 2 * y);
        }
    }
    const int64_t size = self.row * (ny + 2L * CONVECTED_GHOST);
    self.now = self.storage = allocate(3 * size, sizeof(double));
    self.before = self.now + size;
    self.next = self.before + size;
    return self;
}

void convected_host_destroy(convected_host *self) {
    wabc_scheme_destroy(self->scheme);
    wabc_equation_destroy(self->equation);
    free(self->storage);
}

/* The source is `kick` sin(2 pi y / ny) in one column. */
void convected_host_advance(convected_host *self, int64_t column, double kick) {
    for (int64_t j = 0; j < self->ny; j++) {
        double *next = memset(self->next + (j + CONVECTED_GHOST) * self->row + CONVECTED_GHOST, 0,
                              (size_t)self->nx * sizeof *next);
        for (int n = 0; n < 50; n++) {
            const double weight = self->weights[n / 25][n / 5 % 5][n % 5];
            const double *from =
                (n < 25 ? self->now : self->before) + (j + n / 5 % 5) * self->row + n % 5;
            for (int64_t i = 0; weight != 0 && i < self->nx; i++)
                next[i] += weight * from[i];
        }
        next[column] += kick * sin(2 * M_PI * (double)j / (double)self->ny);
    }
    require(wabc_scheme_fill_ghosts(self->scheme, self->next));
    double *const oldest = self->before;
    self->before = self->now;
    self->now = self->next;
    self->next = oldest;
}
