/* Each broken assumption is named, and voids the bound. A sound run is not accused. */
#include "support/testing.h"

typedef struct {
    box_solver solver;
    wabc_scheme *scheme;
} host;

static host host_create(const char *spec, double (*signal)(double phase)) {
    box_problem problem = small_box(2, 2, false);
    problem.signal = signal;
    host self = {.solver = box_create(&problem)};
    assert_ok(box_connect(&self.solver, spec, &self.scheme));
    return self;
}

static void run_until(host *self, double time) {
    while ((double)self->solver.step * self->solver.problem.dt < time)
        require(wabc_scheme_fill_ghosts(self->scheme, box_advance(&self->solver)));
}

static double bound_of(const host *self) {
    wabc_report report = {.size = sizeof report};
    assert_ok(wabc_scheme_get_report(self->scheme, WABC_ALL_SIDES, &report));
    return report.error_bound;
}

static void host_destroy(host *self) {
    wabc_scheme_destroy(self->scheme);
    box_destroy(&self->solver);
}

/* The verdict survives a checkpoint, and a reset clears it. */
static void assert_broken(host *self, const char *words) {
    assert_fails(wabc_scheme_check_assumptions(self->scheme), WABC_BROKEN_ASSUMPTION, words);
    ck_assert(bound_of(self) == INFINITY);
    size_t size = 0;
    assert_ok(wabc_scheme_get_checkpoint_size(self->scheme, &size));
    void *bytes = allocate((int64_t)size, 1);
    assert_ok(wabc_scheme_save(self->scheme, NULL, bytes, size));
    assert_ok(wabc_scheme_reset(self->scheme));
    assert_ok(wabc_scheme_check_assumptions(self->scheme));
    assert_between(bound_of(self), 0, 1e-6);
    assert_ok(wabc_scheme_load(self->scheme, NULL, bytes, size));
    assert_fails(wabc_scheme_check_assumptions(self->scheme), WABC_BROKEN_ASSUMPTION, words);
    free(bytes);
    host_destroy(self);
}

static double tone(double phase) {
    return sin(2 * M_PI * phase) * erfc(-4 * phase);
}

static double crescendo(double phase) {
    return tone(phase) * phase * phase;
}

static double avalanche(double phase) {
    return tone(phase) * exp(phase / 5);
}

START_TEST(a_sound_run_is_not_accused)
{
    host self =
        host_create("matched duration=2000", (double (*[])(double)){NULL, tone, crescendo}[_i]);
    for (int part = 0; part < 200; part++) {
        run_until(&self, 10 * part);
        assert_ok(wabc_scheme_check_assumptions(self.scheme));
    }
    assert_between(bound_of(&self), 0, 1e-6);
    host_destroy(&self);
}
END_TEST

START_TEST(data_on_a_side_at_the_start_are_named)
{
    host self = host_create("matched", NULL);
    self.solver.now[self.solver.origin + 20] = 1;
    run_until(&self, 100);
    assert_broken(&self, "at the start the field on side y-low");
}
END_TEST

START_TEST(a_time_past_the_duration_is_named)
{
    host self = host_create("matched duration=100", NULL);
    run_until(&self, 100);
    assert_ok(wabc_scheme_check_assumptions(self.scheme));
    run_until(&self, 103);
    assert_broken(&self, "duration = 100");
}
END_TEST

START_TEST(a_growing_state_is_named)
{
    host self = host_create("matched duration=2000", avalanche);
    run_until(&self, 2000);
    assert_broken(&self, "growing exponentially");
}
END_TEST

START_TEST(a_nan_is_named)
{
    host self = host_create("matched", NULL);
    run_until(&self, 10);
    self.solver.now[self.solver.origin + 300] = NAN;
    run_until(&self, 60);
    assert_broken(&self, "NaN or infinite");
}
END_TEST

/* After the start the gas speeds up by 1% or by 20% of the speed of sound. */
START_TEST(a_flow_far_from_the_declared_one_is_named)
{
    const wabc_flow flow = {sizeof flow, WABC_PRIMITIVE, 1.4, 1, {0.3}, 1 / 1.4, .reach = 1};
    double u[4][8 * 8];
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    assert_ok(wabc_grid_create_cartesian(2, (int64_t[]){6, 6}, (double[]){1, 1}, 1, &grid));
    assert_ok(wabc_scheme_create_euler(grid, &flow, 0.2, WABC_ONE_STAGE, &scheme));
    assert_ok(attach_spec(scheme, "giles", WABC_ALL_SIDES));
    for (int step = 0; step < 100; step++) {
        const double gas[] = {1, step < 10 ? 0.3 : _i ? 0.5 : 0.31, 0, 1 / 1.4};
        for (int n = 0; n < 4 * 64; n++)
            u[n / 64][n % 64] = gas[n / 64];
        assert_ok(wabc_scheme_fill_field_ghosts(scheme, (double *[]){u[0], u[1], u[2], u[3]}));
    }
    if (_i)
        assert_fails(wabc_scheme_check_assumptions(scheme), WABC_BROKEN_ASSUMPTION,
                     "20% off the declared one");
    else
        assert_ok(wabc_scheme_check_assumptions(scheme));
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}
END_TEST

void assumptions_tests(TCase *quick, TCase *slow) {
    (void)slow;
    tcase_add_loop_test(quick, a_sound_run_is_not_accused, 0, 3);
    tcase_add_test(quick, data_on_a_side_at_the_start_are_named);
    tcase_add_test(quick, a_time_past_the_duration_is_named);
    tcase_add_test(quick, a_growing_state_is_named);
    tcase_add_test(quick, a_nan_is_named);
    tcase_add_loop_test(quick, a_flow_far_from_the_declared_one_is_named, 0, 2);
}
