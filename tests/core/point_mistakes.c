/* Bad input to zones and patches gets its cause named, and leaves all as it was. */
#include "support/testing.h"

static const double points[] = {-1.5, 0, 1.5, 0, 0, 1.5}, normals[] = {-1, 0, -1, 0, -1, 0},
                    inner[] = {-1, 1, -1, 1}, outer[] = {-20, 20, -1, 20};
static const wabc_flow stream = {sizeof stream, WABC_PRIMITIVE, 1.4, 1.4, {0.5}, .pressure = 1};

static wabc_scheme *scheme_on(bool is_patch, const wabc_flow *flow, double dt) {
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    assert_ok(is_patch ? wabc_grid_create_patch(2, 3, points, normals, 10, &grid)
                       : wabc_grid_create_zone(2, 3, points, inner, outer, 1, &grid));
    assert_ok(wabc_scheme_create_euler(grid, flow, dt, WABC_RK4, &scheme));
    wabc_grid_destroy(grid);
    return scheme;
}

#define assert_bad(call, words) assert_fails(call, WABC_BAD_ARGUMENT, words)

START_TEST(bad_shapes)
{
    wabc_grid *grid = NULL;
    assert_bad(wabc_grid_create_zone(2, 3, points, outer, inner, 1, &grid),
               "nest, but on side x-low");
    assert_bad(wabc_grid_create_zone(2, 3, points, inner, (double[]){-2, NAN, -1, 2}, 1, &grid),
               "x-high");
    assert_bad(wabc_grid_create_zone(2, 3, points, (double[]){1, -1, -1, 1}, outer, 1, &grid),
               "backwards");
    assert_bad(wabc_grid_create_zone(2, 3, points, inner, inner, 1, &grid), "no zone");
    assert_bad(wabc_grid_create_zone(2, 1, (double[]){0, NAN}, inner, outer, 1, &grid),
               "coordinate 1 of point 0");
    assert_bad(wabc_grid_create_zone(2, 3, points, inner, outer, 0, &grid), "spacing");
    assert_bad(wabc_grid_create_zone(4, 1, points, inner, outer, 1, &grid), "ndim");
    assert_bad(wabc_grid_create_zone(2, -1, points, inner, outer, 1, &grid), "count");
    assert_bad(wabc_grid_create_zone(2, 3, NULL, inner, outer, 1, &grid), "NULL");
    assert_bad(
        wabc_grid_create_turned_zone(2, 3, points, (double[]){1, 0, 1, 1}, inner, outer, 1, &grid),
        "perpendicular");
    assert_bad(wabc_grid_create_round_zone(2, 3, points, points, 2, 1, 1, &grid), "nest");
    assert_bad(wabc_grid_create_shaped_zone(2, 3, points, (double[]){1, NAN, 0}, 1, 1, &grid),
               "point 1 is NaN");
    assert_bad(wabc_grid_create_patch(2, 3, points, (double[]){1, 0, 0, 0, 1, 0}, 1, &grid),
               "face 1 has the length 0");
    assert_bad(wabc_grid_create_patch(2, 3, points, normals, NAN, &grid), "length");
    ck_assert_ptr_null(grid);

    wabc_scheme *scheme = NULL;
    assert_ok(wabc_grid_create_zone(2, 2, points, inner, outer, 1, &grid));
    assert_bad(wabc_grid_set_radial_axis(grid, 0), "not on side x-low");
    assert_bad(wabc_grid_set_strides(grid, (int64_t[]){0}), "must not be 0");
    assert_bad(wabc_scheme_create_euler(grid, &stream, 0.1, WABC_RK4, &scheme),
               "no points between the boxes on side y-high");
    ck_assert_int_ne(wabc_scheme_create_leapfrog(grid, 2, 1, 0.1, &scheme), WABC_OK);
    ck_assert_int_ne(wabc_scheme_create_runge_kutta(grid, 2, 1, 0.1, WABC_RK4, &scheme), WABC_OK);
    wabc_solver *solver = NULL;
    ck_assert_int_ne(wabc_solver_create_euler(grid, &stream, WABC_DRP, 0.1, WABC_RK4, &solver),
                     WABC_OK);
    ck_assert_int_ne(wabc_solver_create_compact(grid, 1, 0.1, WABC_RK4, &solver), WABC_OK);
    wabc_grid_destroy(grid);
}
END_TEST

START_TEST(bad_zones)
{
    wabc_scheme *scheme = scheme_on(false, &stream, 50);
    assert_fails(attach_spec(scheme, "pml", WABC_ALL_SIDES), WABC_UNSTABLE, "too long a");
    assert_fails(attach_spec(scheme, "sponge", WABC_ALL_SIDES), WABC_UNSTABLE, "take dt = ");
    wabc_scheme_destroy(scheme);

    scheme = scheme_on(false, &stream, 0.5);
    assert_fails(attach_spec(scheme, "sponge strength=9", WABC_ALL_SIDES), WABC_UNSTABLE,
                 "too long a");
    assert_fails(attach_spec(scheme, "pml strength=1.3", WABC_ALL_SIDES), WABC_UNSTABLE,
                 "that its cells resolve");
    assert_fails(attach_spec(scheme, "giles", WABC_ALL_SIDES), WABC_UNSUPPORTED,
                 "fit: pml, sponge");
    assert_bad(attach_spec(scheme, "pml", WABC_Y_LOW), "y-low has no zone");
    assert_ok(attach_spec(scheme, "pml", WABC_ALL_SIDES));
    const double ones[] = {1, 1, 1}, zeros[] = {0, 0, 0}, bad[] = {1, -1, NAN};
    assert_bad(wabc_scheme_set_mean_flow(scheme, (const double *[]){bad, zeros, zeros, ones}, NULL),
               "the density is -1 at point 1");
    assert_bad(wabc_scheme_set_mean_flow(scheme, (const double *[]){ones, zeros, zeros, ones},
                                         (const double *[8]){bad}),
               "at point 2");
    assert_bad(wabc_scheme_set_running_mean(scheme, 1), "ten steps");
    assert_bad(wabc_scheme_set_scalars(scheme, 1000, ones), "count = 1000");
    assert_fails(wabc_scheme_set_targets(scheme, NULL), WABC_UNSUPPORTED, "it serves patches");

    /* None of that has changed the mean, which this flow is. */
    const double density[] = {1.4, 1.4, 1.4}, speed[] = {0.5, 0.5, 0.5},
                 *fields[] = {density, speed, zeros, ones},
                 *gradients[] = {zeros, zeros, zeros, zeros, zeros, zeros, zeros, zeros};
    double sum[3] = {0}, *rates[] = {sum, sum, sum, sum}, state[52] = {0}, rate[52];
    assert_bad(wabc_scheme_add_rates(scheme, 0, fields, NULL, rates, state, rate),
               "a sponge needs none");
    assert_bad(wabc_scheme_add_rates(scheme, 0, fields,
                                     (const double *[8]){zeros, zeros, zeros, zeros}, rates, state,
                                     rate),
               "field 0 along axis 1");
    assert_bad(wabc_scheme_add_rates(scheme, 0, fields, gradients, NULL, state, rate), "rates[0]");
    assert_bad(wabc_scheme_add_rates(scheme, 0, fields, gradients, rates, NULL, NULL),
               "two arrays of 52");
    assert_bad(wabc_scheme_add_rates(scheme, NAN, fields, gradients, rates, state, rate), "time");
    assert_bad(wabc_scheme_add_rates_float(scheme, 0, NULL, NULL, NULL, NULL, NULL), "doubles");
    assert_fails(wabc_scheme_begin_stage(scheme, 0, rates, state, rate), WABC_UNSUPPORTED,
                 "wabc_scheme_add_rates");
    assert_fails(wabc_scheme_fill_field_ghosts(scheme, rates), WABC_UNSUPPORTED,
                 "wabc_scheme_add_rates");
    assert_ok(wabc_scheme_add_rates(scheme, 0, fields, gradients, rates, state, rate));
    assert_between(fabs(sum[0]) + fabs(sum[1]) + fabs(sum[2]), 0, 0);
    assert_fails(wabc_scheme_set_mean_flow(scheme, fields, NULL), WABC_BAD_ORDER, "first step");
    wabc_scheme_destroy(scheme);

    wabc_grid *nodes = NULL;
    wabc_flow stenciled = stream;
    stenciled.reach = 1;
    assert_ok(wabc_grid_create_cartesian(2, (int64_t[]){9, 9}, ones, 1, &nodes));
    assert_ok(wabc_scheme_create_euler(nodes, &stenciled, 0.5, WABC_RK4, &scheme));
    assert_fails(attach_spec(scheme, "pml vortices=strong", WABC_ALL_SIDES), WABC_UNSUPPORTED,
                 "needs a zone");
    wabc_grid_destroy(nodes);
    wabc_scheme_destroy(scheme);
}
END_TEST

START_TEST(bad_targets)
{
    static const char *const mistakes[][2] = {
        {"inflow velocity=-0.1:0", "leaves through face 0"},
        {"inflow velocity=1", "2 components"},
        {"inflow temperature=300", "gas-constant"},
        {"inflow mass-flow=5", "faster than sound"},
        {"inflow mass-flow=1 total-pressure=2", "contradict"},
        {"inflow mass-flow=1 hold=velocity", "contradict"},
        {"characteristic total-pressure=1 pressure=2", "no gas would enter"},
        {"characteristic mass-flow=1", "a patch of its own"},
    };
    wabc_scheme *scheme = scheme_on(true, &stream, 0.5);
    for (int n = 0; n < COUNT(mistakes); n++)
        assert_bad(attach_spec(scheme, mistakes[n][0], WABC_ALL_SIDES), mistakes[n][1]);
    assert_fails(attach_spec(scheme, "outflow pressure=-1", WABC_ALL_SIDES), WABC_BAD_SPEC,
                 "pressure");
    assert_fails(attach_spec(scheme, "outflow relaxation=100", WABC_ALL_SIDES), WABC_UNSTABLE,
                 "too long a");
    assert_fails(attach_spec(scheme, "pml", WABC_ALL_SIDES), WABC_UNSUPPORTED,
                 "fit: characteristic, far-field, inflow, outflow");
    assert_ok(attach_spec(scheme, "outflow transverse=0.5", WABC_ALL_SIDES));
    double ones[] = {1, 1, 1}, state[52] = {0}, rate[52];
    const double *fields[] = {ones, ones, ones, ones};
    assert_bad(wabc_scheme_set_targets(scheme, (const double *[]){ones, ones, ones, state}),
               "the pressure is 0 at face 0");
    assert_fails(wabc_scheme_set_mean_flow(scheme, fields, NULL), WABC_UNSUPPORTED,
                 "wabc_scheme_set_targets");
    assert_bad(wabc_scheme_find_outside(scheme, 0, fields, NULL,
                                        (double *[]){ones, ones, ones, ones}, state, rate),
               "gradients[0]");
    wabc_scheme_destroy(scheme);

    wabc_flow linear = stream;
    linear.variables = WABC_PERTURBATIONS;
    scheme = scheme_on(true, &linear, 0.5);
    assert_bad(attach_spec(scheme, "outflow pressure=2", WABC_ALL_SIDES), "perturbations");
    wabc_scheme_destroy(scheme);
}
END_TEST

START_TEST(a_scalar_that_overflows_is_refused)
{
    wabc_flow flow = stream;
    flow.variables = WABC_CONSERVATIVE;
    wabc_scheme *scheme = scheme_on(false, &flow, 0.1);
    assert_ok(wabc_scheme_set_scalars(scheme, 1, (double[]){0}));
    assert_ok(attach_spec(scheme, "sponge", WABC_ALL_SIDES));
    const double thin[] = {1e-10, 1e-10, 1e-10}, zeros[3] = {0}, ones[] = {1, 1, 1},
                 huge[] = {1e300, 1e300, 1e300};
    double sum[3] = {0}, *rates[] = {sum, sum, sum, sum, sum};
    ck_assert_int_eq(wabc_scheme_add_rates(scheme, 0,
                                           (const double *[]){thin, zeros, zeros, ones, huge}, NULL,
                                           rates, NULL, NULL),
                     WABC_BAD_ARGUMENT);
    assert_between(sum[0], 0, 0);
    wabc_scheme_destroy(scheme);
}
END_TEST

void point_mistakes_tests(TCase *quick, TCase *slow) {
    tcase_add_test(quick, a_scalar_that_overflows_is_refused);
    (void)slow;
    tcase_add_test(quick, bad_shapes);
    tcase_add_test(quick, bad_zones);
    tcase_add_test(quick, bad_targets);
}
