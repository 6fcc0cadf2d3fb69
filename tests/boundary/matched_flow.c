/* `matched` for Euler hosts, against large domains. */
#include <stdio.h>

#include "support/convected.h"
#include "support/gas_trial.h"
#include "support/testing.h"

enum { MOST_SPECS = 4 };
static const double machs[] = {0, 0.02, 0.3, 0.6, 0.9};

/* From 1e-2 down, by factors of ten. */
typedef struct {
    char texts[MOST_SPECS][80];
    const char *specs[MOST_SPECS];
} ladder;

static void write_ladder(double duration, double distance, ladder *self) {
    for (int n = 0; n < MOST_SPECS; n++) {
        snprintf(self->texts[n], sizeof self->texts[n],
                 "matched tolerance=1e-%d duration=%g distance=%g", 2 + n, duration, distance);
        self->specs[n] = self->texts[n];
    }
}

/* Wherever there is a bound, it lies between the error and the tolerance. */
static void climb_ladder(const char *name, const gas_problem *problem, double until,
                         double distance, int count) {
    ladder own;
    write_ladder(until, distance, &own);
    double errors[MOST_SPECS];
    wabc_report reports[MOST_SPECS];
    gas_measure(problem, until, count, own.specs, errors, reports);
    const bool has_edges = problem->ndim == 3 && problem->velocity[1] != 0;
    for (int n = 0; n < count; n++) {
        const double tolerance = pow(10, -2 - n);
        show_figures("%s at Mach (%.3g, %.3g), %g: E %.1e with %d nodes\n", name,
                     problem->velocity[0], problem->velocity[1], tolerance, errors[n],
                     reports[n].width);
        assert_between(errors[n], 0, tolerance);
        if (has_edges)
            ck_assert(isinf(reports[n].error_bound));
        else
            assert_between(reports[n].error_bound, errors[n], tolerance);
    }
}

/* Odd cases have the flow along the diagonal. */
static gas_problem box_at(int index, int ndim, int64_t nodes) {
    gas_problem problem = {
        ndim, 3, {nodes, nodes, nodes}, {1, 1, 1}, .damping = 0.02, .integrator = WABC_RK4};
    for (int axis = 0; axis < (index % 2 ? ndim : 1); axis++)
        problem.velocity[axis] = machs[(index + 1) / 2] / (index % 2 ? sqrt(ndim) : 1);
    problem.dt = 0.85 * gas_step_limit(&problem);
    return problem;
}

enum { FLOWS = 2 * COUNT(machs) - 1 };

START_TEST(any_host_gets_its_tolerance)
{
    static const gas_problem hosts[] = {
        {2, 3, {30, 30}, {1, 1, 1}, {0.5, 0}, 0.02, .integrator = WABC_RK4},
        {2, 3, {30, 36}, {1, 0.8, 1}, {0.3, -0.4}, 0.02, .integrator = WABC_RK3},
        {1, 2, {40}, {1, 1, 1}, {-0.6}, .integrator = WABC_RK4},
        {2,
         4,
         {30, 24},
         {1, 1, 1},
         {0.4, 0.3},
         0.05,
         .integrator = WABC_RK4,
         .sides = {[2] = BOX_PERIODIC, BOX_PERIODIC}},
        {2,
         3,
         {12, 30},
         {1, 1, 1},
         {0, 0.4},
         0.02,
         .integrator = WABC_RK4,
         .sides = {[1] = BOX_NEUMANN},
         .axisymmetric = true},
        {2, 5, {30, 30}, {1, 1, 1}, {0, 0}, .integrator = WABC_LDDRK6, .filter = 0.2},
        {2, 6, {30, 30}, {1, 1, 1}, {0.4, 0.3}, .integrator = WABC_LDDRK6, .filter = 0.2},
        {2, 3, {30, 30}, {1, 1, 1}, {0.5, 0}, .integrator = WABC_RK4, .filter = 0.05},
        {2, 1, {30, 30}, {1, 1, 1}, {0.5, 0}, 0.02, .integrator = WABC_RK4}};
    gas_problem problem = hosts[_i];
    problem.start = gas_pulse;
    problem.dt = 0.8 * gas_step_limit(&problem);
    const char *const specs[] = {"matched tolerance=1e-3 duration=40 distance=5", "periodic"};
    double errors[2];
    wabc_report reports[2];
    gas_measure(&problem, 40, 2, specs, errors, reports);
    assert_between(reports[0].error_bound, errors[0], 1e-3);
    assert_between(errors[1], 0.1, INFINITY);
}
END_TEST

/* With no distance, the stencil's own evanescent modes are as strong as the shortest true waves. */
START_TEST(short_waves_are_covered_at_no_distance)
{
    const gas_problem problem = {2,
                                 3 + _i,
                                 {40, 40},
                                 {1, 1, 1},
                                 {0.5},
                                 _i > 1 ? 0 : 0.02,
                                 0.8,
                                 .integrator = WABC_LDDRK6,
                                 .filter = _i > 1 ? 0.2 : 0,
                                 .start = gas_pulse};
    double error = 0;
    wabc_report report;
    gas_measure(&problem, 50, 1, (const char *[]){"matched tolerance=4e-5 duration=100"}, &error,
                &report);
    assert_between(report.error_bound, error, 4e-5);
}
END_TEST

START_TEST(the_convected_pulse_gets_its_tolerance)
{
    convected_problem problem = convected_published(_i % 2);
    problem.mach = machs[(_i + 1) / 2];
    problem.dt = 0.5;
    ladder own;
    write_ladder(300, 15, &own);
    double errors[MOST_SPECS];
    convected_measure(&problem, 300, MOST_SPECS, own.specs, errors);
    for (int n = 0; n < MOST_SPECS; n++) {
        show_figures("pulse at Mach %g%s, 1e-%d: E %.1e\n", problem.mach,
                     problem.diagonal ? " and 45 degrees" : "", 2 + n, errors[n]);
        assert_between(errors[n], 0, pow(10, -2 - n));
    }
}
END_TEST

static double spot(double x, double y) {
    return exp2(-smaller(200, (x * x + y * y) / 25));
}

/* The curl by the host's own differences, which has no divergence and so makes no sound. */
static void vortex(int ndim, const double point[3], double fields[]) {
    (void)ndim;
    for (int k = 1; k <= 3; k++) {
        const double weight = (double[]){0, 0.75, -0.15, 1.0 / 60}[k], x = point[0], y = point[1];
        fields[1] += weight * (spot(x, y + k) - spot(x, y - k));
        fields[2] -= weight * (spot(x + k, y) - spot(x - k, y));
    }
}

static void entropy(int ndim, const double point[3], double fields[]) {
    (void)ndim;
    fields[0] = spot(point[0], point[1]);
}

/* Each runs until it has left, however slow the flow. At rest it must stay. */
START_TEST(vortices_and_entropy_get_their_tolerance)
{
    gas_problem problem = box_at(_i / 2, 2, 52);
    problem.start = _i % 2 ? entropy : vortex;
    problem.is_silent = true;
    const double until = problem.velocity[0] > 0 ? larger(120, 45 / problem.velocity[0]) : 300;
    climb_ladder(_i % 2 ? "entropy" : "vortex", &problem, until, 2, MOST_SPECS);
}
END_TEST

static double frequency;

/* Of the first cross mode of a duct 20 wide. */
static double duct_source(const double point[3], double time) {
    if (fabs(point[0]) > 16)
        return 0;
    return exp(-point[0] * point[0] / 9) * sin(M_PI * point[1] / 20) * sin(frequency * time) *
           (time < 200 ? pow(sin(M_PI * time / 400), 4) : 1);
}

START_TEST(a_duct_near_cut_off_gets_its_tolerance)
{
    const double mach = machs[_i / 2], excess = _i % 2 ? 1.1 : 1.02;
    const gas_problem problem = {2,
                                 3,
                                 {60, 20},
                                 {1, 1, 1},
                                 {mach},
                                 0.05,
                                 0.5,
                                 .integrator = WABC_RK4,
                                 .sides = {[2] = BOX_NEUMANN, BOX_NEUMANN},
                                 .source = duct_source};
    frequency = excess * M_PI / 20 * sqrt(1 - mach * mach);
    climb_ladder(_i % 2 ? "duct at 1.1" : "duct at 1.02", &problem, 800, 14, MOST_SPECS);
}
END_TEST

START_TEST(a_cube_gets_its_tolerance)
{
    gas_problem problem = box_at(_i, 3, 24);
    problem.start = gas_pulse;
    climb_ladder("cube", &problem, 36, 2, 3);
}
END_TEST

START_TEST(a_strip_takes_few_nodes)
{
    double errors[2];
    wabc_report reports[2];
    gas_measure(&gas_strip, 1000, 2,
                (const char *[]){"matched tolerance=1e-3 duration=1000 distance=18 resolution=12",
                                 "matched tolerance=1e-4 duration=1000 distance=18 resolution=12"},
                errors, reports);
    for (int n = 0; n < 2; n++) {
        show_figures("strip, 1e-%d: E %.1e with %d nodes\n", 3 + n, errors[n], reports[n].width);
        assert_between(errors[n], 0, n ? 1e-4 : 1e-3);
        assert_between(reports[n].width, 1, n ? 28 : 16);
    }
}
END_TEST

static const gas_problem small = {2,        3,    {12, 12}, {1, 1, 1},
                                  {0.3, 0}, 0.02, 0.4,      .integrator = WABC_RK4};

START_TEST(the_bound_is_infinite_where_the_theory_ends)
{
    static const char *const reasons[] = {"mean flow is not uniform", "round an axis",
                                          "whole steps", "different open boundary",
                                          "edges of a 3D layer"};
    gas_problem problem = small;
    problem.declares_jet = _i == 0;
    problem.jet = _i == 0 ? 0.2 : 0;
    problem.jet_width = 3;
    problem.axisymmetric = _i == 1;
    problem.velocity[0] *= _i != 1;
    problem.integrator = _i == 2 ? WABC_WHOLE_STEPS : WABC_RK4;
    problem.specs[0] = _i == 3 ? "giles" : NULL;
    problem.ndim += _i == 4;
    problem.nodes[2] = 12;
    problem.velocity[1] = _i == 4 ? 0.3 : 0;
    gas_host host;
    assert_ok(gas_host_create(&problem, "matched tolerance=0.1 duration=20 resolution=40", &host));
    wabc_report report = {.size = sizeof report};
    assert_ok(wabc_scheme_get_report(host.scheme, WABC_Y_HIGH, &report));
    ck_assert(isinf(report.error_bound));
    assert_fails(wabc_scheme_check_assumptions(host.scheme), WABC_BROKEN_ASSUMPTION, reasons[_i]);
    gas_host_destroy(&host);
}
END_TEST

START_TEST(a_refusal_names_what_would_be_accepted)
{
    gas_problem problem = small;
    problem.ndim = 1;
    problem.filter = _i == 0 ? 0.2 : 0;
    problem.dt = _i == 1 ? 2 : problem.dt;
    problem.velocity[0] = _i == 2 ? 1.5 : 0.3;
    gas_host host;
    const wabc_status status = gas_host_create(
        &problem, _i == 3 ? "matched tolerance=0" : "matched tolerance=1e-6", &host);
    assert_fails(status,
                 _i == 1   ? WABC_UNSTABLE
                 : _i == 2 ? WABC_UNSUPPORTED
                           : WABC_UNREACHABLE,
                 _i == 1   ? "shortest waves"
                 : _i == 2 ? "fit: sponge"
                           : "would be accepted");
    char spec[64] = "sponge";
    if (_i == 1)
        ck_assert_int_eq(sscanf(strstr(wabc_last_error(), "take dt"), "take dt = %lf", &problem.dt),
                         1);
    else if (_i != 2)
        ck_assert_int_eq(sscanf(strchr(wabc_last_error(), '"'), "\"%63[^\"]", spec), 1);
    gas_host_destroy(&host);
    assert_ok(gas_host_create(&problem, spec, &host));
    gas_host_destroy(&host);
}
END_TEST

void matched_flow_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, any_host_gets_its_tolerance, 0, 4);
    tcase_add_loop_test(slow, any_host_gets_its_tolerance, 4, 9);
    tcase_add_loop_test(quick, the_bound_is_infinite_where_the_theory_ends, 0, 5);
    tcase_add_loop_test(quick, a_refusal_names_what_would_be_accepted, 0, 3);
    tcase_add_loop_test(slow, a_refusal_names_what_would_be_accepted, 3, 4);
    tcase_add_loop_test(slow, short_waves_are_covered_at_no_distance, 0, 4);
    tcase_add_test(slow, a_strip_takes_few_nodes);
    tcase_add_loop_test(slow, a_duct_near_cut_off_gets_its_tolerance, 0, 2 * COUNT(machs));
    tcase_add_loop_test(slow, vortices_and_entropy_get_their_tolerance, 0, 2 * FLOWS);
    tcase_add_loop_test(slow, a_cube_gets_its_tolerance, 0, FLOWS);
    tcase_add_loop_test(slow, the_convected_pulse_gets_its_tolerance, 0, FLOWS);
}
