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
};

static box_problem problem_of(int index) {
    box_problem problem = small_box(runs[index].ndim, runs[index].order, runs[index].staggered);
    problem.sides[2] = problem.sides[3] = runs[index].wall;
    return problem;
}

START_TEST(each_condition_absorbs)
{
    const box_problem problem = problem_of(_i);
    assert_between(error_of(&problem, runs[_i].spec), 0, runs[_i].limit);
}
END_TEST

static void check_no_growth(int index, int64_t steps) {
    box_problem problem = problem_of(index);
    problem.nodes[0] = 14;
    problem.nodes[1] = problem.nodes[2] = 11;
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

void local_tests(TCase *quick, TCase *slow) {
    add_table_test(quick, each_condition_absorbs, runs);
    add_table_test(quick, noise_does_not_grow, runs);
    add_table_test(slow, noise_does_not_grow_in_a_million_steps, runs);
}
