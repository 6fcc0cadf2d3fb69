/* Zones in hosts of their own, against large domains and from noise. */
#include <stdio.h>

#include "runs.h"
#include "support/testing.h"
#include "support/zone_host.h"

#ifdef _OPENMP
#include <omp.h>
#else
#define omp_set_num_threads(threads) (void)(threads)
#endif

static double error_with(const zone_problem *problem, const char *spec, int width) {
    double error = 0;
    zone_measure(problem, 1, &spec, &width, &error);
    return error;
}

/* A smaller window, and a run that lasts until the first echoes are back in it. */
static zone_problem brief(zone_flow flow) {
    zone_problem problem = zone_problem_of(flow);
    problem.window[0] = 36;
    problem.window[1] = problem.wall ? 60 : 36;
    problem.until = 80;
    return problem;
}

/* The limit holds, and fails with ghosts alone: a zone of no strength. */
static void assert_absorbs(const zone_problem *problem, const char *spec, int width, double limit) {
    double errors[2];
    zone_measure(problem, 2, (const char *[]){spec, "sponge strength=0"},
                 (int[]){width, problem->turns_box ? width : 1}, errors);
    show_figures("%s in %d cells: %.1e, and with none %.1e\n", spec, width, errors[0], errors[1]);
    assert_between(errors[0], 0, limit);
    assert_between(errors[1], limit, INFINITY);
}

static const struct {
    zone_flow flow;
    double limit;
} targets[] = {{UNIFORM_FLOW, 2e-4},   {MIXING_LAYER, 2e-3},   {JET, 2e-4},
               {BOUNDARY_LAYER, 2e-4}, {STRETCHED_GRID, 2e-4}, {VISCOUS_VORTEX, 5e-3}};

START_TEST(a_short_run_meets_its_target)
{
    const zone_problem problem = brief(targets[_i].flow);
    assert_absorbs(&problem, "pml", 20, targets[_i].limit);
}
END_TEST

static const char *const rivals[] = {"pml",
                                     "sponge strength=0.01",
                                     "sponge strength=0.03",
                                     "sponge strength=0.06",
                                     "sponge strength=0.1",
                                     "sponge strength=0.2",
                                     "sponge strength=0.4",
                                     "sponge strength=1"};

/* The best sponge is not at either end of those tried. */
static void assert_beats_sponges(const char *name, const double errors[], double limit,
                                 double factor) {
    int best = 1;
    for (int s = 2; s < COUNT(rivals); s++)
        best = errors[s] < errors[best] ? s : best;
    show_figures("%s: pml %.1e, %s %.1e\n", name, errors[0], rivals[best], errors[best]);
    assert_between(errors[0], 0, limit);
    assert_between(errors[best] / errors[0], factor, INFINITY);
    assert_between(best, 2, COUNT(rivals) - 2);
}

START_TEST(the_pml_meets_its_target_and_beats_every_sponge)
{
    const zone_problem problem = zone_problem_of(targets[_i].flow);
    double errors[COUNT(rivals)];
    zone_measure(&problem, COUNT(rivals), rivals, (int[]){20, 20, 20, 20, 20, 20, 20, 20}, errors);
    assert_beats_sponges(zone_flow_names[targets[_i].flow], errors, targets[_i].limit,
                         targets[_i].flow == VISCOUS_VORTEX ? 1 : 25);
}
END_TEST

START_TEST(so_it_does_in_the_examples)
{
    double errors[COUNT(rivals)];
    if (_i)
        shear_measure(20, 1e-4, &(cli){.until = 200}, COUNT(rivals), rivals, errors);
    else
        triangles_measure(20, &(cli){.until = 150}, COUNT(rivals), rivals, errors);
    assert_beats_sponges(_i ? "mixing_layer" : "own_unstructured", errors, _i ? 2e-3 : 1e-3, 25);
}
END_TEST

START_TEST(the_cylinder_sings_as_in_a_large_domain)
{
    const cli settings = {.until = 900};
    const tone own = tone_measure(&settings, 96, "sponge"),
               bare = tone_measure(&settings, 96, "wall"),
               large = tone_measure(&settings, 96, NULL);
    show_figures("Strouhal number %.4f, pressures off by %.1e; with a wall %.1e\n", own.strouhal,
                 tone_difference(&own, &large), tone_difference(&bare, &large));
    assert_between(own.strouhal / 0.183, 0.98, 1.02);
    assert_between(tone_difference(&own, &large), 0, 0.02);
    assert_between(tone_difference(&bare, &large), 0.02, INFINITY);
}
END_TEST

/* The noise of a vortex that is damped is of second order in its swirl, and less if that is slow.
 */
START_TEST(a_strong_vortex_gains_from_width)
{
    zone_problem problem = zone_problem_of(STRONG_VORTEX);
    problem.until = 400;
    const int widths[] = {10, 20, 40, 80, 160};
    const char *spec = _i ? "pml vortices=strong" : "pml";
    double errors[COUNT(widths)];
    zone_measure(&problem, COUNT(widths), (const char *[]){spec, spec, spec, spec, spec}, widths,
                 errors);
    for (int w = 0; w < COUNT(widths); w++) {
        show_figures("strong vortex, %s in %d cells: %.1e\n", spec, widths[w], errors[w]);
        assert_between(errors[w], 0, w ? errors[w - 1] : _i ? 1e-3 : 0.1 * 0.2);
    }
}
END_TEST

static void dyed_vortex(int ndim, const double point[3], double gas[]) {
    zone_problem_of(STRONG_VORTEX).start(ndim, point, gas);
    gas[ndim + 2] = gas[1];
}

/* Along the axis and against it, with a scalar, and in a turned box. */
START_TEST(strong_vortices_leave_in_silence)
{
    static const double velocities[][2] = {{0.5, 0}, {0, -0.5}, {-0.48, 0.14}};
    zone_problem problem = brief(STRONG_VORTEX);
    memcpy(problem.velocity, velocities[_i], sizeof *velocities);
    problem.has_scalar = _i == 1;
    problem.start = dyed_vortex;
    problem.turns_box = _i == 2;
    problem.until = 100;
    const int width = problem.turns_box ? 34 : 20;
    double errors[2];
    zone_measure(&problem, 2, (const char *[]){"pml vortices=strong", "pml"}, (int[]){width, width},
                 errors);
    show_figures("strong vortex: %.1e, and unmatched %.1e\n", errors[0], errors[1]);
    assert_between(errors[0], 0, 1e-3);
    assert_between(errors[1], 1e-3, INFINITY);
}
END_TEST

/* In 1D a sponge is matched too. Its integral(sigma) is 5.2 here, so it weakens sound by
 * exp(-5.2 / 1.5) on the way out, and the shortest waves by exp(-5.2 / 3.3) on the way back. */
START_TEST(it_absorbs_on_a_line)
{
    zone_problem problem = brief(UNIFORM_FLOW);
    problem.ndim = 1;
    problem.linear = false;
    problem.has_scalar = true;
    problem.until = 150;
    assert_absorbs(&problem, _i ? "sponge reflection=1e-6" : "pml mean=declared", 20,
                   _i ? 6.5e-3 : 2e-4);
}
END_TEST

START_TEST(it_absorbs_round_an_axis)
{
    zone_problem problem = brief(_i ? JET : UNIFORM_FLOW);
    problem.axisymmetric = true;
    problem.window[1] = 18;
    assert_absorbs(&problem, "pml", 20, 2e-4);
}
END_TEST

START_TEST(it_absorbs_in_a_solid)
{
    zone_problem problem = brief(_i ? JET : UNIFORM_FLOW);
    problem.ndim = 3;
    problem.window[0] = problem.window[1] = problem.window[2] = 30;
    problem.until = 50;
    assert_absorbs(&problem, "pml", 16, 1e-3);
}
END_TEST

static void seeded_jet(int ndim, const double point[3], double gas[]) {
    zone_problem_of(JET).mean(ndim, point, gas);
    gas[ndim + 2] = gas[1];
}

START_TEST(it_absorbs_a_scalar_in_a_nonlinear_jet)
{
    zone_problem problem = brief(JET);
    problem.linear = false;
    problem.has_scalar = true;
    problem.mean = seeded_jet;
    assert_absorbs(&problem, "pml", 20, 2e-4);
}
END_TEST

/* A sponge's E is about 5e-2. */
START_TEST(oblique_flow_is_matched_only_in_a_turned_box)
{
    zone_problem problem = brief(UNIFORM_FLOW);
    problem.velocity[0] = 0.4;
    problem.velocity[1] = _i ? -0.1 : 0.3;
    assert_absorbs(&problem, "pml", 20, 0.1);
    problem.turns_box = true;
    problem.until = 130;
    assert_absorbs(&problem, "pml", _i ? 32 : 46, 5e-4);
}
END_TEST

/* No PML is stable there, and it does as well as a sponge. */
START_TEST(in_a_supersonic_stream_it_gives_way)
{
    zone_problem problem = brief(UNIFORM_FLOW);
    problem.velocity[0] = 1.5;
    problem.dt = 0.4;
    problem.until = 60;
    assert_absorbs(&problem, "pml", 20, 0.1);
}
END_TEST

static const struct {
    double mach, tolerance;
} wishes[] = {{0.5, 1e-2}, {0, 1e-3},   {0.3, 1e-4}, {0, 1e-1},   {0, 1e-2},
              {0, 1e-4},   {0, 1e-5},   {0.5, 1e-3}, {0.5, 1e-4}, {0.5, 1e-5},
              {0.8, 1e-1}, {0.8, 1e-3}, {0.8, 1e-5}};

START_TEST(the_advised_thickness_meets_the_tolerance)
{
    zone_problem problem = _i < 2 ? brief(UNIFORM_FLOW) : zone_problem_of(UNIFORM_FLOW);
    problem.velocity[0] = wishes[_i].mach;
    problem.is_exacting = wishes[_i].tolerance < 1e-4;
    const wabc_flow flow = {.size = sizeof flow,
                            .gamma = 1.4,
                            .density = 1,
                            .velocity = {wishes[_i].mach},
                            .pressure = 1 / 1.4};
    double thickness = 0;
    assert_ok(wabc_zone_advise_thickness(2, &flow, 1, problem.dt, WABC_RK4, wishes[_i].tolerance,
                                         &thickness));
    assert_absorbs(&problem, "pml", (int)thickness, wishes[_i].tolerance);

    char spec[40];
    snprintf(spec, sizeof spec, "pml tolerance=%g", wishes[_i].tolerance);
    for (int thinner = 0; thinner < 2; thinner++) {
        zone_host host;
        assert_ok(zone_host_create(&problem, (int)thickness - thinner, spec, &host));
        ck_assert_int_eq(wabc_scheme_check_assumptions(host.scheme),
                         thinner ? WABC_BROKEN_ASSUMPTION : WABC_OK);
        zone_host_destroy(&host);
    }
}
END_TEST

static void plane_wave(void *context, double time, const double point[3], double wave[]) {
    (void)context;
    wave[0] = wave[3] =
        1e-4 * exp2(-pow((0.8 * point[0] + 0.6 * point[1] - 1.4 * time + 75) / 6, 2));
    wave[1] = 0.8 * wave[3];
    wave[2] = 0.6 * wave[3];
}

/* The host's ghosts know nothing of it, so the zone alone brings it in. The sponge weakens what
 * they lack by exp(-5.2 / 1.5). */
START_TEST(an_incoming_wave_enters_whole)
{
    zone_problem problem = brief(UNIFORM_FLOW);
    problem.start = NULL;
    problem.incoming = plane_wave;
    zone_host host;
    assert_ok(zone_host_create(&problem, 20, _i ? "sponge reflection=1e-6" : "pml", &host));
    const int64_t centre = host.origin + 38 + 38 * host.stride[1];
    double wave[4], error = 0;
    while (host.step < 150) {
        assert_ok(zone_host_step(&host));
        plane_wave(NULL, (double)host.step * problem.dt, (double[]){0.5, 0.5, 0}, wave);
        error = larger(error, fabs(host.y[3 * host.field_size + centre] - wave[3]) / 1e-4);
    }
    show_figures("incoming: %.1e\n", error);
    assert_between(error, 0, _i ? 0.03 : 0.01);
    zone_host_destroy(&host);
}
END_TEST

static double norm_after(zone_host *host, int64_t steps) {
    for (int64_t step = 0; step < steps; step++)
        assert_ok(zone_host_step(host));
    return zone_host_norm(host);
}

static const zone_flow steady_flows[] = {MIXING_LAYER, BOUNDARY_LAYER, STRATIFIED_GAS};

/* Whether or not the zone is told of it. One that holds the declared flow pulls it off. */
START_TEST(an_undisturbed_flow_stays_steady)
{
    zone_problem problem = brief(steady_flows[_i / 2]);
    problem.linear = false;
    problem.start = NULL;
    static const char *const specs[][2] = {{"pml", "pml mean=declared"},
                                           {"sponge", "sponge mean=declared"}};
    for (int use = 0; use < 3; use++) {
        const bool pulls = use == 2;
        zone_host host;
        problem.hides_mean = use > 0;
        assert_ok(zone_host_create(&problem, 10, specs[_i % 2][pulls], &host));
        assert_between(norm_after(&host, pulls ? 10 : 200), pulls ? 1e-3 : 0, pulls ? 1 : 1e-14);
        assert_ok(wabc_scheme_check_assumptions(host.scheme));
        zone_host_destroy(&host);
    }
}
END_TEST

static void wake(int ndim, const double point[3], double gas[]) {
    (void)ndim;
    gas[1] -= 0.1 * exp2(-point[1] * point[1] / 16);
}

/* The wake comes in from the ghosts, after the average has started from the uniform flow. */
START_TEST(a_running_mean_finds_a_wake)
{
    zone_problem problem = brief(UNIFORM_FLOW);
    problem.window[0] = 10;
    problem.window[1] = 20;
    problem.linear = false;
    problem.start = NULL;
    problem.mean = wake;
    problem.hides_mean = true;
    double norms[2];
    for (int runs = 0; runs < 2; runs++) {
        zone_host host;
        assert_ok(zone_host_create(&problem, 10,
                                   !runs ? "sponge mean=declared"
                                   : _i  ? "sponge"
                                         : "pml",
                                   &host));
        for (int64_t j = 0; j < host.nodes[1]; j++)
            for (int64_t i = 0; i < host.nodes[0]; i++)
                host.y[host.field_size + host.origin + j * host.stride[1] + i] =
                    problem.velocity[0];
        norms[runs] = norm_after(&host, runs ? 12000 : 3000);
        zone_host_destroy(&host);
    }
    show_figures("wake: %.1e, and with a running mean %.1e\n", norms[0], norms[1]);
    assert_between(norms[0], 5e-3, 0.1);
    assert_between(norms[1] / norms[0], 0, 0.1);
}
END_TEST

START_TEST(a_running_mean_still_absorbs)
{
    zone_problem problem = brief(JET);
    problem.linear = false;
    problem.running_mean = -1;
    problem.hides_mean = true;
    assert_absorbs(&problem, "pml", 20, 1e-3);
    assert_between(error_with(&problem, "sponge", 20), 0, 0.06);
}
END_TEST

START_TEST(a_host_of_perturbations_need_give_no_slopes_of_its_mean)
{
    zone_problem problem = brief(MIXING_LAYER);
    problem.hides_slopes = true;
    assert_absorbs(&problem, "pml", 20, 2e-3);
}
END_TEST

/* The zone is then half as strong, and returns exp(-7.5) of a normal wave. */
START_TEST(a_step_may_be_longer_than_declared)
{
    zone_problem problem = brief(UNIFORM_FLOW);
    problem.keeper = KEPT_BY_TABLEAU;
    problem.declared_dt = problem.dt / 2;
    assert_absorbs(&problem, "pml", 20, 2e-3);
}
END_TEST

START_TEST(the_library_may_keep_the_state)
{
    zone_problem problem = brief(MIXING_LAYER);
    problem.keeper = _i ? KEPT_BY_TIMES : KEPT_BY_TABLEAU;
    assert_absorbs(&problem, "pml", 20, 2e-3);
}
END_TEST

/* The zone is large enough to be shared among threads. A fault in each thread's share must give the
 * first. */
START_TEST(threads_change_nothing)
{
    zone_problem problem = zone_problem_of(MIXING_LAYER);
    problem.window[0] = problem.window[1] = 100;
    double norms[2];
    for (int threads = 1; threads <= 2; threads++) {
        zone_host host;
        omp_set_num_threads(threads);
        assert_ok(zone_host_create(&problem, 20, "pml", &host));
        zone_host_disturb(&host, 1, 1);
        norms[threads - 1] = norm_after(&host, 10);
        host.y[host.origin + 25 * host.stride[1]] =
            host.y[host.origin + 139 * (host.stride[1] + 1)] = NAN;
        assert_fails(zone_host_add_rates(&host, 5, host.y), WABC_BAD_ARGUMENT, "at point 4091,");
        zone_host_destroy(&host);
    }
    assert_between(norms[1] / norms[0], 1, 1);
}
END_TEST

void zone_tests(TCase *quick, TCase *slow) {
    add_table_test(quick, a_short_run_meets_its_target, targets);
    add_table_test(slow, the_pml_meets_its_target_and_beats_every_sponge, targets);
    tcase_add_loop_test(slow, so_it_does_in_the_examples, 0, 2);
    tcase_add_test(slow, the_cylinder_sings_as_in_a_large_domain);
    tcase_add_loop_test(slow, a_strong_vortex_gains_from_width, 0, 2);
    tcase_add_loop_test(quick, strong_vortices_leave_in_silence, 0, 1);
    tcase_add_loop_test(slow, strong_vortices_leave_in_silence, 1, 3);
    tcase_add_loop_test(quick, it_absorbs_on_a_line, 0, 2);
    tcase_add_loop_test(quick, it_absorbs_round_an_axis, 0, 2);
    tcase_add_loop_test(slow, it_absorbs_in_a_solid, 1, 2);
    tcase_add_test(quick, it_absorbs_a_scalar_in_a_nonlinear_jet);
    tcase_add_loop_test(quick, oblique_flow_is_matched_only_in_a_turned_box, 0, 1);
    tcase_add_loop_test(slow, oblique_flow_is_matched_only_in_a_turned_box, 1, 2);
    tcase_add_loop_test(quick, the_advised_thickness_meets_the_tolerance, 0, 2);
    tcase_add_loop_test(slow, the_advised_thickness_meets_the_tolerance, 2, COUNT(wishes));
    tcase_add_loop_test(quick, an_incoming_wave_enters_whole, 0, 2);
    tcase_add_loop_test(quick, an_undisturbed_flow_stays_steady, 0, 2 * COUNT(steady_flows));
    tcase_add_loop_test(quick, a_running_mean_finds_a_wake, 0, 1);
    tcase_add_loop_test(slow, a_running_mean_finds_a_wake, 1, 2);
    tcase_add_test(quick, in_a_supersonic_stream_it_gives_way);
    tcase_add_test(quick, threads_change_nothing);
    tcase_add_test(quick, a_host_of_perturbations_need_give_no_slopes_of_its_mean);
    tcase_add_test(quick, a_step_may_be_longer_than_declared);
    tcase_add_test(quick, a_running_mean_still_absorbs);
    tcase_add_loop_test(quick, the_library_may_keep_the_state, 0, 2);
}
