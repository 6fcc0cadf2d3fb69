/* Zones from noise: in the manual's flows, and in set-ups drawn at random. */
#include "support/testing.h"
#include "support/zone_host.h"

enum { PARTS = 4, LOOKS = 10 };
static const double loudness = 1e-5;

/* Without it the host's own differences grow on an axis of symmetry, whatever the zone. */
static const double axis_viscosity = 0.1;

/* The largest norm in each part of the run, over the first. Rounding, which a jet amplifies, may
 * wander below 1e-6 of that. */
static wabc_status run_from_noise(zone_problem problem, int width, const char *spec, int64_t steps,
                                  double peaks[PARTS]) {
    zone_host host;
    problem.start = NULL;
    const wabc_status status = zone_host_create(&problem, width, spec, &host);
    zone_host_disturb(&host, loudness, 1);
    const double first = zone_host_norm(&host);
    bool has_failed = false;
    for (int look = 0; status == WABC_OK && look < PARTS * LOOKS; look++) {
        while (!has_failed && host.step < steps * (look + 1) / PARTS / LOOKS)
            has_failed = zone_host_step(&host) != WABC_OK;
        peaks[look / LOOKS] = larger(look % LOOKS ? peaks[look / LOOKS] : 1e-6,
                                     has_failed ? NAN : zone_host_norm(&host) / first);
    }
    zone_host_destroy(&host);
    return status;
}

static void assert_dies_away(const char *name, const zone_problem *problem, int width,
                             const char *spec, int64_t steps, double limit) {
    double peaks[PARTS];
    assert_ok(run_from_noise(*problem, width, spec, steps, peaks));
    show_figures("%s, %s: %.1e %.1e %.1e %.1e\n", name, spec, peaks[0], peaks[1], peaks[2],
                 peaks[3]);
    assert_between(peaks[3], 0, smaller(limit, larger(peaks[1], peaks[2])));
}

/* The control: between walls the same noise stays or grows. */
static void assert_lingers(zone_problem problem, int width, int64_t steps, double limit) {
    double peaks[PARTS];
    problem.is_closed = true;
    assert_ok(run_from_noise(problem, width, NULL, steps, peaks));
    show_figures("between walls: %.1e\n", peaks[3]);
    ck_assert_msg(!(peaks[3] <= limit), "between walls the noise falls to %g too", peaks[3]);
}

/* In a gas at rest, nothing carries vortices and entropy off, and only the host's damping takes
 * them. */
START_TEST(noise_dies_away)
{
    const zone_flow flow = _i % STRONG_VORTEX;
    const bool is_long = _i >= STRONG_VORTEX;
    zone_problem problem = zone_problem_of(flow);
    problem.linear = problem.linear && !is_long;
    problem.window[0] = !is_long ? 10 : flow == MIXING_LAYER || flow == JET ? 60 : 20;
    problem.window[1] = flow == BOUNDARY_LAYER ? 60 : flow == JET ? 40 : 20;
    const int steps = is_long ? 200000 : flow == JET ? 8000 : 2400, width = is_long ? 20 : 12;
    const double limit = flow == STRATIFIED_GAS ? 0.3 : is_long ? 1e-3 : 0.1;
    assert_dies_away(zone_flow_names[flow], &problem, width, "pml", steps, limit);
    if (!is_long)
        assert_lingers(problem, width, steps, limit);
}
END_TEST

/* The memory fades 30 times more slowly than otherwise, and so does steady noise. The uniform flow
 * crosses the box nearly as fast as is accepted, so there the fading must stay. */
START_TEST(so_it_does_where_vortices_are_matched)
{
    zone_problem problem = zone_problem_of(_i);
    problem.linear = false;
    problem.velocity[1] = _i == UNIFORM_FLOW ? 0.019 : 0;
    problem.window[0] = 20;
    problem.window[1] = _i == BOUNDARY_LAYER ? 60 : _i == JET ? 40 : 20;
    assert_dies_away(zone_flow_names[_i], &problem, 20, "pml vortices=strong", 60000, 0.1);
}
END_TEST

/* A vortex of alternating sign starts whenever the last has drifted four of its radii. The norm of
 * such a street levels off, and falls once it has passed. */
START_TEST(a_street_of_strong_vortices_leaves)
{
    enum { VORTICES = 100, STEPS_APART = 80 };
    zone_problem problem = zone_problem_of(STRONG_VORTEX);
    problem.window[0] = problem.window[1] = 40;
    zone_host host, vortex;
    assert_ok(zone_host_create(&problem, 20, NULL, &vortex));
    problem.start = NULL;
    assert_ok(zone_host_create(&problem, 20, "pml vortices=strong", &host));
    double norms[VORTICES];
    for (int k = 0; k < VORTICES; k++) {
        for (int64_t n = 0; n < vortex.size; n++) {
            const int64_t f = n / vortex.field_size;
            host.y[n] += (k % 2 && (f == 1 || f == 2) ? -1 : 1) * (vortex.y[n] - vortex.mean[n]);
        }
        for (int step = 0; step < STEPS_APART; step++)
            assert_ok(zone_host_step(&host));
        norms[k] = zone_host_norm(&host);
    }
    for (int step = 0; step < 25 * STEPS_APART; step++)
        assert_ok(zone_host_step(&host));
    assert_between(norms[VORTICES - 1] / norms[VORTICES / 2 - 1], 0.9, 1.1);
    assert_between(zone_host_norm(&host) / norms[VORTICES - 1], 0, 0.1);
    zone_host_destroy(&host);
    zone_host_destroy(&vortex);
}
END_TEST

static double top_speed;

static void narrow_jet(int ndim, const double point[3], double gas[]) {
    (void)ndim;
    gas[1] = 0.1 + (top_speed - 0.1) * exp2(-(point[1] * point[1] + point[2] * point[2]) / 25);
}

static zone_problem jet_of(int ndim, double speed) {
    top_speed = speed;
    return (zone_problem){ndim,
                          {30, 24, 24},
                          .linear = true,
                          .velocity = {0.1 + (speed - 0.1) / (ndim == 2 ? 6 : 30)},
                          .mean = narrow_jet,
                          .dt = 0.75 / (1 + speed)};
}

static const double jet_speeds[] = {1.5, 0.85, 0.95, 1.05, 2};

START_TEST(supersonic_points_do_not_stop_a_run)
{
    const zone_problem problem = jet_of(2, jet_speeds[_i]);
    assert_dies_away("a fast jet", &problem, _i ? 20 : 10, "pml", _i ? 16000 : 3000, 0.2);
    if (!_i)
        assert_lingers(problem, 10, 3000, 0.2);
}
END_TEST

START_TEST(a_round_jet_is_bounded)
{
    zone_problem problem = jet_of(_i ? 3 : 2, 0.6);
    problem.axisymmetric = !_i;
    problem.viscosity = _i ? 0 : axis_viscosity;
    assert_dies_away("a round jet", &problem, _i ? 12 : 20, "pml", _i ? 4000 : 40000, 0.2);
}
END_TEST

static void fast_boundary_layer(int ndim, const double point[3], double gas[]) {
    (void)ndim;
    gas[1] = 0.85 * tanh(fabs(point[1] + 10) / 4);
}

START_TEST(a_fast_stream_may_have_a_wall)
{
    const zone_problem problem = {2,
                                  {10, 20},
                                  .linear = true,
                                  .wall = true,
                                  .velocity = {0.8},
                                  .mean = fast_boundary_layer,
                                  .dt = 0.5};
    assert_dies_away("a fast boundary layer", &problem, 20, "pml", _i ? 24000 : 3000, 0.2);
    if (!_i)
        assert_lingers(problem, 20, 3000, 0.2);
}
END_TEST

/* Up to the cross flow that is accepted, with the state kept by times, and with a running mean. */
START_TEST(other_uses_are_stable)
{
    zone_problem problem = zone_problem_of(_i ? MIXING_LAYER : UNIFORM_FLOW);
    problem.window[0] = problem.window[1] = 20;
    problem.velocity[1] = _i ? 0 : 0.02;
    problem.linear = _i < 2;
    problem.keeper = _i == 1 ? KEPT_BY_TIMES : HOST_KEEPS;
    problem.hides_mean = _i >= 2;
    problem.running_mean = -(_i >= 2);
    assert_dies_away("another use", &problem, 20, _i == 3 ? "sponge" : "pml", 24000,
                     _i < 2 ? 1e-3 : 0.5);
}
END_TEST

static double shear, thickness, heat;

static void drawn_flow(int ndim, const double point[3], double gas[]) {
    const double profile =
        thickness > 0 ? tanh(point[1] / thickness) : exp2(-pow(point[1] / thickness, 2));
    gas[0] /= 1 + heat * profile * profile;
    gas[1] *= ndim > 1 ? 1 + shear * profile : 1;
}

static double between(uint64_t *seed, double low, double high) {
    return low + (high - low) * (random_value(seed) + 1) / 2;
}

/* The shear is too weak for the flow to be unstable where it stands. A slow flow has no hot layer,
 * which steady vortices would stir without end. */
START_TEST(a_drawn_zone_is_refused_or_does_not_grow)
{
    uint64_t seed = 977 * (uint64_t)(_i + 1);
    random_value(&seed);
    const double mach = between(&seed, 0, 1) < 0.15 ? 0 : between(&seed, -0.95, 0.95);
    zone_problem problem = {.ndim = between(&seed, 0, 1) < 0.1 ? 1 : 2,
                            .window = {(int)between(&seed, 4, 24), 16},
                            .velocity = {mach},
                            .mean = drawn_flow};
    problem.linear = random_value(&seed) > 0;
    problem.has_scalar = random_value(&seed) > 0.5;
    problem.wall = problem.ndim == 2 && random_value(&seed) > 0.5;
    problem.axisymmetric = problem.wall && random_value(&seed) > 0;
    problem.viscosity = larger(0, between(&seed, -0.1, 0.1));
    problem.viscosity = problem.axisymmetric ? axis_viscosity : problem.viscosity;
    problem.keeper = (state_keeper)between(&seed, 0, 3);
    problem.running_mean = -(!problem.linear && random_value(&seed) > 0.5);
    problem.velocity[1] =
        problem.wall || problem.ndim == 1 ? 0 : larger(0, between(&seed, -0.04, 0.025));
    shear = problem.velocity[1] > 0 ? 0 : larger(0, between(&seed, -0.2, 0.5));
    heat = problem.velocity[1] > 0 ? 0 : larger(0, between(&seed, -0.5, 0.5)) * (fabs(mach) > 0.1);
    thickness = between(&seed, 4, 8);
    thickness *= random_value(&seed) > 0 ? 1 : -1;
    problem.dt = between(&seed, 0.4, 0.95) * 2.8 / 1.586 /
                 (fabs(mach) * (1 + shear) + sqrt(problem.ndim * (1 + heat)));
    const int width = (int)between(&seed, 6, 22);
    const double kind = random_value(&seed);
    const char *spec = kind > 0.6 ? "sponge" : kind > 0 ? "pml vortices=strong" : "pml";

    double peaks[PARTS];
    wabc_status status = WABC_OK;
    bool grows = true; /* a run that seems to grow is judged by a longer one */
    for (int64_t steps = 1200; grows && status == WABC_OK && steps < 30000; steps *= 4) {
        status = run_from_noise(problem, width, spec, steps, peaks);
        grows = status == WABC_OK && !(peaks[3] <= larger(peaks[1], peaks[2]) && peaks[3] < 1);
    }
    ck_assert_msg(!grows,
                  "%s in %d cells, Mach %g, shear %g, heat %g, thickness %g, keeper %d, running "
                  "%g, axis %d: %g %g %g %g",
                  spec, width, mach, shear, heat, thickness, problem.keeper, problem.running_mean,
                  problem.axisymmetric, peaks[0], peaks[1], peaks[2], peaks[3]);
    ck_assert(status == WABC_OK || status == WABC_UNSUPPORTED || status == WABC_UNSTABLE);
    show_figures("%s", status == WABC_OK ? "." : "r");
}
END_TEST

void zone_noise_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, noise_dies_away, 0, STRONG_VORTEX);
    tcase_add_loop_test(slow, noise_dies_away, STRONG_VORTEX, 2 * STRONG_VORTEX);
    tcase_add_loop_test(slow, so_it_does_where_vortices_are_matched, UNIFORM_FLOW, STRETCHED_GRID);
    tcase_add_test(slow, a_street_of_strong_vortices_leaves);
}

void zone_jets_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, supersonic_points_do_not_stop_a_run, 0, 1);
    tcase_add_loop_test(slow, supersonic_points_do_not_stop_a_run, 1, COUNT(jet_speeds));
    tcase_add_loop_test(quick, a_fast_stream_may_have_a_wall, 0, 1);
    tcase_add_loop_test(slow, a_fast_stream_may_have_a_wall, 1, 2);
    tcase_add_loop_test(slow, a_round_jet_is_bounded, 0, 2);
    tcase_add_loop_test(slow, other_uses_are_stable, 0, 4);
}

void zone_hunt_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, a_drawn_zone_is_refused_or_does_not_grow, 0, 6);
    tcase_add_loop_test(slow, a_drawn_zone_is_refused_or_does_not_grow, 6, 400);
}
