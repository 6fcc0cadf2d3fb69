/* The targets of the Cartesian `characteristic`, in a channel with a screen. The host is the full
 * Euler equations along x, by central differences with damping and Heun's three stages. */
#include "support/testing.h"

enum { LENGTH = 24, WIDTH = 3, ROW = LENGTH + 2, FIELD = ROW * (WIDTH + 2) };
static const double dt = 0.5, damping = 0.05, drag = 0.03;

static void find_rate(wabc_scheme *scheme, double *y, double *rate) {
    double *const u[] = {y, y + FIELD, y + 2L * FIELD, y + 3L * FIELD};
    assert_ok(wabc_scheme_begin_stage(scheme, 0, u, y + 4L * FIELD, rate + 4L * FIELD));
    for (int node = 0; node < LENGTH * WIDTH; node++) {
        const int i = node % LENGTH, n = (node / LENGTH + 1) * ROW + i + 1;
        double slope[4], *own[4];
        for (int f = 0; f < 4; f++) {
            slope[f] = (u[f][n + 1] - u[f][n - 1]) / 2;
            own[f] = rate + (int64_t)f * FIELD + n;
            *own[f] = damping / 4 * (u[f][n + 1] - 2 * u[f][n] + u[f][n - 1]) - u[1][n] * slope[f];
        }
        *own[0] -= u[0][n] * slope[1];
        *own[1] -= slope[3] / u[0][n] + drag / sqrt(9 * M_PI) * exp(-pow(i - 11.5, 2) / 9);
        *own[3] -= 1.4 * u[3][n] * slope[1];
    }
}

static const char *const specs[] = {
    "characteristic",
    "characteristic velocity=0.22:0 temperature=0.37 gas-constant=2 pressure=0.72",
    "characteristic total-pressure=0.78 total-temperature=0.74 gas-constant=1",
    "characteristic mass-flow=0.66", "characteristic hold=waves"};

START_TEST(the_channel_settles_on_its_targets)
{
    const wabc_flow flow = {sizeof flow, WABC_PRIMITIVE, 1.4, 1,
                            {0.2},       1 / 1.4,        1,   .damping = damping};
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    int64_t size = 0;
    assert_ok(
        wabc_grid_create_cartesian(2, (int64_t[]){LENGTH, WIDTH}, (double[]){1, 1}, 1, &grid));
    assert_ok(wabc_scheme_create_euler(grid, &flow, dt, WABC_RK3, &scheme));
    assert_ok(attach_spec(scheme, "periodic", WABC_Y_LOW | WABC_Y_HIGH));
    assert_ok(attach_spec(scheme, specs[_i], WABC_X_LOW | WABC_X_HIGH));
    assert_ok(wabc_scheme_get_state_size(scheme, &size));
    size += 4L * FIELD;
    double *y = allocate(4 * size, sizeof *y), *start = y + size, *stage = start + size,
           *rate = stage + size;
    for (int n = 0; n < 4 * FIELD; n++)
        y[n] = (double[]){1, 0.2, 0, 1 / 1.4}[n / FIELD];
    for (int call = 0; call < 3 * 10000; call++) {
        const int s = call % 3;
        if (s == 0)
            memcpy(start, y, (size_t)size * sizeof *y);
        find_rate(scheme, s ? stage : start, rate);
        for (int64_t n = 0; n < size; n++) {
            stage[n] = start[n] + (s + 1) * dt / 3 * rate[n];
            y[n] += (double[]){0.25, 0, 0.75}[s] * dt * rate[n];
        }
    }

    const double *in = y + ROW + 1, density = in[0], speed = in[FIELD], pressure = in[3L * FIELD],
                 temperature = pressure / density, total = temperature + speed * speed / 7;
    const double ratios[][2] = {{speed / 0.2, temperature * 1.4},
                                {speed / 0.22, temperature / 0.74},
                                {pressure * pow(total / temperature, 3.5) / 0.78, total / 0.74},
                                {density * speed * WIDTH / 0.66, temperature * 1.4}};
    for (int n = 0; n < 2 && _i < COUNT(ratios); n++)
        assert_between(ratios[_i][n], 0.999, 1.001);
    if (_i ==
        COUNT(ratios)) /* as a far field, it lets the screen slow the flow by drag / (rho c) */
        assert_between((0.2 - speed) / drag, 0.9, 1.1);
    assert_between(in[3L * FIELD + LENGTH - 1] / (_i == 1 ? 0.72 : 1 / 1.4), 0.999, 1.001);
    free(y);
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}
END_TEST

void flow_targets_tests(TCase *quick, TCase *slow) {
    (void)slow;
    add_table_test(quick, the_channel_settles_on_its_targets, specs);
}
