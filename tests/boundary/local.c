/* Local conditions on leapfrog hosts. */
#include "support/testing.h"

static const struct {
    int ndim, order, staggered;
    box_side wall;
    const char *spec;
    double limit;
} runs[] = {
    {1, 2, 0, BOX_OPEN, "engquist-majda order=1", 0.005},
    {2, 2, 0, BOX_OPEN, "engquist-majda order=1", 0.2},
    {2, 2, 0, BOX_OPEN, "engquist-majda", 0.1},
    {2, 8, 0, BOX_DIRICHLET, "engquist-majda", 0.3},
    {2, 4, 1, BOX_OPEN, "engquist-majda", 0.1},
    {3, 2, 0, BOX_OPEN, "engquist-majda", 0.1},
    {1, 2, 0, BOX_OPEN, "higdon order=3", 1e-5},
    {2, 2, 0, BOX_OPEN, "higdon order=1", 0.25},
    {2, 2, 0, BOX_OPEN, "higdon", 0.1},
    {2, 2, 0, BOX_OPEN, "higdon order=3", 0.05},
    {2, 2, 0, BOX_OPEN, "higdon order=4", 0.03},
    {2, 2, 0, BOX_OPEN, "higdon order=8", 0.01},
    {2, 4, 0, BOX_NEUMANN, "higdon angles=0:40:70", 0.15},
    {2, 8, 0, BOX_OPEN, "higdon order=6", 0.01},
    {2, 4, 1, BOX_PERIODIC, "higdon order=4", 0.05},
    {3, 2, 0, BOX_OPEN, "higdon order=4", 0.03},
};

static box_problem problem_of(int index) {
    box_problem problem = small_box(runs[index].ndim, runs[index].order, runs[index].staggered);
    problem.sides[2] = problem.sides[3] = runs[index].wall;
    if (strstr(runs[index].spec, "=8") || strstr(runs[index].spec, "=6"))
        problem.source[0] = problem.source[1] = 14; /* beyond the nodes that the product reads */
    return problem;
}

START_TEST(each_condition_absorbs)
{
    const box_problem problem = problem_of(_i);
    double errors[2];
    assert_ok(box_measure(&problem, 2, (const char *[]){runs[_i].spec, "rigid"}, errors, NULL));
    assert_between(errors[0], 0, runs[_i].limit);
    assert_between(errors[1], runs[_i].limit, INFINITY);
}
END_TEST

static void check_no_growth(int index, int64_t steps) {
    box_problem problem = problem_of(index);
    problem.nodes[0] = 19;
    problem.nodes[1] = problem.nodes[2] = problem.ndim == 3 ? 11 : 18;
    problem.dt = 0.999 * box_step_limit(&problem);
    double peaks[10];
    peaks_from_noise(&problem, runs[index].spec, steps, peaks);
    assert_between(peaks[9], 0, 1.01 * peaks[4] + 1e-12);
}

START_TEST(noise_does_not_grow)
{ check_no_growth(_i, 50000); }
END_TEST

START_TEST(noise_does_not_grow_in_a_million_steps)
{ check_no_growth(_i, 1000000); }
END_TEST

static double hump(double phase) {
    return exp(-10 * phase * phase);
}

static double two_layers(const int64_t node[3]) {
    return node[1] < 10 ? 1 : 0.5;
}

/* A source with a mean feeds the modes at zero frequency that make undamped products drift. Gives
 * the largest norm in each quarter of the run. */
static void follow_hump(int order, double (*medium)(const int64_t node[3]), double peaks[4]) {
    box_problem problem = small_box(2, 2, false);
    problem.nodes[0] = problem.nodes[1] = 100;
    problem.signal = hump;
    problem.medium = medium;
    box_solver solver = box_create(&problem);
    wabc_scheme *scheme = NULL;
    char spec[32];
    snprintf(spec, sizeof spec, "higdon order=%d", order);
    assert_ok(box_connect(&solver, spec, &scheme));
    box_error sizes[4] = {0};
    for (int step = 0; step < 40000; step++) {
        require(wabc_scheme_fill_ghosts(scheme, box_advance(&solver)));
        if (step % 50 == 0)
            box_compare(&solver, &solver, &sizes[step / 10000]);
    }
    for (int quarter = 0; quarter < 4; quarter++)
        peaks[quarter] = sizes[quarter].reference;
    wabc_scheme_destroy(scheme);
    box_destroy(&solver);
}

START_TEST(high_orders_do_not_drift)
{
    double peaks[4];
    follow_hump(_i, NULL, peaks);
    assert_between(peaks[3] / peaks[0], 0, 1e-5);
}
END_TEST

/* Here a layer stands in, and keeps the true wake, which fades as 1 / t. */
START_TEST(a_wake_fades_in_a_layered_medium)
{
    double peaks[4];
    follow_hump(5, two_layers, peaks);
    assert_between(3 * peaks[3] / peaks[1], 0.9, 1.1);
}
END_TEST

/* In a duct a source of mean Q leaves the constant Q / (2 c S) behind, for a section S. */
START_TEST(a_duct_keeps_its_constant)
{
    box_problem problem = small_box(2, 2, false);
    problem.sides[2] = problem.sides[3] = _i % 2 ? BOX_NEUMANN : BOX_PERIODIC;
    problem.nodes[1] = 10;
    problem.signal = hump;
    box_solver solver = box_create(&problem);
    wabc_scheme *scheme = NULL;
    assert_ok(box_connect(&solver, _i / 2 ? "higdon order=4" : "higdon", &scheme));
    while (solver.step < 4000)
        require(wabc_scheme_fill_ghosts(scheme, box_advance(&solver)));
    const double constant = problem.period * sqrt(M_PI / 10) / (2 * 10);
    assert_between(solver.now[solver.origin + 20] / constant, 0.99, 1.01);
    wabc_scheme_destroy(scheme);
    box_destroy(&solver);
}
END_TEST

START_TEST(mistakes_are_named)
{
    wabc_scheme *scheme = plain_scheme();
    assert_fails(attach_spec(scheme, "higdon oder=3", 1), WABC_BAD_SPEC,
                 "its options are order, angles");
    assert_fails(attach_spec(scheme, "higdon order=3 angles=0:45", 1), WABC_BAD_SPEC,
                 "does not match");
    assert_fails(attach_spec(scheme, "higdon angles=90", 1), WABC_BAD_SPEC, "0 to 89.9");
    assert_fails(attach_spec(scheme, "group-velocity velocities=0.5:-0.2", 1), WABC_UNSTABLE,
                 "(0, 1]");
    wabc_scheme_destroy(scheme);
}
END_TEST

void local_tests(TCase *quick, TCase *slow) {
    add_table_test(quick, each_condition_absorbs, runs);
    tcase_add_loop_test(quick, noise_does_not_grow, 0, COUNT(runs) / 2);
    tcase_add_loop_test(quick, high_orders_do_not_drift, 2, 9);
    tcase_add_loop_test(quick, a_duct_keeps_its_constant, 0, 4);
    tcase_add_test(quick, a_wake_fades_in_a_layered_medium);
    tcase_add_test(quick, mistakes_are_named);
    add_table_test(slow, noise_does_not_grow_in_a_million_steps, runs);
}
