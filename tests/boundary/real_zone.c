/* Zones in a nonlinear finite-volume host: steady flows, and a hunt among hard ones. */
#include <complex.h>

#include "support/testing.h"
#include "support/volume_host.h"

static double widening;

static void duct(double i, double j, double point[2]) {
    point[0] = i;
    point[1] = j * (1 + widening * (1 + tanh((i - 40) / 14)) / 2);
}

/* 1% of the pressure off what the zone is told. */
static void back_pressure(double time, const double point[2], double gas[4]) {
    (void)time;
    gas[3] *= point[0] < 1 ? 1 : widening > 0 ? 1.01 : 0.99;
}

static volume_problem duct_of(double own_widening) {
    widening = own_widening;
    return (volume_problem){{80, 6},        {TOTAL_SIDE, PRESSURE_SIDE},
                            duct,           {0.2},
                            back_pressure,  .friction = 1e-3,
                            .courant = 0.7, .fastest = 1.3,
                            .thickness = 20};
}

/* In dynamic heads of the declared stream: of the pressure, or of the head itself. */
static double difference_of(const volume_host *a, const volume_host *b) {
    const int *cells = a->problem.cells;
    const double speed = hypot(a->problem.velocity[0], a->problem.velocity[1]);
    double largest = 0;
    for (int n = 0; n < cells[0] * cells[1]; n++) {
        const double *own = volume_host_gas(a, n % cells[0], n / cells[0]),
                     *other = volume_host_gas(b, n % cells[0], n / cells[0]);
        largest = larger(largest, larger(fabs(own[3] - other[3]),
                                         speed * hypot(own[1] - other[1], own[2] - other[2])));
    }
    return largest / (speed * speed / 2);
}

static void settle(const volume_problem *problem, const char *spec, double time,
                   volume_host *host) {
    assert_ok(volume_host_create(problem, spec, host));
    ck_assert_msg(volume_host_run(host, (int64_t)(time / host->dt)), "%s", wabc_last_error());
}

/* A zone that pulls to the declared flow is the control. */
START_TEST(a_duct_settles_as_without_a_zone)
{
    volume_problem problem = duct_of(_i / 2 % 2 * 0.4);
    problem.implicit_step = _i < 4 ? 0 : 5;
    problem.iterations = 60;
    volume_host bare, own, pulled;
    settle(&problem, NULL, 8000, &bare);
    settle(&problem, _i % 2 ? "pml" : "sponge", 15000, &own);
    settle(&problem, _i % 2 ? "pml mean=declared" : "sponge mean=declared", 2000, &pulled);
    show_figures("duct %d: %.1e heads, and pulled %.1e\n", _i, difference_of(&own, &bare),
                 difference_of(&pulled, &bare));
    assert_between(difference_of(&own, &bare), 0, 0.01);
    assert_between(difference_of(&pulled, &bare), 0.1, INFINITY);
    volume_host_destroy(&bare);
    volume_host_destroy(&own);
    volume_host_destroy(&pulled);
}
END_TEST

/* From the flow that the host has found alone. The terms must not even start it off. */
START_TEST(a_steady_start_stays_steady)
{
    volume_problem problem = duct_of(0.4);
    problem.implicit_step = 1;
    problem.iterations = 100;
    problem.is_steady = true;
    volume_host bare, own;
    settle(&problem, NULL, 500, &bare);
    problem.is_steady = false;
    problem.implicit_step = _i < 2 ? 0 : 5;
    problem.iterations = 60;
    settle(&problem, _i % 2 ? "pml" : "sponge", 0, &own);
    memcpy(own.y, bare.y, (size_t)bare.size * sizeof(double));
    ck_assert(volume_host_run(&own, (int64_t)(300 / own.dt)));
    assert_between(difference_of(&own, &bare), 0, 1e-6);
    volume_host_destroy(&bare);
    volume_host_destroy(&own);
}
END_TEST

START_TEST(a_steady_solver_meets_no_zone)
{
    volume_problem problem = duct_of(0.4);
    problem.implicit_step = 1;
    problem.iterations = 50;
    problem.is_steady = true;
    volume_host bare, own;
    settle(&problem, NULL, 10, &bare);
    settle(&problem, _i ? "pml" : "sponge", 10, &own);
    assert_between(difference_of(&own, &bare), 0, 1e-12);
    volume_host_destroy(&bare);
    volume_host_destroy(&own);
}
END_TEST

/* Joukowski's aerofoil of chord 4, in 48 cells round. The cells grow to a unit. */
static void aerofoil(double i, double j, double point[2]) {
    const double radius = 1.1 + 7 * log1p((exp(i / 7) - 1) * 1.1 / 7);
    const double complex circle = -0.09 + radius * cexp(I * j * M_PI / 24),
                         place = circle + 1 / circle;
    point[0] = creal(place);
    point[1] = cimag(place);
}

static double lift_of(const volume_host *host) {
    const double *velocity = host->problem.velocity;
    double lift = 0, a[2], b[2];
    for (int j = 0; j < host->problem.cells[1]; j++) {
        aerofoil(0, j, a);
        aerofoil(0, j + 1, b);
        lift += volume_host_gas(host, 0, j)[3] *
                ((b[0] - a[0]) * velocity[0] + (b[1] - a[1]) * velocity[1]);
    }
    return lift / (2 * pow(hypot(velocity[0], velocity[1]), 3));
}

START_TEST(an_aerofoil_has_the_lift_that_it_has_without)
{
    const volume_problem problem = {
        {56, 48},           {SLIP_SIDE, GIVEN_SIDE, JOINED_SIDE, JOINED_SIDE},
        aerofoil,           {0.25 * cos(M_PI / 18), 0.25 * sin(M_PI / 18)},
        .courant = 0.9,     .fastest = 1.4,
        .implicit_step = 5, .iterations = 20,
        .thickness = 20};
    volume_host bare, own;
    settle(&problem, NULL, 2000, &bare);
    settle(&problem, _i ? "pml" : "sponge", 6000, &own);
    show_figures("lift %.4f, and without a zone %.4f\n", lift_of(&own), lift_of(&bare));
    assert_between(lift_of(&bare), 0.8, 1.5);
    assert_between(lift_of(&own) / lift_of(&bare), 0.99, 1.01);
    volume_host_destroy(&bare);
    volume_host_destroy(&own);
}
END_TEST

/* The hunt ------------------------------------------------------------------------------------ */

static struct {
    double spacing[2], skew, height;
    double speed, heat, excess, width, flap, cross_flow, blast;
} drawn;

static void drawn_mesh(double i, double j, double point[2]) {
    point[1] = drawn.spacing[1] * j - drawn.height / 2;
    point[0] = drawn.spacing[0] * i + drawn.skew * point[1];
}

/* In a cross flow of which the zone is not told. */
static void drawn_jet(double time, const double point[2], double gas[4]) {
    const double core = (1 - tanh(4 * (fabs(point[1]) / drawn.width - 1))) / 2,
                 pressure = 1 + drawn.excess * core;
    gas[0] *= pressure / (1 + drawn.heat * core);
    gas[1] += core * (drawn.speed - gas[1]);
    gas[2] += drawn.cross_flow * (1 - core) +
              drawn.flap * drawn.speed * core * sin(drawn.speed * time / drawn.width);
    gas[3] *= pressure;
}

static void drawn_start(double time, const double point[2], double gas[4]) {
    const double bump =
        exp(-(pow(point[0] / drawn.spacing[0] - 18, 2) + pow(point[1] / drawn.spacing[1], 2)) / 9);
    if (drawn.blast < 0)
        drawn_jet(time, point, gas);
    gas[3] *= 1 + fabs(drawn.blast) * bump;
}

static double between(uint64_t *seed, double low, double high) {
    return low + (high - low) * (random_value(seed) + 1) / 2;
}

static bool chance(uint64_t *seed, double share) {
    return between(seed, 0, 1) < share;
}

static volume_problem draw(uint64_t seed) {
    random_value(&seed);
    const double ratio = chance(&seed, 0.5) ? 1 : pow(10, between(&seed, -1, 1)),
                 cells = between(&seed, 6, 12);
    const bool is_passage = chance(&seed, 0.25);
    volume_problem problem = {
        .map = drawn_mesh, .outside = drawn_jet, .start = drawn_start, .has_limiter = true};
    drawn.spacing[0] = larger(1, ratio);
    drawn.spacing[1] = larger(1, 1 / ratio);
    problem.thickness = cells * pow(larger(ratio, 1 / ratio), 0.3);
    for (int axis = 0; axis < 2; axis++)
        problem.cells[axis] =
            20 + (axis && is_passage ? 0 : 2 * (int)(problem.thickness / drawn.spacing[axis] + 1));
    drawn.height = problem.cells[1] * drawn.spacing[1];
    drawn.skew = !is_passage && chance(&seed, 0.2) ? between(&seed, -0.2, 0.2) : 0;
    problem.velocity[0] = chance(&seed, 0.2) ? 0 : between(&seed, 0.05, 0.7);
    problem.velocity[1] = chance(&seed, 0.6) ? 0
                                             : problem.velocity[0] * between(&seed, -0.3, 0.3) *
                                                   (is_passage ? 3 : smaller(ratio, 1 / ratio));
    drawn.speed = between(&seed, 0.1, 2);
    drawn.heat = chance(&seed, 0.4) ? 0 : between(&seed, -0.3, 3);
    drawn.excess = chance(&seed, 0.7) ? 0 : between(&seed, -0.3, 1);
    drawn.width = drawn.spacing[1] * between(&seed, 2, 5);
    drawn.flap = between(&seed, 0, 0.06);
    drawn.cross_flow = chance(&seed, 0.6) ? 0 : between(&seed, -0.3, 0.3);
    drawn.blast =
        (chance(&seed, 0.7) ? 0.01 : between(&seed, 0.1, 3)) * (chance(&seed, 0.5) ? -1 : 1);
    problem.sides[0] = GIVEN_SIDE;
    problem.sides[1] = COPIED_SIDE;
    problem.sides[2] = is_passage ? JOINED_SIDE : chance(&seed, 0.2) ? SLIP_SIDE : COPIED_SIDE;
    problem.sides[3] = is_passage ? JOINED_SIDE : COPIED_SIDE;
    problem.bare_sides = chance(&seed, 0.6);
    problem.one_sided = chance(&seed, 0.5);
    problem.fastest = larger(drawn.speed + sqrt(1 + larger(drawn.heat, 0)),
                             problem.velocity[0] + sqrt(1 + fabs(drawn.blast))) +
                      drawn.excess * drawn.excess;
    problem.courant = between(&seed, 0.4, 0.95);
    problem.implicit_step = chance(&seed, 0.25) ? between(&seed, 0.5, 5) / problem.fastest : 0;
    problem.iterations =
        3 + (int)(between(&seed, 1, 5) * problem.implicit_step * problem.fastest / problem.courant);
    return problem;
}

/* Returns the largest speed at the end, or NAN if the run has stopped. */
static double run_drawn(const volume_problem *problem, const char *spec) {
    volume_host host;
    assert_ok(volume_host_create(problem, spec, &host));
    double top =
        volume_host_run(&host, problem->implicit_step > 0 ? 1200 / problem->iterations : 1200)
            ? 0
            : NAN;
    for (int n = 0; n < host.count; n++) {
        const double *gas = volume_host_gas(&host, n % problem->cells[0], n / problem->cells[0]);
        top = larger(top, hypot(gas[1], gas[2]));
    }
    volume_host_destroy(&host);
    return top;
}

/* Nor may it leave the gas faster than the host was stepped for, unless the host alone does. */
START_TEST(what_the_host_survives_it_survives_with_a_zone)
{
    const volume_problem problem = draw(7919 * (uint64_t)(_i + 1));
    const char *spec = _i % 5 == 4 ? "sponge" : "pml";
    const double top = run_drawn(&problem, spec);
    if (top <= problem.fastest)
        return;
    const double bare = run_drawn(&problem, NULL);
    show_figures("draw %d: %g, and bare %g\n", _i, top, bare);
    ck_assert_msg(isnan(bare) || top <= 1.2 * bare, "%s: a top speed of %g, and without it %g",
                  spec, top, bare);
}
END_TEST

void steady_zone_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, a_duct_settles_as_without_a_zone, 0, 1);
    tcase_add_loop_test(slow, a_duct_settles_as_without_a_zone, 1, 8);
    tcase_add_loop_test(slow, a_steady_start_stays_steady, 0, 4);
    tcase_add_loop_test(quick, a_steady_solver_meets_no_zone, 0, 2);
    tcase_add_loop_test(slow, an_aerofoil_has_the_lift_that_it_has_without, 0, 2);
}

void real_zone_hunt_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, what_the_host_survives_it_survives_with_a_zone, 0, 6);
    tcase_add_loop_test(slow, what_the_host_survives_it_survives_with_a_zone, 6, 506);
}
