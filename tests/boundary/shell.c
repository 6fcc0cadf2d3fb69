/* Conditions on a sphere, under an explicit host on a spherical grid. */
#include "support/globe.h"
#include "support/testing.h"

/* A pulse from a point inside the inner sphere. */
static double pulse(const globe *host, int64_t layer, int64_t ring, int64_t meridian, double t) {
    double p[3];
    globe_point(host, layer, ring, meridian, p);
    const double r = hypot(hypot(p[0] - (host->nodes[2] > 1 ? 0.4 : 0), p[1]), p[2] - 0.4);
    return exp(-pow(t - r - 3, 2)) / r;
}

static double error_of_pulse(int64_t layers, bool solid, const char *spec) {
    globe host = globe_create(layers, 2 * layers, solid ? 4 * layers : 1, spec);
    double worst = 0;
    for (int64_t step = 1; (double)step * host.dt < 8; step++) {
        double *u = globe_advance(&host) + host.origin;
        for (int64_t j = 0; j < host.nodes[1]; j++) {
            for (int64_t k = 0; k < host.nodes[2]; k++) {
                double *column = u + j * host.stride[1] + k;
                column[-host.stride[0]] = pulse(&host, -1, j, k, (double)step * host.dt);
                if (step % 8 == 0)
                    worst =
                        larger(worst, fabs(column[(layers - 1) * host.stride[0]] -
                                           pulse(&host, layers - 1, j, k, (double)step * host.dt)));
            }
        }
        require(wabc_scheme_fill_ghosts(host.scheme, host.now));
    }
    globe_destroy(&host);
    return worst;
}

START_TEST(the_exact_map_converges_at_second_order)
{
    const int64_t layers = _i ? 5 : 12;
    assert_between(log2(error_of_pulse(layers, _i, "dtn") / error_of_pulse(2 * layers, _i, "dtn")),
                   1.7, 2.3);
}
END_TEST

static const char *const specs[] = {"sommerfeld", "bayliss-turkel order=1", "bayliss-turkel",
                                    "b3",         "hagstrom-hariharan",     "dtn"};

START_TEST(each_local_condition_beats_the_one_before)
{
    assert_between(error_of_pulse(80, false, specs[_i]) / error_of_pulse(80, false, specs[_i - 1]),
                   0, 0.7);
}
END_TEST

START_TEST(noise_does_not_grow)
{
    globe host = globe_create(6, 12, _i % 2 ? 8 : 1, specs[_i / 2]);
    uint64_t seed = 8;
    for (int64_t n = 0; n < 6L * 12 * host.nodes[2]; n++)
        host.now[host.origin + n % 6 * host.stride[0] + n / 6 % 12 * host.stride[1] + n / 72] =
            random_value(&seed);
    double peaks[2] = {0};
    for (int step = 0; step < 40000; step++) {
        require(wabc_scheme_fill_ghosts(host.scheme, globe_advance(&host)));
        const double size = fabs(host.now[host.origin + 3 * host.stride[0] + 4 * host.stride[1]]);
        peaks[step / 20000] = larger(peaks[step / 20000], size);
    }
    assert_between(peaks[1], 0, smaller(100, 1.1 * peaks[0]));
    globe_destroy(&host);
}
END_TEST

void shell_tests(TCase *quick, TCase *slow) {
    (void)slow;
    tcase_add_loop_test(quick, the_exact_map_converges_at_second_order, 0, 2);
    tcase_add_loop_test(quick, each_local_condition_beats_the_one_before, 1, 4);
    tcase_add_loop_test(quick, noise_does_not_grow, 0, 2 * COUNT(specs));
}
