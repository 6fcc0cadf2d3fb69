/* Grids and memory layouts. */
#include "support/testing.h"

static const struct {
    int ndim, ghost;
    int64_t nodes[3];
    double spacing[3];
    const char *words;
} bad_grids[] = {
    {0, 1, {4, 4, 4}, {1, 1, 1}, "ndim = 0"},
    {4, 1, {4, 4, 4}, {1, 1, 1}, "ndim = 4"},
    {2, -1, {4, 4}, {1, 1}, "ghost = -1"},
    {2, 1, {4, -4}, {1, 1}, "nodes[1] = -4"},
    {2, 1, {INT64_MAX, 4}, {1, 1}, "the limit"},
    {3, 1, {1 << 30, 1 << 30, 1 << 30}, {1, 1, 1}, "exceed the limit"},
    {2, 1, {4, 4}, {1, NAN}, "spacing[1] = nan"},
    {2, 1, {4, 4}, {0, 1}, "spacing[0] = 0"},
    {1, 1, {4}, {INFINITY}, "spacing[0] = inf"},
};

START_TEST(bad_grids_are_refused)
{
    wabc_grid *grid = (wabc_grid *)&grid;
    assert_fails(wabc_grid_create_cartesian(bad_grids[_i].ndim, bad_grids[_i].nodes,
                                            bad_grids[_i].spacing, bad_grids[_i].ghost, &grid),
                 WABC_BAD_ARGUMENT, bad_grids[_i].words);
    ck_assert_ptr_null(grid);
}
END_TEST

START_TEST(bad_strides_are_refused)
{
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    assert_fails(wabc_grid_create_cartesian(1, NULL, (double[]){1}, 1, &grid), WABC_BAD_ARGUMENT,
                 "nodes is NULL");
    assert_ok(wabc_grid_create_cartesian(2, (int64_t[]){8, 8}, (double[]){1, 1}, 1, &grid));
    assert_fails(wabc_grid_set_strides(grid, (int64_t[]){1, 8}), WABC_BAD_ARGUMENT, "at least 10");
    assert_fails(wabc_grid_set_strides(grid, (int64_t[]){0, 10}), WABC_BAD_ARGUMENT, "overlap");
    assert_fails(wabc_grid_set_strides(grid, (int64_t[]){1, INT64_MIN}), WABC_BAD_ARGUMENT,
                 "limit");
    assert_ok(wabc_scheme_create_leapfrog(grid, 2, 1, 0.5, &scheme));
    assert_fails(wabc_grid_set_strides(grid, (int64_t[]){10, 1}), WABC_BAD_ORDER,
                 "before creating");
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}
END_TEST

/* 9 x 20 x 7 nodes with three ghosts, of which the order-4 stencil reads two. */
enum { GHOST = 3, NX = 15, NY = 26, NZ = 13, ROOM = 4 * NX * NY * NZ };
static const int64_t layouts[][3] = {
    {1, NX, (int64_t)NX *NY},
    {(int64_t)NY * NZ, NZ, 1},
    {3, 3 * NX + 1, (int64_t)(3 * NX + 1) * NY + 5},
    {-1, (int64_t)NX *NZ, -NX},
};

static wabc_scheme *scheme_with(const int64_t strides[3]) {
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    assert_ok(
        wabc_grid_create_cartesian(3, (int64_t[]){9, 20, 7}, (double[]){1, 2, 1.5}, GHOST, &grid));
    assert_ok(wabc_grid_set_strides(grid, strides));
    assert_ok(wabc_scheme_create_leapfrog(grid, 4, 1, 0.4, &scheme));
    assert_ok(attach_spec(scheme, "matched tolerance=1e-2", WABC_ALL_SIDES));
    assert_ok(attach_spec(scheme, "neumann", WABC_Y_HIGH));
    wabc_grid_destroy(grid);
    return scheme;
}

/* How many ghosts deep node n of the dense layout is, and where another layout keeps it. */
static int64_t depth_of(int n, const int64_t strides[3], int64_t *place) {
    const int64_t extents[3] = {NX, NY, NZ}, index[3] = {n % NX, n / NX % NY, n / NX / NY};
    int64_t depth = 0;
    *place = 0;
    for (int axis = 0; axis < 3; axis++) {
        *place += index[axis] * strides[axis];
        depth = clamp(llabs(index[axis] - clamp(index[axis], GHOST, extents[axis] - GHOST - 1)),
                      depth, GHOST);
    }
    return depth;
}

START_TEST(any_layout_gets_the_same_ghosts_and_nothing_else)
{
    static double dense[ROOM], room[2 * ROOM];
    double *other = room + ROOM;
    wabc_scheme *plain = scheme_with(layouts[0]), *strided = scheme_with(layouts[_i]);
    uint64_t seed = 5;
    int64_t place = 0, written = 0;
    for (int i = 0; i < 2 * ROOM; i++)
        room[i] = 1e9;
    for (int step = 0; step < 12; step++) {
        for (int n = 0; n < NX * NY * NZ; n++)
            if (depth_of(n, layouts[_i], &place) == 0)
                other[place] = dense[n] = random_value(&seed);
        assert_ok(wabc_scheme_fill_ghosts(plain, dense));
        assert_ok(wabc_scheme_fill_ghosts(strided, other));
    }
    double worst = 0;
    for (int n = 0; n < NX * NY * NZ; n++)
        if (depth_of(n, layouts[_i], &place) < GHOST)
            worst = larger(worst, fabs(other[place] - dense[n]));
    for (int i = 0; i < 2 * ROOM; i++)
        written += room[i] != 1e9;
    assert_between(worst, 0, 1e-13);
    ck_assert_int_eq(written, (int64_t)(NX - 2) * (NY - 2) * (NZ - 2));
    wabc_scheme_destroy(plain);
    wabc_scheme_destroy(strided);
}
END_TEST

void grid_tests(TCase *quick, TCase *slow) {
    (void)slow;
    add_table_test(quick, bad_grids_are_refused, bad_grids);
    tcase_add_test(quick, bad_strides_are_refused);
    add_table_test(quick, any_layout_gets_the_same_ghosts_and_nothing_else, layouts);
}
