/* A mean flow on a Cartesian grid, and the nonlinear terms that go with it. */
#include "numerics/runge_kutta.h"
#include "support/draws.h"
#include "support/gas_trial.h"
#include "support/testing.h"

/* A host of the full equations in primitive variables, by second-order differences and RK4. It is
 * periodic across the stream, and a force holds its base flow steady. */
enum { ROWS = 16, WINDOW = 24 };

typedef struct {
    int64_t nodes, row, field, size;
    double *y, *base;
    wabc_scheme *scheme;
} channel;

static void base_at(double shear, int64_t j, double gas[4]) {
    const double angle = 2 * M_PI * (double)j / ROWS;
    memcpy(gas,
           (double[]){1 + shear * cos(angle), 0.4 + shear * sin(angle), 0,
                      (1 + shear * sin(angle + 1)) / 1.4},
           4 * sizeof *gas);
}

static void add_transport(const channel *self, const double *y, double factor, double *rate) {
    for (int64_t n = 0; n < self->nodes * ROWS; n++) {
        const int64_t at = n % self->nodes + 1 + (n / self->nodes + 1) * self->row, f = self->field;
        for (int axis = 0; axis < 2; axis++) {
            const int64_t step = axis ? self->row : 1;
            double slope[4];
            for (int k = 0; k < 4; k++) {
                slope[k] = factor * (y[k * f + at + step] - y[k * f + at - step]) / 2;
                rate[k * f + at] -= y[(1 + axis) * f + at] * slope[k];
            }
            rate[at] -= y[at] * slope[1 + axis];
            rate[(1 + axis) * f + at] -= slope[3] / y[at];
            rate[3 * f + at] -= 1.4 * y[3 * f + at] * slope[1 + axis];
        }
    }
}

static wabc_status find_rate(void *context, double time, double *y, double *rate) {
    const channel *self = context;
    const int64_t f = self->field;
    memset(rate, 0, (size_t)(4 * f) * sizeof *rate);
    const wabc_status status = wabc_scheme_begin_stage(
        self->scheme, time, (double *[]){y, y + f, y + 2 * f, y + 3 * f}, y + 4 * f, rate + 4 * f);
    add_transport(self, y, 1, rate);
    add_transport(self, self->base, -1, rate);
    return status;
}

/* With "host" on its open sides, their ghosts keep the base flow. */
static channel channel_create(int64_t margin, double shear, double amplitude, const char *spec) {
    channel self = {WINDOW + 2 * margin, WINDOW + 2 * margin + 2, .scheme = NULL};
    const int64_t f = self.field = self.row * (ROWS + 2);
    self.base = allocate(4 * f, sizeof(double));
    for (int64_t n = 0; n < 4 * f; n++) {
        double gas[4];
        base_at(shear, n % f / self.row - 1, gas);
        self.base[n] = gas[n / f];
    }
    const wabc_flow flow = {sizeof flow, WABC_PRIMITIVE, 1.4, 1, {0.4}, 1 / 1.4, .reach = 1};
    wabc_grid *grid = NULL;
    assert_ok(
        wabc_grid_create_cartesian(2, (int64_t[]){self.nodes, ROWS}, (double[]){1, 1}, 1, &grid));
    assert_ok(wabc_scheme_create_euler(grid, &flow, 0.5, WABC_RK4, &self.scheme));
    wabc_grid_destroy(grid);
    assert_ok(attach_spec(self.scheme, "periodic", WABC_Y_LOW | WABC_Y_HIGH));
    assert_ok(wabc_scheme_set_mean_flow(
        self.scheme,
        (const double *[]){self.base, self.base + f, self.base + 2 * f, self.base + 3 * f}, NULL));
    assert_ok(attach_spec(self.scheme, spec, WABC_X_LOW | WABC_X_HIGH));
    assert_ok(wabc_scheme_get_state_size(self.scheme, &self.size));
    self.size += 4 * f;
    self.y = memcpy(allocate(4 * self.size, sizeof(double)), self.base,
                    (size_t)(4 * f) * sizeof(double));
    for (int64_t n = 0; n < f; n++) {
        const double x = (double)(n % self.row) - (double)(self.row - 1) / 2,
                     hump = fabs(x) < 11 ? pow(cos(M_PI * x / 22), 6) : 0;
        const double pulse =
            amplitude * hump * (2 + cos(2 * M_PI * floor((double)n / (double)self.row) / ROWS)) / 3;
        self.y[n] += pulse;
        self.y[3 * f + n] += pulse;
    }
    return self;
}

static void channel_destroy(channel *self) {
    wabc_scheme_destroy(self->scheme);
    free(self->y);
    free(self->base);
}

/* The largest difference in the window. It destroys the second. */
static double compare(channel *own, channel other, int steps) {
    double worst = 0;
    for (int step = 0; step < steps; step++) {
        for (channel *self = own; self; self = self == own ? &other : NULL)
            assert_ok(wabc_runge_kutta_step(wabc_runge_kutta_of(WABC_RK4), find_rate, self,
                                            step / 2.0, 0.5, self->size, self->y,
                                            self->y + self->size));
        for (int64_t n = 0; n < 4L * ROWS * WINDOW; n++) {
            const int64_t i = n % WINDOW + 1, j = n / WINDOW % ROWS + 1, f = n / WINDOW / ROWS;
            worst = larger(
                worst,
                fabs(own->y[f * own->field + j * own->row + i] -
                     other.y[f * other.field + j * other.row + i + (other.nodes - WINDOW) / 2]));
        }
    }
    channel_destroy(&other);
    return worst;
}

/* A sponge that absorbs nothing is just more of the host's grid. */
START_TEST(the_collar_continues_the_equations)
{
    channel own = channel_create(0, 0.15, 0.2, _i ? "characteristic" : "sponge width=8 strength=0");
    const double difference = compare(&own, channel_create(8, 0.15, 0.2, "host"), 60);
    assert_between(difference, _i ? 1e-3 : 0, _i ? 1 : 1e-13);
    channel_destroy(&own);
}
END_TEST

/* A uniform mean flow keeps the designed layer. Its error is of second order in the amplitude, and
 * the report knows that this one is beyond the tolerance. */
START_TEST(a_loud_pulse_leaves_the_matched_layer)
{
    const double amplitude = 0.03;
    channel own = channel_create(0, 0, amplitude, "matched tolerance=1e-3 duration=50");
    wabc_report report = {.size = sizeof report};
    assert_ok(wabc_scheme_get_report(own.scheme, WABC_ALL_SIDES, &report));
    assert_between(report.error_bound, 0, 1e-3);
    assert_between(compare(&own, channel_create(45, 0, amplitude, "host"), 100) / amplitude, 0,
                   1e-3 + amplitude / 4);
    assert_fails(wabc_scheme_check_assumptions(own.scheme), WABC_BROKEN_ASSUMPTION,
                 "off the declared");
    channel_destroy(&own);
}
END_TEST

static const char *const specs[] = {
    "matched tolerance=1e-3", "pml tolerance=1e-3", "sponge width=12", "tam-webb", "giles",
    "characteristic"};

/* A hot boundary layer on a wall, in conservative variables. Every ghost gets the nearest node's
 * gas and nothing in the collar moves, so the host's parallel flow is as steady as on an endless
 * grid. */
START_TEST(a_parallel_flow_stays_steady)
{
    enum { ROW = 14, FIELD = ROW * ROW };
    double mean[4][FIELD], u[4][FIELD], exact[4][FIELD];
    for (int n = 0; n < FIELD; n++) {
        const double height = smaller(9, floor((double)n / ROW) - 2) + 0.5,
                     speed = 0.6 * tanh(fabs(height) / 3), density = 0.7 + speed / 2;
        for (int f = 0; f < 4; f++) {
            const bool is_ghost = n % ROW < 2 || n % ROW > 11 || n / ROW < 2 || n / ROW > 11;
            mean[f][n] = is_ghost ? NAN : (double[]){density, speed, 0, 1}[f];
            exact[f][n] =
                (double[]){density, density * speed, 0, 2.5 + density * speed * speed / 2}[f];
            u[f][n] = is_ghost ? NAN : exact[f][n];
        }
    }
    const wabc_flow flow = {sizeof flow, WABC_CONSERVATIVE, 1.4, 1, {0.45}, 1, 2, .damping = 0.05};
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    assert_ok(wabc_grid_create_cartesian(2, (int64_t[]){10, 10}, (double[]){1, 1}, 2, &grid));
    assert_ok(wabc_scheme_create_euler(grid, &flow, 0.3, WABC_ONE_STAGE, &scheme));
    assert_ok(attach_spec(scheme, "rigid at=face", WABC_Y_LOW));
    assert_ok(attach_spec(scheme, specs[_i], 15 & ~WABC_Y_LOW));
    const double *fields[] = {mean[0], mean[1], mean[2], mean[3]};
    assert_ok(wabc_scheme_set_mean_flow(scheme, fields, NULL));
    mean[3][3 * ROW + 4] = -1;
    assert_fails(wabc_scheme_set_mean_flow(scheme, fields, NULL), WABC_BAD_ARGUMENT,
                 "pressure is -1 at node (2, 1, 0)");
    for (int step = 0; step < 100; step++)
        assert_ok(wabc_scheme_fill_field_ghosts(scheme, (double *[]){u[0], u[1], u[2], u[3]}));
    for (int n = 0; n < 4 * FIELD; n++)
        ck_assert_double_eq_tol(u[n / FIELD][n % FIELD], exact[n / FIELD][n % FIELD], 1e-13);
    if (_i > 1)
        assert_ok(wabc_scheme_check_assumptions(scheme));
    assert_fails(wabc_scheme_set_mean_flow(scheme, fields, NULL), WABC_BAD_ORDER, "first step");
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}
END_TEST

static const gas_problem jet = {2,
                                3,
                                {30, 30},
                                {1, 1, 1},
                                {0.1},
                                0.05,
                                0.5,
                                .jet = 0.5,
                                .jet_width = 5,
                                .integrator = WABC_RK4,
                                .declares_jet = true,
                                .start = gas_pulse};

/* The local conditions keep the limits that they have in a uniform flow, with half as much again.
 */
START_TEST(a_pulse_leaves_a_jet)
{
    static const double limits[] = {1e-3, 1e-3, 0.3, 0.03, 0.12, 0.22};
    double errors[COUNT(specs)];
    gas_measure(&jet, 50, COUNT(specs), specs, errors, NULL);
    for (int n = 0; n < COUNT(specs); n++)
        assert_between(errors[n], 0, limits[n]);
    gas_measure(&jet, 50, 1, (const char *[]){"periodic"}, errors, NULL);
    assert_between(errors[0], 0.3, INFINITY);
}
END_TEST

START_TEST(noise_in_a_jet_does_not_grow)
{
    gas_problem problem = jet;
    problem.nodes[0] = 14;
    problem.dt = 0.95 * gas_step_limit(&problem);
    assert_no_growth(
        gas_from_noise(&problem, specs[_i % COUNT(specs)], _i < COUNT(specs) ? 800 : 50000));
}
END_TEST

void mean_flow_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, the_collar_continues_the_equations, 0, 2);
    tcase_add_test(quick, a_loud_pulse_leaves_the_matched_layer);
    add_table_test(quick, a_parallel_flow_stays_steady, specs);
    tcase_add_test(quick, a_pulse_leaves_a_jet);
    tcase_add_loop_test(quick, noise_in_a_jet_does_not_grow, 4, COUNT(specs));
    tcase_add_loop_test(slow, noise_in_a_jet_does_not_grow, COUNT(specs) + 1, 2 * COUNT(specs));
}
