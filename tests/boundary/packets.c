/* Group-velocity conditions on an explicit host with mean flow: the reflection of plane-wave
 * packets against the formula, and long runs. */
#include <complex.h>
#include <stdio.h>

#include "support/testing.h"

enum { GHOST = 2 };
static const double dt = 0.4;

/* (d/dt + flow . grad)^2 u = laplacian(u), by leapfrog along the flow, with quartic interpolation.
 */
typedef struct {
    wabc_scheme *scheme;
    wabc_equation *equation;
    int64_t nx, ny, row;
    double weights[2][5][5], *storage, *now, *before, *next;
} host;

/* The value or second derivative at x of the Lagrange polynomial of node k in -2 to 2. */
static double lagrange(int k, double x, bool second) {
    if (second)
        return (-30 * lagrange(k, x, false) +
                16 * (lagrange(k, x + 1, false) + lagrange(k, x - 1, false)) -
                lagrange(k, x + 2, false) - lagrange(k, x - 2, false)) /
               12;
    double value = 1;
    for (int j = -2; j <= 2; j++)
        value *= j == k ? 1 : (x - j) / (k - j);
    return value;
}

static host create(int64_t nx, int64_t ny, const double flow[2], const char *spec, unsigned open) {
    host self = {.nx = nx, .ny = ny, .row = nx + 2L * GHOST};
    wabc_grid *grid = NULL;
    assert_ok(wabc_grid_create_cartesian(2, (int64_t[]){nx, ny}, (double[]){1, 1}, GHOST, &grid));
    assert_ok(wabc_equation_create_convected(2, 1, flow, &self.equation));
    assert_ok(wabc_scheme_create_explicit(grid, self.equation, GHOST, dt, &self.scheme));
    assert_ok(attach_spec(self.scheme, "periodic", WABC_Y_LOW | WABC_Y_HIGH));
    assert_ok(attach_spec(self.scheme, spec, open));
    wabc_grid_destroy(grid);
    const double x = -flow[0] * dt, y = -flow[1] * dt;
    for (int j = -2; j <= 2; j++) {
        for (int i = -2; i <= 2; i++) {
            self.weights[0][j + 2][i + 2] =
                (2 * lagrange(i, x, false) + dt * dt * lagrange(i, x, true)) *
                    lagrange(j, y, false) +
                dt * dt * lagrange(i, x, false) * lagrange(j, y, true);
            self.weights[1][j + 2][i + 2] = -lagrange(i, 2 * x, false) * lagrange(j, 2 * y, false);
        }
    }
    const int64_t size = self.row * (ny + 2L * GHOST);
    self.now = self.storage = allocate(3 * size, sizeof(double));
    self.before = self.now + size;
    self.next = self.before + size;
    return self;
}

static void destroy(host *self) {
    wabc_scheme_destroy(self->scheme);
    wabc_equation_destroy(self->equation);
    free(self->storage);
}

/* The source is `kick` sin(2 pi y / ny) in one column. */
static void advance(host *self, int64_t column, double kick) {
    for (int64_t j = 0; j < self->ny; j++) {
        double *next = memset(self->next + (j + GHOST) * self->row + GHOST, 0,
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

/* The wave exp(i (k . x - omega t)) at one column, from a packet centred on that frequency. */
static double complex response(host *self, int64_t source, int64_t probe, double omega,
                               double width) {
    double complex sum = 0;
    for (int step = 0; step * dt < 9 * width; step++) {
        const double t = step * dt - 3.5 * width;
        advance(self, source, cos(omega * t) * exp(-t * t / (width * width)));
        for (int64_t j = 0; j < self->ny; j++)
            sum += self->now[(j + GHOST) * self->row + GHOST + probe] *
                   cexp(I * (omega * t - 2 * M_PI * (double)j / (double)self->ny));
    }
    return sum;
}

/* The flow, and the angle of the wave vector from the outward normal, in degrees. */
static const double packets[][3] = {{0, 0, 20},    {0, 0, 65},   {0.4, 0, 60},
                                    {-0.4, 0, 25}, {0, 0.4, 60}, {0.3, -0.3, 30}};

START_TEST(packets_reflect_as_the_formula_says)
{
    static const double fractions[] = {0.25, 0.3, 0.2};
    const double *flow = packets[_i], angle = packets[_i][2] * M_PI / 180;
    const int64_t ny = llround(48 / sin(angle)), nx = 40;
    const double k = 2 * M_PI / (double)ny / sin(angle),
                 omega = k * (1 + flow[0] * cos(angle) + flow[1] * sin(angle));
    const double width = 260, velocity = flow[0] + cos(angle);
    const int64_t far = (int64_t)(3.8 * width);

    /* The left side is tuned to the reflected wave, which has the same omega and k_y. */
    const double k_y = k * sin(angle), own = omega - flow[1] * k_y;
    const double k_x = -2 * own * flow[0] / (1 - flow[0] * flow[0]) - k * cos(angle);
    char left[64];
    snprintf(left, sizeof left, "group-velocity order=2 damping=0 velocities=%f",
             -flow[0] - k_x / hypot(k_x, k_y));
    host reference = create(nx + far, ny, flow, "group-velocity", WABC_X_LOW | WABC_X_HIGH);
    assert_ok(attach_spec(reference.scheme, left, WABC_X_LOW));
    const double complex incident = response(&reference, 20, 30, omega, width);
    destroy(&reference);
    for (int order = 1; order <= (flow[1] == 0 ? 3 : 2); order++) {
        char spec[128] = "group-velocity damping=0 velocities=";
        double velocities[3], predicted = 0;
        for (int j = 0; j < order; j++) {
            velocities[j] = fractions[j] * (1 + flow[0]) * (_i == 1 ? 3.3 : 1);
            snprintf(spec + strlen(spec), 20, "%s%.12f", j ? ":" : "", velocities[j]);
        }
        host test = create(nx, ny, flow, left, WABC_X_LOW);
        assert_ok(attach_spec(test.scheme, spec, WABC_X_HIGH));
        assert_ok(wabc_equation_get_reflection(test.equation, WABC_X_HIGH, order, velocities,
                                               velocity, &predicted));
        assert_between(predicted, 0.005, 1);
        assert_between(cabs(response(&test, 20, 30, omega, width) / incident - 1) / predicted, 0.9,
                       1.1);
        destroy(&test);
    }
}
END_TEST

/* The flow and the order. Beyond order 2 the y sides are walls. */
static const double flows[][3] = {{0.5, 0, 1}, {0.5, 0, 2},      {0.5, 0, 3},      {0.5, 0, 4},
                                  {0.8, 0, 1}, {0.8, 0, 2},      {0.8, 0, 4},      {0, 0.6, 1},
                                  {0, 0.6, 2}, {0.35, -0.35, 1}, {0.35, -0.35, 2}, {0.55, 0.55, 2}};

START_TEST(noise_does_not_grow_in_a_flow)
{
    const double *flow = flows[_i % 12];
    char spec[64];
    snprintf(spec, sizeof spec, "group-velocity order=%g", flow[2]);
    host self =
        create(14, 12, flow, spec, flow[2] <= 2 ? WABC_ALL_SIDES : WABC_X_LOW | WABC_X_HIGH);
    if (flow[2] > 2)
        assert_fails(attach_spec(self.scheme, spec, WABC_ALL_SIDES), WABC_UNSTABLE,
                     "use order 2 there");
    if (flow[2] > 2)
        assert_ok(attach_spec(self.scheme, "neumann", WABC_Y_LOW | WABC_Y_HIGH));
    uint64_t seed = 4;
    for (int64_t n = 0; n < self.row * (self.ny + 2L * GHOST); n++)
        self.now[n] = self.before[n] = random_value(&seed);
    const int steps = _i < 12 ? 10000 : 1000000;
    double peaks[2] = {0};
    for (int step = 0; step < steps; step++) {
        advance(&self, 0, 0);
        const double size = fabs(self.now[5 * self.row + 5]);
        peaks[2 * step / steps] = fmax(peaks[2 * step / steps], isnan(size) ? INFINITY : size);
    }
    assert_between(peaks[0], 0, 1e8);
    assert_between(peaks[1], 0, 1.001 * peaks[0]);
    destroy(&self);
}
END_TEST

void packets_tests(TCase *quick, TCase *slow) {
    add_table_test(quick, packets_reflect_as_the_formula_says, packets);
    tcase_add_loop_test(quick, noise_does_not_grow_in_a_flow, 0, 12);
    tcase_add_loop_test(slow, noise_does_not_grow_in_a_flow, 12, 24);
}
