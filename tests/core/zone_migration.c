/* Zones that release 1.1 saved, while a pulse was inside them. */
#include <stdio.h>

#include "support/testing.h"
#include "support/zone_host.h"

enum { WIDTH = 12, SAVED_STEP = 40, LAST_STEP = 160 };

static const struct {
    const char *name, *spec;
    zone_flow flow;
    bool is_linear, is_round, has_running_mean;
    state_keeper keeper;
} runs[] = {
    {"shear", "pml", MIXING_LAYER, .is_linear = true},
    {"uniform", "pml", UNIFORM_FLOW, .keeper = KEPT_BY_TABLEAU},
    {"uniform", "pml mean=declared", UNIFORM_FLOW, .keeper = HOST_KEEPS},
    {"round", "pml", JET, .is_round = true, .keeper = KEPT_BY_TIMES},
    {"averaged", "pml", UNIFORM_FLOW, .has_running_mean = true},
};

static zone_problem problem_of(int run) {
    zone_problem problem = zone_problem_of(runs[run].flow);
    problem.window[0] = 28;
    problem.window[1] = runs[run].is_round ? 14 : 28;
    problem.linear = runs[run].is_linear;
    problem.axisymmetric = runs[run].is_round;
    problem.running_mean = -runs[run].has_running_mean;
    problem.keeper = runs[run].keeper;
    return problem;
}

static double window_norm(const zone_host *a, const zone_host *b) {
    const int *window = a->problem.window;
    double norm = 0;
    for (int n = 0; n < window[0] * window[1]; n++) {
        const int64_t at = 3 * a->field_size + a->origin + WIDTH + n % window[0] +
                           (n / window[0] + (a->problem.axisymmetric ? 0 : WIDTH)) * a->stride[1];
        norm = hypot(norm, a->y[at] - (b ? b->y[at] : a->problem.linear ? 0 : a->mean[at]));
    }
    return norm;
}

/* The advised tolerance of 12 cells is 1e-2, and they reach a tenth of that. A zone that starts
 * afresh does not. The loaded one is saved and loaded once more before its first call. */
START_TEST(a_run_of_1_1_goes_on_within_the_zones_error)
{
    const zone_problem problem = problem_of(_i);
    zone_host hosts[3];
    for (int n = 0; n < 3; n++)
        assert_ok(zone_host_create(&problem, WIDTH, runs[_i].spec, &hosts[n]));
    const int64_t own = hosts[0].field_count * hosts[0].field_size;
    const double peak = window_norm(&hosts[0], NULL);
    while (hosts[0].step < SAVED_STEP)
        assert_ok(zone_host_step(&hosts[0]));
    char path[64];
    snprintf(path, sizeof path, "tests/fixtures/v2-run-zone-%s.wabc", runs[_i].name);
    assert_ok(wabc_scheme_load_file(hosts[1].scheme, hosts[1].y + own, path));
    size_t size = 0;
    assert_ok(wabc_scheme_get_checkpoint_size(hosts[1].scheme, &size));
    void *bytes = allocate((int64_t)size, 1);
    assert_ok(wabc_scheme_save(hosts[1].scheme, hosts[1].y + own, bytes, size));
    assert_ok(wabc_scheme_load(hosts[1].scheme, hosts[1].y + own, bytes, size));
    free(bytes);
    double errors[3] = {0};
    for (int n = 1; n < 3; n++) {
        memcpy(hosts[n].y, hosts[0].y, (size_t)own * sizeof(double));
        hosts[n].step = SAVED_STEP;
    }
    for (int call = 0; call < 3 * (LAST_STEP - SAVED_STEP); call++) {
        assert_ok(zone_host_step(&hosts[call % 3]));
        errors[call % 3] =
            larger(errors[call % 3], window_norm(&hosts[call % 3], &hosts[0]) / peak);
    }
    show_figures("%s: %.1e, and afresh %.1e\n", runs[_i].name, errors[1], errors[2]);
    assert_between(errors[1], 0, 1e-3);
    assert_between(errors[2], 1e-3, INFINITY);
    for (int n = 0; n < 3; n++)
        zone_host_destroy(&hosts[n]);
}
END_TEST

void zone_migration_tests(TCase *quick, TCase *slow) {
    (void)slow;
    add_table_test(quick, a_run_of_1_1_goes_on_within_the_zones_error, runs);
}
