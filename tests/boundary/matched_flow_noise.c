/* `matched` for Euler hosts, from noise. */
#include "support/draws.h"
#include "support/testing.h"

/* The first needs a corner's memory damped as its fields are, and the second the edges' sponge. */
static const gas_problem hosts[] = {
    {2, 3, {10, 10}, {1, 1, 1}, {0.636, 0.636}, 0.02, .integrator = WABC_RK4},
    {3,
     3,
     {7, 7, 7},
     {1, 1, 1},
     {0.52, 0.52, 0.52},
     .integrator = WABC_RK4,
     .sides = {[4] = BOX_PERIODIC, BOX_PERIODIC}},
    {3, 3, {6, 6, 6}, {1, 1, 1}, {0.4, 0.3, 0.2}, 0.2, .integrator = WABC_RK4},
    {3, 3, {6, 6, 6}, {1, 1, 1}, {0.85, 0.1, 0.1}, .integrator = WABC_RK3},
    {3, 3, {6, 6, 6}, {1, 1, 1}, {0.1, 0.1, 0.85}, 0.02, .integrator = WABC_LDDRK6},
    {3, 3, {6, 6, 6}, {1, 1, 1}, {0.5, 0, 0}, 0.04, .integrator = WABC_RK4}};

START_TEST(corners_are_stable_at_the_full_step)
{
    gas_problem problem = hosts[_i];
    problem.dt = 0.99 * gas_step_limit(&problem);
    assert_no_growth(
        gas_from_noise(&problem, "matched tolerance=1e-2 duration=300 distance=4", 2400));
}
END_TEST

START_TEST(half_a_million_steps_stay_bounded)
{
    static const double flows[][2] = {{0.424, 0.424}, {0.9, 0}, {0.3, 0}, {0.02, 0}, {0, 0}};
    gas_problem problem = {
        2, 3, {8, 8}, {1, 1, 1}, {flows[_i][0], flows[_i][1]}, 0.02, .integrator = WABC_RK4};
    problem.dt = 0.95 * gas_step_limit(&problem);
    const draw_result result =
        gas_from_noise(&problem, "matched tolerance=1e-5 duration=300 distance=15", 500000);
    show_figures("Mach (%g, %g): the norm peaks at %.1e in the last quarter\n", flows[_i][0],
                 flows[_i][1], result.peaks[DRAW_PARTS - 1]);
    assert_no_growth(result);
}
END_TEST

START_TEST(drawn_layers_do_not_grow)
{ assert_refused_or_no_growth(draw_any_gas((uint64_t)_i, true)); }
END_TEST

void matched_flow_noise_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, corners_are_stable_at_the_full_step, 0, 1);
    tcase_add_loop_test(slow, corners_are_stable_at_the_full_step, 1, COUNT(hosts));
    tcase_add_loop_test(slow, drawn_layers_do_not_grow, 0, 150);
    tcase_add_loop_test(slow, half_a_million_steps_stay_bounded, 0, 5);
}
