/* The ways in which absorbing boundaries are known to fail their users. */
#include "support/testing.h"

/* Metres and seconds, millimetres, and twice the resolution: spacing, speed, refinement. */
static const double units[][3] = {{10, 1500, 1}, {1e4, 1.5e6, 1}, {5, 1500, 2}, {1e-9, 3e8, 1}};

START_TEST(no_tuning_is_needed_for_units_or_resolution)
{
    const double h = units[_i][0], speed = units[_i][1], refinement = units[_i][2];
    box_problem problem = small_box(2, 2, false);
    for (int axis = 0; axis < 2; axis++) {
        problem.spacing[axis] = h;
        problem.nodes[axis] *= (int64_t)refinement;
        problem.source[axis] *= (int64_t)refinement;
    }
    problem.speed = speed;
    problem.dt *= h / speed;
    problem.period *= refinement * h / speed;
    problem.duration *= refinement * h / speed;
    assert_between(matched_error(&problem, 1e-6, 6 * refinement * h), 1e-8, 1e-6);
}
END_TEST

static double two_layers(const int64_t node[3]) {
    return node[1] < 10 ? 1 : 1.0 / 3;
}

static const struct {
    int ndim, order, staggered, layered;
    box_side wall;
    const char *spec;
} noisy[] = {
    {2, 2, 0, 0, BOX_OPEN, "matched duration=100 distance=5"},
    {2, 2, 0, 1, BOX_OPEN, "matched tolerance=1e-3"},
    {2, 4, 1, 0, BOX_NEUMANN, "matched tolerance=1e-2 duration=30"},
    {2, 8, 0, 1, BOX_PERIODIC, "matched tolerance=1e-4 duration=300"},
    {1, 6, 0, 0, BOX_OPEN, "matched tolerance=1e-10"},
    /* Over the whole band its sawtooth modes beat, more slowly than this test can tell from growth.
     */
    {2, 8, 0, 0, BOX_OPEN, "matched tolerance=1e-8 resolution=4"},
    {3, 2, 0, 0, BOX_OPEN, "matched tolerance=1e-2 duration=50 distance=3"},
    {3, 4, 1, 1, BOX_OPEN, "matched tolerance=1e-2 duration=50 distance=3"},
};

static void check_no_growth(int index, int64_t steps) {
    box_problem problem = small_box(noisy[index].ndim, noisy[index].order, noisy[index].staggered);
    memcpy(problem.nodes, (int64_t[]){8, 14, 7}, sizeof problem.nodes);
    problem.source[2] = 0;
    problem.medium = noisy[index].layered ? two_layers : NULL;
    problem.sides[2] = problem.sides[3] = noisy[index].wall;
    problem.dt = 0.999 * box_step_limit(&problem);
    double peaks[10];
    peaks_from_noise(&problem, noisy[index].spec, steps, peaks);
    assert_between(peaks[9] / peaks[0], 0, 0.5);
    assert_between(peaks[9], 0, 1.05 * peaks[4] + 1e-12);
}

START_TEST(noise_does_not_grow)
{ check_no_growth(_i, 20000); }
END_TEST

START_TEST(noise_does_not_grow_in_a_million_steps)
{ check_no_growth(_i, 1000000); }
END_TEST

static const int layered_stencils[][3] = {{2, 2, 0}, {2, 4, 0}, {2, 4, 1}, {2, 8, 0}, {3, 2, 0}};
enum { PLANE_STENCILS = 4 };

START_TEST(an_interface_may_run_into_the_boundary)
{
    const int *stencil = layered_stencils[_i];
    box_problem problem = small_box(stencil[0], stencil[1], stencil[2]);
    problem.medium = two_layers;
    problem.period = 40;
    problem.duration = problem.ndim == 3 ? 130 : 500;
    assert_between(matched_error(&problem, 1e-6, 6), 1e-9, 1e-6);
}
END_TEST

static double tone(double phase) {
    return sin(2 * M_PI * phase) * (1 + tanh(6 * phase)) / 2;
}

/* The duct's lowest mode is cut off at a period of 42.04. */
static const double periods[] = {41, 42, 42.04, 43};

START_TEST(a_duct_may_be_driven_near_cut_off)
{
    box_problem problem = small_box(2, 2, false);
    problem.nodes[1] = 20;
    problem.sides[2] = problem.sides[3] = BOX_DIRICHLET;
    problem.signal = tone;
    problem.period = periods[_i];
    problem.duration = 3000;
    assert_between(matched_error(&problem, 1e-6, 6), 0, 1e-6);
}
END_TEST

START_TEST(a_source_may_be_two_cells_from_a_long_side)
{
    box_problem problem = small_box(2, 2 + 6 * _i, false);
    memcpy(problem.nodes, (int64_t[]){400, 12}, 2 * sizeof(int64_t));
    problem.source[1] = 2;
    problem.duration = 480;
    assert_between(matched_error(&problem, 1e-6, 2), 0, 1e-6);
}
END_TEST

static double hump(double phase) {
    return exp(-10 * phase * phase);
}

static double ramp(double phase) {
    return erfc(-3 * phase) / 2;
}

START_TEST(a_wavelength_may_be_fifty_domains)
{
    box_problem problem = small_box(2, 2, false);
    problem.nodes[0] = problem.nodes[1] = 8;
    problem.source[0] = problem.source[1] = 3;
    problem.period = 400;
    problem.duration = 1400;
    assert_between(matched_error(&problem, 1e-6, 3), 0, 1e-6);
}
END_TEST

START_TEST(a_source_may_have_a_mean)
{
    box_problem problem = small_box(1 + _i / 2, 2, false);
    problem.signal = _i % 2 ? hump : ramp;
    problem.duration *= problem.ndim == 3 ? 1.5 : 3;
    assert_between(matched_error(&problem, 1e-6, 6), 0, 1e-6);
}
END_TEST

START_TEST(a_hopeless_tolerance_names_one_that_holds)
{
    const box_problem problem = small_box(2, 2, false);
    box_solver solver = box_create(&problem);
    wabc_scheme *scheme = NULL;
    assert_fails(box_connect(&solver, "matched tolerance=1e-20 duration=240 distance=6", &scheme),
                 WABC_UNREACHABLE, "the best reachable");
    const double best = strtod(strrchr(wabc_last_error(), ' '), NULL);
    assert_between(best, 1e-15, 1e-11);
    assert_fails(attach_spec(scheme, "matched tolerance=0", WABC_X_LOW), WABC_UNREACHABLE,
                 "side x-low");
    assert_between(matched_error(&problem, best, 6), 0, best);
    wabc_scheme_destroy(scheme);
    box_destroy(&solver);
}
END_TEST

void field_reports_tests(TCase *quick, TCase *slow) {
    add_table_test(quick, no_tuning_is_needed_for_units_or_resolution, units);
    tcase_add_loop_test(quick, noise_does_not_grow, 0, 4);
    add_table_test(slow, noise_does_not_grow_in_a_million_steps, noisy);
    tcase_add_loop_test(quick, an_interface_may_run_into_the_boundary, 0, PLANE_STENCILS);
    tcase_add_loop_test(slow, an_interface_may_run_into_the_boundary, PLANE_STENCILS,
                        COUNT(layered_stencils));
    add_table_test(quick, a_duct_may_be_driven_near_cut_off, periods);
    tcase_add_loop_test(quick, a_source_may_be_two_cells_from_a_long_side, 0, 2);
    tcase_add_test(quick, a_wavelength_may_be_fifty_domains);
    tcase_add_loop_test(quick, a_source_may_have_a_mean, 0, 4);
    tcase_add_loop_test(slow, a_source_may_have_a_mean, 4, 6);
    tcase_add_test(quick, a_hopeless_tolerance_names_one_that_holds);
}
