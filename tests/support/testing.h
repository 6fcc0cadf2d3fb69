/* What all suites share. */
#ifndef TESTS_TESTING_H
#define TESTS_TESTING_H

#include <check.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <waveabc/plugin.h>

#include "common/support.h"
#include "support/box_connect.h"
#include "support/wave_lines.h"

/* A suite adds its tests to `quick`, or to `slow` for make check-long. The longest come first,
 * so that none is left to run alone. */
// clang-format off
#define SUITES(X) \
    X(matched_flow_noise) X(zone) X(matched_flow) X(zone_hunt) X(flow) X(flow_hunt) X(wave_hunt) \
    X(hard_flow_hunt) X(medium_hunt) X(wave_hosts) X(zone_noise) X(zone_jets) X(patch) \
    X(fitted_zone) X(implicit_zone) X(passage_noise) X(steady_zone) X(real_zone_hunt) \
    X(zone_calls) X(zone_migration) X(point_coupling) X(point_mistakes) X(kept_state) X(flow_targets) X(flow_setups) X(mean_flow) X(flow_design) \
    X(compatibility) X(spec) X(registry) X(scheme) X(memory) X(grid) \
    X(stencil) X(zolotarev) X(walls) X(matched) X(field_reports) X(compact) X(runge_kutta) \
    X(compact_solver) X(graded) X(local) X(rate_coupling) X(equation) X(packets) \
    X(small_disturbance) X(sphere) X(shell) X(bessel) X(integral) X(impedance_coupling) \
    X(lacunae) X(flow_hosts) X(rough) X(fine_sphere) X(assumptions) X(process) \
    X(checkpoint) X(migration) X(single) X(threads) X(properties) X(collar) X(operator) \
    X(adjoint) X(wave_mistakes) X(maxwell) X(economies) X(leeway) X(element_hosts) \
    X(element_kinds) X(meshes) X(modal_laws) X(exterior) X(element_state) \
    X(surroundings) X(hard_flows)
// clang-format on

#define DECLARE_SUITE(name) void name##_tests(TCase *quick, TCase *slow);
SUITES(DECLARE_SUITE)

#define add_table_test(tests, test, table) tcase_add_loop_test(tests, test, 0, COUNT(table))

#define assert_ok(call) ck_assert_msg((call) == WABC_OK, "%s: %s", #call, wabc_last_error())

/* The call gives this status, with a message that contains `words`. */
#define assert_fails(call, status, words) check_failure(call, status, words, #call)
void check_failure(wabc_status got, wabc_status wanted, const char *words, const char *call);

/* The value is finite and within the limits, neither of which is NaN. */
#define assert_between(value, low, high) check_between(value, low, high, #value)
void check_between(double value, double low, double high, const char *name);

/* Prints what a test has measured for the manual, if SHOW_FIGURES is set. */
void show_figures(const char *format, ...) WABC_PRINTF(1, 2);

/* Loads a stored checkpoint into `restarted`. With NEW_FIXTURES set, one that is missing
 * is first saved from `unbroken`. None is ever replaced. */
void load_fixture(const char *path, wabc_scheme *unbroken, const void *unbroken_state,
                  wabc_scheme *restarted, void *state);

/* Uniform in [-1, 1), and the same on every platform. */
double random_value(uint64_t *seed);

/* The library's allocations so far. If `failing_allocation` is reached, that one fails. */
extern _Thread_local long allocation_count, failing_allocation;

/* A small box of unit cells with a source of period 20, at 85% of the step limit. */
box_problem small_box(int ndim, int order, bool staggered);

/* E for one spec; for `matched` with the problem's own duration. */
double error_of(const box_problem *problem, const char *spec);
double matched_error(const box_problem *problem, double tolerance, double distance);

/* Starts from random data. Gives the largest norm in each tenth of the run. */
void peaks_from_noise(const box_problem *problem, const char *spec, int64_t steps,
                      double peaks[10]);

/* The largest real part among the eigenvalues of a column-major matrix, which is overwritten, and
 * the largest factor by which an RK4 step of `dt` multiplies one of its modes. */
typedef struct {
    double abscissa, amplification;
} spectrum;
spectrum spectrum_of(int size, double *matrix, double dt);

/* An order-2 leapfrog scheme on 12 x 10 unit cells with one ghost, and dt = 0.5. */
wabc_scheme *plain_scheme(void);
enum { PLAIN_SIZE = 14 * 12 };

#endif
