/* The flow boundaries on hosts that are not the textbook one: with jets, without damping, with
 * whole steps, and at the longest step. */
#include "support/draws.h"
#include "support/gas_trial.h"
#include "support/testing.h"

static const char *const specs[] = {"pml tolerance=1e-2", "sponge width=8", "tam-webb", "giles",
                                    "characteristic"};

static const gas_problem hosts[] = {
    {2, 3, {14, 14}, {1, 1, 1}, {0.5, 0}, .integrator = WABC_RK4},
    {2, 3, {14, 14}, {1, 1, 1}, {0.3, 0.2}, .integrator = WABC_WHOLE_STEPS},
    {2, 3, {16, 30}, {1, 1, 1}, {0.1, 0}, 0.05, .jet = 0.5, .jet_width = 6, .integrator = WABC_RK4},
    {2, 1, {14, 14}, {1, 1, 1}, {0.4, -0.3}, .integrator = WABC_ONE_STAGE},
    {3, 3, {6, 6, 6}, {1, 1, 1}, {0.4, 0.3, 0.2}, 0.2, .integrator = WABC_RK4},
};

enum { CASES = COUNT(hosts) * COUNT(specs) };

START_TEST(noise_does_not_grow)
{
    gas_problem problem = hosts[_i % CASES / COUNT(specs)];
    problem.dt = 0.95 * gas_step_limit(&problem);
    const int64_t steps = _i < CASES ? 800 : problem.ndim == 3 ? 1500 : 30000;
    assert_no_growth(gas_from_noise(&problem, specs[_i % COUNT(specs)], steps));
}
END_TEST

/* The limits are those of the rate coupling in flow.c, and periodic sides are the control. */
START_TEST(whole_steps_let_a_pulse_out)
{
    static const double limits[] = {1e-2, 0.3, 0.02, 0.08, 0.15};
    const bool one_stage = _i >= COUNT(specs);
    gas_problem problem = {
        2,           one_stage ? 1 : 3,
        {24, 24},    {1, 1, 1},
        {0.3, 0, 0}, 0.02,
        0.3,         .integrator = one_stage ? WABC_ONE_STAGE : WABC_WHOLE_STEPS};
    gas_trial trial = gas_trial_create(&problem, specs[_i % COUNT(specs)], 36);
    gas_trial_advance(&trial, 120);
    assert_between(gas_trial_finish(&trial), 0, limits[_i % COUNT(specs)]);
    problem.integrator = one_stage ? WABC_ONE_STAGE : WABC_RK4;
    trial = gas_trial_create(&problem, "periodic", 36);
    gas_trial_advance(&trial, 120);
    assert_between(gas_trial_finish(&trial), limits[_i % COUNT(specs)], INFINITY);
}
END_TEST

void flow_hosts_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, noise_does_not_grow, 0, 3 * COUNT(specs));
    tcase_add_loop_test(slow, noise_does_not_grow, CASES, 2 * CASES);
    tcase_add_loop_test(quick, whole_steps_let_a_pulse_out, 0, 2 * COUNT(specs));
}
