/* Hosts in single precision. */
#include "support/rig.h"
#include "support/testing.h"

START_TEST(floats_follow_doubles)
{
    const rig_case *setup = &rig_cases[_i];
    rig wide = rig_create(setup, (rig_block){0}),
        narrow = rig_create(setup, (rig_block){.single = true});
    rig_advance(&wide, 12);
    rig_advance(&narrow, 12);
    assert_between(rig_difference(&narrow, &wide), 0, 1e-5);
    assert_fails(wabc_scheme_fill_field_ghosts_float(wide.scheme, (float *[5]){narrow.floats}),
                 wide.state_size ? WABC_UNSUPPORTED : WABC_BAD_ARGUMENT,
                 wide.state_size ? "begin_stage" : "fields are doubles");
    rig_destroy(&wide);
    rig_destroy(&narrow);
}
END_TEST

typedef struct {
    int64_t n;
    float *levels;
    wabc_scheme *scheme;
} float_box;

static int leap(void *host, int64_t step, float **field) {
    const float_box *self = host;
    const int64_t row = self->n + 2;
    const float *u = self->levels + step % 2 * row * row, t = (float)step / 10 - 5;
    float *next = *field = self->levels + (1 - step % 2) * row * row;
    for (int64_t j = 1; j <= self->n; j++)
        for (int64_t i = j * row + 1; i <= j * row + self->n; i++)
            next[i] = 2 * u[i] - next[i] +
                      0.25F * (u[i - 1] + u[i + 1] + u[i - row] + u[i + row] - 4 * u[i]);
    next[row * (row / 2) + row / 2] += step < 100 ? t * expf(-t * t) : 0;
    return 0;
}

static float_box create(int64_t n, const char *spec) {
    float_box self = {n, allocate(2 * (n + 2) * (n + 2), sizeof(float)), NULL};
    wabc_grid *grid = NULL;
    assert_ok(wabc_grid_create_cartesian(2, (int64_t[]){n, n}, (double[]){1, 1}, 1, &grid));
    assert_ok(wabc_grid_set_float(grid));
    assert_ok(wabc_scheme_create_leapfrog(grid, 2, 1, 0.5, &self.scheme));
    assert_fails(wabc_grid_set_float(grid), WABC_BAD_ORDER, "before creating");
    assert_ok(attach_spec(self.scheme, spec, WABC_ALL_SIDES));
    wabc_grid_destroy(grid);
    return self;
}

static void destroy(float_box *self) {
    wabc_scheme_destroy(self->scheme);
    free(self->levels);
}

START_TEST(a_float_host_meets_its_tolerance)
{
    char spec[64];
    snprintf(spec, sizeof spec, "matched tolerance=1e-%d duration=200 distance=20", _i);
    float_box small = create(41, spec), large = create(281, "dirichlet");
    double error = 0, peak = 0;
    for (int round = 0; round < 40; round++) {
        assert_ok(wabc_scheme_run_float(small.scheme, leap, &small, 10));
        assert_ok(wabc_scheme_run_float(large.scheme, leap, &large, 10));
        double difference = 0, norm = 0;
        for (int n = 0; n < 41 * 41; n++) {
            const double exact = large.levels[(121 + n / 41) * 283 + 121 + n % 41];
            difference = hypot(difference, small.levels[(1 + n / 41) * 43 + 1 + n % 41] - exact);
            norm = hypot(norm, exact);
        }
        error = fmax(error, difference);
        peak = fmax(peak, norm);
    }
    assert_between(error / peak, 0, pow(10, -_i));
    destroy(&small);
    destroy(&large);
}
END_TEST

static const char *const lasting[] = {"matched tolerance=1e-5",
                                      "matched tolerance=1e-2",
                                      "higdon order=2",
                                      "higdon order=3",
                                      "engquist-majda",
                                      "pml",
                                      "sponge"};

/* The pulse peaks near 0.5. */
START_TEST(a_float_host_does_not_grow)
{
    float_box self = create(21, lasting[_i % COUNT(lasting)]);
    double peaks[2] = {0};
    for (int round = 0; round < 100; round++) {
        assert_ok(
            wabc_scheme_run_float(self.scheme, leap, &self, _i < COUNT(lasting) ? 100 : 10000));
        for (int n = 0; n < 23 * 23; n++)
            peaks[round / 50] =
                fmax(peaks[round / 50], isnan(self.levels[n]) ? INFINITY : fabsf(self.levels[n]));
    }
    assert_between(peaks[1], 0, fmin(1e-3, peaks[0] + 1e-6));
    destroy(&self);
}
END_TEST

void single_tests(TCase *quick, TCase *slow) {
    for (int n = 0; n < rig_case_count; n++)
        if (rig_cases[n].kind < RIG_IMPLICIT)
            tcase_add_loop_test(quick, floats_follow_doubles, n, n + 1);
    tcase_add_loop_test(quick, a_float_host_meets_its_tolerance, 2, 6);
    tcase_add_loop_test(quick, a_float_host_does_not_grow, 0, COUNT(lasting));
    tcase_add_loop_test(slow, a_float_host_does_not_grow, COUNT(lasting), 2 * COUNT(lasting));
}
