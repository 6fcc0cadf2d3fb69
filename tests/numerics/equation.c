/* Group velocities, reflection coefficients and the best parameters. */
#include "support/testing.h"

static wabc_equation *small_disturbance(double k, int full) {
    wabc_equation *equation = NULL;
    assert_ok(wabc_equation_create_small_disturbance(k, full, &equation));
    return equation;
}

static const struct {
    int full;
    unsigned side;
    double least, greatest;
} ranges[] = {
    {0, WABC_X_HIGH, -1.5, INFINITY},
    {0, WABC_X_LOW, -INFINITY, 1.5},
    {0, WABC_Y_HIGH, -INFINITY, INFINITY},
    {0, WABC_Y_LOW, -INFINITY, INFINITY},
    {1, WABC_X_HIGH, -1, 3},
    {1, WABC_X_LOW, -3, 1},
    {1, WABC_Y_LOW, -1, 1},
};

START_TEST(the_ranges_are_the_published_ones)
{
    wabc_equation *equation = small_disturbance(3, ranges[_i].full);
    double range[2];
    assert_ok(wabc_equation_get_velocities(equation, ranges[_i].side, range));
    ck_assert_double_eq(range[0], ranges[_i].least);
    ck_assert_double_eq(range[1], ranges[_i].greatest);
    wabc_equation_destroy(equation);
}
END_TEST

/* Straight from the two plane waves of a skewed equation with flow, for the side x-high. */
START_TEST(the_reflection_is_that_of_plane_waves)
{
    const double a[9] = {1, 0.3, -0.2, 0.3, -1.5, 0.4, -0.2, 0.4, -0.8}, velocities[] = {0.4, 1.3},
                 eta = 0.1 * _i;
    const double b = a[3] + a[5] * eta,
                 root = sqrt(b * b - a[4] * (a[0] + 2 * a[2] * eta + a[8] * eta * eta));
    double symbol[2] = {1, 1}, velocity[2], reflection = 0;
    for (int w = 0; w < 2; w++) {
        const double xi = (-b + (w ? -root : root)) / a[4], along_x = b + a[4] * xi,
                     along_t = a[0] + a[1] * xi + a[2] * eta;
        velocity[w] = along_x / along_t;
        symbol[w] = (along_x - velocities[0] * along_t) * (along_x - velocities[1] * along_t);
    }
    wabc_equation *equation = NULL;
    assert_ok(wabc_equation_create(2, a, &equation));
    assert_ok(wabc_equation_get_reflection(equation, WABC_X_HIGH, 2, velocities, velocity[0],
                                           &reflection));
    ck_assert_double_eq_tol(reflection, fabs(symbol[0] / symbol[1]), 1e-13);
    wabc_equation_destroy(equation);
}
END_TEST

static double bell(void *context, double velocity) {
    (void)context;
    return exp(-0.1 * (velocity - 1) * (velocity - 1));
}

START_TEST(the_side_wall_integral_has_its_minimum)
{
    wabc_equation *equation = small_disturbance(1, 0);
    double v[2], measure = 0;
    assert_ok(wabc_equation_design_condition(
        equation, WABC_Y_HIGH, 2,
        &(wabc_criterion){sizeof(wabc_criterion), WABC_L2, 0, 10, bell, NULL}, v, &measure));
    assert_between(v[0], 0.4955, 0.4965);
    assert_between(v[1], 2.8835, 2.8845);
    assert_between(measure, 0.152775, 0.152785);
    wabc_equation_destroy(equation);
}
END_TEST

static double weighted(const wabc_equation *equation, int order, const double v[],
                       const wabc_criterion *criterion, double velocity) {
    double reflection = 0;
    require(wabc_equation_get_reflection(equation, WABC_X_HIGH, order, v, velocity, &reflection));
    return (criterion->weight ? bell(NULL, velocity) : 1) *
           pow(reflection, criterion->norm == WABC_L2 ? 2 : 1);
}

START_TEST(the_best_maximum_equioscillates)
{
    wabc_equation *equation = small_disturbance(3, 1);
    const wabc_criterion criterion = {
        sizeof criterion, WABC_L_INFINITY, 0.05, 3, _i % 2 ? bell : NULL, NULL};
    double v[WABC_MAX_ORDER], measure = 0;
    assert_ok(wabc_equation_design_condition(equation, WABC_X_HIGH, _i, &criterion, v, &measure));
    for (int gap = 0; gap <= _i; gap++) {
        const double from = gap ? v[gap - 1] : 0.05, to = gap < _i ? v[gap] : 3;
        double peak = 0;
        for (int n = 0; n <= 500; n++)
            peak =
                larger(peak, weighted(equation, _i, v, &criterion, from + (to - from) * n / 500));
        ck_assert_double_eq_tol(peak / measure, 1, 1e-4);
    }
    wabc_equation_destroy(equation);
}
END_TEST

START_TEST(no_neighbour_beats_the_best_integral)
{
    wabc_equation *equation = small_disturbance(3, 1);
    const wabc_criterion criterion = {
        sizeof criterion, _i % 2 ? WABC_L1 : WABC_L2, 0, 3, bell, NULL};
    double v[WABC_MAX_ORDER], measure = 0;
    assert_ok(wabc_equation_design_condition(equation, WABC_X_HIGH, _i, &criterion, v, &measure));
    for (int move = -1; move < 2 * _i; move++) {
        double moved[WABC_MAX_ORDER], sum = 0;
        for (int j = 0; j < _i; j++)
            moved[j] = v[j] * (move < 0 || move / 2 != j ? 1 : move % 2 ? 1.02 : 0.98);
        for (int n = 0; n < 20000; n++)
            sum += weighted(equation, _i, moved, &criterion, 3 * pow((n + 0.5) / 20000, 2)) * 6 *
                   (n + 0.5) / 4e8;
        assert_between(sum, measure * (1 - 1e-6), INFINITY);
        ck_assert(move >= 0 || sum < measure * (1 + 1e-5));
    }
    wabc_equation_destroy(equation);
}
END_TEST

START_TEST(mistakes_are_named)
{
    wabc_equation *equation = NULL;
    double v[2];
    assert_fails(wabc_equation_create(1, (double[]){1, 0, 0, 1}, &equation), WABC_BAD_ARGUMENT,
                 "not hyperbolic");
    assert_fails(wabc_equation_create(2, (double[]){-1, 0, 0, 0, 1, 0, 0, 0, -1}, &equation),
                 WABC_BAD_ARGUMENT, "not hyperbolic");
    assert_fails(wabc_equation_create(1, (double[]){0, 0, 0, 1}, &equation), WABC_BAD_ARGUMENT,
                 "not hyperbolic");
    assert_fails(wabc_equation_create_small_disturbance(-1, 0, &equation), WABC_BAD_ARGUMENT,
                 "(0, inf)");
    assert_ok(wabc_equation_create_convected(2, 340, (double[]){170, 400}, &equation));
    assert_fails(wabc_equation_check_condition(equation, WABC_X_LOW, 1, (double[]){-5}),
                 WABC_UNSTABLE, "ill posed; the admissible interval is (0, 170]");
    assert_fails(wabc_equation_check_condition(equation, WABC_X_HIGH, 1, (double[]){600}),
                 WABC_UNSTABLE, "(0, 510]");
    assert_fails(wabc_equation_check_condition(equation, WABC_Y_HIGH, 1, (double[]){100}),
                 WABC_UNSUPPORTED, "[60, 740]");
    assert_fails(wabc_equation_check_condition(equation, 3, 1, v), WABC_BAD_ARGUMENT, "one side");
    assert_fails(wabc_equation_design_condition(
                     equation, 1, 2,
                     &(wabc_criterion){sizeof(wabc_criterion), WABC_L_INFINITY, 0, 100, NULL, NULL},
                     v, NULL),
                 WABC_BAD_ARGUMENT, "(0, 170]");
    wabc_equation_destroy(equation);
}
END_TEST

void equation_tests(TCase *quick, TCase *slow) {
    (void)slow;
    add_table_test(quick, the_ranges_are_the_published_ones, ranges);
    tcase_add_loop_test(quick, the_reflection_is_that_of_plane_waves, 0, 9);
    tcase_add_test(quick, the_side_wall_integral_has_its_minimum);
    tcase_add_loop_test(quick, the_best_maximum_equioscillates, 1, 9);
    tcase_add_loop_test(quick, no_neighbour_beats_the_best_integral, 1, 9);
    tcase_add_test(quick, mistakes_are_named);
}
