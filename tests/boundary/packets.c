/* Group-velocity conditions on an explicit host with mean flow: the reflection of plane-wave
 * packets against the formula, and long runs. */
#include <complex.h>
#include <stdio.h>

#include "support/convected_host.h"
#include "support/testing.h"

/* The wave exp(i (k . x - omega t)) at one column, from a packet centred on that frequency. */
static double complex response(convected_host *self, int64_t source, int64_t probe, double omega,
                               double width) {
    double complex sum = 0;
    for (int step = 0; step * CONVECTED_DT < 9 * width; step++) {
        const double t = step * CONVECTED_DT - 3.5 * width;
        convected_host_advance(self, source, cos(omega * t) * exp(-t * t / (width * width)));
        for (int64_t j = 0; j < self->ny; j++)
            sum += self->now[(j + CONVECTED_GHOST) * self->row + CONVECTED_GHOST + probe] *
                   cexp(I * (omega * t - 2 * M_PI * (double)j / (double)self->ny));
    }
    return sum;
}

/* The flow, and the angle of the wave vector from the outward normal, in degrees. */
static const double packets[][3] = {{0, 0, 20},    {0, 0, 65},   {0.4, 0, 60},
                                    {-0.4, 0, 25}, {0, 0.4, 60}, {0.3, -0.3, 30}};

START_TEST(packets_reflect_as_the_formula_says)
{
    static const double fractions[] = {0.25, 0.3, 0.2};
    const double *flow = packets[_i], angle = packets[_i][2] * M_PI / 180;
    const int64_t ny = llround(48 / sin(angle)), nx = 40;
    const double k = 2 * M_PI / (double)ny / sin(angle),
                 omega = k * (1 + flow[0] * cos(angle) + flow[1] * sin(angle));
    const double width = 260, velocity = flow[0] + cos(angle);
    const int64_t far = (int64_t)(3.8 * width);

    /* The left side is tuned to the reflected wave, which has the same omega and k_y. */
    const double k_y = k * sin(angle), own = omega - flow[1] * k_y;
    const double k_x = -2 * own * flow[0] / (1 - flow[0] * flow[0]) - k * cos(angle);
    char left[64];
    snprintf(left, sizeof left, "group-velocity order=2 damping=0 velocities=%f",
             -flow[0] - k_x / hypot(k_x, k_y));
    convected_host reference =
        convected_host_create(nx + far, ny, flow, "group-velocity", WABC_X_LOW | WABC_X_HIGH);
    assert_ok(attach_spec(reference.scheme, left, WABC_X_LOW));
    const double complex incident = response(&reference, 20, 30, omega, width);
    convected_host_destroy(&reference);
    for (int order = 1; order <= (flow[1] == 0 ? 3 : 2); order++) {
        char spec[128] = "group-velocity damping=0 velocities=";
        double velocities[3], predicted = 0;
        for (int j = 0; j < order; j++) {
            velocities[j] = fractions[j] * (1 + flow[0]) * (_i == 1 ? 3.3 : 1);
            snprintf(spec + strlen(spec), 20, "%s%.12f", j ? ":" : "", velocities[j]);
        }
        convected_host test = convected_host_create(nx, ny, flow, left, WABC_X_LOW);
        assert_ok(attach_spec(test.scheme, spec, WABC_X_HIGH));
        assert_ok(wabc_equation_get_reflection(test.equation, WABC_X_HIGH, order, velocities,
                                               velocity, &predicted));
        assert_between(predicted, 0.005, 1);
        assert_between(cabs(response(&test, 20, 30, omega, width) / incident - 1) / predicted, 0.9,
                       1.1);
        convected_host_destroy(&test);
    }
}
END_TEST

/* The flow and the order. Beyond order 2 the y sides are walls. */
static const double flows[][3] = {{0.5, 0, 1}, {0.5, 0, 2},      {0.5, 0, 3},      {0.5, 0, 4},
                                  {0.8, 0, 1}, {0.8, 0, 2},      {0.8, 0, 4},      {0, 0.6, 1},
                                  {0, 0.6, 2}, {0.35, -0.35, 1}, {0.35, -0.35, 2}, {0.55, 0.55, 2}};

START_TEST(noise_does_not_grow_in_a_flow)
{
    const double *flow = flows[_i % 12];
    char spec[64];
    snprintf(spec, sizeof spec, "group-velocity order=%g", flow[2]);
    convected_host self = convected_host_create(
        14, 12, flow, spec, flow[2] <= 2 ? WABC_ALL_SIDES : WABC_X_LOW | WABC_X_HIGH);
    if (flow[2] > 2)
        assert_fails(attach_spec(self.scheme, spec, WABC_ALL_SIDES), WABC_UNSTABLE,
                     "use order 2 there");
    if (flow[2] > 2)
        assert_ok(attach_spec(self.scheme, "neumann", WABC_Y_LOW | WABC_Y_HIGH));
    uint64_t seed = 4;
    for (int64_t n = 0; n < self.row * (self.ny + 2L * CONVECTED_GHOST); n++)
        self.now[n] = self.before[n] = random_value(&seed);
    const int steps = _i < 12 ? 10000 : 1000000;
    double peaks[2] = {0};
    for (int step = 0; step < steps; step++) {
        convected_host_advance(&self, 0, 0);
        const double size = fabs(self.now[5 * self.row + 5]);
        peaks[2 * step / steps] = larger(peaks[2 * step / steps], size);
    }
    assert_between(peaks[0], 0, 1e8);
    assert_between(peaks[1], 0, 1.001 * peaks[0]);
    convected_host_destroy(&self);
}
END_TEST

void packets_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, packets_reflect_as_the_formula_says, 0, 2);
    tcase_add_loop_test(slow, packets_reflect_as_the_formula_says, 2, COUNT(packets));
    tcase_add_loop_test(quick, noise_does_not_grow_in_a_flow, 0, 12);
    tcase_add_loop_test(slow, noise_does_not_grow_in_a_flow, 12, 24);
}
