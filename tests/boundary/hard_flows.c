/* Flows in which a boundary easily grows, or misses what it promises. */
#include "support/draws.h"
#include "support/gas_trial.h"
#include "support/testing.h"

static const struct {
    const char *spec;
    double share; /* of the longest step */
    gas_problem problem;
} runs[] = {
#define CASCADE                                                                                    \
    {                                                                                              \
        2, 3, {49, 12}, {1, 1, 1}, {0.4, 0.25}, 0.05,                                              \
            .integrator = WABC_RK4, .sides = {[2] = BOX_PERIODIC, BOX_PERIODIC}, .turning = -0.3   \
    }
#define NEARLY_SONIC(damping)                                                                      \
    { 2, 3, {20, 20}, {1, 1, 1}, {0.95}, damping, .integrator = WABC_RK4 }
#define ROUND_JET                                                                                  \
    {                                                                                              \
        2, 3, {20, 24}, {1, 1, 1}, .damping = 0.1, .jet = 0.5, .jet_width = 4,                     \
                                   .integrator = WABC_RK4, .sides = {BOX_NEUMANN},                 \
                                   .declares_jet = true, .axisymmetric = true,                     \
                                   .is_conservative = true                                         \
    }
#define SIX_STAGES(berland)                                                                        \
    { 2, 1, {24, 24}, {1, 1, 1}, .integrator = WABC_LDDRK6, .is_berland = (berland) }
    {"matched", 0.7, CASCADE},
    {"pml", 0.7, CASCADE},
    {"characteristic", 0.6, NEARLY_SONIC(0)},
    {"characteristic", 0.6, NEARLY_SONIC(0.2)},
    {"characteristic",
     0.8,
     {3,
      3,
      {8, 8, 6},
      {1, 1, 1},
      {0.9},
      0.025,
      .integrator = WABC_RK4,
      .sides = {[4] = BOX_PERIODIC, BOX_PERIODIC}}},
    {"tam-webb", 0.7, ROUND_JET},
    {"giles", 0.7, ROUND_JET},
    {"characteristic", 0.7, ROUND_JET},
    {"sponge", 0.99, SIX_STAGES(true)},
    {"pml reflection=1e-3", 0.99, SIX_STAGES(true)},
    {"sponge", 0.99, SIX_STAGES(false)},
    {"pml", 0.99, SIX_STAGES(true)},
};

START_TEST(noise_dies_away)
{
    gas_problem problem = runs[_i % COUNT(runs)].problem;
    problem.dt = runs[_i % COUNT(runs)].share * gas_step_limit(&problem);
    const draw_result result =
        gas_from_noise(&problem, runs[_i % COUNT(runs)].spec, _i < COUNT(runs) ? 2000 : 20000);
    assert_no_growth(result);
    assert_between(result.peaks[DRAW_PARTS - 1], 0, 1);
}
END_TEST

START_TEST(held_walls_and_unstable_steps_are_refused)
{
    gas_problem problem = {2,
                           3,
                           {20, 20},
                           {1, 1, 1},
                           {0.3},
                           0.02,
                           .integrator = _i == 2 ? WABC_RK4 : WABC_WHOLE_STEPS};
    problem.sides[2] = problem.sides[3] = _i ? BOX_PERIODIC : BOX_NEUMANN;
    problem.dt = (_i == 2 ? 1.2 : 0.5) * gas_step_limit(&problem);
    gas_host host;
    assert_fails(gas_host_create(&problem, "sponge", &host), WABC_UNSTABLE,
                 _i == 2 ? "name WABC_LDDRK6" : "WABC_OWN_WALLS");
    gas_host_destroy(&host);
}
END_TEST

/* The first cross mode of a duct 20 wide, at 1.02 times its cut-off. */
static double tone_near_cut_off(const double point[3], double time) {
    return exp2(-point[0] * point[0] / 9) * sin(M_PI * point[1] / 20) *
           sin(1.02 * M_PI / 20 * sqrt(0.91) * time) * -expm1(-time * time / 3600);
}

START_TEST(a_pml_keeps_its_tolerance_in_a_duct)
{
    const gas_problem duct = {2,
                              3,
                              {40, 20},
                              {1, 1, 1},
                              {0.3},
                              0.02,
                              0.5,
                              .integrator = WABC_RK4,
                              .sides = {[2] = BOX_NEUMANN, BOX_NEUMANN},
                              .source = tone_near_cut_off};
    double errors[2];
    gas_measure(&duct, 600, 2, (const char *[]){"pml tolerance=1e-4", "periodic"}, errors, NULL);
    show_figures("duct tone: E = %.1e\n", errors[0]);
    assert_between(errors[0], 0, 1e-4);
    assert_between(errors[1], 0.1, INFINITY);
}
END_TEST

static double half_width;

static void narrow_pulse(int ndim, const double point[3], double fields[]) {
    fields[0] = fields[ndim + 1] =
        exp2(-(point[0] * point[0] + point[1] * point[1]) / (half_width * half_width));
}

START_TEST(a_short_pulse_keeps_the_bound_or_is_named)
{
    half_width = (double[]){2.5, 2, 1}[_i];
    const gas_problem box = {
        2, 3, {40, 40}, {1, 1, 1}, {0.5}, 0.02, 0.4, .integrator = WABC_RK4, .start = narrow_pulse};
    gas_trial trial = gas_trial_create(&box, "matched", 80);
    gas_trial_advance(&trial, 200);
    wabc_report report = {.size = sizeof report};
    assert_ok(wabc_scheme_get_report(trial.own.scheme, WABC_ALL_SIDES, &report));
    const wabc_status verdict = wabc_scheme_check_assumptions(trial.own.scheme);
    if (_i == 2 || (_i == 1 && verdict != WABC_OK)) {
        assert_fails(verdict, WABC_BROKEN_ASSUMPTION, "resolution");
        ck_assert(isinf(report.error_bound));
    } else {
        assert_ok(verdict);
        assert_between(report.error_bound, 0, 1e-4);
    }
    assert_between(gas_trial_finish(&trial), 0, smaller(report.error_bound, 0.1));
}
END_TEST

START_TEST(a_faint_jet_keeps_the_bound)
{
    gas_problem strip = gas_strip;
    strip.jet = 5e-5;
    strip.jet_width = 3;
    strip.declares_jet = true;
    double error = 0;
    wabc_report report = {.size = sizeof report};
    gas_measure(&strip, 150, 1, (const char *[]){"matched tolerance=1e-3"}, &error, &report);
    assert_between(report.error_bound, 0, 1e-3);
    assert_between(error, 0, report.error_bound);
}
END_TEST

void hard_flows_tests(TCase *quick, TCase *slow) {
    add_table_test(quick, noise_dies_away, runs);
    tcase_add_loop_test(slow, noise_dies_away, COUNT(runs), 2 * COUNT(runs));
    tcase_add_loop_test(quick, held_walls_and_unstable_steps_are_refused, 0, 3);
    tcase_add_test(quick, a_faint_jet_keeps_the_bound);
    tcase_add_test(quick, a_pml_keeps_its_tolerance_in_a_duct);
    tcase_add_loop_test(quick, a_short_pulse_keeps_the_bound_or_is_named, 0, 3);
}
