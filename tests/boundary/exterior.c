/* Microphones, far fields, plane waves and new frequencies, with the field imposed. */
#include "common/exact.h"
#include "numerics/bessel.h"
#include "numerics/vector.h"
#include "support/ring_run.h"
#include "support/surfaces.h"
#include "support/testing.h"

static const double source[3] = {0.2, 0.1, 0.3}, towards[3] = {0.48, 0.6, 0.64};

/* A point source, with its images in rigid walls, at r along a direction. It is scaled by
 * r exp(s r), or in the plane sqrt(r) exp(s r), so that r may be infinite. */
static double complex scaled_field(const surface_plan *plan, int ndim, double complex s,
                                   const double direction[3], double r) {
    double complex sum = 0, k[2];
    for (int image = 0; image < 1 << plan->walls; image++) {
        double place[3] = {0}, way[3] = {0};
        for (int axis = 0; axis < (ndim == 2 ? 2 : 3); axis++) {
            place[axis] = image >> (ndim - 1 - axis) & 1 ? -source[axis] : source[axis];
            way[axis] = direction[axis] - place[axis] / r;
        }
        const double share = wabc_length(way), detour = (wabc_along(3, place, place) / r -
                                                         2 * wabc_along(3, place, direction)) /
                                                        (1 + share);
        if (ndim == 2 && r < 100)
            wabc_bessel_k(s * r * share, k);
        sum += ndim == 3 ? cexp(-s * detour) / share
               : r < 100 ? k[0] * sqrt(r) * cexp(s * r)
                         : csqrt(M_PI / (2 * s * share)) * cexp(-s * detour);
    }
    return sum;
}

static double complex field_at(const surface_plan *plan, int ndim, double complex s,
                               const double point[3]) {
    double direction[3] = {point[0], point[1], point[2]};
    const double r = wabc_make_unit(direction);
    return scaled_field(plan, ndim, s, direction, r) * cexp(-s * r) / pow(r, (ndim - 1) / 2.0);
}

static const struct {
    surface_plan plan;
    const char *spec;
} tones[] = {{{SPHERE, 6, 2, .has_triangles = true}, "dtn"},
             {{SPHERE, 6, 2, .walls = 2}, "dtn"},
             {{SPHERE, 16, .degree = 2}, "dtn harmonics=27"},
             {{CIRCLE, 48, 2, .walls = 1}, "dtn"},
             {{ELLIPSE, 48, .degree = 2}, "integral"}};

START_TEST(a_tone_is_heard_at_any_distance)
{
    const surface_plan *plan = &tones[_i / 3].plan;
    const double distance = (double[]){2, 1e7, INFINITY}[_i % 3];
    const double complex s = (_i % 3 == 1 ? 0 : 0.4) - 4 * I;
    surface own = surface_create(*plan);
    double direction[3] = {towards[0], towards[1], own.ndim == 3 ? towards[2] : 0}, point[3],
           microphone[3] = {0};
    wabc_make_unit(direction);
    wabc_add_multiple(1.5, direction, microphone);
    wabc_scheme *scheme = NULL;
    assert_ok(surface_open(&own, HARMONIC(7), NULL, &scheme));
    assert_ok(wabc_scheme_set_far_field(scheme, 1, towards, distance));
    assert_ok(wabc_scheme_set_exterior(
        scheme,
        &(wabc_exterior){sizeof(wabc_exterior), .microphone_count = 1, .microphones = microphone}));
    assert_ok(attach_spec(scheme, tones[_i / 3].spec, WABC_ALL_SIDES));
    assert_ok(wabc_scheme_set_frequency(scheme, -cimag(s), creal(s)));
    double complex *u = allocate(own.mesh.node_count, sizeof *u), far = 0, near = 0;
    for (int64_t n = 0; n < own.mesh.node_count; n++) {
        surface_point(&own, n, point);
        u[n] = field_at(plan, own.ndim, s, point);
    }
    assert_ok(wabc_scheme_commit_step(scheme, (double *)u));
    assert_ok(wabc_scheme_get_far_field(scheme, (double *)&far));
    assert_ok(wabc_scheme_get_microphones(scheme, (double *)&near));
    const double error = cabs(far / scaled_field(plan, own.ndim, s, direction, distance) - 1);
    show_figures("far field %d at %g: %.1e\n", _i / 3, distance, error);
    assert_between(error, 0, 1e-3);
    assert_between(cabs(near / field_at(plan, own.ndim, s, microphone) - 1), 0, 1e-3);
    free(u);
    wabc_scheme_destroy(scheme);
    surface_destroy(&own);
}
END_TEST

static double pulse(double t) {
    return exp(-4 * (t - 2) * (t - 2));
}

START_TEST(a_pulse_is_heard_at_any_distance)
{
    const double dt = 0.01, distance = _i ? INFINITY : 3;
    const int stages = _i ? 1 : 3;
    surface own = surface_create((surface_plan){SPHERE, 5, .degree = 2});
    wabc_scheme *scheme = NULL;
    double microphone[3] = {0}, point[3], worst = 0,
           *u = allocate(3 * own.mesh.node_count, sizeof *u);
    wabc_add_multiple(3, towards, microphone);
    assert_ok(
        surface_open(&own, STEPPING(_i ? WABC_CRANK_NICOLSON : WABC_TIME_DG, dt), NULL, &scheme));
    assert_ok(wabc_scheme_set_far_field(scheme, 1, towards, distance));
    assert_ok(wabc_scheme_set_exterior(
        scheme,
        &(wabc_exterior){sizeof(wabc_exterior), .microphone_count = 1, .microphones = microphone}));
    assert_ok(attach_spec(scheme, "dtn", WABC_ALL_SIDES));
    const double way = wabc_distance(microphone, source);
    for (int step = 1; step <= 600; step++) {
        for (int64_t n = 0; n < own.mesh.node_count; n++) {
            surface_point(&own, n, point);
            const double r = wabc_distance(point, source);
            u[stages * n + stages - 1] = pulse(step * dt - r) / r;
        }
        double far = 0, near = 0;
        assert_ok(wabc_scheme_commit_step(scheme, u));
        assert_ok(wabc_scheme_get_far_field(scheme, &far));
        assert_ok(wabc_scheme_get_microphones(scheme, &near));
        const double exact = _i ? pulse(step * dt - 1 + wabc_along(3, towards, source))
                                : 3 / way * pulse(step * dt + 2 - way);
        worst = larger(worst, larger(fabs(far - exact), fabs(way * near - pulse(step * dt - way))));
    }
    show_figures("far field of a pulse at %g: %.1e\n", distance, worst);
    assert_between(worst, 0, 1e-3);
    free(u);
    wabc_scheme_destroy(scheme);
    surface_destroy(&own);
}
END_TEST

/* A degree n at kR = 1.1 n, where its filters ring the most, reaches infinity as
 * (-i)^(n + 1) exp(i k) / (k h_n(k)). The trapezoidal rule hears k as 2 tan(k dt / 2) / dt. */
START_TEST(high_degrees_keep_their_digits)
{
    const int degree = _i ? 127 : 40;
    const double k = 1.1 * degree, dt = 0.5 / k, frequency = 2 / dt * atan(k * dt / 2);
    surface own = surface_create((surface_plan){MERIDIAN, 3 * degree, .degree = 1});
    wabc_scheme *scheme = NULL;
    char spec[32];
    snprintf(spec, sizeof spec, "dtn harmonics=%d", degree + 1);
    assert_ok(surface_open(&own, STEPPING(WABC_CRANK_NICOLSON, dt), NULL, &scheme));
    assert_ok(wabc_scheme_set_far_field(scheme, 1, (double[]){0, 1}, INFINITY));
    assert_ok(attach_spec(scheme, spec, WABC_ALL_SIDES));
    const double complex gain =
        cpow(-I, degree + 1) * cexp(I * k) / (k * spherical_hankel(degree, k));
    double *shape = allocate(2 * own.mesh.node_count, sizeof *shape),
           *u = shape + own.mesh.node_count, far = 0, worst = 0;
    for (int64_t n = 0; n < own.mesh.node_count; n++)
        shape[n] = legendre(degree, own.points[2 * n + 1]);
    for (int step = 1; step * dt < 8; step++) {
        for (int64_t n = 0; n < own.mesh.node_count; n++)
            u[n] = shape[n] * cos(frequency * step * dt);
        assert_ok(wabc_scheme_commit_step(scheme, u));
        assert_ok(wabc_scheme_get_far_field(scheme, &far));
        if (step * dt > 7.5)
            worst = larger(worst, fabs(far - creal(gain * cexp(-I * frequency * step * dt))));
    }
    assert_between(worst, 0, 1e-9);
    free(shape);
    wabc_scheme_destroy(scheme);
    surface_destroy(&own);
}
END_TEST

static double ripple(const double p[3]) {
    return cos(9 * p[0] + 40 * p[1] * p[1]);
}

static const struct {
    surface_plan plan;
    const char *spec;
    bool keeps_set_up;
} sweeps[] = {{{SPHERE, 4, .degree = 2}, "dtn", true},
              {{SPHERE, 4, .degree = 1}, "hagstrom-hariharan", true},
              {{CIRCLE, 32, .degree = 1}, "bayliss-turkel", true},
              {{LINE, 64, .degree = 1}, "port modes=20", true},
              {{SPHERE, 4, .degree = 1}, "dtn form=local", false},
              {{MERIDIAN, 200, .degree = 1}, "dtn", false},
              {{LINE, 200, .degree = 1}, "port", false},
              {{CIRCLE, 32, .degree = 1}, "integral", false}};

START_TEST(a_new_frequency_is_as_a_new_scheme)
{
    surface own = surface_create(sweeps[_i].plan);
    double complex *u = surface_values(&own, ripple);
    wabc_scheme *scheme = NULL;
    assert_ok(surface_open(&own, HARMONIC(2), sweeps[_i].spec, &scheme));
    scheme_impedance(scheme, own.mesh.node_count, u);
    const long before = allocation_count;
    assert_ok(wabc_scheme_set_frequency(scheme, 70, 0));
    ck_assert_int_eq(allocation_count == before, sweeps[_i].keeps_set_up);
    assert_fails(wabc_scheme_set_frequency(scheme, 3, -1), WABC_BAD_ARGUMENT, "not negative");
    failing_allocation = allocation_count;
    if (!sweeps[_i].keeps_set_up)
        assert_fails(wabc_scheme_set_frequency(scheme, 300, 0), WABC_NO_MEMORY,
                     "could not allocate");
    failing_allocation = -1;
    assert_between(cabs(scheme_impedance(scheme, own.mesh.node_count, u) /
                            impedance_of(&own, sweeps[_i].spec, 70, u) -
                        1),
                   0, 1e-12);
    free(u);
    wabc_scheme_destroy(scheme);
    surface_destroy(&own);
}
END_TEST

static void parabola(void *context, double t, double values[2]) {
    values[0] = context ? NAN : t * t;
    values[1] = 2 * t;
}

/* A wave t^2 that meets a port head on puts 2 u_t = 4 t into h. Over the first slab of length 1,
 * the derivatives of the three shape functions in time integrate that to -2/3, -8/3 and 10/3. */
START_TEST(a_plane_wave_enters_a_time_slab)
{
    surface own = surface_create((surface_plan){LINE, 4, .degree = 2});
    wabc_scheme *scheme = NULL;
    wabc_plane_wave wave = {sizeof wave, {0, -2}, .signal = parabola};
    double history[9][3] = {{0}}, sums[3] = {0};
    assert_ok(surface_open(&own, STEPPING(WABC_TIME_DG, 1), "port", &scheme));
    assert_ok(wabc_scheme_set_plane_waves(scheme, 1, &wave));
    assert_ok(wabc_scheme_add_history(scheme, history[0]));
    for (int n = 0; n < 9; n++)
        wabc_add_multiple(1, history[n], sums);
    assert_between(wabc_distance(sums, (double[]){-2.0 / 3, -8.0 / 3, 10.0 / 3}), 0, 1e-12);
    wabc_scheme_destroy(scheme);
    surface_destroy(&own);
}
END_TEST

START_TEST(what_cannot_be_heard_is_refused)
{
    surface own = surface_create((surface_plan){SPHERE, 4, 1, .walls = 1});
    wabc_scheme *scheme = NULL;
    wabc_exterior exterior = {sizeof exterior, .microphone_count = 1, .microphones = source};
    assert_ok(surface_open(&own, STEPPING(WABC_BDF2, 0.1), "dtn", &scheme));
    assert_fails(wabc_scheme_get_far_field(scheme, (double[1]){0}), WABC_BAD_ORDER, "ask for it");
    assert_fails(wabc_scheme_set_exterior(scheme, &exterior), WABC_BAD_ARGUMENT,
                 "microphone 0 lies inside");
    exterior.microphones = (double[]){0, 0, 1e9};
    assert_fails(wabc_scheme_set_exterior(scheme, &exterior), WABC_BAD_ARGUMENT,
                 "would hear nothing");
    assert_fails(wabc_scheme_set_far_field(scheme, 1, (double[]){1, 0, -1}, 9), WABC_BAD_ARGUMENT,
                 "behind a wall");
    assert_fails(wabc_scheme_set_far_field(scheme, 1, (double[3]){0}, 9), WABC_BAD_ARGUMENT,
                 "needs a direction");
    assert_fails(wabc_scheme_set_frequency(scheme, 1, 0), WABC_UNSUPPORTED, "not time-harmonic");
    assert_ok(wabc_scheme_set_far_field(scheme, 1, towards, INFINITY));
    assert_fails(attach_spec(scheme, "sommerfeld", WABC_ALL_SIDES), WABC_UNSUPPORTED,
                 "no far field; these boundaries fit: dtn");
    wabc_plane_wave wave = {sizeof wave, .direction = {0, 0, -1}};
    assert_fails(wabc_scheme_set_plane_waves(scheme, 1, &wave), WABC_BAD_ARGUMENT,
                 "needs a signal");
    wave.signal = parabola;
    wave.context = &wave;
    assert_ok(wabc_scheme_set_plane_waves(scheme, 1, &wave));
    assert_fails(wabc_scheme_add_history(scheme, (double[200]){0}), WABC_BAD_ARGUMENT,
                 "is not finite");
    wabc_scheme_destroy(scheme);
    surface_destroy(&own);
    own = surface_create((surface_plan){DISC, 4, .degree = 1});
    wave.direction[0] = 0.1;
    assert_ok(surface_open(&own, HARMONIC(1), "port", &scheme));
    assert_fails(wabc_scheme_set_plane_waves(scheme, 1, &wave), WABC_BAD_ARGUMENT,
                 "only along a duct");
    wabc_scheme_destroy(scheme);
    surface_destroy(&own);
}
END_TEST

static double height(const double p[3]) {
    return p[2];
}

static double unit(const double p[3]) {
    return 1 + 0 * p[0];
}

START_TEST(a_wall_of_the_wrong_kind_is_noticed)
{
    const bool is_soft = _i % 2, is_said_soft = _i / 2;
    surface own = surface_create((surface_plan){SPHERE, 4, 2, .walls = 1});
    double complex *u = surface_values(&own, is_soft ? height : unit);
    wabc_scheme *scheme = NULL;
    assert_ok(surface_open(&own, HARMONIC(2), is_said_soft ? "dtn walls=soft" : "dtn", &scheme));
    assert_ok(wabc_scheme_commit_step(scheme, (double *)u));
    if (is_soft == is_said_soft)
        assert_ok(wabc_scheme_check_assumptions(scheme));
    else
        assert_fails(wabc_scheme_check_assumptions(scheme), WABC_BROKEN_ASSUMPTION,
                     is_soft ? "is taken as rigid" : "is said to be soft");
    free(u);
    wabc_scheme_destroy(scheme);
    surface_destroy(&own);
}
END_TEST

START_TEST(too_few_modes_of_a_port_are_noticed)
{
    surface own = surface_create((surface_plan){LINE, 32, .degree = 1});
    double complex *u = surface_values(&own, ripple);
    wabc_scheme *scheme = NULL;
    assert_ok(surface_open(&own, HARMONIC(12), _i ? "port" : "port modes=2", &scheme));
    assert_ok(wabc_scheme_commit_step(scheme, (double *)u));
    if (_i)
        assert_ok(wabc_scheme_check_assumptions(scheme));
    else
        assert_fails(wabc_scheme_check_assumptions(scheme), WABC_BROKEN_ASSUMPTION,
                     "beyond its 2 modes");
    free(u);
    wabc_scheme_destroy(scheme);
    surface_destroy(&own);
}
END_TEST

void exterior_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, a_tone_is_heard_at_any_distance, 0, 3 * COUNT(tones));
    tcase_add_loop_test(quick, a_pulse_is_heard_at_any_distance, 0, 2);
    tcase_add_loop_test(quick, high_degrees_keep_their_digits, 0, 1);
    tcase_add_loop_test(slow, high_degrees_keep_their_digits, 1, 2);
    add_table_test(quick, a_new_frequency_is_as_a_new_scheme, sweeps);
    tcase_add_test(quick, a_plane_wave_enters_a_time_slab);
    tcase_add_test(quick, what_cannot_be_heard_is_refused);
    tcase_add_loop_test(quick, a_wall_of_the_wrong_kind_is_noticed, 0, 4);
    tcase_add_loop_test(quick, too_few_modes_of_a_port_are_noticed, 0, 2);
}
