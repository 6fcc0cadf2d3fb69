/* Lacunae-based integration and the lacunae boundary, against retarded potentials. */
#include "common/moving_field.h"
#include "runs.h"
#include "support/testing.h"

static double error_of_ball(int64_t cells, const char *spec, double until, double *growth) {
    curve errors = {0};
    moving_ball_measure(cells, &(cli){.boundary = spec, .until = until}, &errors);
    const double largest = largest_between(&errors, 0, 1);
    *growth = largest_between(&errors, 0.9, 1) / largest_between(&errors, 0.1, 0.2);
    plot_curves(NULL, NULL, (plot_style){0}, 1, &errors);
    return largest;
}

START_TEST(the_moving_ball_converges_and_gathers_no_error)
{
    double growth = 0, last = 0;
    for (int64_t cells = 64; cells <= (_i ? 256 : 128); cells *= 2) {
        const double error = error_of_ball(cells, "lacunae width=10 period=6.2831853",
                                           _i || cells == 64 ? 180 : 20, &growth);
        assert_between(error, 0, cells == 64 ? 0.1 : last / 3.5);
        if (_i || cells == 64)
            assert_between(growth, 0, 1.5);
        last = error;
    }
}
END_TEST

START_TEST(narrow_transitions_degrade)
{
    double growth = 0;
    const double wide = error_of_ball(128, "lacunae width=10 period=6.2831853", 60, &growth);
    assert_between(error_of_ball(128, "lacunae width=2 period=6.2831853", 60, &growth) / wide, 1.5,
                   INFINITY);
}
END_TEST

/* Oblique, and never at a steady speed. */
static void swerve(double t, double state[3][3]) {
    static const double drift[3] = {0.08, 0.05, -0.03}, sway[3] = {0.05, -0.06, 0.04};
    for (int k = 0; k < 3; k++) {
        state[0][k] = drift[k] * t + sway[k] * sin(t);
        state[1][k] = drift[k] + sway[k] * cos(t);
        state[2][k] = -sway[k] * sin(t);
    }
}

static void swerve_path(void *context, double t, double shift[3]) {
    double state[3][3];
    swerve(t, state);
    for (int k = 0; k < 3; k++)
        shift[k] = state[0][k] * (context ? *(double *)context : 1);
}

/* A peanut about (1.5, 1.5, 1.5): two balls, smoothly joined. */
static double peanut(void *context, const double p[3]) {
    (void)context;
    const double across = pow(p[1] - 1.5, 2) + pow(p[2] - 1.5, 2),
                 a = sqrt(across + pow(p[0] - 1.05, 2)), b = sqrt(across + pow(p[0] - 1.95, 2));
    return (a + b - sqrt((a - b) * (a - b) + 0.1)) / 2 - 0.72;
}

static const moving_source in_peanut = {swerve, 0.5, 3};

static moving_field peanut_field(const int64_t node[3], int64_t cells, double t, double *distance) {
    double shift[3], point[3], at_rest[3];
    swerve_path(NULL, t, shift);
    for (int k = 0; k < 3; k++) {
        at_rest[k] = fmod(3 * (double)node[k] / (double)cells - shift[k] + 30, 3);
        point[k] = at_rest[k] + shift[k] - 1.5;
    }
    *distance = peanut(NULL, at_rest);
    return *distance < 0 ? moving_source_at(&in_peanut, point, t) : (moving_field){0};
}

static double no_signal(double phase) {
    return 0 * phase;
}

/* The host advances its whole grid, which is 3 wide. */
static double peanut_error(int64_t cells, bool staggered, bool by_mask, const char *spec,
                           double until) {
    const double h = 3 / (double)cells;
    const box_problem problem = {3, 2,     staggered,   {cells, cells, cells}, {h, h, h},
                                 1, h / 2, .period = 1, .signal = no_signal};
    box_solver host = box_create(&problem);
    unsigned char *mask = allocate(cells * cells * cells, 1);
    for (int64_t n = 0, node[3]; n < cells * cells * cells; n++) {
        node[0] = n % cells, node[1] = n / cells % cells, node[2] = n / cells / cells;
        mask[n] = peanut(NULL, (double[]){h * (double)node[0], h * (double)node[1],
                                          h * (double)node[2]}) < 0;
    }
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    assert_ok(wabc_grid_create_cartesian(3, problem.nodes, problem.spacing, 1, &grid));
    assert_ok((staggered ? wabc_scheme_create_staggered
                         : wabc_scheme_create_leapfrog)(grid, 2, 1, problem.dt, &scheme));
    assert_ok(wabc_scheme_set_domain(scheme, &(wabc_domain){sizeof(wabc_domain),
                                                            NULL,
                                                            by_mask ? NULL : peanut,
                                                            {0.3, 0.65, 0.65},
                                                            {2.7, 2.35, 2.35},
                                                            by_mask ? mask : NULL,
                                                            swerve_path,
                                                            0.19,
                                                            0}));
    assert_ok(attach_spec(scheme, spec, WABC_ALL_SIDES));
    double worst = 0, peak = 0, distance = 0;
    while ((double)host.step * problem.dt < until) {
        const double t = (double)host.step * problem.dt;
        double *u = box_advance(&host), centre[3];
        swerve_path(NULL, t, centre);
        const bool measured = host.step % (cells / 6) == 0;
        for (int64_t n = 0; n < cells * cells * cells; n++) {
            const int64_t node[3] = {n % cells, n / cells % cells, n / cells / cells};
            double *value =
                u + host.origin + node[0] + node[1] * host.stride[1] + node[2] * host.stride[2];
            if (fabs(h * (double)node[0] - 1.5 - centre[0]) < 0.55 &&
                fabs(h * (double)node[1] - 1.5 - centre[1]) < 0.55 &&
                fabs(h * (double)node[2] - 1.5 - centre[2]) < 0.55)
                *value +=
                    (staggered ? -problem.dt : problem.dt * problem.dt) *
                    peanut_field(node, cells, t + staggered * problem.dt / 2, &distance).forcing;
            const moving_field exact =
                measured ? peanut_field(node, cells, t + problem.dt, &distance) : (moving_field){0};
            if (measured && distance < -h) {
                worst = larger(worst, fabs(*value - (staggered ? -exact.rate : exact.potential)));
                peak = larger(peak, fabs(staggered ? exact.rate : exact.potential));
            }
        }
        require(wabc_scheme_fill_field_ghosts(
            scheme, (double *[]){u, host.velocity[0], host.velocity[1], host.velocity[2]}));
    }
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
    box_destroy(&host);
    free(mask);
    return worst / peak;
}

START_TEST(a_peanut_on_a_swerving_path_converges_at_second_order)
{
    const double coarse = peanut_error(54, _i % 2, false,
                                       _i < 2 ? "lacunae width=4 closure=layer window=1.6"
                                              : "lacunae width=4 closure=periodic window=1.6",
                                       7);
    const double fine =
        peanut_error(108, _i % 2, false,
                     _i < 2 ? "lacunae width=8 closure=layer window=1.6"
                            : "lacunae width=8 closure=periodic window=1.6 memory=8",
                     7);
    assert_between(coarse / fine, 3.5, INFINITY);
    assert_between(fine, 0, 0.02);
}
END_TEST

START_TEST(a_peanut_may_be_a_function_or_a_mask)
{
    assert_between(
        peanut_error(_i ? 72 : 54, !_i, _i, "lacunae width=4 closure=layer window=1.2", _i ? 6 : 3),
        0, 0.06);
}
END_TEST

START_TEST(a_box_needs_only_the_first_calls)
{
    box_problem problem = box_benchmark("box3d", 2, _i == 2);
    memcpy(problem.nodes, (int64_t[]){48, 48, 48}, sizeof problem.nodes);
    memcpy(problem.source, (int64_t[]){22, 24, 25}, sizeof problem.source);
    problem.duration = 260;
    assert_between(error_of(&problem, _i ? "lacunae closure=layer" : "lacunae"), 0, 2e-3);
}
END_TEST

/* A smooth blob hums in a frame of 16^3 nodes. Its steady wave is read at one corner. */
START_TEST(the_facility_repeats_itself_for_good_in_fixed_memory)
{
    enum { SIDE = 16, SIZE = SIDE * SIDE * SIDE, CYCLE = 80 };
    static int64_t nodes[SIZE];
    static double shape[SIZE], f[SIZE];
    wabc_lacunae_plan plan = {sizeof plan, _i == 0, {SIDE, SIDE, SIDE},   {1, 1, 1},
                              1,           0.5,     .most_sources = SIZE, .window = 40};
    wabc_lacunae *lacunae = NULL;
    assert_ok(_i == 2 ? wabc_boundary_create("matched tolerance=1e-3 duration=100", &plan.closure)
                      : WABC_OK);
    assert_ok(wabc_lacunae_create(&plan, &lacunae));
    const int64_t count = _i ? SIZE : SIDE * SIDE, corner[3] = {0, -5, 7}, last = count - 1;
    for (int n = 0; n < count; n++) {
        const int i = n % SIDE, j = n / SIDE % SIDE, k = n / SIDE / SIDE;
        nodes[n] = n;
        shape[n] =
            exp(-(pow(_i ? i - 7 : i + 0.5, 2) + pow(j - 7, 2) + pow(_i ? k - 7 : 0, 2)) / 6);
    }
    const double omega = 2 * M_PI / (CYCLE * plan.dt), r = _i ? 8 * sqrt(3) : hypot(15.5, 8),
                 /* Summing over rings adds h^2 / 72 to the blob's volume. */
        amplitude = (_i ? 1 : 1 + 1.0 / 72) * pow(6 * M_PI, 1.5) * exp(-1.5 * omega * omega) /
                    (4 * M_PI * r);
    const long allocations = allocation_count;
    double worst = 0, u = 0;
    for (int step = 0; step < (_i ? 8 : 100) * CYCLE; step++) {
        const double t = step * plan.dt, signal = sin(omega * t) * erfc(4 - t / 8) / 2;
        for (int n = 0; n < count; n++)
            f[n] = signal * shape[n];
        require(wabc_lacunae_step(lacunae, corner, count, nodes, f));
        require(wabc_lacunae_read(lacunae, corner, 1, &last, &u, NULL));
        worst = t > 90 ? larger(worst, fabs(u / amplitude - sin(omega * (t + plan.dt - r)))) : 0;
    }
    assert_between(worst, 0, 0.01);
    ck_assert_int_eq(allocation_count, allocations);
    assert_fails(wabc_lacunae_step(lacunae, (int64_t[]){0, -4, 7}, 0, NULL, NULL),
                 WABC_BAD_ARGUMENT, "faster than");
    wabc_lacunae_destroy(lacunae);
    wabc_boundary_destroy(plan.closure);
}
END_TEST

START_TEST(mistakes_are_named)
{
    wabc_scheme *scheme = plain_scheme();
    wabc_grid *grid = NULL;
    assert_fails(attach_spec(scheme, "lacunae", WABC_ALL_SIDES), WABC_UNSUPPORTED,
                 "2D grid have no lacunae");
    wabc_scheme_destroy(scheme);
    assert_ok(wabc_grid_create_cartesian(3, (int64_t[]){40, 40, 40}, (double[]){0.1, 0.1, 0.1}, 1,
                                         &grid));
    assert_ok(wabc_scheme_create_leapfrog(grid, 2, 1, 0.05, &scheme));
    assert_fails(attach_spec(scheme, "lacunae period=8", WABC_ALL_SIDES), WABC_BAD_ARGUMENT,
                 "a period of 8 is too small");
    assert_fails(attach_spec(scheme, "lacunae width=25", WABC_ALL_SIDES), WABC_BAD_ARGUMENT,
                 "leaves nothing");
    assert_fails(attach_spec(scheme, "lacunae closure=periodic memory=0.05", WABC_ALL_SIDES),
                 WABC_NO_MEMORY, "a closure needs far less");
    assert_fails(attach_spec(scheme, "lacunae memory=0.04", WABC_ALL_SIDES), WABC_NO_MEMORY,
                 "their closures need");
    double haste = 1, *field = allocate(42L * 42 * 42, sizeof *field);
    wabc_domain domain = {sizeof domain, &haste, peanut, {0.3, 0.65, 0.65}, {2.7, 2.35, 2.35}, NULL,
                          swerve_path,   1,      0};
    assert_fails(wabc_scheme_set_domain(scheme, &domain), WABC_BAD_ARGUMENT, "must be subsonic");
    domain.top_speed = 0.19;
    assert_ok(wabc_scheme_set_domain(scheme, &domain));
    assert_fails(attach_spec(scheme, "matched", WABC_ALL_SIDES), WABC_UNSUPPORTED, "fit: lacunae");

    wabc_boundary *boundary = NULL, *closure = NULL;
    assert_ok(wabc_boundary_create("lacunae width=3 window=1", &boundary));
    assert_ok(wabc_boundary_create("higdon", &closure));
    assert_fails(wabc_boundary_set_closure(closure, boundary), WABC_UNSUPPORTED,
                 "cannot be closed");
    assert_ok(wabc_boundary_set_closure(boundary, closure));
    assert_ok(wabc_scheme_attach(scheme, boundary, WABC_ALL_SIDES));
    assert_ok(wabc_scheme_fill_ghosts(scheme, field));
    haste = 3;
    assert_fails(wabc_scheme_fill_ghosts(scheme, field), WABC_BAD_ARGUMENT,
                 "faster than its top_speed = 0.19");
    wabc_boundary_destroy(boundary);
    wabc_boundary_destroy(closure);
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
    free(field);
}
END_TEST

void lacunae_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, the_moving_ball_converges_and_gathers_no_error, 0, 1);
    tcase_add_loop_test(slow, the_moving_ball_converges_and_gathers_no_error, 1, 2);
    tcase_add_test(slow, narrow_transitions_degrade);
    tcase_add_loop_test(slow, a_peanut_on_a_swerving_path_converges_at_second_order, 1, 3);
    tcase_add_loop_test(quick, a_peanut_may_be_a_function_or_a_mask, 0, 1);
    tcase_add_loop_test(slow, a_peanut_may_be_a_function_or_a_mask, 1, 2);
    tcase_add_loop_test(slow, a_box_needs_only_the_first_calls, 0, 3);
    tcase_add_loop_test(quick, the_facility_repeats_itself_for_good_in_fixed_memory, 0, 3);
    tcase_add_test(quick, mistakes_are_named);
}
