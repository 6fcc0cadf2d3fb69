/* The matched layer, against runs on large domains. */
#include <stdio.h>

#include "support/testing.h"

#ifdef _OPENMP
#include <omp.h>
#else
#define omp_set_num_threads(threads) (void)(threads)
#endif

static const int stencils[][2] = {{2, 0}, {4, 0}, {6, 0}, {8, 0}, {2, 1}, {4, 1}};

static void check_tolerances(const box_problem *problem, int digits, double least_share) {
    char texts[9][96];
    const char *specs[9];
    double errors[9];
    wabc_report reports[9];
    for (int i = 0; i < digits - 1; i++) {
        snprintf(texts[i], sizeof texts[i], "matched tolerance=1e-%d duration=%g distance=%d",
                 i + 2, problem->duration, (int)problem->source[0]);
        specs[i] = texts[i];
    }
    assert_ok(box_measure(problem, digits - 1, specs, errors, reports));
    for (int i = 0; i < digits - 1; i++) {
        assert_between(errors[i] * pow(10, i + 2), least_share, 1);
        assert_between(reports[i].error_bound, errors[i], pow(10, -i - 2));
    }
}

START_TEST(every_tolerance_is_met_without_waste)
{
    const box_problem problem = small_box(1 + _i / 6, stencils[_i % 6][0], stencils[_i % 6][1]);
    /* In 1D all waves have one angle, which may fall on a zero of the reflection. */
    check_tolerances(&problem, problem.ndim == 3 ? 4 : 10, problem.ndim == 1 ? 0 : 0.01);
}
END_TEST

START_TEST(the_benchmarks_meet_every_tolerance)
{
    static const char *const names[] = {"box2d", "duct2d", "box3d"};
    const box_problem problem =
        box_benchmark(names[_i / 6], stencils[_i % 6][0], stencils[_i % 6][1]);
    check_tolerances(&problem, problem.ndim == 3 ? 8 : 10, 0.01);
}
END_TEST

#define O BOX_OPEN
#define D BOX_DIRICHLET
#define N BOX_NEUMANN
#define P BOX_PERIODIC
static const struct {
    int ndim, order, staggered;
    box_side sides[6];
} mixes[] = {
    {1, 4, 0, {N, O}},
    {2, 2, 0, {O, D, N, O}},
    {2, 8, 0, {O, O, P, P}},
    {2, 6, 0, {D, N, O, O}},
    {2, 4, 1, {N, O, O, D}},
    {2, 2, 1, {P, P, O, N}},
    {3, 2, 0, {O, N, D, O, O, O}},
    {3, 4, 0, {P, P, O, O, O, D}},
    {3, 4, 1, {O, O, N, D, P, P}},
    {3, 6, 0, {N, O, O, D, D, O}},
};

static box_problem mixed_box(int index) {
    box_problem problem = small_box(mixes[index].ndim, mixes[index].order, mixes[index].staggered);
    memcpy(problem.sides, mixes[index].sides, sizeof problem.sides);
    problem.spacing[0] = 1.25;
    problem.spacing[2] = 0.9;
    problem.dt = 0.9 * box_step_limit(&problem);
    return problem;
}

START_TEST(any_mix_of_sides_and_spacings_works)
{
    const box_problem problem = mixed_box(_i);
    assert_between(matched_error(&problem, 1e-7, 6), 1e-10, 1e-7);
}
END_TEST

START_TEST(edge_and_corner_ghosts_are_right)
{
    box_problem problem = mixed_box(_i);
    problem.duration = 70;
    box_solver solver = box_create(&problem), reference = box_create_reference(&problem);
    wabc_scheme *scheme = NULL;
    assert_ok(box_connect(&solver, "matched tolerance=1e-7 duration=60 distance=5", &scheme));
    for (int step = 0; step < 55 / problem.dt; step++) {
        box_advance_reference(&reference);
        assert_ok(wabc_scheme_fill_ghosts(scheme, box_advance(&solver)));
    }
    double worst = 0, largest = 0;
    for (int64_t n = 0; n < solver.size; n++) {
        int64_t place = reference.origin, rest = n;
        for (int axis = problem.ndim - 1; axis >= 0; rest %= solver.stride[axis--]) {
            const int64_t index = rest / solver.stride[axis] - solver.ghost;
            place += index * reference.stride[axis];
        }
        worst = larger(worst, fabs(solver.now[n] - reference.now[place]));
        largest = larger(largest, fabs(solver.now[n]));
    }
    assert_between(worst / largest, 0, 1e-6);
    wabc_scheme_destroy(scheme);
    box_destroy(&solver);
    box_destroy(&reference);
}
END_TEST

START_TEST(the_defaults_are_safe)
{
    box_problem problem = small_box(2, 2, false);
    problem.source[0] = problem.source[1] = 0;
    assert_between(error_of(&problem, "matched"), 0, 1e-6);
}
END_TEST

START_TEST(each_side_may_have_its_own_tolerance)
{
    wabc_scheme *scheme = plain_scheme();
    wabc_report loose = {.size = sizeof loose}, tight = loose;
    assert_ok(attach_spec(scheme, "matched tolerance=1e-8", WABC_ALL_SIDES));
    assert_ok(attach_spec(scheme, "matched tolerance=1e-2", WABC_X_HIGH));
    assert_ok(wabc_scheme_get_report(scheme, WABC_X_HIGH, &loose));
    assert_ok(wabc_scheme_get_report(scheme, WABC_Y_LOW, &tight));
    ck_assert_int_lt(loose.width, tight.width);
    assert_between(loose.error_bound, 1e-4, 1e-2);
    assert_between(tight.error_bound, 1e-10, 1e-8);
    wabc_scheme_destroy(scheme);

    const box_problem problem = small_box(2, 4, false);
    box_solver solver = box_create(&problem), reference = box_create_reference(&problem);
    box_error error = {0};
    assert_ok(box_connect(&solver, "matched tolerance=1e-9", &scheme));
    assert_ok(attach_spec(scheme, "matched tolerance=1e-5 duration=240 distance=6",
                          WABC_Y_LOW | WABC_X_HIGH));
    while (solver.step < box_steps(&problem)) {
        box_advance_reference(&reference);
        assert_ok(wabc_scheme_fill_ghosts(scheme, box_advance(&solver)));
        box_compare(&solver, &reference, &error);
    }
    assert_between(box_relative(error), 1e-8, 1e-5);
    wabc_scheme_destroy(scheme);
    box_destroy(&solver);
    box_destroy(&reference);
}
END_TEST

static double sloping(const int64_t node[3]) {
    return 1 - 0.001 * (double)(node[0] + 3 * node[1] + 2 * node[2]);
}

/* Large enough for several tiles along both directions of a face, and for threads. */
static box_solver noisy_run(const char *isa, int threads) {
    box_problem problem = small_box(3, 4, false);
    memcpy(problem.nodes, (int64_t[]){150, 9, 41}, sizeof problem.nodes);
    problem.medium = sloping;
    setenv("WABC_ISA", isa, 1);
    omp_set_num_threads(threads);
    box_solver solver = box_create(&problem);
    wabc_scheme *scheme = NULL;
    uint64_t seed = 3;
    for (int64_t i = 0; i < solver.size; i++)
        solver.now[i] = random_value(&seed);
    assert_ok(box_connect(&solver, "matched tolerance=1e-3 duration=100 distance=5", &scheme));
    for (int step = 0; step < 20; step++)
        assert_ok(wabc_scheme_fill_ghosts(scheme, box_advance(&solver)));
    wabc_scheme_destroy(scheme);
    return solver;
}

START_TEST(threads_and_instruction_sets_agree)
{
    box_solver runs[] = {noisy_run("", 1), noisy_run("", 3), noisy_run("avx2", 2),
                         noisy_run("baseline", 1)};
    ck_assert_mem_eq(runs[0].now, runs[1].now, (size_t)runs[0].size * sizeof(double));
    for (int i = COUNT(runs) - 1; i >= 0; i--) {
        box_error error = {0};
        box_compare(&runs[i], &runs[0], &error);
        assert_between(box_relative(error), 0, 1e-13);
        box_destroy(&runs[i]);
    }
}
END_TEST

START_TEST(tiles_join_without_a_seam)
{
    box_problem problem = small_box(3, 2, false);
    memcpy(problem.nodes, (int64_t[]){140, 5, 30}, sizeof problem.nodes);
    memcpy(problem.source, (int64_t[]){70, 2, 14}, sizeof problem.source);
    problem.medium = sloping;
    problem.duration = 64;
    assert_between(matched_error(&problem, 1e-5, 2), 0, 1e-5);
}
END_TEST

/* A field that has died away must not be left to turn denormal, nor the host's mode be changed. */
START_TEST(a_quiet_field_levels_off_above_the_denormals)
{
    box_problem problem = small_box(1, 2, false);
    problem.nodes[0] = 8;
    box_solver solver = box_create(&problem);
    wabc_scheme *scheme = NULL;
    assert_ok(box_connect(&solver, "matched duration=20 resolution=2.1", &scheme));
    for (int step = 0; step < 2000000; step++)
        require(wabc_scheme_fill_ghosts(scheme, box_advance(&solver)));
    double largest = 0;
    for (int64_t i = 0; i < solver.size; i++)
        largest = larger(largest, fabs(solver.now[i]));
    assert_between(largest, 1e-270, 1e-240);
    const volatile double small = 1e-300;
    ck_assert(small * 1e-20 > 0);
    wabc_scheme_destroy(scheme);
    box_destroy(&solver);
}
END_TEST

void matched_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, every_tolerance_is_met_without_waste, 0, 14);
    tcase_add_loop_test(slow, the_benchmarks_meet_every_tolerance, 0, 18);
    add_table_test(quick, any_mix_of_sides_and_spacings_works, mixes);
    tcase_add_loop_test(quick, edge_and_corner_ghosts_are_right, 0, 7);
    tcase_add_test(quick, the_defaults_are_safe);
    tcase_add_test(quick, each_side_may_have_its_own_tolerance);
    tcase_add_test(quick, threads_and_instruction_sets_agree);
    tcase_add_test(quick, tiles_join_without_a_seam);
    tcase_add_test(quick, a_quiet_field_levels_off_above_the_denormals);
}
