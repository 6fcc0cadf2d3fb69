/* Failed allocations. The sanitised build also checks that nothing leaks. */
#include "support/rig.h"
#include "support/testing.h"

static wabc_status use_rig(int which) {
    rig self;
    size_t size = 0;
    wabc_status status = rig_build(
        &rig_cases[which], (rig_block){.single = rig_cases[which].kind == RIG_STAGES}, &self);
    status = status ? status : wabc_scheme_get_checkpoint_size(self.scheme, &size);
    void *bytes = allocate((int64_t)size + 1, 1);
    status = status ? status : wabc_scheme_save(self.scheme, rig_state(&self), bytes, size);
    status = status ? status : wabc_scheme_load(self.scheme, rig_state(&self), bytes, size);
    const long before = allocation_count;
    rig_advance(&self, status ? 0 : 3);
    ck_assert_int_eq(allocation_count, before);
    free(bytes);
    rig_destroy(&self);
    return status;
}

static wabc_status use_solver(int which) {
    static const char *const specs[] = {"pml", "giles", "group-velocity", "integral tolerance=1e-2",
                                        "bayliss-turkel"};
    static double u[4][14 * 14];
    const wabc_flow flow = {sizeof flow, .gamma = 1.4, 1, {0.2}, 1};
    wabc_grid *grid = NULL;
    wabc_solver *solver = NULL;
    wabc_status status =
        wabc_grid_create_cartesian(2, (int64_t[]){12, 12}, (double[]){1, 1}, 1, &grid);
    if (!status)
        status = which == 0 ? wabc_solver_create_compact(grid, 1, 0.2, WABC_RK4, &solver)
                 : which == 1
                     ? wabc_solver_create_euler(grid, &flow, WABC_COMPACT, 0.2, WABC_RK4, &solver)
                 : which == 2
                     ? wabc_solver_create_small_disturbance(grid, 1, 1, 0.2, &solver)
                     : wabc_solver_create_polar(
                           (int64_t[]){16, 6}, (double[]){1, 2}, WABC_DIRICHLET_NODE, 1,
                           &(wabc_stepping){sizeof(wabc_stepping),
                                            which == 4 ? WABC_CRANK_NICOLSON : WABC_TIME_HARMONIC,
                                            0.2, .frequency = which != 4},
                           &solver);
    status =
        status ? status : attach_spec(wabc_solver_get_scheme(solver), specs[which], WABC_ALL_SIDES);
    status = status ? status : wabc_solver_advance(solver, (double *[]){u[0], u[1], u[2], u[3]}, 1);
    wabc_solver_destroy(solver);
    wabc_grid_destroy(grid);
    return status;
}

START_TEST(any_allocation_may_fail)
{
    wabc_status status = WABC_NO_MEMORY;
    for (failing_allocation = 0; status != WABC_OK; failing_allocation++) {
        allocation_count = 0;
        status = _i < 0 ? use_solver(-1 - _i) : use_rig(_i);
        if (allocation_count > failing_allocation)
            assert_fails(status, WABC_NO_MEMORY, "could not allocate");
        else
            assert_ok(status);
    }
    ck_assert_int_gt(failing_allocation, 5);
}
END_TEST

START_TEST(a_failed_attach_can_be_repeated_and_stepping_allocates_nothing)
{
    double field[PLAIN_SIZE] = {[15] = 1};
    wabc_scheme *scheme = plain_scheme();
    failing_allocation = allocation_count + 3;
    assert_fails(attach_spec(scheme, "matched", WABC_ALL_SIDES), WABC_NO_MEMORY,
                 "matched: could not");
    assert_ok(attach_spec(scheme, "matched", WABC_ALL_SIDES));
    const long before = allocation_count;
    for (int step = 0; step < 10; step++)
        assert_ok(wabc_scheme_fill_ghosts(scheme, field));
    ck_assert_int_eq(allocation_count, before);
    assert_between(fabs(field[14]), DBL_MIN, INFINITY);
    wabc_scheme_destroy(scheme);
}
END_TEST

/* Every design allocates. */
START_TEST(the_order_of_the_calls_costs_no_design)
{
    double speeds[PLAIN_SIZE], field[PLAIN_SIZE] = {0};
    long counts[2];
    for (int n = 0; n < PLAIN_SIZE; n++)
        speeds[n] = 0.9;
    wabc_boundary *boundary = NULL;
    assert_ok(wabc_boundary_create("matched", &boundary));
    for (int is_first = 0; is_first < 2; is_first++) {
        wabc_scheme *scheme = plain_scheme();
        counts[is_first] = -allocation_count;
        for (int turn = 0; turn < 2; turn++) {
            if (turn != is_first) {
                assert_ok(wabc_scheme_attach(scheme, boundary, WABC_ALL_SIDES));
                continue;
            }
            assert_ok(wabc_scheme_set_speed_field(scheme, speeds));
            assert_ok(wabc_scheme_set_friction(scheme, 0.01));
        }
        assert_ok(wabc_scheme_fill_ghosts(scheme, field));
        counts[is_first] += allocation_count;
        wabc_scheme_destroy(scheme);
    }
    ck_assert_int_eq(counts[1], counts[0]);
    wabc_boundary_destroy(boundary);
}
END_TEST

START_TEST(an_enormous_layer_is_refused)
{
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    assert_ok(wabc_grid_create_cartesian(3, (int64_t[]){60000, 60000, 60000}, (double[]){1, 1, 1},
                                         1, &grid));
    assert_ok(wabc_scheme_create_leapfrog(grid, 2, 1, 0.5, &scheme));
    assert_fails(attach_spec(scheme, "matched tolerance=0.01", WABC_ALL_SIDES), WABC_NO_MEMORY,
                 "exceeds the limit");
    assert_ok(attach_spec(scheme, "neumann", WABC_ALL_SIDES));
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}
END_TEST

void memory_tests(TCase *quick, TCase *slow) {
    /* A layer is designed anew for each allocation that fails, which takes long in 3D. */
    for (int n = -5; n < rig_case_count; n++) {
        const bool is_dear =
            n >= 0 && rig_cases[n].ndim == 3 &&
            (strstr(rig_cases[n].spec, "closure=layer") || strstr(rig_cases[n].spec, "matched"));
        tcase_add_loop_test(is_dear ? slow : quick, any_allocation_may_fail, n, n + 1);
    }
    tcase_add_test(quick, a_failed_attach_can_be_repeated_and_stepping_allocates_nothing);
    tcase_add_test(quick, the_order_of_the_calls_costs_no_design);
    tcase_add_test(quick, an_enormous_layer_is_refused);
}
