/* The parts of the design of `matched` for flow. */
#include "boundary/flow/matched/design.h"
#include "boundary/flow/matched/fit.h"
#include "boundary/flow/matched/growth.h"
#include "boundary/flow/matched/reflection.h"
#include "support/testing.h"

/* An outflow that an oblique flow crosses, between two corners. */
static wabc_flow_task task_of(double tolerance) {
    wabc_flow_task task = {{3, .slope = {0, 0.75, -0.15, 1.0 / 60}},
                           .mach = 0.4,
                           .tolerance = tolerance,
                           .duration = 200,
                           .distance = 10,
                           .top_wavenumber = M_PI / 6,
                           .ndim = 2,
                           .fineness = {1},
                           .along = {0.3},
                           .is_open = {true},
                           .grazing_time = 100,
                           .integrator = WABC_RK4,
                           .dt = 0.5,
                           .least_kappa = 0.9,
                           .most_sigma = 1.2,
                           .most_gamma = 0.6};
    wabc_line_stencil_damp(&task.stencil, 0.02);
    assert_ok(wabc_flow_task_factor_damping(&task));
    return task;
}

static wabc_flow_design graded(int count, double sigma) {
    wabc_flow_design design = {.count = count};
    for (int j = 0; j < count; j++)
        memcpy(design.nodes[j], (double[]){1 + 0.1 * j * j, sigma * (j + 1) / count, 0.03, 0.05},
               sizeof design.nodes[j]);
    return design;
}

START_TEST(the_adjoint_agrees_with_differences)
{
    enum { NODES = 5, SIZE = WABC_NUMBERS_PER_NODE * NODES };
    const wabc_flow_task task = task_of(0.1);
    wabc_flow_sample sample;
    assert_ok(wabc_flow_sample_create(&task, 0.1, 0.3, &sample));
    const wabc_flow_wave *waves[WABC_PACK];
    for (int lane = 0; lane < WABC_PACK; lane++)
        waves[lane] = &sample.waves[sample.count * (2 * lane + 1) / (2 * WABC_PACK)];
    wabc_reflector *reflector = wabc_reflector_create(&task);
    const wabc_flow_design design = graded(NODES, 0.5);
    double errors[3][WABC_PACK], rows[WABC_PACK][WABC_JACOBIAN_ROWS][SIZE];
    wabc_reflector_set_design(reflector, &design);
    wabc_reflector_solve(reflector, waves, errors[2]);
    wabc_reflector_differentiate(reflector, rows[0][0]);
    for (int n = 0; n < SIZE; n++) {
        for (int way = 0; way < 2; way++) {
            wabc_flow_design moved = design;
            moved.nodes[n / WABC_NUMBERS_PER_NODE][n % WABC_NUMBERS_PER_NODE] *=
                exp(way ? 1e-5 : -1e-5);
            wabc_reflector_set_design(reflector, &moved);
            wabc_reflector_solve(reflector, waves, errors[way]);
        }
        for (int lane = 0; lane < WABC_PACK; lane++)
            ck_assert_double_eq_tol(rows[lane][0][n] / errors[2][lane],
                                    (errors[1][lane] - errors[0][lane]) / 2e-5, 1e-7);
    }
    wabc_free(reflector);
    wabc_flow_sample_release(&sample);
}
END_TEST

/* The bound is twice the worst of the design's own sample. Waves between those take little of that.
 */
START_TEST(a_denser_sample_stays_within_the_bound)
{
    wabc_flow_task task = task_of(pow(10, -2 - _i % 4));
    if (_i >= 4) { /* a duct */
        task.along[0] = 0;
        task.grazing_time = INFINITY;
        task.duration = 800;
    }
    wabc_flow_design design;
    assert_ok(wabc_flow_design_for(&task, &design));
    wabc_flow_sample sample;
    assert_ok(wabc_flow_sample_create(&task, task.tolerance / 100, _i ? 3.1 : 1.7, &sample));
    wabc_flow_fit *fit = wabc_flow_fit_create(&task, &sample);
    const double worst = wabc_flow_fit_judge(fit, &design, INFINITY);
    show_figures("%d waves: the worst is %.2f of the bound\n", sample.count, worst / design.bound);
    assert_between(worst, 0.1 * design.bound, design.bound);
    wabc_flow_fit_destroy(fit);
    wabc_flow_sample_release(&sample);
}
END_TEST

/* A stretch of the wrong sign amplifies. RK4 follows a decay of at most 2.8 in a step. */
START_TEST(growth_is_found)
{
    const wabc_flow_task task = task_of(0.1);
    const wabc_flow_design design = graded(6, (double[]){0.5, -0.02, 8}[_i]);
    wabc_flow_growth growth;
    assert_ok(wabc_flow_find_growth(&task, &design, &growth));
    if (_i == 0)
        assert_between(growth.of_equations + growth.of_steps, 0, 1e-9);
    else
        assert_between(_i == 1 ? growth.of_equations : growth.of_steps, 1e-4, DBL_MAX);
}
END_TEST

/* Bogey and Bailly's filter of 11 points. */
START_TEST(a_filter_is_the_square_of_its_factor)
{
    wabc_flow_task task = {{5, .damping = {0.215044884112, -0.187772883589, 0.123755948787,
                                           -0.059227575576, 0.018721609157, -0.002999540835}},
                           .filter = {1}};
    assert_ok(wabc_flow_task_factor_damping(&task));
    for (int k = 0; k <= 5; k++) {
        double sum = 0;
        for (int a = 0; a + k <= 5; a++)
            sum += task.damping * task.difference[a] * task.difference[a + k];
        ck_assert_double_eq_tol(sum, task.stencil.damping[k], 1e-3);
    }
}
END_TEST

void flow_design_tests(TCase *quick, TCase *slow) {
    tcase_add_test(quick, the_adjoint_agrees_with_differences);
    tcase_add_loop_test(quick, a_denser_sample_stays_within_the_bound, 0, 1);
    tcase_add_loop_test(slow, a_denser_sample_stays_within_the_bound, 1, 8);
    tcase_add_loop_test(quick, growth_is_found, 0, 3);
    tcase_add_test(quick, a_filter_is_the_square_of_its_factor);
}
