/* Far fields, inflows and outflows on faces, in a duct. */
#include "support/duct_host.h"
#include "support/testing.h"

static const double ambient = 1 / 1.4;

static double total_temperature(const double gas[]) {
    return gas[3] / gas[0] + (gas[1] * gas[1] + gas[2] * gas[2]) / 7;
}

static double total_pressure(const double gas[]) {
    return gas[3] * pow(total_temperature(gas) * gas[0] / gas[3], 3.5);
}

/* None of the targets is the declared flow's, and a screen takes 4% of the pressure. */
static const char *const inflows[] = {
    "inflow velocity=0.25:0.05 temperature=0.4 gas-constant=2",
    "inflow total-pressure=0.8 total-temperature=0.4 gas-constant=2 velocity=5:1",
    "inflow mass-flow=0.5 temperature=0.4 gas-constant=2 velocity=1:0",
    "characteristic velocity=0.25:0.05 temperature=0.4 gas-constant=2"};

START_TEST(the_flow_settles_on_its_targets)
{
    duct_host host = duct_create(
        &(duct_problem){40, 2, {0.2}, {inflows[_i], "outflow pressure=0.73"}, .drag = 0.03});
    duct_advance(&host, 8000);
    double in[DUCT_FIELDS], out[DUCT_FIELDS];
    duct_read(&host, 0, 0, in);
    duct_read(&host, 39, 0, out);
    const double temperature = in[3] / in[0] / 0.8;
    const double ratios[][3] = {
        {in[1] / 0.25, in[2] / 0.05, temperature},
        {total_pressure(in) / 0.8, 5 * in[2] / in[1], total_temperature(in) / 0.8},
        {2 * in[0] * in[1] / 0.5, 1 + in[2], temperature}};
    for (int n = 0; n < 3; n++)
        assert_between(ratios[_i % 3][n], 0.999, 1.001);
    assert_between(out[3] / 0.73, 0.999, 1.001);
    show_figures("%s: %.1e %.1e %.1e, pressure %.1e\n", inflows[_i], ratios[_i % 3][0] - 1,
                 ratios[_i % 3][1] - 1, ratios[_i % 3][2] - 1, out[3] / 0.73 - 1);
    duct_destroy(&host);
}
END_TEST

static double reflection_of(const char *spec, int end, double mach) {
    return duct_reflection(spec, end, mach, 1e-4);
}

static const struct {
    const char *spec;
    int end;
} ends[] = {{"inflow", 0},         {"inflow hold=total", 0}, {"inflow hold=mass-flow", 0},
            {"outflow", 1},        {"far-field", 0},         {"far-field", 1},
            {"characteristic", 0}, {"characteristic", 1}};

START_TEST(a_plane_pulse_leaves)
{
    for (int n = 0; n < 3; n++) {
        const double mach = (double[]){0.05, 0.2, 0.5}[n],
                     reflection = reflection_of(ends[_i].spec, ends[_i].end, mach);
        assert_between(reflection, 0, 0.02);
        show_figures("%s at end %d, Mach %g: %.1e\n", ends[_i].spec, ends[_i].end, mach,
                     reflection);
    }
    assert_between(reflection_of("wall", ends[_i].end, 0), 0.8, 1);
}
END_TEST

/* The memory integrates the pulse at the rate K / 2. A far field has none, and its invariants are
 * exact for a loud simple wave too. */
START_TEST(the_reflection_is_that_of_the_theory)
{
    const double area = 4 * sqrt(M_PI / M_LN2), relaxation = 0.1 / 200;
    assert_between(reflection_of("outflow relaxation=0.1", 1, 0) / (relaxation / 2 * area), 0.9,
                   1.1);
    assert_between(duct_reflection("far-field", 1, 0.2, 0.02), 0, 0.005);
}
END_TEST

static void hot_spot(double x, double y, double gas[]) {
    (void)y;
    gas[0] /= 1 + exp2(-pow((x - 30) / 6, 2));
}

/* Invariants of the flow outside would turn a spot of twice the temperature into 0.6 of pressure.
 */
START_TEST(a_hot_spot_leaves_in_silence)
{
    duct_host host = duct_create(
        &(duct_problem){60, 1, {0.3}, {"inflow", _i ? "outflow" : "far-field"}, .start = hot_spot});
    double gas[DUCT_FIELDS] = {0};
    while (host.time < 250) {
        duct_advance(&host, 2);
        duct_read(&host, 55, 0, gas);
        assert_between(gas[3] - ambient, -1e-10, 1e-10);
    }
    assert_between(gas[0], 0.999, 1.001);
    duct_destroy(&host);
}
END_TEST

static void vortex(double x, double y, double gas[]) {
    const double turn = 1e-4 * exp(-(pow(x - 25, 2) + pow(y - 20, 2)) / 50);
    gas[1] -= turn * (y - 20) / 5;
    gas[2] += turn * (x - 25) / 5;
}

/* A weak vortex has no pressure, so all of it is the outflow's. */
static double noise_of_a_vortex(const char *spec, bool gives_gradients) {
    duct_host host = duct_create(&(duct_problem){50,
                                                 40,
                                                 {0.5, 0.2 * gives_gradients},
                                                 {"far-field", spec},
                                                 .gives_gradients = gives_gradients,
                                                 .start = vortex});
    double peak = 0, gas[DUCT_FIELDS];
    while (host.time < 80) {
        duct_advance(&host, 4);
        for (int n = 0; n < 50 * 40; n++) {
            duct_read(&host, n / 40, n % 40, gas);
            peak = larger(peak, fabs(gas[3] - ambient));
        }
    }
    duct_destroy(&host);
    return peak / (0.5 * 1e-4);
}

START_TEST(gradients_quieten_a_vortex)
{
    const double plain = noise_of_a_vortex("outflow", false),
                 with_them = noise_of_a_vortex("outflow", true);
    assert_between(plain, 0.1, 1);
    assert_between(with_them / plain, 0, 0.1);
    show_figures("a vortex: %.1e, and with gradients %.1e\n", plain, with_them);
}
END_TEST

static double tone_at(double time) {
    return time > 0 ? 1e-4 * pow(sin(time / 20), 3) : 0;
}

static void tone(void *context, double time, const double point[3], double wave[]) {
    (void)context;
    wave[0] = wave[1] = wave[3] = tone_at(time - point[0] / 1.3);
    wave[2] = tone_at(time - point[0] / 0.3) / 2;
}

/* By the callback, and by targets that the host sets before each step. */
START_TEST(sound_and_vorticity_enter_whole)
{
    duct_host host = duct_create(
        &(duct_problem){40, 1, {0.3}, {"inflow", "far-field"}, .incoming = _i ? NULL : tone});
    double gas[DUCT_FIELDS], wave[DUCT_FIELDS];
    while (host.time < 300) {
        tone(NULL, host.time + host.dt / 2, (double[3]){0}, wave);
        const double target[] = {1 + wave[0], 0.3 + wave[1], wave[2], ambient + wave[3]};
        if (_i)
            assert_ok(wabc_scheme_set_targets(
                host.patches[0], (const double *[]){target, target + 1, target + 2, target + 3}));
        duct_advance(&host, host.dt);
        duct_read(&host, 10, 0, gas);
        tone(NULL, host.time, (double[3]){10.5}, wave);
        assert_between((gas[3] - ambient - wave[3]) / 1e-4, -0.01, 0.01);
        assert_between((gas[2] - wave[2]) / 1e-4, -0.05, 0.05);
    }
    duct_destroy(&host);
}
END_TEST

START_TEST(each_face_holds_its_own_target)
{
    enum { WIDTH = 6 };
    duct_host host = duct_create(
        &(duct_problem){12, WIDTH, {0.3}, {"inflow", "outflow"}, .gives_gradients = true});
    double targets[WIDTH][DUCT_FIELDS], gas[DUCT_FIELDS], *first = targets[0];
    for (int j = 0; j < WIDTH; j++)
        memcpy(targets[j], (double[]){1 + 0.02 * j, 0.3 + 0.03 * j, 0, ambient}, sizeof gas);
    assert_ok(wabc_scheme_set_targets(host.patches[0],
                                      (const double *[]){first, first + 1, first + 2, first + 3}));
    duct_advance(&host, 2500);
    for (int j = 0; j < WIDTH; j++) {
        duct_read(&host, 11, j, gas);
        for (int f = 0; f < DUCT_FIELDS; f++)
            assert_between(gas[f] - targets[j][f], -3e-4, 3e-4);
    }
    duct_destroy(&host);
}
END_TEST

static double mach_after(duct_host *host, double back_pressure, double gas[]) {
    const double target[] = {1, 0.2, 0, back_pressure};
    assert_ok(wabc_scheme_set_targets(
        host->patches[1], (const double *[]){target, target + 1, target + 2, target + 3}));
    duct_advance(host, 12000);
    duct_read(host, host->problem.length - 1, 0, gas);
    return gas[1] / sqrt(1.4 * gas[3] / gas[0]);
}

/* A nozzle whose throat has 0.7 of the exit's area gives Mach 1.79. The pressure outside is lowered
 * until it does, raised until a shock enters, and raised again until the gas flows back. */
START_TEST(an_outflow_goes_through_mach_1_and_back)
{
    duct_host host = duct_create(&(duct_problem){
        60,
        1,
        {0.2},
        {"inflow total-pressure=0.75 total-temperature=0.72 gas-constant=1", "outflow"},
        .throat = 0.3});
    double gas[DUCT_FIELDS];
    assert_between(mach_after(&host, 0.1, gas) / 1.79, 0.95, 1.05);
    assert_between(mach_after(&host, 0.6, gas), 0.3, 0.7);
    assert_between(gas[3] / 0.6, 0.999, 1.001);
    assert_between(mach_after(&host, 0.8, gas), -0.5, -0.1);
    assert_between((gas[3] + gas[0] * gas[1] * gas[1] / 2) / 0.8, 0.999, 1.001);
    duct_destroy(&host);
}
END_TEST

/* With a vacuum outside, the face chokes and a fan enters, in which u + 5 c stays 5. */
START_TEST(a_face_chokes)
{
    duct_host host = duct_create(
        &(duct_problem){200, 1, {0}, {"wall", "outflow pressure=0.01"}, .throat = 1e-9});
    duct_advance(&host, 100);
    assert_between(host.ends[1][1] * 1.2, 0.99, 1.01);
    assert_between(sqrt(1.4 * host.ends[1][3] / host.ends[1][0]) * 1.2, 0.99, 1.01);
    duct_destroy(&host);
}
END_TEST

static bool is_sheared;

static void noise(double x, double y, double gas[]) {
    uint64_t seed = (uint64_t)(1000 * x + 2 * y);
    random_value(&seed);
    gas[1] *= is_sheared ? 1 + 0.2 * cos(M_PI * y / 4) : 1;
    for (int f = 0; f < DUCT_FIELDS; f++)
        gas[f] += 1e-4 * random_value(&seed);
}

static const duct_problem noisy[] = {
    {16, 8, {0.3}, {"inflow", "outflow"}, .gives_gradients = true},
    {16, 8, {0.8}, {"inflow", "outflow"}, .gives_gradients = true},
    {16, 8, {0.05, 0.4}, {"inflow", "outflow"}, .gives_gradients = true},
    {16, 8, {0.5, 0.2}, {"inflow hold=total", "outflow"}, .gives_gradients = true},
    {16, 8, {0.5}, {"inflow hold=mass-flow", "outflow"}, .gives_gradients = false},
    {16, 8, {-0.4, 0.1}, {"characteristic", "characteristic"}, .gives_gradients = true},
    {16, 8, {0.5, 0.3}, {"far-field", "far-field"}, .gives_gradients = false},
    {16, 8, {1.3}, {"inflow", "outflow"}, .gives_gradients = true},
    {16, 8, {0}, {"outflow", "outflow"}, .gives_gradients = true},
};

/* The r.m.s. pressure that is left, over the noise's size. */
static double sound_left(duct_problem problem, int steps) {
    problem.start = noise;
    duct_host host = duct_create(&problem);
    double targets[8][DUCT_FIELDS], gas[DUCT_FIELDS], *first = targets[0], sum = 0;
    for (int j = 0; j < 8; j++)
        memcpy(targets[j],
               (double[]){
                   1, problem.velocity[0] * (is_sheared ? 1 + 0.2 * cos(M_PI * (j + 0.5) / 4) : 1),
                   problem.velocity[1], ambient},
               sizeof gas);
    for (int end = 0; end < 2 && host.patches[end]; end++)
        assert_ok(wabc_scheme_set_targets(
            host.patches[end], (const double *[]){first, first + 1, first + 2, first + 3}));
    duct_advance(&host, steps * host.dt);
    for (int n = 0; n < 16 * 8; n++) {
        duct_read(&host, n / 8, n % 8, gas);
        sum += pow(gas[3] - ambient, 2) / (16 * 8);
    }
    duct_destroy(&host);
    return sqrt(sum) / 1e-4;
}

/* Each in a uniform and in a sheared flow. What is left is steady, and its sound has gone. */
START_TEST(noise_dies_away)
{
    const duct_problem problem = noisy[_i % COUNT(noisy)];
    const bool is_long = _i >= 2 * COUNT(noisy);
    is_sheared = _i / COUNT(noisy) % 2 && problem.velocity[1] == 0;
    const double left = sound_left(problem, is_long ? 200000 : 1500);
    assert_between(left, 0, is_long ? 1e-3 : 0.02);
}
END_TEST

START_TEST(between_walls_it_stays)
{
    is_sheared = false;
    const double left = sound_left((duct_problem){16, 8, .specs = {"wall", "wall"}}, 1500);
    assert_between(left, 0.02, 1);
}
END_TEST

void patch_tests(TCase *quick, TCase *slow) {
    add_table_test(quick, the_flow_settles_on_its_targets, inflows);
    add_table_test(quick, a_plane_pulse_leaves, ends);
    tcase_add_test(quick, the_reflection_is_that_of_the_theory);
    tcase_add_loop_test(quick, a_hot_spot_leaves_in_silence, 0, 2);
    tcase_add_test(quick, gradients_quieten_a_vortex);
    tcase_add_loop_test(quick, sound_and_vorticity_enter_whole, 0, 2);
    tcase_add_test(quick, each_face_holds_its_own_target);
    tcase_add_test(quick, an_outflow_goes_through_mach_1_and_back);
    tcase_add_test(quick, a_face_chokes);
    tcase_add_test(quick, between_walls_it_stays);
    tcase_add_loop_test(quick, noise_dies_away, 0, 2 * COUNT(noisy));
    tcase_add_loop_test(slow, noise_dies_away, 2 * COUNT(noisy), 4 * COUNT(noisy));
}
