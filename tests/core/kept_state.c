/* The state that the library keeps, against the same state in the host's own vector. */
#include "support/cloud.h"
#include "support/gas_trial.h"
#include "support/testing.h"

static const double rk4_a[16] = {[4] = 0.5, [9] = 0.5, [14] = 1},
                    rk4_b[] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};

static const cloud_setup setups[] = {
    {2, "pml", .has_mean = true, .has_running_mean = true, .variables = WABC_CONSERVATIVE},
    {2, "characteristic", .is_patch = true, .variables = WABC_PRIMITIVE},
};

static cloud create(int which, cloud_keeper keeper) {
    cloud_setup setup = setups[which];
    setup.keeper = keeper;
    cloud self;
    assert_ok(cloud_create(&setup, &self));
    ck_assert((self.state_size == 0) == (keeper != CLOUD_HOST));
    return self;
}

/* Steps vary, every third is tried too long first, and the host looks in between. */
START_TEST(coefficients_give_the_hosts_own_result)
{
    cloud plain = create(_i % 2, CLOUD_HOST),
          kept = create(_i % 2, _i / 2 ? CLOUD_LOW_STORAGE : CLOUD_TABLEAU);
    for (int step = 0; step < 30; step++) {
        const double dt = 0.06 + 0.03 * sin(step);
        if (step % 3 == 1) {
            assert_ok(cloud_call(&kept, kept.time));
            assert_ok(cloud_step(&kept, 0.1));
            kept.time = plain.time;
        }
        assert_ok(cloud_step(&plain, dt));
        assert_ok(cloud_step(&kept, dt));
    }
    assert_between(cloud_difference(&kept, &plain), 0, 1e-9);
    cloud_destroy(&plain);
    cloud_destroy(&kept);
}
END_TEST

/* In Shu and Osher's order, which goes back in time. */
static double error_by_times(int which, int steps) {
    cloud fine = create(which, CLOUD_HOST), kept = create(which, CLOUD_TIMES);
    for (int step = 0; step < 1000; step++)
        assert_ok(cloud_step(&fine, 0.002));
    for (int call = 0; call <= 3 * steps; call++) {
        const int step = call / 3;
        const double time = 2 * (step + (double[]){0, 1, 0.5}[call % 3]) / steps;
        cloud_fill(&kept, time);
        assert_ok(cloud_call(&kept, time));
    }
    cloud_fill(&fine, 2);
    assert_ok(cloud_call(&fine, 2));
    const double error = cloud_difference(&kept, &fine);
    cloud_destroy(&fine);
    cloud_destroy(&kept);
    return error;
}

START_TEST(times_alone_give_the_second_order)
{ assert_between(error_by_times(_i, 20) / error_by_times(_i, 40), 3.5, 4.5); }
END_TEST

static void keep(wabc_scheme *scheme, bool by_times) {
    assert_ok(by_times ? wabc_scheme_keep_state_by_times(scheme)
                       : wabc_scheme_keep_state_by_tableau(scheme, 4, rk4_a, rk4_b));
}

static const char *const flow_specs[] = {"pml tolerance=1e-3", "characteristic", "tam-webb",
                                         "sponge width=10"};

/* By times a layer is matched only to the second order in the step. */
START_TEST(the_rate_coupling_takes_it_for_flow)
{
    const gas_problem problem = {2,           3,    {24, 24}, {1, 1, 1},
                                 {0.3, 0, 0}, 0.02, 0.4,      .integrator = WABC_RK4};
    double errors[4];
    for (int way = 0; way < 4; way++) {
        gas_trial trial = gas_trial_create(&problem, way < 3 ? flow_specs[_i] : "periodic", 36);
        if (way > 0)
            keep(trial.own.scheme, way == 2);
        gas_trial_advance(&trial, 90);
        errors[way] = gas_trial_finish(&trial);
    }
    show_figures("%s: %.1e, and by times %.1e\n", flow_specs[_i], errors[0], errors[2]);
    assert_between(errors[1] / errors[0], 1 - 1e-9, 1 + 1e-9);
    assert_between(errors[2], 0, errors[0] + 0.01);
    assert_between(errors[0], 0, 0.3);
    assert_between(errors[3], 0.3, INFINITY);
}
END_TEST

START_TEST(the_rate_coupling_takes_it_for_waves)
{
    box_problem problem = small_box(2, 4, false);
    problem.duration = 70;
    problem.dt = 0.4;
    wave_lines host, reference;
    wave_lines_create(&problem, NULL, &reference);
    assert_ok(wave_lines_create(&problem, "matched tolerance=1e-5 duration=70", &host));
    keep(host.scheme, _i);
    box_error worst = {0};
    while (host.box.step < box_steps(&problem)) {
        wave_lines_step(&host);
        wave_lines_step(&reference);
        box_compare(&host.box, &reference.box, &worst);
    }
    wabc_report report = {.size = sizeof report};
    assert_ok(wabc_scheme_get_report(host.scheme, WABC_ALL_SIDES, &report));
    show_figures("matched: %.1e\n", box_relative(worst));
    assert_between(box_relative(worst), 0, _i ? pow(2 * M_PI * 0.4 / 20, 2) : report.error_bound);
    ck_assert(!isinf(report.error_bound) == !_i);
    wave_lines_destroy(&host);
    wave_lines_destroy(&reference);
}
END_TEST

static double rough(const int64_t node[3]) {
    uint64_t seed = (uint64_t)(1 + node[0] + 101 * node[1]);
    random_value(&seed);
    return 0.8 + 0.2 * random_value(&seed);
}

static const char *const wave_specs[] = {"matched tolerance=1e-3 duration=1e4", "pml width=12",
                                         "sponge width=8", "engquist-majda"};

/* Each gives the largest norm in each quarter of a run near the longest step. */
typedef void (*noise_run)(int which, bool is_closed, int steps, double peaks[4]);

static void run_in_a_rough_medium(int which, bool is_closed, int steps, double peaks[4]) {
    uint64_t seed = 3;
    box_problem problem = small_box(2, 4, false);
    problem.nodes[0] = problem.nodes[1] = 12;
    problem.source[0] = problem.source[1] = 5;
    problem.medium = which < 3 ? rough : NULL;
    problem.dt = 0.55;
    wave_lines host;
    assert_ok(wave_lines_create(&problem, is_closed ? "neumann" : wave_specs[which], &host));
    keep(host.scheme, true);
    for (int64_t n = 0; n < 144; n++)
        host.y[host.box.origin + n % 12 + n / 12 * host.box.stride[1]] = random_value(&seed);
    for (int step = 0; step < steps; step++) {
        wave_lines_step(&host);
        const double *speed = host.y + host.box.size + host.box.origin;
        for (int64_t n = 0; n < 144; n++)
            peaks[4 * step / steps] =
                larger(peaks[4 * step / steps], fabs(speed[n % 12 + n / 12 * host.box.stride[1]]));
    }
    wave_lines_destroy(&host);
}

static void run_in_a_jet(int which, bool is_closed, int steps, double peaks[4]) {
    uint64_t seed = 3;
    gas_problem problem = {2,
                           3,
                           {12, 24},
                           {1, 1, 1},
                           {0.2, 0},
                           0.05,
                           .jet = 0.3,
                           .jet_width = 6,
                           .integrator = which % 2 ? WABC_RK3 : WABC_RK4};
    problem.dt = 0.9 * gas_step_limit(&problem);
    gas_host host;
    assert_ok(gas_host_create(&problem, is_closed ? "periodic" : flow_specs[which], &host));
    keep(host.scheme, true);
    for (int64_t n = 0; n < 4 * gas_node_count(&problem); n++)
        *gas_host_at(&host, (int)(n % 4), n / 4) = random_value(&seed);
    for (int step = 0; step < steps; step++) {
        assert_ok(gas_host_step(&host));
        peaks[4 * step / steps] = larger(peaks[4 * step / steps], gas_host_norm(&host));
    }
    gas_host_destroy(&host);
}

START_TEST(noise_dies_away_by_times)
{
    const noise_run run = _i / 4 % 2 ? run_in_a_rough_medium : run_in_a_jet;
    double peaks[4] = {1e-13, 1e-13, 1e-13, 1e-13}, /* rounding may wander below this */
        closed[4] = {0};
    run(_i % 4, false, _i < 8 ? 400 : 10000, peaks);
    run(_i % 4, true, 400, closed);
    assert_between(peaks[3], 0, smaller(0.1 * peaks[0], 1.1 * larger(peaks[1], peaks[2])));
    assert_between(closed[3], 0.1 * closed[0], INFINITY);
}
END_TEST

/* With coefficients the checkpoint is that of a host which keeps the state itself. */
START_TEST(a_checkpoint_passes_between_the_forms)
{
    const gas_problem problem = {2,           3,    {10, 10}, {1, 1, 1},
                                 {0.3, 0, 0}, 0.02, 0.4,      .integrator = WABC_RK4};
    gas_host kept, plain;
    assert_ok(gas_host_create(&problem, "pml tolerance=1e-2", &kept));
    assert_ok(gas_host_create(&problem, "pml tolerance=1e-2", &plain));
    keep(kept.scheme, _i);
    if (_i)
        keep(plain.scheme, true);
    *gas_host_at(&kept, 3, 55) = 1;
    for (int step = 0; step < 20; step++)
        assert_ok(gas_host_step(&kept));
    size_t size = 0;
    assert_ok(wabc_scheme_get_checkpoint_size(kept.scheme, &size));
    void *bytes = allocate((int64_t)size, 1);
    assert_ok(wabc_scheme_save(kept.scheme, NULL, bytes, size));
    assert_ok(
        wabc_scheme_load(plain.scheme, _i ? NULL : plain.y + 4 * plain.field_size, bytes, size));
    memcpy(plain.y, kept.y, (size_t)(4 * kept.field_size) * sizeof(double));
    plain.step = kept.step;
    for (int step = 0; step < 10; step++) {
        assert_ok(gas_host_step(&kept));
        assert_ok(gas_host_step(&plain));
    }
    assert_between(gas_host_norm(&plain) / gas_host_norm(&kept), 1 - 1e-13, 1 + 1e-13);
    free(bytes);
    gas_host_destroy(&kept);
    gas_host_destroy(&plain);
}
END_TEST

START_TEST(mistakes_are_named)
{
    cloud self = create(0, CLOUD_TABLEAU);
    wabc_scheme *scheme = self.scheme;
    assert_fails(wabc_scheme_keep_state_by_tableau(scheme, 2, (double[]){0, 1, 0, 0}, rk4_b),
                 WABC_BAD_ARGUMENT, "row after row");
    assert_fails(wabc_scheme_keep_state_by_tableau(scheme, 2, (double[]){0, 0, 1, 0}, rk4_b),
                 WABC_BAD_ARGUMENT, "by 0.5 steps");
    assert_fails(wabc_scheme_keep_state_by_low_storage(scheme, 17, rk4_a, rk4_b), WABC_BAD_ARGUMENT,
                 "not 17");
    assert_fails(wabc_scheme_keep_state_by_low_storage(scheme, 1, (double[]){0}, (double[]){NAN}),
                 WABC_BAD_ARGUMENT, "weights");
    cloud_fill(&self, 0);
    assert_ok(cloud_call(&self, 0));
    assert_fails(cloud_call(&self, 0.1), WABC_BAD_ORDER, "call wabc_scheme_begin_step");
    cloud faces = create(1, CLOUD_TABLEAU);
    assert_ok(wabc_scheme_begin_step(faces.scheme, 0, 0.2));
    assert_fails(wabc_scheme_begin_step(faces.scheme, 0, 1e3), WABC_UNSTABLE,
                 "longer than the scheme's limit");
    cloud_destroy(&faces);
    assert_ok(wabc_scheme_begin_step(scheme, 0, 0.1));
    assert_ok(cloud_call(&self, 0));
    assert_fails(cloud_call(&self, 0.05), WABC_BAD_ORDER, "stage 2 is at 0.1");
    assert_fails(wabc_scheme_begin_step(scheme, 0.1, 0.1), WABC_BAD_ORDER,
                 "only 1 of its 2 stages");
    assert_fails(wabc_scheme_save(scheme, NULL, self.fields, 8), WABC_BAD_ORDER,
                 "only 1 of its 2 stages");
    assert_fails(wabc_scheme_keep_state_by_times(scheme), WABC_BAD_ORDER, "first step");
    cloud_destroy(&self);

    self = create(0, CLOUD_TIMES);
    assert_ok(cloud_step(&self, 0.1));
    assert_ok(cloud_call(&self, 0.5));
    cloud_destroy(&self);
    self = create(1, CLOUD_TIMES);
    assert_ok(cloud_step(&self, 0.1));
    assert_fails(cloud_call(&self, 1000.1), WABC_UNSTABLE, "moved by 1000");
    cloud_destroy(&self);

    scheme = plain_scheme();
    assert_fails(wabc_scheme_keep_state_by_times(scheme), WABC_UNSUPPORTED,
                 "wabc_scheme_fill_ghosts");
    wabc_scheme_destroy(scheme);
}
END_TEST

void kept_state_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, coefficients_give_the_hosts_own_result, 0, 4);
    add_table_test(quick, times_alone_give_the_second_order, setups);
    tcase_add_loop_test(quick, the_rate_coupling_takes_it_for_flow, 0, 2);
    tcase_add_loop_test(quick, the_rate_coupling_takes_it_for_waves, 0, 2);
    tcase_add_loop_test(quick, noise_dies_away_by_times, 0, 8);
    tcase_add_loop_test(slow, noise_dies_away_by_times, 8, 16);
    tcase_add_loop_test(quick, a_checkpoint_passes_between_the_forms, 0, 2);
    tcase_add_test(quick, mistakes_are_named);
}
