/* The small-disturbance solvers, and the published experiments. */
#include "runs.h"
#include "support/testing.h"

static wabc_status create(int64_t nx, int64_t ny, double h, int full, double dt,
                          wabc_solver **solver) {
    wabc_grid *grid = NULL;
    assert_ok(wabc_grid_create_cartesian(2, (int64_t[]){nx, ny}, (double[]){h, h}, 1, &grid));
    const wabc_status status = wabc_solver_create_small_disturbance(grid, 1, full, dt, solver);
    wabc_grid_destroy(grid);
    if (status == WABC_OK) {
        assert_ok(
            attach_spec(wabc_solver_get_scheme(*solver), "dirichlet", WABC_Y_LOW | WABC_Y_HIGH));
        assert_ok(
            attach_spec(wabc_solver_get_scheme(*solver), "periodic", WABC_X_LOW | WABC_X_HIGH));
    }
    return status;
}

/* cos(x + omega t) sin(y) in a periodic duct. Gives the error at t = pi, and the change in the
 * norm. */
static double plane_wave_error(int64_t n, int full, double courant, double *growth) {
    static double u[2][34 * 34];
    const double h = 2 * M_PI / (double)n, dt = courant * h, omega = full ? sqrt(3) - 1 : 1;
    const int64_t steps = llround(M_PI / dt);
    wabc_solver *solver = NULL;
    assert_ok(create(n, n - 1, h, full, dt, &solver));
    double error = 0, norms[2] = {0};
    for (int pass = 0; pass < 2; pass++) {
        for (int64_t m = 0; m < (n + 2) * (n + 1); m++) {
            const int64_t i = m % (n + 2), j = m / (n + 2);
            for (int f = 0; f < 2 && pass == 0; f++)
                u[f][m] = cos(h * (double)i - f * omega * dt) * sin(h * (double)j);
            error = pass ? larger(error,
                                  fabs(u[0][m] - cos(h * (double)i + omega * dt * (double)steps) *
                                                     sin(h * (double)j)))
                         : 0;
            norms[pass] += i < n && j < n ? u[0][m] * u[0][m] : 0;
        }
        assert_ok(wabc_solver_advance(solver, (double *[]){u[0], u[1]}, pass ? 0 : steps));
    }
    *growth = norms[1] / norms[0] - 1;
    wabc_solver_destroy(solver);
    return error;
}

START_TEST(the_low_frequency_scheme_dissipates_only_below_its_limit)
{
    double growth = 0;
    const double coarse = plane_wave_error(16, 0, 2, &growth);
    assert_between(growth, -1e-13, 1e-13);
    assert_between(log2(coarse / plane_wave_error(32, 0, 2, &growth)), 1.8, 2.2);
    plane_wave_error(16, 0, 1, &growth);
    assert_between(growth, -0.9, -0.01);
    wabc_solver *solver = NULL;
    assert_fails(create(16, 16, 1, 0, 2.001, &solver), WABC_UNSTABLE, "stability limit 2");
}
END_TEST

START_TEST(the_full_frequency_scheme_is_of_second_order)
{
    double growth = 0;
    assert_between(
        log2(plane_wave_error(16, 1, 0.5, &growth) / plane_wave_error(32, 1, 0.5, &growth)), 1.8,
        2.2);
}
END_TEST

START_TEST(the_published_orderings_hold)
{
    enum { SAMPLES = 23 };
    double left[SAMPLES], reflected[SAMPLES], late[TRANSONIC_CONDITIONS] = {0};
    for (int c = 0; c < TRANSONIC_CONDITIONS; c++) {
        transonic_measure(_i, transonic_specs[_i][c], false, SAMPLES, left, reflected);
        for (int s = 13; s < SAMPLES; s++)
            late[c] += reflected[s];
    }
    assert_between(late[ENGQUIST_MAJDA] / late[FIRST_ORDER], 0, 1);
    assert_between(late[GROUP_VELOCITY] / late[FIRST_ORDER], 0, 1);
    assert_between(late[GROUP_VELOCITY] / late[ENGQUIST_MAJDA], 0, 1);
}
END_TEST

static const char *const specs[] = {"engquist-majda order=1", "engquist-majda", "group-velocity",
                                    "group-velocity order=3", "group-velocity order=4"};

/* Up to order 2 all four sides are open, so that the corners count too. */
START_TEST(a_pulse_does_not_grow)
{
    transonic_run run = transonic_create(UPSTREAM, "dirichlet", 0, _i % 2);
    const int kind = _i / 2 % COUNT(specs);

    assert_ok(attach_spec(wabc_solver_get_scheme(run.solver), specs[kind],
                          kind < 3 ? WABC_ALL_SIDES : WABC_X_LOW | WABC_X_HIGH));
    const double initial = transonic_energy(&run.u, NULL);
    assert_ok(wabc_solver_advance(run.solver, run.fields, _i < 2 * COUNT(specs) ? 3000 : 100000));
    assert_between(transonic_energy(&run.u, NULL) / initial, 0, 1e-2);
    transonic_destroy(&run);
}
END_TEST

void small_disturbance_tests(TCase *quick, TCase *slow) {
    tcase_add_test(quick, the_low_frequency_scheme_dissipates_only_below_its_limit);
    tcase_add_test(quick, the_full_frequency_scheme_is_of_second_order);
    tcase_add_loop_test(quick, the_published_orderings_hold, 0, 1);
    tcase_add_loop_test(slow, the_published_orderings_hold, 1, TRANSONIC_SIDES);
    tcase_add_loop_test(quick, a_pulse_does_not_grow, 0, 2 * COUNT(specs));
    tcase_add_loop_test(slow, a_pulse_does_not_grow, 2 * COUNT(specs), 4 * COUNT(specs));
}
