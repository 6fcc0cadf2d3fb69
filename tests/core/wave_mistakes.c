/* What the calls of <waveabc/waves.h> refuse, and what they leave as it was. */
#include <stdio.h>

#include "support/media.h"
#include "support/testing.h"

static wabc_grid *grid_of(int ndim, double last_spacing) {
    wabc_grid *grid = NULL;
    assert_ok(wabc_grid_create_cartesian(ndim, (int64_t[]){6, 5, 4}, (double[]){1, 1, last_spacing},
                                         4, &grid));
    return grid;
}

START_TEST(bad_weights_are_named)
{
    wabc_grid *grid = grid_of(2, 1);
    wabc_scheme *scheme = NULL;
    assert_ok(wabc_scheme_create_leapfrog(grid, 4, 1, 0.6, &scheme));
    assert_fails(wabc_scheme_set_weights(scheme, NULL), WABC_BAD_ARGUMENT, "weights is NULL");
    assert_fails(wabc_scheme_set_weights(scheme, (double[]){-2, NAN, 0}), WABC_BAD_ARGUMENT,
                 "weights[1] = nan");
    assert_fails(wabc_scheme_set_weights(scheme, (double[]){-4, 2, 0}), WABC_BAD_ARGUMENT,
                 "weights[k] is 2");
    assert_fails(wabc_scheme_set_weights(scheme, (double[]){-2.5, 1, 0}), WABC_BAD_ARGUMENT,
                 "weights[0] = -2.5 must be -2");
    assert_fails(wabc_scheme_set_weights(scheme, (double[]){1, -1, 0.5}), WABC_UNSTABLE, "by +4");
    assert_fails(wabc_scheme_set_weights(scheme, (double[]){-3.5, 2, -0.25}), WABC_UNSTABLE,
                 "limit 0.5 ");
    assert_ok(attach_spec(scheme, "pml", WABC_ALL_SIDES));
    assert_fails(wabc_scheme_set_weights(scheme, (double[]){-2, 1, 0}), WABC_UNSUPPORTED,
                 "pml: it does not take the host's own weights");
    assert_ok(attach_spec(scheme, "neumann", WABC_ALL_SIDES));

    /* The central first difference, applied twice. */
    assert_ok(wabc_scheme_set_weights(scheme, (double[]){-0.5, 0, 0.25}));
    assert_fails(attach_spec(scheme, "matched", WABC_ALL_SIDES), WABC_UNSTABLE,
                 "against their crests");
    assert_fails(wabc_scheme_set_medium(scheme, NULL, NULL), WABC_UNSUPPORTED,
                 "order 2 and staggered");
    wabc_scheme_destroy(scheme);

    assert_ok(wabc_scheme_create_staggered(grid, 4, 1, 0.5, &scheme));
    assert_fails(wabc_scheme_set_weights(scheme, (double[]){1.125, 0.125}), WABC_BAD_ARGUMENT,
                 "weights[k] is 1.5");
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}
END_TEST

/* The layer follows a sum that is too small to matter, or is negative. Then it is exact again. */
START_TEST(rounded_weights_are_followed_or_reported)
{
    const double residue = (double[]){-2e-6, 1e-6, 1e-6}[_i], duration = _i < 2 ? 60 : 600;
    medium_problem problem = medium_named("weights", 2);
    problem.order = 4;
    problem.weights = (double[]){residue - 2.5, 4.0 / 3, -1.0 / 12};
    char spec[60];
    snprintf(spec, sizeof spec, "matched tolerance=1e-8 duration=%g", duration);
    double error = 0;
    wabc_report report;
    medium_measure(&problem, 60, 1, (const char *[]){spec}, &error, &report);
    if (_i < 2) {
        assert_between(report.error_bound, error, 1e-8);
        return;
    }
    ck_assert(isinf(report.error_bound));
    medium_host host;
    assert_ok(medium_host_create(&problem, spec, &host));
    assert_fails(wabc_scheme_check_assumptions(host.scheme), WABC_BROKEN_ASSUMPTION,
                 "sum to 1e-06");
    medium_host_destroy(&host);
}
END_TEST

/* The isotropic stencils' symbols are largest where each angle is 0 or pi. The modified equation of
 * order 4 has Y - y^2 / 12 = 4 with Y = 32 C^2 / 3 and y = 8 C^2. */
START_TEST(each_stencil_has_its_own_limit)
{
    static const struct {
        int ndim, order, correction_order;
        double pairs, triple, squared_limit;
    } stencils[] = {{2, 2, 0, 1.0 / 6, 0, 0.75},
                    {3, 2, 0, 1.0 / 6, 1.0 / 48, 0.75},
                    {3, 2, 0, 0.25, 0.0625, 1},
                    {2, 4, 2, 0, 0, 0.5},
                    {1, 4, 4, 0, 0, 2.25}};
    wabc_grid *grid = grid_of(stencils[_i].ndim, 1);
    for (int beyond = 0; beyond < 2; beyond++) {
        const double dt = sqrt(stencils[_i].squared_limit) * (1 + 1e-9 * beyond);
        wabc_scheme *scheme = NULL;
        ck_assert_int_eq(stencils[_i].pairs > 0
                             ? wabc_scheme_create_isotropic(grid, stencils[_i].pairs,
                                                            stencils[_i].triple, 1, dt, &scheme)
                             : wabc_scheme_create_modified_equation(grid, stencils[_i].order,
                                                                    stencils[_i].correction_order,
                                                                    1, dt, &scheme),
                         beyond ? WABC_UNSTABLE : WABC_OK);
        wabc_scheme_destroy(scheme);
    }
    wabc_grid_destroy(grid);
}
END_TEST

START_TEST(stencils_that_no_layer_can_serve_are_refused)
{
    wabc_grid *grid = grid_of(3, 1), *flat = grid_of(3, 0.5);
    wabc_scheme *scheme = NULL;
    assert_fails(wabc_scheme_create_isotropic(flat, 0.25, 0, 1, 0.1, &scheme), WABC_UNSUPPORTED,
                 "cubes");
    assert_fails(wabc_scheme_create_isotropic(grid, NAN, 0, 1, 0.1, &scheme), WABC_BAD_ARGUMENT,
                 "pairs = nan");
    assert_fails(wabc_scheme_create_isotropic(grid, 0.6, 0, 1, 0.1, &scheme), WABC_UNSTABLE,
                 "at any step");
    assert_fails(wabc_scheme_create_modified_equation(grid, 4, 6, 1, 0.1, &scheme),
                 WABC_BAD_ARGUMENT, "correction_order = 6");
    assert_ok(wabc_scheme_create_isotropic(grid, 1.0 / 6, 0, 1, 0.5, &scheme));
    assert_fails(attach_spec(scheme, "matched", WABC_ALL_SIDES), WABC_UNSTABLE, "triple >=");
    assert_fails(attach_spec(scheme, "higdon", WABC_ALL_SIDES), WABC_UNSUPPORTED, "cross terms");
    wabc_scheme_destroy(scheme);

    /* The frequency rises up to 16 dt^2 = 6. */
    assert_ok(wabc_scheme_create_modified_equation(grid, 4, 4, 1, 0.8, &scheme));
    assert_fails(attach_spec(scheme, "matched", WABC_ALL_SIDES), WABC_UNSTABLE, "take dt = 0.60");
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
    wabc_grid_destroy(flat);
}
END_TEST

static void write_nan(void *context, double time, const int64_t first[3], const int64_t count[3],
                      double values[]) {
    (void)context, (void)first;
    for (int64_t n = 0; n < count[0] * count[1] * count[2]; n++)
        values[n] = n == 1 ? NAN : time;
}

static void make_mistakes(wabc_scheme *scheme) {
    double ones[PLAIN_SIZE], odd[PLAIN_SIZE];
    for (int n = 0; n < PLAIN_SIZE; n++)
        ones[n] = odd[n] = 1;
    odd[14 * 3 + 13] = -2; /* a ghost, and the face above the last node of a row */
    assert_fails(wabc_scheme_set_medium(scheme, ones, (const double *[]){odd, ones}),
                 WABC_BAD_ARGUMENT, "buoyancy[0] = -2");
    assert_fails(wabc_scheme_set_medium(scheme, ones, (const double *[]){odd, ones}),
                 WABC_BAD_ARGUMENT, "node (12, 2, 0)");
    odd[14 * 4 + 5] = INFINITY;
    assert_fails(wabc_scheme_set_medium(scheme, odd, (const double *[]){ones, ones}),
                 WABC_BAD_ARGUMENT, "stiffness = inf");
    assert_fails(wabc_scheme_set_medium(scheme, ones, NULL), WABC_BAD_ARGUMENT, "buoyancy is NULL");
    assert_fails(wabc_scheme_set_friction_field(scheme, odd), WABC_BAD_ARGUMENT, "node (4, 3, 0)");
    assert_fails(wabc_scheme_set_friction(scheme, -1), WABC_BAD_ARGUMENT, "friction = -1");
    odd[14 * 4 + 5] = 30;
    assert_fails(wabc_scheme_set_medium(scheme, ones, (const double *[]){ones, odd}), WABC_UNSTABLE,
                 "exceeds");
    assert_fails(
        wabc_scheme_set_relaxation(scheme, 1, ones, (double[]){0.1}, (const double *[]){odd}),
        WABC_BAD_ARGUMENT, "sum to 3 at node (4, 3, 0)");
    assert_fails(
        wabc_scheme_set_relaxation(scheme, 2, (double[]){1, 0}, (double[]){0.1, 0.1}, NULL),
        WABC_BAD_ARGUMENT, "mechanism 1");
    assert_fails(wabc_scheme_set_relaxation(scheme, 9, ones, ones, NULL), WABC_BAD_ARGUMENT,
                 "count = 9");
    odd[3] = 0;
    assert_fails(wabc_scheme_set_spacing(scheme, (const double *[]){NULL, odd}, NULL),
                 WABC_BAD_ARGUMENT, "node 3 of axis 1");
    odd[3] = 0.1;
    assert_fails(wabc_scheme_set_spacing(scheme, (const double *[]){NULL, odd}, NULL),
                 WABC_UNSTABLE, "exceeds");
    assert_ok(wabc_scheme_set_incident(scheme, write_nan, NULL));
    assert_fails(wabc_scheme_fill_ghosts(scheme, ones), WABC_BAD_ARGUMENT,
                 "nan at node (0, -1, 0) and time 0.5");
    assert_ok(wabc_scheme_set_incident(scheme, NULL, NULL));
}

START_TEST(a_bad_medium_is_named_and_changes_nothing)
{
    double fields[2][PLAIN_SIZE] = {{[15] = 1}, {[15] = 1}};
    for (int n = 0; n < 2; n++) {
        wabc_scheme *scheme = plain_scheme();
        assert_ok(attach_spec(scheme, "matched tolerance=0.01 duration=20", WABC_ALL_SIDES));
        if (n)
            make_mistakes(scheme);
        for (int step = 0; step < 5; step++)
            assert_ok(wabc_scheme_fill_ghosts(scheme, fields[n]));
        wabc_scheme_destroy(scheme);
    }
    assert_between(fabs(fields[0][14]), 0.01, 2);
    ck_assert_mem_eq(fields[0], fields[1], sizeof *fields);
    assert_fails(wabc_fit_relaxation(30, 2, 1, 3, fields[0], fields[1]), WABC_BAD_ARGUMENT,
                 "below");
    assert_fails(wabc_fit_relaxation(NAN, 1, 2, 3, fields[0], fields[1]), WABC_BAD_ARGUMENT,
                 "quality = nan");
}
END_TEST

/* Air on water, with the mean density on the faces, is as stable as water alone. */
START_TEST(a_jump_in_density_keeps_the_whole_step)
{
    medium_problem problem = medium_named("density", 2);
    problem.slowing = 0;
    problem.weighting = 1000;
    problem.share = 0.9999;
    medium_host host;
    assert_ok(medium_host_create(&problem, "neumann", &host));
    assert_fails(wabc_scheme_set_spacing(host.scheme, NULL, NULL), WABC_BAD_ORDER, "before");
    medium_host_destroy(&host);
}
END_TEST

/* Stages cannot follow the filters that the shortest waves need. */
START_TEST(a_band_that_had_to_be_narrowed_is_reported)
{
    const medium_problem problem = medium_named("stages", 2);
    medium_host host;
    wabc_report report = {.size = sizeof report};
    assert_ok(medium_host_create(&problem, "matched tolerance=1e-10 duration=3e5", &host));
    assert_ok(wabc_scheme_get_report(host.scheme, WABC_ALL_SIDES, &report));
    ck_assert(isinf(report.error_bound));
    assert_fails(wabc_scheme_check_assumptions(host.scheme), WABC_BROKEN_ASSUMPTION,
                 "resolution=4");
    int64_t size = 0;
    size_t bytes = 0;
    assert_ok(wabc_scheme_get_state_size(host.scheme, &size));
    assert_ok(wabc_scheme_get_checkpoint_size(host.scheme, &bytes));
    double *state = allocate(size, sizeof *state);
    void *saved = allocate((int64_t)bytes, 1);
    assert_ok(wabc_scheme_save(host.scheme, state, saved, bytes));
    assert_ok(wabc_scheme_load(host.scheme, state, saved, bytes));
    free(state);
    free(saved);
    medium_host_destroy(&host);
}
END_TEST

void wave_mistakes_tests(TCase *quick, TCase *slow) {
    tcase_add_test(quick, bad_weights_are_named);
    tcase_add_loop_test(slow, rounded_weights_are_followed_or_reported, 0, 3);
    tcase_add_loop_test(quick, each_stencil_has_its_own_limit, 0, 5);
    tcase_add_test(quick, stencils_that_no_layer_can_serve_are_refused);
    tcase_add_test(quick, a_bad_medium_is_named_and_changes_nothing);
    tcase_add_test(quick, a_jump_in_density_keeps_the_whole_step);
    tcase_add_test(slow, a_band_that_had_to_be_narrowed_is_reported);
}
