/* The boundary-integral condition, against exact solutions and its own direct sum. */
#include "common/exact.h"
#include "common/wall.h"
#include "runs.h"
#include "support/ring_run.h"
#include "support/testing.h"

static double pulse(double t) {
    return t > 0 ? exp(-4 * (t - 2) * (t - 2)) : 0;
}

/* From a point inside the obstacle. */
static double outgoing(const void *context, const double p[2], double t) {
    (void)context;
    return exact_point_source(pulse, hypot(p[0] - 0.05, p[1] + 0.03), t);
}

static double outgoing_slope(const void *context, const double p[2], double t) {
    return (outgoing(context, (double[]){0.9999 * p[0], 0.9999 * p[1]}, t) -
            outgoing(context, (double[]){1.0001 * p[0], 1.0001 * p[1]}, t)) /
           5e-5;
}

static const double microphone[2] = {-1.5, 2};

/* The error over the mesh in the L2 norm, and at a microphone far outside it. */
static void outgoing_errors(outline shape, bool neumann, int64_t around, double errors[2]) {
    const wabc_stepping stepping = STEPPING(WABC_CRANK_NICOLSON, 2 / (double)around);
    ring_mesh grid = outline_mesh(shape == POLAR_GRID ? CIRCLE : shape, around);
    for (int64_t n = 0; n < around && neumann; n++)
        grid.marks[n] = WABC_NEUMANN_NODE;
    ring_run *run =
        ring_run_elements(grid, 1, stepping, "integral", neumann ? outgoing_slope : outgoing, NULL);
    if (shape == POLAR_GRID) {
        ring_run_destroy(run);
        run = ring_run_polar(around, around / 8, 0.25, 0.5,
                             neumann ? WABC_NEUMANN_NODE : WABC_DIRICHLET_NODE, stepping,
                             "integral", neumann ? outgoing_slope : outgoing, NULL);
    }
    assert_ok(wabc_scheme_set_exterior(
        wabc_solver_get_scheme(run->solver),
        &(wabc_exterior){sizeof(wabc_exterior), .microphone_count = 1, .microphones = microphone}));
    errors[0] = errors[1] = 0;
    for (int part = 1; part <= 12; part++) {
        double heard = 0, sum = 0;
        ring_run_advance(run, around / 4);
        assert_ok(wabc_scheme_get_microphones(wabc_solver_get_scheme(run->solver), &heard));
        for (int64_t n = 0; n < run->grid.mesh.node_count; n++)
            sum += pow(run->fields[0][n] - outgoing(NULL, run->grid.points + 2 * n, part / 2.0), 2);
        errors[0] = larger(errors[0], sqrt(sum / (double)run->grid.mesh.node_count));
        errors[1] = larger(errors[1], fabs(heard - outgoing(NULL, microphone, part / 2.0)));
    }
    ring_run_destroy(run);
}

static const int runs[][2] = {{CIRCLE, 0},     {CIRCLE, 1}, {POLAR_GRID, 0},
                              {POLAR_GRID, 1}, {SQUARE, 0}, {L_SHAPE, 0}};

START_TEST(it_converges_at_second_order)
{
    double coarse[2], fine[2];
    outgoing_errors(runs[_i][0], runs[_i][1], 32, coarse);
    outgoing_errors(runs[_i][0], runs[_i][1], 64, fine);
    assert_between(log2(coarse[0] / fine[0]), 1.7, 2.5);
    assert_between(log2(coarse[1] / fine[1]), 1.7, 2.5);
}
END_TEST

START_TEST(every_shape_agrees_at_p_until_t_is_200)
{
    assert_between(disk_measure(_i, 48, 200.0 / 1280, &(cli){.boundary = "integral", .until = 200}),
                   0, 0.01);
}
END_TEST

static double what_is_left_of_noise(outline shape, double dt, int64_t steps, const char *spec) {
    ring_run *run = ring_run_elements(outline_mesh(shape, 32), 1, STEPPING(WABC_CRANK_NICOLSON, dt),
                                      spec, NULL, NULL);
    uint64_t seed = 6;
    for (int n = 32; n < 96; n++)
        run->fields[0][n] = random_value(&seed);
    ring_run_advance(run, steps);
    double largest = 0;
    for (int64_t n = 0; n < run->grid.mesh.node_count; n++)
        largest = larger(largest, fabs(run->fields[0][n]));
    ring_run_destroy(run);
    return largest;
}

/* In the plane a field fades as 1 / t, here for a thousand crossings and more. */
START_TEST(a_long_run_decays)
{
    const double dt = _i < 3 ? 0.1 : 0.02;
    const int64_t steps = _i < 3 ? 10000 : 100000;
    register_wall();
    assert_between(what_is_left_of_noise(_i % 3, dt, steps, "integral"), 0,
                   1 / (dt * (double)steps));
    assert_between(what_is_left_of_noise(_i % 3, dt, steps, "wall"), 0.1, INFINITY);
}
END_TEST

START_TEST(the_fast_sum_is_the_direct_sum)
{
    const wabc_stepping stepping = STEPPING(WABC_CRANK_NICOLSON, 0.04);
    ring_run *fast =
        ring_run_elements(outline_mesh(_i, 32), 1, stepping, "integral", outgoing, NULL);
    ring_run *direct = ring_run_elements(outline_mesh(_i, 32), 1, stepping,
                                         "integral method=direct steps=700", outgoing, NULL);
    double worst = 0, peak = 0;
    for (int step = 0; step < 700; step++) {
        ring_run_advance(fast, 1);
        ring_run_advance(direct, 1);
        for (int64_t n = 0; n < fast->grid.mesh.node_count; n++) {
            worst = larger(worst, fabs(fast->fields[0][n] - direct->fields[0][n]));
            peak = larger(peak, fabs(direct->fields[0][n]));
        }
    }
    assert_between(worst / peak, 0, 1e-8);
    assert_fails(wabc_solver_advance(direct->solver, direct->fields, 1), WABC_BAD_ORDER,
                 "steps = 700");
    ring_run_destroy(fast);
    ring_run_destroy(direct);
}
END_TEST

static const double elsewhere[2] = {1.5, 1.6};

static double signal_of(void *harmonic, int64_t index, double t) {
    return harmonic ? (double)(1 - index) * t : pulse(t);
}

/* A Gaussian in u, or in u_t. */
static void initial_of(void *with_velocity, const double p[2], double values[2]) {
    values[with_velocity != NULL] =
        exp(-10 * pow(hypot(p[0] - elsewhere[0], p[1] - elsewhere[1]), 2));
}

static double incoming(const void *kind, const double p[2], double t) {
    static cosine_sum signal;
    const double r = hypot(p[0] - elsewhere[0], p[1] - elsewhere[1]);
    if (*(const int *)kind == 0)
        return exact_point_source(pulse, r, t);
    if (*(const int *)kind == 3)
        return creal(-hankel(0, 4 * r) / 4 * (t > 0 ? -I : 1));
    exact_pulse(10, r, &signal);
    double sum = 0;
    for (int i = 0; i < SIGNAL_TERMS; i++)
        sum += signal.amplitude[i] * (*(const int *)kind == 1
                                          ? cos(signal.frequency[i] * t)
                                          : sin(signal.frequency[i] * t) / signal.frequency[i]);
    return sum;
}

/* With the incoming wave itself on the obstacle, nothing scatters. The kinds are I_f, I_u0, I_v0,
 * and a time-harmonic source of amplitude i. */
START_TEST(waves_come_in_from_outside)
{
    int kind = _i;
    ring_run *run = ring_run_elements(
        outline_mesh(SQUARE, 32), 1, kind == 3 ? HARMONIC(4) : STEPPING(WABC_CRANK_NICOLSON, 0.025),
        "integral", incoming, &kind);
    const wabc_exterior exterior = {sizeof exterior,
                                    kind >= 2 ? &kind : NULL,
                                    kind % 3 == 0,
                                    elsewhere,
                                    signal_of,
                                    kind % 3 ? initial_of : NULL,
                                    {elsewhere[0], elsewhere[1]},
                                    1.3,
                                    1,
                                    (double[]){-0.8, 0.1}};
    wabc_scheme *scheme = wabc_solver_get_scheme(run->solver);
    assert_ok(wabc_scheme_set_exterior(scheme, &exterior));
    double worst = 0, peak = 0, heard[2];
    for (int part = 1; part <= (kind == 3 ? 1 : kind ? 8 : 14); part++) {
        const double t = kind == 3 ? 0 : 0.4 * part,
                     exact = incoming(&kind, run->grid.points + 2L * 130, t);
        ring_run_advance(run, kind == 3 ? 1 : 16);
        assert_ok(wabc_scheme_get_microphones(scheme, heard));
        worst = larger(worst, larger(fabs(run->fields[0][130] - exact),
                                     fabs(heard[0] - incoming(&kind, exterior.microphones, t))));
        peak = larger(peak, fabs(exact));
    }
    assert_between(worst / peak, 0, 0.03);
    ring_run_destroy(run);
}
END_TEST

/* The front rises as t^(3/2), which a scheme of second order follows at first order. */
START_TEST(a_distant_source_converges_to_the_exact_solution)
{
    const cli settings = {.boundary = "integral", .until = 40};
    const double coarse = distant_measure(128, &settings), fine = distant_measure(256, &settings);
    assert_between(fine, 0, 0.02);
    assert_between(coarse / fine, 2, INFINITY);
}
END_TEST

START_TEST(two_boundaries_match_a_single_domain)
{
    const cli settings = {.boundary = "integral tolerance=1e-4", .until = 20};
    assert_between(scatterers_measure(192, 5, &settings), 0, 0.1);
    /* These meshes do not resolve the published pulse, so the order is taken from a wider one. */
    const double fine = scatterers_measure(192, 1, &settings);
    assert_between(fine, 0, 0.02);
    assert_between(scatterers_measure(96, 1, &settings) / fine, 3, INFINITY);
    assert_between(scatterers_measure(96, 1, &(cli){.boundary = "wall", .until = 20}), 0.1, 10);
}
END_TEST

static const double wavenumbers[] = {0.01, 1, 10, 100};

START_TEST(helmholtz_converges_at_second_order)
{
    const cli settings = {.boundary = "integral"};
    const int64_t cells = _i < 3 ? 128 : 1024;
    const double fine = helmholtz_measure(wavenumbers[_i], 2 * cells, 2 * cells, &settings);
    assert_between(log2(helmholtz_measure(wavenumbers[_i], cells, cells, &settings) / fine), 1.8,
                   2.2);
    assert_between(fine, 0, _i < 3 ? 0.005 : 0.02);
    if (_i == 0)
        assert_between(helmholtz_measure(0.01, 256, 256, &(cli){.boundary = "bayliss-turkel"}) /
                           fine,
                       1000, INFINITY);
}
END_TEST

/* J0(2 k) = 0 at k = 2.76004. The polygon moves that resonance a little, so this sweeps past it. */
START_TEST(helmholtz_loses_nothing_at_a_resonance)
{
    const cli settings = {.boundary = "integral"};
    double worst = 0;
    for (int n = -20; n <= 20; n++)
        worst =
            larger(worst, helmholtz_measure(2.7600390551431553 + 1.5e-4 * n, 64, 32, &settings));
    assert_between(worst / helmholtz_measure(2.9, 64, 32, &settings), 0.5, 1.5);
}
END_TEST

/* Ellipses by centre and semi-axes; a negative one runs clockwise. The last value bends it into
 * an 8. */
static void ellipse(void *shapes, int index, double parameter, double point[2]) {
    const double *shape = (const double *)shapes + 4L * index,
                 angle = 2 * M_PI * (parameter + 0.01);
    point[0] = shape[0] + shape[1] * cos(angle);
    point[1] = shape[2] * sin(angle) * (1 - shape[3] + shape[3] * cos(angle));
}

static wabc_status attach_to(int count, double *shapes, const char *spec, wabc_scheme **scheme) {
    wabc_grid *grid = NULL;
    wabc_scheme_destroy(*scheme);
    assert_ok(wabc_grid_create_curves(count, (int64_t[]){20, 20}, ellipse, shapes, &grid));
    assert_ok(wabc_scheme_create_elements(grid, 1, &STEPPING(WABC_BDF2, 0.2), scheme));
    wabc_grid_destroy(grid);
    return attach_spec(*scheme, spec, WABC_ALL_SIDES);
}

START_TEST(either_orientation_serves_and_mistakes_are_named)
{
    wabc_scheme *scheme = NULL;
    wabc_grid *grid = NULL;
    double u[40] = {1, 2, 3}, out[2][40] = {{0}};
    for (int flip = 0; flip < 2; flip++) {
        assert_ok(attach_to(2, (double[]){0, 2, flip ? -1 : 1, 0, 5, 1, flip ? 1 : -1, 0},
                            "integral", &scheme));
        assert_ok(wabc_scheme_add_product(scheme, u, out[flip]));
    }
    for (int n = 0; n < 40; n++)
        ck_assert_double_eq_tol(out[0][n], out[1][n], 1e-9);
    assert_fails(wabc_scheme_set_exterior(scheme, &(wabc_exterior){sizeof(wabc_exterior), NULL, 1,
                                                                   (double[]){5, 0.2}, signal_of,
                                                                   .radius = 0}),
                 WABC_BAD_ARGUMENT, "source 0 at (5, 0.2) lies inside");
    assert_ok(wabc_scheme_set_exterior(scheme, &(wabc_exterior){sizeof(wabc_exterior), NULL, 1,
                                                                (double[]){9, 0.2}, signal_of,
                                                                .radius = 0}));
    assert_fails(attach_spec(scheme, "sommerfeld", WABC_ALL_SIDES), WABC_UNSUPPORTED,
                 "fit: integral");
    assert_fails(attach_to(1, (double[]){0, 2, 1, 1}, "integral", &scheme), WABC_BAD_ARGUMENT,
                 "cross");
    assert_fails(attach_to(2, (double[]){0, 2, 1, 0, 2, 1, 1, 0}, "integral", &scheme),
                 WABC_BAD_ARGUMENT, "cross");
    assert_fails(attach_to(2, (double[]){0, 3, 3, 0, 1, 1, 1, 0}, "integral", &scheme),
                 WABC_BAD_ARGUMENT, "overlap");
    assert_fails(attach_to(2, (double[]){0, 1, 1, 0, 0, 1, 1, 0}, "integral", &scheme),
                 WABC_BAD_ARGUMENT, "repeated");
    assert_fails(attach_to(1, (double[]){0, 1e5, 1e4, 0}, "integral", &scheme), WABC_NO_MEMORY,
                 "GB of the option memory");
    assert_fails(wabc_grid_create_curves(1, (int64_t[]){8}, ellipse, (double[4]){0}, &grid),
                 WABC_BAD_ARGUMENT, "is a point repeated?");
    wabc_scheme_destroy(scheme);
}
END_TEST

void integral_tests(TCase *quick, TCase *slow) {
    add_table_test(quick, it_converges_at_second_order, runs);
    tcase_add_loop_test(quick, every_shape_agrees_at_p_until_t_is_200, CIRCLE, POLAR_GRID + 1);
    tcase_add_loop_test(quick, a_long_run_decays, 0, 3);
    tcase_add_loop_test(slow, a_long_run_decays, 3, 6);
    tcase_add_loop_test(slow, the_fast_sum_is_the_direct_sum, CIRCLE, L_SHAPE);
    tcase_add_loop_test(quick, the_fast_sum_is_the_direct_sum, L_SHAPE, L_SHAPE + 1);
    tcase_add_loop_test(quick, waves_come_in_from_outside, 0, 4);
    tcase_add_test(slow, a_distant_source_converges_to_the_exact_solution);
    tcase_add_test(slow, two_boundaries_match_a_single_domain);
    tcase_add_loop_test(quick, helmholtz_converges_at_second_order, 0, 3);
    tcase_add_loop_test(slow, helmholtz_converges_at_second_order, 3, 4);
    tcase_add_test(quick, helmholtz_loses_nothing_at_a_resonance);
    tcase_add_test(quick, either_orientation_serves_and_mistakes_are_named);
}
