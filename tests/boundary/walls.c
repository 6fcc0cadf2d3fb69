/* Walls, against exact standing waves. */
#include "support/testing.h"

/* On n nodes the mode is cos(pi (i + shift) waves / (n + extra) - phase). */
static const struct {
    const char *spec;
    double shift, extra, waves, phase;
} kinds[] = {
    {"dirichlet", 1, 1, 3, M_PI / 2}, {"dirichlet at=face", 0.5, 0, 1, M_PI / 2},
    {"neumann", 0.5, 0, 1, 0},        {"neumann at=node", 0, -1, 1, 0},
    {"periodic", 0, 0, 2, 0.3},
};

enum {
    KINDS = COUNT(kinds),
    NX = 7,
    NY = 2,
    GHOST = 4,
    ROW = NX + 2 * GHOST,
    SIZE = ROW * (NY + 2 * GHOST)
};

static double mode(int kind, int i, int n) {
    return cos(M_PI * (i + kinds[kind].shift) * kinds[kind].waves / (n + kinds[kind].extra) -
               kinds[kind].phase);
}

/* The second axis is shorter than the stencil, so images pass through several mirrors. */
START_TEST(ghosts_and_corners_continue_a_mode)
{
    const int along_x = _i % KINDS, along_y = _i / KINDS;
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    assert_ok(wabc_grid_create_cartesian(2, (int64_t[]){NX, NY}, (double[]){1, 1}, GHOST, &grid));
    assert_ok(wabc_scheme_create_leapfrog(grid, 8, 1, 0.5, &scheme));
    assert_ok(attach_spec(scheme, kinds[along_y].spec, WABC_Y_LOW | WABC_Y_HIGH));
    assert_ok(attach_spec(scheme, kinds[along_x].spec, WABC_X_LOW | WABC_X_HIGH));
    double field[SIZE], exact[SIZE];
    for (int n = 0; n < SIZE; n++) {
        const int i = n % ROW - GHOST, j = n / ROW - GHOST;
        exact[n] = mode(along_x, i, NX) *
                   (along_y ? mode(along_y, j, NY) : sin(M_PI * (j + 1) / (NY + 1)));
        field[n] = i >= 0 && i < NX && j >= 0 && j < NY ? exact[n] : NAN;
    }
    assert_ok(wabc_scheme_fill_ghosts(scheme, field));
    for (int n = 0; n < SIZE; n++)
        ck_assert_double_eq_tol(field[n], exact[n], 1e-14);
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}
END_TEST

START_TEST(walls_neither_gain_nor_lose)
{
    box_problem problem = small_box(2, 4, false);
    problem.nodes[0] = problem.nodes[1] = 12;
    double peaks[10];
    peaks_from_noise(&problem, kinds[_i].spec, 100000, peaks);
    assert_between(peaks[9] / peaks[1], 0.8, 1.25);
}
END_TEST

void walls_tests(TCase *quick, TCase *slow) {
    (void)slow;
    tcase_add_loop_test(quick, ghosts_and_corners_continue_a_mode, 0, KINDS * KINDS);
    add_table_test(quick, walls_neither_gain_nor_lose, kinds);
}
