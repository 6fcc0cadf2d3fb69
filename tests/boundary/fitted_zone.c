/* Fitted zones with no mean flow given, against large domains and from noise. */
#include "support/mapped_host.h"
#include "support/testing.h"

static double centre_x, centre_y;

static double bump(const double point[3]) {
    return exp2(-(pow(point[0] - centre_x, 2) + pow(point[1] - centre_y, 2) + point[2] * point[2]) /
                16);
}

static void pulse(int ndim, const double point[3], double gas[]) {
    gas[0] = gas[ndim + 1] = 1e-4 * bump(point);
}

static void vortex(int ndim, const double point[3], double gas[]) {
    (void)ndim;
    gas[1] = -1e-5 * (point[1] - centre_y) * bump(point);
    gas[2] = 1e-5 * (point[0] - centre_x) * bump(point);
}

/* The limit holds, and fails with a zone of no strength. */
static void assert_absorbs(const char *name, const mapped_problem *problem, int margin,
                           double limit) {
    double errors[3];
    mapped_measure(problem, margin, 3, (const char *[]){"pml", "sponge", "sponge strength=0"},
                   errors);
    show_figures("%s: pml %.1e, sponge %.1e, none %.1e\n", name, errors[0], errors[1], errors[2]);
    assert_between(errors[0], 0, limit);
    assert_between(errors[2], limit, INFINITY);
}

static const double degree = M_PI / 180;

/* From a hole of radius 8, in 240 cells round. */
static void o_grid(const double index[3], double point[3]) {
    point[0] = (8 + index[0]) * cos(index[1] * M_PI / 120);
    point[1] = (8 + index[0]) * sin(index[1] * M_PI / 120);
}

/* That of a thin aerofoil of chord 8 at 10 degrees. */
static void circulation(int ndim, const double point[3], double gas[]) {
    const double turn = 0.25 * 4 * sin(10 * degree) / (point[0] * point[0] + point[1] * point[1]);
    gas[1] += turn * point[1];
    gas[2] -= turn * point[0];
    const double temperature = 1 + 0.2 * (0.0625 - gas[1] * gas[1] - gas[2] * gas[2]);
    gas[0] *= pow(temperature, 2.5);
    gas[ndim + 1] *= pow(temperature, 3.5);
}

START_TEST(it_fits_an_o_grid_round_a_lifting_body)
{
    centre_x = 12, centre_y = 20;
    const mapped_problem problem = {2,
                                    {48, 240},
                                    {WALL_END, OPEN_END, JOINED_END, JOINED_END},
                                    o_grid,
                                    .velocity = {0.25 * cos(10 * degree), 0.25 * sin(10 * degree)},
                                    .mean = circulation,
                                    .start = _i ? vortex : pulse,
                                    .dt = 0.2,
                                    .until = _i ? 320 : 160,
                                    .thickness = 20};
    assert_absorbs(_i ? "O-grid, vortex" : "O-grid, pulse", &problem, 28, 1e-3);
}
END_TEST

START_TEST(it_fits_a_square_at_an_angle)
{
    centre_x = centre_y = 0;
    const mapped_problem problem = {2,
                                    {72, 72},
                                    .velocity = {0.5 * cos(25 * degree), 0.5 * sin(25 * degree)},
                                    .start = _i ? vortex : pulse,
                                    .dt = 0.5,
                                    .until = 140,
                                    .thickness = 20};
    assert_absorbs(_i ? "square, vortex" : "square, pulse", &problem, 20, 1e-3);
}
END_TEST

static mapped_problem passage(gas_fn start) {
    centre_x = -2, centre_y = 1;
    return (mapped_problem){2,
                            {44, 44},
                            {OPEN_END, OPEN_END, JOINED_END, JOINED_END},
                            .velocity = {0.35, 0.35},
                            .start = start,
                            .dt = 0.4,
                            .until = 400,
                            .thickness = 20};
}

START_TEST(it_matches_a_passage_with_swirl)
{
    const mapped_problem problem = passage(_i ? vortex : pulse);
    assert_absorbs(_i ? "passage, vortex" : "passage, pulse", &problem, 20, 1e-3);
}
END_TEST

/* Between the radii 12 and 20, with 96 cells to a turn. */
static void annulus(const double index[3], double point[3]) {
    point[0] = index[0] - 14;
    point[1] = (12 + index[1]) * cos(index[2] * M_PI / 48);
    point[2] = (12 + index[1]) * sin(index[2] * M_PI / 48);
}

static double swirl_power;

/* Mach 0.3 midway, as a solid body or a free vortex, in radial equilibrium. */
static void swirl(int ndim, const double point[3], double gas[]) {
    const double radius = hypot(point[1], point[2]), speed = 0.3 * pow(radius / 16, swirl_power),
                 temperature = 1 + 0.2 * (speed * speed - 0.09) / swirl_power;
    gas[0] *= pow(temperature, 2.5);
    gas[2] = -speed * point[2] / radius;
    gas[3] = speed * point[1] / radius;
    gas[ndim + 1] *= pow(temperature, 3.5);
}

static void spinning_mode(int ndim, const double point[3], double gas[]) {
    gas[0] = gas[ndim + 1] = 1e-4 * exp2(-point[0] * point[0] / 16) *
                             cos(4 * atan2(point[2], point[1]) - 0.4 * point[0]);
    gas[1] = 0.8 * gas[0];
}

START_TEST(it_matches_an_annulus_with_swirl)
{
    const bool is_whole = _i >= 2;
    swirl_power = _i % 2 ? -1 : 1;
    const mapped_problem problem = {
        3,
        {28, 8, is_whole ? 96 : 24},
        {OPEN_END, OPEN_END, WALL_END, WALL_END, JOINED_END, JOINED_END},
        annulus,
        .sector = is_whole ? 0 : M_PI / 2,
        .velocity = {0.35},
        .mean = swirl,
        .start = spinning_mode,
        .dt = 0.4,
        .until = _i ? 160 : 100,
        .thickness = 20};
    assert_absorbs("annulus", &problem, 20, 3e-3);
}
END_TEST

static double hot_above(const double point[3]) {
    return 1.325 - 0.075 * tanh(point[1] / 10);
}

static double isothermal(const double point[3]) {
    (void)point;
    return 1;
}

START_TEST(it_takes_any_gas)
{
    centre_x = centre_y = 0;
    const mapped_problem problem = {2,
                                    {40, 40},
                                    .velocity = {0.3},
                                    .start = pulse,
                                    .heat_ratio = _i ? isothermal : hot_above,
                                    .dt = 0.5,
                                    .until = 120,
                                    .thickness = 20};
    assert_absorbs(_i ? "isothermal" : "gamma from 1.25 to 1.4", &problem, 20, 3e-3);
}
END_TEST

/* It is 1.3 times as wide as high. */
static void ellipse(const double index[3], double point[3]) {
    o_grid(index, point);
    point[0] *= 1.3;
}

static void slanted(const double index[3], double point[3]) {
    point[0] = 1.1 * (index[0] - 25) + 0.5 * (index[1] - 25);
    point[1] = index[1] - 25;
}

START_TEST(it_fits_any_convex_domain_at_rest)
{
    centre_x = 0, centre_y = _i ? 22 : 0;
    mapped_problem problem = {2,         {50, 50},     .map = slanted, .start = pulse,
                              .dt = 0.5, .until = 120, .thickness = 20};
    if (_i)
        problem = (mapped_problem){2,
                                   {32, 240},
                                   {WALL_END, OPEN_END, JOINED_END, JOINED_END},
                                   ellipse,
                                   .start = pulse,
                                   .dt = 0.25,
                                   .until = 140,
                                   .thickness = 20};
    assert_absorbs(_i ? "ellipse" : "parallelogram", &problem, 20, 1e-3);
}
END_TEST

START_TEST(it_fits_a_cube_at_an_angle)
{
    centre_x = centre_y = 0;
    const mapped_problem problem = {3,
                                    {40, 40, 40},
                                    .velocity = {0.28, 0.05, _i ? -0.04 : 0},
                                    .start = pulse,
                                    .dt = 0.6,
                                    .until = 70,
                                    .thickness = 16};
    assert_absorbs("cube", &problem, 16, 1e-3);
}
END_TEST

static mapped_problem implicit_box(double courant, implicit_solver solver) {
    centre_x = centre_y = 0;
    return (mapped_problem){2,
                            {40, 40},
                            .velocity = {0.3},
                            .start = pulse,
                            .dt = courant,
                            .until = 130,
                            .thickness = 20,
                            .integrator = WABC_BDF2,
                            .solver = solver};
}

START_TEST(it_serves_implicit_steps)
{
    static const double courants[] = {5, 2, 1, 0.5};
    mapped_problem problem = implicit_box(courants[_i / 2 % 4], _i % 2 ? CONVERGED : SEGREGATED);
    problem.integrator = _i < 8 ? WABC_BDF2 : WABC_BACKWARD_EULER;
    double errors[2];
    mapped_measure(&problem, 20, 2, (const char *[]){"pml", "sponge strength=0"}, errors);
    show_figures("Courant %g, solver %d: %.1e, none %.1e\n", problem.dt, problem.solver, errors[0],
                 errors[1]);
    assert_between(errors[0], 0, 3e-3);
    assert_between(errors[1], 3e-3, INFINITY);
}
END_TEST

START_TEST(it_serves_implicit_steps_in_a_passage)
{
    mapped_problem problem = passage(_i ? vortex : pulse);
    problem.integrator = WABC_BDF2;
    problem.dt = 2;
    problem.until = 200;
    assert_absorbs("implicit passage", &problem, 20, 3e-3);
}
END_TEST

static void noise(int ndim, const double point[3], double gas[]) {
    static uint64_t seed = 1;
    (void)point;
    for (int f = 0; f < ndim + 2; f++)
        gas[f] = 1e-3 * random_value(&seed);
}

/* The last quarter of the run has no more than this share of the start. Nor has it more than the
 * one before, unless that is so little that the zone may take it for the steady flow. */
static void assert_dies_away(mapped_problem problem, int margin, double until, double limit) {
    mapped_host host;
    problem.start = noise;
    assert_ok(mapped_host_create(&problem, margin, "pml", &host));
    const double first = mapped_host_norm(&host);
    double peaks[4] = {0};
    while ((double)host.step * problem.dt < until) {
        double *peak = &peaks[(int)(4 * (double)host.step * problem.dt / until)];
        assert_ok(mapped_host_step(&host));
        *peak =
            larger(*peak, host.step % 16 && problem.dt < 1 ? 0 : mapped_host_norm(&host) / first);
    }
    show_figures("noise: %.1e %.1e %.1e %.1e\n", peaks[0], peaks[1], peaks[2], peaks[3]);
    assert_between(peaks[3], 0, smaller(limit, larger(peaks[2], 0.01)));
    mapped_host_destroy(&host);
}

START_TEST(a_courant_number_of_50_is_bounded)
{
    mapped_problem problem = implicit_box(50, _i ? CONVERGED : SEGREGATED);
    problem.window[0] = problem.window[1] = 8;
    assert_dies_away(problem, 20, 3000, 1);
}
END_TEST

/* With its period the passage is matched, and without it gives way. */
START_TEST(noise_leaves_a_passage)
{
    static const double velocities[][2] = {{0.35, 0.35}, {0.1, -0.6}, {0.7, 0.2}, {0.3, 0.03}};
    mapped_problem problem = passage(NULL);
    problem.window[0] = 10;
    problem.window[1] = _i < 4 ? 24 : 64;
    problem.hides_period = _i % 2;
    problem.tells_mean = _i / 2 % 2;
    memcpy(problem.velocity, velocities[_i < 4 ? 0 : _i / 4 - 1], sizeof *velocities);
    assert_dies_away(problem, 20, _i < 4 ? 1600 : 24000, _i < 4 ? 1 : 0.1);
}
END_TEST

START_TEST(noise_leaves_an_annulus)
{
    swirl_power = _i ? -1 : 1;
    const mapped_problem problem = {
        3,
        {8, 8, 24},
        {OPEN_END, OPEN_END, WALL_END, WALL_END, JOINED_END, JOINED_END},
        annulus,
        .sector = M_PI / 2,
        .velocity = {0.35},
        .mean = swirl,
        .dt = 0.4,
        .thickness = 20};
    assert_dies_away(problem, 20, 8000, 0.1);
}
END_TEST

void fitted_zone_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(slow, it_fits_an_o_grid_round_a_lifting_body, 0, 2);
    tcase_add_loop_test(quick, it_fits_a_square_at_an_angle, 0, 1);
    tcase_add_loop_test(slow, it_fits_a_square_at_an_angle, 1, 2);
    tcase_add_loop_test(slow, it_matches_a_passage_with_swirl, 0, 1);
    tcase_add_loop_test(quick, it_matches_a_passage_with_swirl, 1, 2);
    tcase_add_loop_test(quick, it_matches_an_annulus_with_swirl, 0, 1);
    tcase_add_loop_test(slow, it_matches_an_annulus_with_swirl, 1, 4);
    tcase_add_loop_test(quick, it_takes_any_gas, 0, 1);
    tcase_add_loop_test(slow, it_takes_any_gas, 1, 2);
    tcase_add_loop_test(quick, it_fits_any_convex_domain_at_rest, 0, 1);
    tcase_add_loop_test(slow, it_fits_any_convex_domain_at_rest, 1, 2);
    tcase_add_loop_test(slow, it_fits_a_cube_at_an_angle, 1, 2);
}

void implicit_zone_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, it_serves_implicit_steps, 0, 1);
    tcase_add_loop_test(slow, it_serves_implicit_steps, 1, 10);
    tcase_add_loop_test(slow, it_serves_implicit_steps_in_a_passage, 0, 2);
    tcase_add_loop_test(slow, a_courant_number_of_50_is_bounded, 0, 2);
}

void passage_noise_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, noise_leaves_a_passage, 0, 2);
    tcase_add_loop_test(slow, noise_leaves_a_passage, 2, 20);
    tcase_add_loop_test(slow, noise_leaves_an_annulus, 0, 2);
}
