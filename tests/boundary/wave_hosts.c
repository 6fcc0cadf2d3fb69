/* `matched` for the hosts of <waveabc/waves.h>, against large domains. */
#include <stdio.h>

#include "support/media.h"
#include "support/testing.h"

/* From 1e-3 down to 1e-8, in steps of `digits_apart`. A wall in the layer's place must fail. */
static void climb_ladder(const medium_problem *problem, double duration, int digits_apart) {
    char texts[6][80];
    const char *specs[7] = {"neumann"};
    int count = 1;
    for (int digits = 8; digits >= 3; digits -= digits_apart, count++) {
        snprintf(texts[count - 1], sizeof *texts, "matched tolerance=1e-%d duration=%g", digits,
                 duration);
        specs[count] = texts[count - 1];
    }
    double errors[7], worst = 0;
    wabc_report reports[7];
    medium_measure(problem, duration, count, specs, errors, reports);
    assert_between(errors[0], 0.01, DBL_MAX);
    for (int n = 1; n < count; n++) {
        const double tolerance = pow(10, -8 + (n - 1) * digits_apart);
        assert_between(reports[n].error_bound, errors[n], tolerance);
        worst = larger(worst, errors[n] / tolerance);
    }
    show_figures("%-20s %dD: E is at most %.3f of the tolerance, with %d to %d nodes\n",
                 problem->name, problem->ndim, worst, reports[count - 1].width, reports[1].width);
}

START_TEST(an_impulse_gets_its_tolerance)
{
    const medium_problem problem = medium_on_box(_i, 2);
    climb_ladder(&problem, 30, 6);
}
END_TEST

START_TEST(every_tolerance_is_met)
{
    const medium_problem problem = medium_on_box(_i % medium_count, 1 + _i / medium_count);
    climb_ladder(&problem, (double[]){0, 2000, 240, 24}[problem.ndim], 1);
}
END_TEST

#define O BOX_OPEN
#define D BOX_DIRICHLET
#define N BOX_NEUMANN
#define P BOX_PERIODIC
static const struct {
    const char *name;
    int ndim;
    int64_t nodes[3];
    box_side sides[6];
} mixes[] = {
    {"staggered density", 2, {9, 8}, {O, N, D, O}},
    {"staggered spacing", 2, {9, 8}, {O, O, P, P}},
    {"modified in a medium", 2, {9, 8}, {D, O, O, N}},
    {"isotropic", 3, {6, 5, 4}, {O, N, D, O, P, P}},
    {"staggered density", 2, {3, 4}, {O, O, O, O}},      /* thinner than the stencil */
    {"modified in a medium", 2, {3, 140}, {O, O, O, N}}, /* and of several tiles */
    {"modified in a medium", 3, {7, 6, 5}, {O, O, N, D, O, N}},
    {"staggered density", 3, {130, 3, 40}, {N, O, O, D, O, N}},
    {"isotropic", 3, {130, 3, 40}, {O, D, O, O, P, P}},
};

START_TEST(walls_tiles_and_thin_grids_work)
{
    medium_problem problem = medium_named(mixes[_i].name, mixes[_i].ndim);
    memcpy(problem.sides, mixes[_i].sides, sizeof problem.sides);
    for (int axis = 0; axis < problem.ndim; axis++)
        problem.source[axis] = (problem.nodes[axis] = mixes[_i].nodes[axis]) / 2;
    climb_ladder(&problem, problem.ndim == 3 ? 12 : 30, 6);
}
END_TEST

/* Its waves near cut-off linger, and with 8 nodes to the peak wavelength they are 3% of the peak.
 */
START_TEST(the_default_covers_a_coarse_wavelet_in_a_duct)
{
    medium_problem problem = medium_named("order 2", 2);
    problem.sides[2] = problem.sides[3] = BOX_NEUMANN;
    problem.period = 8;
    double errors[2];
    wabc_report reports[2];
    medium_measure(&problem, 600, 2,
                   (const char *[]){"matched duration=600", "matched duration=600 resolution=4"},
                   errors, reports);
    assert_between(reports[0].error_bound, errors[0], 1e-6);
    assert_between(errors[1], 1e-5, 1);
}
END_TEST

START_TEST(a_narrow_band_and_a_distance_save_nodes)
{
    medium_problem problem =
        medium_named((const char *[]){"varying loss", "isotropic", "order 12"}[_i], 2);
    problem.period = 30;
    problem.source[0] = problem.source[1] = 9;
    problem.grain = 0;
    double errors[2];
    wabc_report reports[2];
    medium_measure(
        &problem, 130, 2,
        (const char *[]){"matched duration=130", "matched duration=130 distance=9 resolution=4"},
        errors, reports);
    assert_between(reports[1].error_bound, errors[1], 1e-6);
    ck_assert_int_lt(reports[1].width, reports[0].width);
}
END_TEST

/* Room acoustics runs at the very limit. */
START_TEST(the_longest_step_is_served)
{
    medium_problem problem =
        medium_named(_i < 3 ? "order 2" : "wideband", _i < 3 ? 1 + _i : _i - 1);
    problem.share = 1;
    climb_ladder(&problem, problem.ndim == 3 ? 12 : 60, 5);
}
END_TEST

/* Stages follow a plane wave only to their own error, (omega dt)^5 / 120 in each step. */
START_TEST(a_plane_wave_passes_any_stencil)
{
    medium_problem problem =
        medium_named((const char *[]){"wideband", "modified", "staggered 16", "stages"}[_i], 2);
    problem.has_plane_wave = true;
    problem.share = 0.3;
    double error = 0;
    wabc_report report;
    medium_measure(&problem, 12, 1, (const char *[]){"matched tolerance=1e-5 duration=12"}, &error,
                   &report);
    assert_between(report.error_bound, error, 1e-5);
}
END_TEST

/* On the grid x = i (1 + i / 400), a pulse must still travel at the speed of 1. */
START_TEST(gaps_are_lengths)
{
    enum { NODES = 120 };
    double gaps[NODES + 1], levels[2][NODES + 2], x[NODES + 2];
    for (int i = 0; i < NODES + 2; i++) {
        x[i] = i * (1 + i / 400.0);
        levels[0][i] = exp(-pow((x[i] - 80) / 14, 2));
        levels[1][i] = exp(-pow((x[i] - 79.5) / 14, 2));
        if (i > 0)
            gaps[i - 1] = x[i] - x[i - 1];
    }
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    assert_ok(wabc_grid_create_cartesian(1, (int64_t[]){NODES}, (double[]){1}, 1, &grid));
    assert_ok(wabc_scheme_create_leapfrog(grid, 2, 1, 0.5, &scheme));
    assert_ok(wabc_scheme_set_spacing(scheme, (const double *[]){gaps}, NULL));
    assert_ok(attach_spec(scheme, "matched duration=300", WABC_ALL_SIDES));
    for (int step = 0; step < 500; step++) {
        double *u = levels[step % 2], *next = levels[1 - step % 2];
        for (int i = 1; i <= NODES; i++)
            next[i] = 2 * u[i] - next[i] +
                      0.5 / (gaps[i - 1] + gaps[i]) *
                          ((u[i + 1] - u[i]) / gaps[i] - (u[i] - u[i - 1]) / gaps[i - 1]);
        assert_ok(wabc_scheme_fill_ghosts(scheme, next));
    }
    /* The stretching itself reflects to second order: (k h)^2 / 16 of the change in the spacing. */
    for (int i = 1; i <= NODES; i++)
        assert_between(fabs(levels[0][i]), 0, 1e-4);
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}
END_TEST

START_TEST(relaxation_gives_the_quality)
{
    const double quality = (double[]){5, 30, 1000}[_i % 3];
    const int decades = _i / 3;
    double times[WABC_MAX_MECHANISMS], strengths[WABC_MAX_MECHANISMS];
    assert_ok(
        wabc_fit_relaxation(quality, 2, 2 * pow(10, decades), 2 * decades + 1, times, strengths));
    for (int n = 0; n <= 40; n++) {
        const double omega = 4 * M_PI * pow(10, decades * n / 40.0);
        double real = 1, imaginary = 0;
        for (int l = 0; l <= 2 * decades; l++) {
            real -= strengths[l] / (1 + pow(omega * times[l], 2));
            imaginary += strengths[l] * omega * times[l] / (1 + pow(omega * times[l], 2));
        }
        assert_between(real / imaginary / quality, 0.95, 1.05);
    }
}
END_TEST

void wave_hosts_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, an_impulse_gets_its_tolerance, 0, medium_count);
    tcase_add_loop_test(slow, every_tolerance_is_met, 0, 3 * medium_count);
    tcase_add_loop_test(quick, walls_tiles_and_thin_grids_work, 0, 6);
    tcase_add_loop_test(slow, walls_tiles_and_thin_grids_work, 6, COUNT(mixes));
    tcase_add_test(quick, the_default_covers_a_coarse_wavelet_in_a_duct);
    tcase_add_loop_test(slow, a_narrow_band_and_a_distance_save_nodes, 0, 3);
    tcase_add_loop_test(slow, the_longest_step_is_served, 0, 5);
    tcase_add_loop_test(quick, a_plane_wave_passes_any_stencil, 0, 4);
    tcase_add_test(quick, gaps_are_lengths);
    tcase_add_loop_test(quick, relaxation_gives_the_quality, 0, 12);
}
