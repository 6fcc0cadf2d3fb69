/* What a zone gives its host: a fitted shape, any fluid, Jacobians, and its state as fields. */
#include "support/cloud.h"
#include "support/testing.h"

/* Shapes ----------------------------------------------------------------------------------------
 */

enum { MOST_CELLS = 4000, MOST_FACES = 400 };

/* Unit cells, where `holds` is true. A face is open if `opens` is true of its centre. */
typedef struct {
    int64_t count, face_count;
    double points[MOST_CELLS][2], centres[MOST_FACES][2], normals[MOST_FACES][2],
        depths[MOST_CELLS];
} mesh;

static mesh *mesh_of(bool (*holds)(double x, double y), bool (*opens)(double x, double y)) {
    static mesh own;
    own.count = own.face_count = 0;
    for (int n = 0; n < 60 * 60; n++) {
        const int row = n / 60;
        const double x = n % 60 - 29.5, y = row - 29.5;
        if (!holds(x, y))
            continue;
        memcpy(own.points[own.count++], (double[]){x, y}, sizeof *own.points);
        for (int side = 0; side < 4; side++) {
            const double normal[] = {(side == 1) - (side == 0), (side == 3) - (side == 2)},
                         centre[] = {x + normal[0] / 2, y + normal[1] / 2};
            if (holds(x + normal[0], y + normal[1]) || !opens(centre[0], centre[1]))
                continue;
            memcpy(own.centres[own.face_count], centre, sizeof centre);
            memcpy(own.normals[own.face_count++], normal, sizeof normal);
        }
    }
    return &own;
}

static bool is_in_square(double x, double y) {
    return fabs(x) < 30 && fabs(y) < 30;
}

static bool always(double x, double y) {
    (void)x, (void)y;
    return true;
}

static wabc_status fit(mesh *own, double thickness, double u, double v) {
    const wabc_flow flow = {sizeof flow, WABC_PRIMITIVE, 1.4, 1.4, {u, v}, .pressure = 1};
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    wabc_status status =
        wabc_grid_create_fitted_zone(2, own->count, *own->points, own->face_count, *own->centres,
                                     *own->normals, thickness, &grid);
    status = status ? status : wabc_scheme_create_euler(grid, &flow, 0.2, WABC_RK4, &scheme);
    wabc_grid_destroy(grid);
    status = status ? status : attach_spec(scheme, "pml", WABC_ALL_SIDES);
    status = status ? status : wabc_scheme_get_depths(scheme, own->depths);
    wabc_scheme_destroy(scheme);
    return status;
}

static double depth_of(double beyond, double thickness) {
    return smaller(1, larger(0, beyond / thickness));
}

/* The largest square along the stream has the half side 30 / (cos + sin). */
START_TEST(a_square_holds_a_box_along_the_stream)
{
    const double angle = (double[]){0, 25, -100, 45}[_i] * M_PI / 180, c = cos(angle),
                 s = sin(angle);
    mesh *own = mesh_of(is_in_square, always);
    assert_ok(fit(own, 10, 0.3 * c, 0.3 * s));
    for (int64_t n = 0; n < own->count; n++) {
        const double x = own->points[n][0], y = own->points[n][1],
                     reach = larger(fabs(c * x + s * y), fabs(c * y - s * x));
        assert_between(own->depths[n] - depth_of(reach + 10 - 30 / (fabs(c) + fabs(s)), 10), -2e-3,
                       2e-3);
    }
}
END_TEST

static bool is_above_the_floor(double x, double y) {
    (void)x;
    return y > -30;
}

START_TEST(a_wall_has_no_zone)
{
    mesh *own = mesh_of(is_in_square, is_above_the_floor);
    assert_ok(fit(own, 10, 0.3 * _i, 0));
    for (int64_t n = 0; n < own->count; n++)
        assert_between(own->depths[n] -
                           depth_of(larger(fabs(own->points[n][0]), own->points[n][1]) - 20, 10),
                       -1e-9, 1e-9);
}
END_TEST

/* A U whose upper leg is the shorter. */
static bool is_in_bend(double x, double y) {
    return is_in_square(x, y) && (x < -20 || y < -20 || (y > 20 && x < 10));
}

static bool ends_a_leg(double x, double y) {
    return x == 30 || (x == 10 && y > 20);
}

START_TEST(the_end_of_a_duct_leaves_its_other_parts_alone)
{
    mesh *own = mesh_of(is_in_bend, ends_a_leg);
    assert_ok(fit(own, 12, 0.2, 0));
    for (int64_t n = 0; n < own->count; n++)
        assert_between(own->depths[n] -
                           depth_of(own->points[n][0] - (own->points[n][1] > 20 ? -2 : 18), 12),
                       -1e-9, 1e-9);
}
END_TEST

static bool is_at_an_end(double x, double y) {
    (void)y;
    return fabs(x) == 30;
}

START_TEST(a_shape_that_cannot_be_is_refused_with_its_cause)
{
    mesh *own = mesh_of(is_in_square, _i / 2 ? is_at_an_end : always);
    const double v = _i % 2 * 0.3;
    assert_fails(fit(own, 31, 0.3, v), WABC_BAD_ARGUMENT, "leaves no interior");
    const double fitting = strtod(strstr(wabc_last_error(), "below") + 5, NULL);
    assert_between(fitting / (_i == 1 ? 30 / M_SQRT2 : 30), 0.9, 1);
    assert_ok(fit(own, fitting, 0.3, v));
    assert_fails(fit(own, -1, 0.3, v), WABC_BAD_ARGUMENT, "thickness");
    for (int64_t n = 0; n < own->face_count; n++) {
        own->normals[n][0] *= -1;
        own->normals[n][1] *= -1;
        if (n == 0 || n == own->face_count - 1)
            assert_fails(fit(own, 10, 0.3, v), WABC_BAD_ARGUMENT, "normals must point out");
    }
    own->normals[3][0] = own->normals[3][1] = 0;
    assert_fails(fit(own, 10, 0.3, v), WABC_BAD_ARGUMENT, "normal of face 3 has the length 0");
    own->face_count = 0;
    assert_fails(fit(own, 10, 0.3, v), WABC_BAD_ARGUMENT, "no open faces");
}
END_TEST

/* Fluids, Jacobians and states ------------------------------------------------------------------
 */

static cloud run(cloud_setup setup, int steps) {
    cloud self;
    assert_ok(cloud_create(&setup, &self));
    for (int step = 0; step < steps; step++)
        assert_ok(cloud_step(&self, 0.1));
    return self;
}

/* The declared gamma is then 1, and of no account. In a uniform mean the zones are sized alike. */
START_TEST(a_fluid_that_the_host_gives_acts_as_the_gas_that_it_is)
{
    cloud_setup setup = {2 + _i % 2, _i / 4 ? "sponge" : "pml", .primitive_gradients = true,
                         .variables = _i / 2 % 2 ? WABC_CONSERVATIVE : WABC_PRIMITIVE,
                         .interleaved = true};
    cloud perfect = run(setup, 10);
    setup.gives_fluid = true;
    cloud given = run(setup, 10);
    assert_between(cloud_difference(&given, &perfect), 0, 1e-7);
    cloud_destroy(&perfect);
    cloud_destroy(&given);
}
END_TEST

START_TEST(a_fluid_that_cannot_be_is_refused_and_changes_nothing)
{
    const cloud_setup setup = {2, "pml", .variables = WABC_CONSERVATIVE};
    cloud own = run(setup, _i), twin = run(setup, _i);
    double speeds[CLOUD_SIDE * CLOUD_SIDE];
    for (int n = 0; n < COUNT(speeds); n++)
        speeds[n] = n == 143 ? 0 : 1;
    assert_fails(wabc_scheme_set_sound_speeds(own.scheme, speeds), WABC_BAD_ARGUMENT,
                 "the speed of sound is 0 at point 143");
    speeds[143] = NAN;
    assert_fails(wabc_scheme_set_pressures(own.scheme, speeds, NULL), WABC_BAD_ARGUMENT,
                 "the pressure is nan at point 143");
    assert_ok(cloud_step(&own, 0.1));
    assert_ok(cloud_step(&twin, 0.1));
    assert_between(cloud_difference(&own, &twin), 0, 0);
    speeds[143] = 1;
    assert_ok(wabc_scheme_set_sound_speeds(own.scheme, speeds));
    assert_fails(cloud_step(&own, 0.1), WABC_BAD_ORDER, "wabc_scheme_set_pressures");
    assert_ok(wabc_scheme_set_pressures(own.scheme, speeds, speeds));
    assert_fails(cloud_step(&own, 0.1), WABC_BAD_ORDER, "wabc_scheme_set_primitive_gradients");
    cloud_destroy(&own);
    cloud_destroy(&twin);
}
END_TEST

static const cloud_setup implicit_setups[] = {
    {2, "pml", .has_mean = true, .variables = WABC_PRIMITIVE},
    {3, "pml", .variables = WABC_CONSERVATIVE, .primitive_gradients = true, .shape = CLOUD_FITTED},
    {2, "pml", "sponge", .variables = WABC_PRIMITIVE},
    {2, "sponge", .has_mean = true, .variables = WABC_PERTURBATIONS},
};

/* Against differences of the terms themselves. A faint disturbance leaves the coefficients alone.
 */
START_TEST(the_jacobian_is_the_derivative_of_the_terms)
{
    cloud_setup setup = implicit_setups[_i];
    setup.keeper = CLOUD_BDF2;
    setup.loudness = 1e-6;
    cloud own = run(setup, 3);
    const int count = own.field_count;
    const int64_t size = count * own.count;
    const double change = 1e-6, *fields[CLOUD_FIELDS];
    double *blocks = allocate((count + 2) * size, sizeof *blocks), *usual = blocks + count * size,
           *diagonal = usual + size, error = 0, peak = 0;
    memcpy(usual, own.out, (size_t)size * sizeof *usual);
    for (int f = 0; f < count; f++)
        fields[f] = own.fields + cloud_place(&own, 0, f);
    assert_ok(wabc_scheme_get_jacobian(own.scheme, fields, blocks));
    assert_ok(wabc_scheme_get_diagonal(own.scheme, fields, diagonal));
    for (int g = 0; g < count; g++) {
        cloud_fill(&own, own.time);
        for (int64_t n = 0; n < own.count; n++)
            own.fields[cloud_place(&own, n, g)] += change;
        assert_ok(cloud_call(&own, own.time));
        for (int64_t k = 0; k < size; k++) {
            const int64_t n = k % own.count, f = k / own.count;
            const double slope = (own.out[k] - usual[k]) / change;
            peak = larger(peak, fabs(slope));
            error = larger(error, fabs(slope - blocks[(n * count + f) * count + g]));
            if (f == g && g == setup.ndim + 1 && setup.variables != WABC_CONSERVATIVE)
                error = larger(error, fabs(slope + diagonal[n]));
        }
    }
    assert_between(error / peak, 0, 1e-4);
    assert_between(peak, 0.1, INFINITY);
    free(blocks);
    cloud_destroy(&own);
}
END_TEST

static void call_at(cloud *self, double time, double time_of_fields) {
    cloud_fill(self, time_of_fields);
    assert_ok(cloud_call(self, time));
}

/* With steps that vary, against short explicit ones. The host may try a step too long first, and
 * iterate from other fields. */
static double error_of_bdf2(cloud_setup setup, int steps, bool wavers) {
    cloud fine = run(setup, 0);
    setup.keeper = CLOUD_BDF2;
    cloud own = run(setup, 0);
    for (int step = 0; step < 500; step++)
        assert_ok(cloud_step(&fine, 0.002));
    call_at(&fine, 1, 1);
    for (int step = 0; step <= steps; step++) {
        const double share = (double)step / steps, time = share + 0.1 * sin(M_PI * share);
        if (wavers && step > 0) {
            call_at(&own, time + 0.01, 5);
            call_at(&own, time, 7);
        }
        call_at(&own, time, time);
    }
    const double error = cloud_difference(&own, &fine);
    assert_fails(cloud_call(&own, 0.5), WABC_BAD_ORDER, "before the step's start");
    cloud_destroy(&fine);
    cloud_destroy(&own);
    return error;
}

START_TEST(bdf2_is_of_second_order_however_often_it_is_called)
{
    const cloud_setup setup = {2, _i ? "sponge" : "pml strength=0.7", .has_mean = !_i,
                               .variables = WABC_PRIMITIVE};
    const double error = error_of_bdf2(setup, 20, false);
    assert_between(error / error_of_bdf2(setup, 40, false), 3.5, 4.5);
    assert_between(error_of_bdf2(setup, 20, true) / error, 1 - 1e-6, 1 + 1e-6);
}
END_TEST

static const cloud_setup moving_setups[] = {
    {2, "pml", "sponge", .variables = WABC_PRIMITIVE},
    {3, "pml", .variables = WABC_PRIMITIVE, .shape = CLOUD_FITTED, .single = true},
    {2, "pml", .variables = WABC_CONSERVATIVE, .shape = CLOUD_PASSAGE},
    {2, "characteristic", .is_patch = true, .variables = WABC_PRIMITIVE},
};

/* To a host that lists its points the other way round, early enough that the start is still owed.
 */
START_TEST(the_state_moves_as_fields)
{
    cloud_setup setup = moving_setups[_i % COUNT(moving_setups)];
    setup.keeper = _i / COUNT(moving_setups);
    cloud unbroken = run(setup, 4);
    setup.reversed = true;
    cloud moved = run(setup, 0), fresh = run(setup, 0);
    int count = 0;
    assert_ok(wabc_scheme_get_state_field_count(unbroken.scheme, &count));
    const int64_t size = count * moved.count;
    double *fields = allocate(2 * size, sizeof *fields), *turned = fields + size,
           numbers[WABC_STATE_NUMBERS];
    assert_ok(
        wabc_scheme_get_state_fields(unbroken.scheme, cloud_state(&unbroken), fields, numbers));
    for (int64_t k = 0; k < size; k++)
        turned[k] = fields[k - k % moved.count + moved.numbers[k % moved.count]];
    assert_ok(wabc_scheme_set_state_fields(moved.scheme, cloud_state(&moved), turned, numbers));
    cloud_take_state(&moved);
    turned[0] = INFINITY;
    assert_fails(wabc_scheme_set_state_fields(moved.scheme, cloud_state(&moved), turned, numbers),
                 WABC_BAD_ARGUMENT, "field 0 is NaN or infinite at point 0");
    assert_fails(wabc_scheme_set_state_fields(moved.scheme, cloud_state(&moved), fields,
                                              (double[WABC_STATE_NUMBERS]){0}),
                 WABC_BAD_ARGUMENT, "the numbers are not");
    moved.time = fresh.time = unbroken.time;
    for (int call = 0; call < 9; call++)
        assert_ok(cloud_step((cloud *[]){&unbroken, &moved, &fresh}[call % 3], 0.1));
    assert_between(cloud_difference(&moved, &unbroken), 0, setup.single ? 1e-4 : 1e-10);
    assert_between(cloud_difference(&fresh, &unbroken), 1e-3, INFINITY);
    free(fields);
    cloud_destroy(&unbroken);
    cloud_destroy(&moved);
    cloud_destroy(&fresh);
}
END_TEST

void zone_calls_tests(TCase *quick, TCase *slow) {
    (void)slow;
    tcase_add_loop_test(quick, a_square_holds_a_box_along_the_stream, 0, 4);
    tcase_add_loop_test(quick, a_wall_has_no_zone, 0, 2);
    tcase_add_test(quick, the_end_of_a_duct_leaves_its_other_parts_alone);
    tcase_add_loop_test(quick, a_shape_that_cannot_be_is_refused_with_its_cause, 0, 4);
    tcase_add_loop_test(quick, a_fluid_that_the_host_gives_acts_as_the_gas_that_it_is, 0, 8);
    tcase_add_loop_test(quick, a_fluid_that_cannot_be_is_refused_and_changes_nothing, 0, 2);
    add_table_test(quick, the_jacobian_is_the_derivative_of_the_terms, implicit_setups);
    tcase_add_loop_test(quick, bdf2_is_of_second_order_however_often_it_is_called, 0, 2);
    tcase_add_loop_test(quick, the_state_moves_as_fields, 0, 5 * COUNT(moving_setups));
}
