/* The PML and the sponge on leapfrog hosts. */
#include "support/testing.h"

static const struct {
    int ndim, order, staggered;
    box_side wall;
    const char *spec;
    double limit;
} runs[] = {
    {1, 2, 0, BOX_OPEN, "pml", 1e-4},          {2, 2, 0, BOX_OPEN, "pml", 2e-4},
    {2, 8, 0, BOX_OPEN, "pml", 5e-4},          {2, 4, 1, BOX_PERIODIC, "pml", 0.03},
    {3, 2, 0, BOX_OPEN, "pml width=12", 1e-3}, {3, 4, 0, BOX_NEUMANN, "pml width=12", 3e-3},
    {2, 2, 0, BOX_OPEN, "sponge", 0.05},       {3, 2, 0, BOX_OPEN, "sponge width=25", 0.05},
};

static box_problem problem_of(int index) {
    box_problem problem = small_box(runs[index].ndim, runs[index].order, runs[index].staggered);
    problem.sides[2] = problem.sides[3] = runs[index].wall;
    return problem;
}

START_TEST(each_layer_absorbs)
{
    const box_problem problem = problem_of(_i);
    double errors[2];
    assert_ok(box_measure(&problem, 2, (const char *[]){runs[_i].spec, "rigid"}, errors, NULL));
    assert_between(errors[0], 0, runs[_i].limit);
    assert_between(errors[1], runs[_i].limit, INFINITY);
}
END_TEST

/* In 1D the echo of a weak layer is the pulse itself, times the reflection that was asked for. */
START_TEST(the_strength_follows_from_the_reflection)
{
    static const char *const specs[] = {"pml width=60 reflection=0.02",
                                        "pml width=60 strength=0.0652",
                                        "sponge width=200 reflection=0.02"};
    box_problem problem = small_box(1, 2, false);
    problem.nodes[0] = 900;
    problem.source[0] = 100;
    box_solver solver = box_create(&problem);
    wabc_scheme *scheme = NULL;
    assert_ok(box_connect(&solver, specs[_i], &scheme));
    double heard[2] = {0}; /* at node 30: the pulse, then its echo */
    while ((double)solver.step * problem.dt < 700) {
        require(wabc_scheme_fill_ghosts(scheme, box_advance(&solver)));
        const bool late = (double)solver.step * problem.dt > 170;
        heard[late] = larger(heard[late], fabs(solver.now[solver.origin + 30]));
    }
    assert_between(heard[1] / heard[0], 0.018, 0.024);
    wabc_scheme_destroy(scheme);
    box_destroy(&solver);
}
END_TEST

static void check_no_growth(int index, int64_t steps) {
    box_problem problem = problem_of(index);
    memcpy(problem.nodes, (int64_t[]){8, 9, 7}, sizeof problem.nodes);
    problem.source[1] = problem.source[2] = 0;
    problem.dt = 0.999 * box_step_limit(&problem);
    double peaks[10];
    peaks_from_noise(&problem, runs[index].spec[0] == 'p' ? "pml width=5" : "sponge width=5", steps,
                     peaks);
    assert_between(peaks[9], 0, 1.01 * peaks[4] + 1e-12);
}

START_TEST(noise_does_not_grow)
{ check_no_growth(_i, runs[_i].ndim == 3 ? 5000 : 100000); }
END_TEST

START_TEST(noise_does_not_grow_in_a_long_run)
{ check_no_growth(_i, runs[_i].ndim == 3 ? 100000 : 1000000); }
END_TEST

void graded_tests(TCase *quick, TCase *slow) {
    add_table_test(quick, each_layer_absorbs, runs);
    tcase_add_loop_test(quick, the_strength_follows_from_the_reflection, 0, 3);
    add_table_test(quick, noise_does_not_grow, runs);
    add_table_test(slow, noise_does_not_grow_in_a_long_run, runs);
}
