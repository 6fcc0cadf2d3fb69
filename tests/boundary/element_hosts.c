/* Whole finite-element hosts under each stepper. Exact solutions are fields times exp(s t) with
 * Re s > 0, which grow out of nothing and soon forget how they started. */
#include "numerics/bessel.h"
#include "support/slab_host.h"
#include "support/testing.h"

static const double complex s = 1.5 - 2.5 * I;
static const double duration = 8;

static const struct {
    slab_kind kind;
    const char *spec;
} cases[] = {{RING, "dtn"},
             {RING, "integral"},
             {HALF_RING, "dtn"},
             {SHELL, "dtn"},
             {HALF_SHELL, "dtn"},
             {DUCT, "port"},
             {PIPE, "port"},
             {SHELL, "hagstrom-hariharan order=6 mass=lumped"},
             {RING, "bayliss-turkel mass=lumped"},
             {DUCT, "engquist-majda mass=lumped"}};
enum { EXACT_CASES = 8 };

static bool has_wall(slab_kind kind) {
    return kind == HALF_RING || kind == HALF_SHELL;
}

static double complex outgoing(slab_kind kind, const double p[2]) {
    if (kind >= DUCT) {
        const double cutoff = kind == DUCT ? M_PI : 3.8317059702075125; /* where J1 = 0 */
        return (kind == DUCT ? cos : j0)(cutoff * p[0]) *
               cexp(-csqrt(s * s + cutoff * cutoff) * (p[1] - 0.6));
    }
    double complex sum = 0, k[2];
    for (int image = 0; image <= has_wall(kind); image++) {
        const double r = hypot(p[0] - (kind < SHELL ? 0.1 : 0), p[1] - (image ? -0.25 : 0.25));
        wabc_bessel_k(s * r, k);
        sum += kind < SHELL ? 5 * k[0] : cexp(-s * r) / r;
    }
    return sum;
}

static void growing_signal(void *end, double t, double values[2]) {
    const double complex value = 0.05 * cexp(s * (t - *(double *)end));
    values[0] = creal(value);
    values[1] = creal(s * value);
}

static wabc_plane_wave incoming_wave(slab_kind kind) {
    return (wabc_plane_wave){sizeof(wabc_plane_wave),
                             {kind < SHELL ? 0.6 : 0, kind < SHELL ? -0.8 : -1},
                             {0.05},
                             .signal = growing_signal};
}

/* With its echo in the wall. */
static double complex incoming(slab_kind kind, const double p[2]) {
    const wabc_plane_wave wave = incoming_wave(kind);
    const double x = wave.direction[0] * p[0], y = wave.direction[1] * p[1];
    return 0.05 * (cexp(-s * (x + y)) + (has_wall(kind) ? cexp(-s * (x - y)) : 0));
}

/* The errors in the field, and at a microphone if the boundary has one. */
static void find_errors(int which, slab_stepper stepper, int layers, double errors[2]) {
    const slab_kind kind = cases[which].kind;
    const bool is_local = strstr(cases[which].spec, "hagstrom"),
               listens =
                   kind < DUCT && !is_local && (kind >= SHELL || stepper == TONE || which == 1);
    slab_host host =
        slab_create((slab_plan){kind, stepper, cases[which].spec, layers, 0.8, .rate = s});
    const int steps = stepper == TONE ? 1 : (int)(duration / host.dt);
    double end = steps * host.dt, heard[2] = {0}, microphone[2] = {0.9, 0.8},
           *wall = allocate(host.across, sizeof(double[2]));
    wabc_plane_wave wave = incoming_wave(kind);
    wave.context = &end;
    assert_ok(wabc_scheme_set_plane_waves(host.scheme, 1, &wave));
    if (listens)
        assert_ok(wabc_scheme_set_exterior(
            host.scheme, &(wabc_exterior){sizeof(wabc_exterior), .microphone_count = 1,
                                          .microphones = microphone}));
    double complex *exact = allocate(host.nodes, sizeof *exact);
    for (int64_t n = 0; n < host.nodes; n++)
        exact[n] = outgoing(kind, host.points[n]) + incoming(kind, host.points[n]);
    slab_start(&host);
    for (int step = 1; step <= steps; step++) {
        for (int64_t n = 0; n < host.parts * host.across; n++)
            wall[n] = creal(exact[n / host.parts] * (n % host.parts ? -I : 1) *
                            cexp(s * (step - steps) * host.dt));
        slab_step(&host, wall);
        if (!listens || (steps - step) * host.dt > 1)
            continue;
        assert_ok(wabc_scheme_get_microphones(host.scheme, heard));
        const double complex miss = heard[0] + I * heard[1] -
                                    outgoing(kind, microphone) * cexp(s * (step - steps) * host.dt);
        errors[1] = larger(errors[1], stepper == TONE ? cabs(miss) : fabs(creal(miss)));
    }
    for (int64_t n = 0; n < host.parts * host.nodes; n++)
        errors[0] += host.mass[n / host.parts] *
                     pow(host.u[n] - creal(exact[n / host.parts] * (n % host.parts ? -I : 1)), 2);
    errors[0] = sqrt(errors[0]);
    errors[1] = listens ? errors[1] : errors[0];
    free(wall);
    free(exact);
    slab_destroy(&host);
}

START_TEST(each_stepper_is_of_second_order)
{
    const int layers = _i < 4 * EXACT_CASES ? 4 : 12, which = _i / 4 % EXACT_CASES;
    double coarse[2] = {0}, fine[2] = {0};
    find_errors(which, _i % 4, layers, coarse);
    find_errors(which, _i % 4, 2 * layers, fine);
    show_figures("case %d, stepper %d: errors %.1e and %.1e, orders %.2f and %.2f\n", which, _i % 4,
                 fine[0], fine[1], log2(coarse[0] / fine[0]), log2(coarse[1] / fine[1]));
    assert_between(log2(coarse[0] / fine[0]), 1.8, 2.4);
    assert_between(log2(coarse[1] / fine[1]), 1.8, 2.4);
}
END_TEST

/* The largest energy in each quarter of a run from noise, over that at its start. */
static void find_energies(slab_plan plan, int steps, double peaks[4]) {
    slab_host host = slab_create(plan);
    uint64_t seed = 1;
    for (int64_t n = host.across; n < host.nodes - 2 * host.across; n++)
        host.u[n] = random_value(&seed);
    slab_start(&host);
    const double start = slab_energy(&host);
    for (int step = 0; step < steps; step++) {
        slab_step(&host, NULL);
        peaks[4L * step / steps] = larger(peaks[4L * step / steps], slab_energy(&host) / start);
    }
    slab_destroy(&host);
}

/* A passive boundary gives back no more than it has taken. Central differences run at 99% of the
 * limit that the host has between walls. Generalised alpha loses energy by itself. */
START_TEST(noise_does_not_grow)
{
    const int which = _i / 6 % COUNT(cases), steps = _i < 6 * COUNT(cases) ? 1000 : 100000;
    const slab_stepper stepper = _i % 3;
    slab_plan plan = {
        cases[which].kind,     stepper, cases[which].spec, 4, stepper == CENTRAL ? 0.99 : 2,
        .is_rough = _i / 3 % 2};
    double open[4] = {0}, closed[4] = {0};
    find_energies(plan, steps, open);
    plan.spec = NULL;
    find_energies(plan, 1000, closed);
    show_figures("case %d, stepper %d, rough %d: %.3g %.3g %.3g %.3g\n", which, stepper,
                 plan.is_rough, open[0], open[1], open[2], open[3]);
    for (int quarter = 0; quarter < 4; quarter++)
        assert_between(open[quarter], 0, 1.001 * larger(1, closed[0]));
    assert_between(open[3], 0, larger(1e-20, 1.01 * open[1]));
    assert_between(open[3], 0, larger(1e-20, 0.95 * closed[3]));
}
END_TEST

static void count_off_diagonal(void *count, int64_t row, int64_t column, double value) {
    *(int *)count += row != column && value != 0;
}

START_TEST(central_differences_stay_explicit)
{
    slab_host host = slab_create((slab_plan){
        (slab_kind[]){RING, SHELL, PIPE, RING}[_i], CENTRAL,
        (const char *[]){"dtn", "dtn", "port", "bayliss-turkel order=1"}[_i], 4, .courant = 0.5});
    int count = 0;
    assert_ok(wabc_scheme_visit_matrix(host.scheme, count_off_diagonal, &count));
    ck_assert_int_eq(count, 0);
    host.u[host.nodes - 2] = 1;
    assert_ok(wabc_scheme_add_product(host.scheme, host.u, host.v));
    for (int64_t n = 0; n < host.nodes; n++)
        assert_between(host.v[n], n == host.nodes - 2 ? DBL_MIN : 0,
                       n == host.nodes - 2 ? INFINITY : 0);
    slab_destroy(&host);
}
END_TEST

void element_hosts_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, each_stepper_is_of_second_order, 0, 4 * EXACT_CASES);
    tcase_add_loop_test(slow, each_stepper_is_of_second_order, 4 * EXACT_CASES, 8 * EXACT_CASES);
    tcase_add_loop_test(quick, noise_does_not_grow, 0, 6 * COUNT(cases));
    tcase_add_loop_test(slow, noise_does_not_grow, 6 * COUNT(cases), 12 * COUNT(cases));
    tcase_add_loop_test(quick, central_differences_stay_explicit, 0, 4);
}
