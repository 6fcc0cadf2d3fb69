/* Creating schemes, the order of calls, and the step callback. */
#include <pthread.h>

#include "support/testing.h"

START_TEST(bad_arguments_are_named)
{
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    assert_ok(wabc_grid_create_cartesian(2, (int64_t[]){9, 9}, (double[]){1, 1}, 2, &grid));
    assert_fails(wabc_scheme_create_leapfrog(NULL, 2, 1, 0.5, &scheme), WABC_BAD_ARGUMENT,
                 "grid is NULL");
    assert_fails(wabc_scheme_create_leapfrog(grid, 2, 1, 0.5, NULL), WABC_BAD_ARGUMENT,
                 "scheme is NULL");
    assert_fails(wabc_scheme_create_leapfrog(grid, 3, 1, 0.5, &scheme), WABC_BAD_ARGUMENT,
                 "order = 3");
    assert_fails(wabc_scheme_create_staggered(grid, 18, 1, 0.5, &scheme), WABC_BAD_ARGUMENT,
                 "from 2 to 16");
    assert_fails(wabc_scheme_create_leapfrog(grid, 6, 1, 0.5, &scheme), WABC_BAD_ARGUMENT,
                 "needs 3 ghost");
    assert_fails(wabc_scheme_create_leapfrog(grid, 2, NAN, 0.5, &scheme), WABC_BAD_ARGUMENT,
                 "speed = nan");
    assert_fails(wabc_scheme_create_leapfrog(grid, 2, 1, -1, &scheme), WABC_BAD_ARGUMENT,
                 "dt = -1");
    assert_fails(wabc_scheme_create_leapfrog(grid, 2, 1, 0.8, &scheme), WABC_UNSTABLE,
                 "limit 0.7071");
    ck_assert_ptr_null(scheme);
    assert_ok(wabc_scheme_create_leapfrog(grid, 2, 1, 0.5, &scheme));
    assert_fails(attach_spec(scheme, "neumann", 0), WABC_BAD_ARGUMENT, "no side");
    assert_fails(attach_spec(scheme, "neumann", WABC_Z_LOW), WABC_BAD_ARGUMENT, "2D grid lacks");
    assert_fails(attach_spec(NULL, "neumann", 1), WABC_BAD_ARGUMENT, "scheme is NULL");
    assert_fails(attach_spec(scheme, NULL, 1), WABC_BAD_ARGUMENT, "spec is NULL");
    assert_fails(wabc_scheme_attach(scheme, NULL, 1), WABC_BAD_ARGUMENT, "boundary is NULL");
    assert_fails(wabc_scheme_fill_ghosts(scheme, NULL), WABC_BAD_ARGUMENT, "field is NULL");
    assert_fails(wabc_scheme_get_report(scheme, 1, &(wabc_report){0}), WABC_BAD_ARGUMENT,
                 "size = 0");
    wabc_grid_destroy(grid);
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(NULL);
    wabc_scheme_destroy(NULL);
    wabc_boundary_destroy(NULL);
}
END_TEST

static const int stencils[][2] = {{2, 0}, {4, 0}, {6, 0}, {8, 0}, {2, 1}, {4, 1}};

START_TEST(the_step_limit_is_sharp)
{
    box_problem problem = small_box(3, stencils[_i][0], stencils[_i][1]);
    problem.spacing[1] = 0.7;
    problem.speed = 340;
    for (int over = 0; over < 2; over++) {
        problem.dt = box_step_limit(&problem) * (1 + 1e-9 * over);
        box_solver solver = box_create(&problem);
        wabc_scheme *scheme = NULL;
        ck_assert_int_eq(box_connect(&solver, "neumann", &scheme), over ? WABC_UNSTABLE : WABC_OK);
        wabc_scheme_destroy(scheme);
        box_destroy(&solver);
    }
}
END_TEST

START_TEST(calls_out_of_order_change_nothing)
{
    double field[PLAIN_SIZE] = {[15] = 7};
    wabc_scheme *scheme = plain_scheme();
    assert_ok(attach_spec(scheme, "periodic", WABC_X_LOW));
    assert_fails(attach_spec(scheme, "neumann", WABC_X_HIGH), WABC_BAD_ARGUMENT,
                 "x-high must be too");
    assert_ok(attach_spec(scheme, "neumann", WABC_X_LOW | WABC_X_HIGH));
    assert_fails(wabc_scheme_fill_ghosts(scheme, field), WABC_BAD_ORDER, "side y-low, y-high");
    assert_ok(attach_spec(scheme, "dirichlet", WABC_Y_LOW | WABC_Y_HIGH));
    assert_ok(wabc_scheme_fill_ghosts(scheme, field));
    assert_fails(attach_spec(scheme, "dirichlet", WABC_X_LOW), WABC_BAD_ORDER,
                 "stepping has begun");
    assert_fails(wabc_scheme_set_speed_field(scheme, field), WABC_BAD_ORDER, "stepping has begun");
    field[15] = 8;
    assert_ok(wabc_scheme_fill_ghosts(scheme, field));
    ck_assert_double_eq(field[14], 8);
    wabc_scheme_destroy(scheme);
}
END_TEST

START_TEST(a_bad_medium_leaves_the_old_one)
{
    double speed[PLAIN_SIZE];
    for (int i = 0; i < PLAIN_SIZE; i++)
        speed[i] = 0.5;
    wabc_scheme *scheme = plain_scheme();
    wabc_report before = {.size = sizeof before}, after = before;
    assert_ok(attach_spec(scheme, "matched", WABC_ALL_SIDES));
    assert_ok(wabc_scheme_get_report(scheme, WABC_ALL_SIDES, &before));
    speed[3 * 14 + 5] = -1;
    assert_fails(wabc_scheme_set_speed_field(scheme, speed), WABC_BAD_ARGUMENT, "node (4, 2, 0)");
    speed[3 * 14 + 5] = 2;
    assert_fails(wabc_scheme_set_speed_field(scheme, speed), WABC_UNSTABLE, "at speed 2");
    assert_ok(wabc_scheme_get_report(scheme, WABC_ALL_SIDES, &after));
    ck_assert_double_eq(after.duration, before.duration);
    speed[3 * 14 + 5] = 1;
    assert_ok(wabc_scheme_set_speed_field(scheme, speed));
    assert_ok(wabc_scheme_get_report(scheme, WABC_ALL_SIDES, &after));
    ck_assert_double_eq(after.duration, 2 * before.duration);
    wabc_scheme_destroy(scheme);
}
END_TEST

typedef struct {
    wabc_scheme *scheme;
    int64_t stop_at;
    double field[PLAIN_SIZE];
} counter;

static int count_step(void *host, int64_t step, double **field) {
    counter *self = host;
    assert_fails(wabc_scheme_fill_ghosts(self->scheme, self->field), WABC_BAD_ORDER, "callback");
    ck_assert_double_eq(self->field[14], (double)step);
    if (step == self->stop_at)
        return 3;
    self->field[15]++;
    *field = step < 10 ? self->field : NULL;
    return 0;
}

START_TEST(a_run_can_stop_and_continue)
{
    counter host = {plain_scheme(), .stop_at = 4};
    assert_ok(attach_spec(host.scheme, "neumann", WABC_ALL_SIDES));
    assert_fails(wabc_scheme_run(host.scheme, count_step, &host, -1), WABC_BAD_ARGUMENT,
                 "negative");
    assert_fails(wabc_scheme_run(host.scheme, count_step, &host, 9), WABC_STOPPED,
                 "returned 3 at step 4");
    host.stop_at = -1;
    assert_ok(wabc_scheme_run(host.scheme, count_step, &host, 6));
    ck_assert_double_eq(host.field[14], 10);
    assert_fails(wabc_scheme_run(host.scheme, count_step, &host, 1), WABC_BAD_ARGUMENT,
                 "*field NULL");
    wabc_scheme_destroy(host.scheme);
}
END_TEST

static void *fail_elsewhere(void *was_clean) {
    *(bool *)was_clean = *wabc_last_error() == '\0';
    wabc_boundary_create("elsewhere", &(wabc_boundary *){NULL});
    return NULL;
}

START_TEST(each_thread_has_its_own_error)
{
    pthread_t thread;
    bool was_clean = false;
    const wabc_status status = wabc_boundary_create("here", &(wabc_boundary *){NULL});
    pthread_create(&thread, NULL, fail_elsewhere, &was_clean);
    pthread_join(thread, NULL);
    ck_assert(was_clean);
    assert_fails(status, WABC_BAD_SPEC, "\"here\"");
    ck_assert_ptr_nonnull(strstr(wabc_status_text(status), "not valid"));
}
END_TEST

void scheme_tests(TCase *quick, TCase *slow) {
    (void)slow;
    tcase_add_test(quick, bad_arguments_are_named);
    add_table_test(quick, the_step_limit_is_sharp, stencils);
    tcase_add_test(quick, calls_out_of_order_change_nothing);
    tcase_add_test(quick, a_bad_medium_leaves_the_old_one);
    tcase_add_test(quick, a_run_can_stop_and_continue);
    tcase_add_test(quick, each_thread_has_its_own_error);
}
