/* Failed allocations. The sanitised build also checks that nothing leaks. */
#include "support/testing.h"

static double layered(const int64_t node[3]) {
    return node[1] < 10 ? 1 : 0.8;
}

START_TEST(any_allocation_may_fail)
{
    box_problem problem = small_box(2, 2, false);
    problem.medium = layered;
    problem.sides[2] = BOX_NEUMANN;
    box_solver solver = box_create(&problem);
    wabc_status status = WABC_NO_MEMORY;
    for (failing_allocation = 0; status != WABC_OK; failing_allocation++) {
        wabc_scheme *scheme = NULL;
        allocation_count = 0;
        status = box_connect(&solver, "matched tolerance=1e-2", &scheme);
        if (allocation_count > failing_allocation)
            assert_fails(status, WABC_NO_MEMORY, "could not allocate");
        else
            assert_ok(status);
        wabc_scheme_destroy(scheme);
    }
    ck_assert_int_gt(failing_allocation, 10);
    box_destroy(&solver);
}
END_TEST

START_TEST(a_failed_attach_can_be_repeated_and_stepping_allocates_nothing)
{
    double field[PLAIN_SIZE] = {[15] = 1};
    wabc_scheme *scheme = plain_scheme();
    failing_allocation = allocation_count + 3;
    assert_fails(attach_spec(scheme, "matched", WABC_ALL_SIDES), WABC_NO_MEMORY,
                 "matched: could not");
    assert_fails(wabc_scheme_fill_ghosts(scheme, field), WABC_BAD_ORDER, "no boundary");
    assert_ok(attach_spec(scheme, "matched", WABC_ALL_SIDES));
    const long before = allocation_count;
    for (int step = 0; step < 10; step++)
        assert_ok(wabc_scheme_fill_ghosts(scheme, field));
    ck_assert_int_eq(allocation_count, before);
    ck_assert_double_ne(field[14], 0);
    wabc_scheme_destroy(scheme);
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
    (void)slow;
    tcase_add_test(quick, any_allocation_may_fail);
    tcase_add_test(quick, a_failed_attach_can_be_repeated_and_stepping_allocates_nothing);
    tcase_add_test(quick, an_enormous_layer_is_refused);
}
