/* Conditions on a sphere, under the time-discontinuous and time-harmonic solvers. */
#include "runs.h"
#include "support/radiator_run.h"
#include "support/testing.h"

static double error_on(const radiator_case *problem, const char *spec, double until) {
    return radiator_measure(problem, spec, until).on_boundary;
}

/* A spec, and the highest degree for which it is exact. */
static const struct {
    const char *spec;
    int degree;
} exact[] = {
    {"bayliss-turkel order=1", 0},
    {"bayliss-turkel", 1},
    {"bayliss-turkel form=direct", 1},
    {"b3", 2},
    {"hagstrom-hariharan order=2", 2},
    {"hagstrom-hariharan order=5", 5},
    {"dtn harmonics=1", 0},
    {"dtn harmonics=3", 2},
    {"dtn harmonics=6", 5},
    {"dtn form=local harmonics=2", 1},
    {"dtn form=local harmonics=4", 3},
};

/* Quadratic elements have order 3, and the host's slope in the direct form has order 2. */
START_TEST(each_order_is_exact_up_to_its_degree)
{
    const int kind = _i % COUNT(exact);
    const bool steps = _i >= COUNT(exact);
    radiator_case coarse = {{WABC_AXISYMMETRIC, exact[kind].degree, 1}, 12, 3, steps * 0.4},
                  fine = {{WABC_AXISYMMETRIC, exact[kind].degree, 1}, 24, 6, steps * 0.2};
    const double error = error_on(&fine, exact[kind].spec, 40);
    assert_between(log2(error_on(&coarse, exact[kind].spec, 40) / error),
                   strstr(exact[kind].spec, "direct") ? 1.7 : 2.7, 4.6);
    /* What degree 6 loses is so little that only a finer mesh shows it. */
    if (fine.body.degree == 5)
        fine = (radiator_case){{WABC_AXISYMMETRIC, 5, 1}, 48, 12, steps * 0.2};
    const double floor = fine.body.degree < 5 ? error : error_on(&fine, exact[kind].spec, 40);
    fine.body.degree++;
    assert_between(error_on(&fine, exact[kind].spec, 40) / floor, 3, INFINITY);
}
END_TEST

/* The published cases: degree and ka. */
static const int published[][2] = {{1, 1}, {2, 1}, {3, 3}, {4, 3}, {5, 3}};

START_TEST(s2_beats_s1_beats_s0)
{
    const radiator_case problem = {
        {WABC_AXISYMMETRIC, published[_i][0], published[_i][1]}, 40, 10, 0.1};
    const double s1 = error_on(&problem, "bayliss-turkel order=1", 25);
    assert_between(error_on(&problem, "sommerfeld", 25) / s1, 1, INFINITY);
    assert_between(s1 / error_on(&problem, "bayliss-turkel form=direct", 25), 1, INFINITY);
}
END_TEST

START_TEST(the_default_is_within_one_percent)
{
    const radiator_case problem = {
        {WABC_AXISYMMETRIC, 8 - _i % 9, 1 + floor(_i / 9.0)}, 40, 10, 0.1};
    assert_between(error_on(&problem, "dtn", 40), 0, 0.01);
    if (problem.body.degree == 8)
        assert_between(error_on(&problem, "bayliss-turkel", 40), 0.01, 100);
}
END_TEST

START_TEST(the_default_adds_a_hundredth_of_what_s2_adds)
{
    const cli settings = {.boundary = "dtn", .until = _i ? 5 : 30};
    double shares[SHARES];
    if (_i)
        offset_shares(69, &settings, shares);
    else
        piston_shares(3, &settings, shares);
    assert_between(shares[S2_SHARE] / shares[CHOSEN_SHARE], 100, INFINITY);
}
END_TEST

/* Both are exact up to degree 1 or more, so the error is the mesh's. */
START_TEST(quadratic_cells_round_an_axis_do_not_grow)
{
    const radiator_case problem = {{WABC_AXISYMMETRIC, 1, 2}, 24, 6, 0.2};
    assert_between(error_on(&problem, _i ? "hagstrom-hariharan" : "bayliss-turkel", 200), 0, 0.01);
}
END_TEST

START_TEST(dropping_the_jumps_diverges)
{
    const radiator_case cylinder = {{WABC_PLANE, 3, 1}, 24, 4, 0.1};
    assert_between(error_on(&cylinder, "bayliss-turkel form=direct jumps=drop", 480), 1e6,
                   INFINITY);
}
END_TEST

static const char *const lasting[] = {"bayliss-turkel form=direct",
                                      "bayliss-turkel",
                                      "engquist-majda",
                                      "sommerfeld",
                                      "bayliss-turkel order=1",
                                      "bayliss-turkel form=direct",
                                      "bayliss-turkel",
                                      "b3",
                                      "hagstrom-hariharan order=8",
                                      "dtn"};

/* The first three are on a cylinder. A piston stirs every harmonic of the mesh. */
START_TEST(a_long_run_stays_bounded)
{
    const int kind = _i % COUNT(lasting);
    const radiator_case problem = kind < 3
                                      ? (radiator_case){{WABC_PLANE, 1, 1}, 24, 4, 0.1}
                                      : (radiator_case){{WABC_AXISYMMETRIC, PISTON, 1}, 16, 3, 0.1};
    assert_between(error_on(&problem, lasting[kind], _i < COUNT(lasting) ? 300 : 10000), 0, 1);
}
END_TEST

void sphere_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, each_order_is_exact_up_to_its_degree, 0, 2 * COUNT(exact) - 2);
    add_table_test(slow, s2_beats_s1_beats_s0, published);
    tcase_add_loop_test(quick, the_default_is_within_one_percent, 0, 1);
    tcase_add_loop_test(slow, the_default_is_within_one_percent, 1, 27);
    tcase_add_loop_test(slow, the_default_adds_a_hundredth_of_what_s2_adds, 0, 2);
    tcase_add_loop_test(quick, quadratic_cells_round_an_axis_do_not_grow, 0, 2);
    tcase_add_test(quick, dropping_the_jumps_diverges);
    add_table_test(quick, a_long_run_stays_bounded, lasting);
    tcase_add_loop_test(slow, a_long_run_stays_bounded, COUNT(lasting), 2 * COUNT(lasting));
}
