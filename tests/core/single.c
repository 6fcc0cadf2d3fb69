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

/* `levels` is two levels of u; or for RK4 four vectors of u, u_t and the boundaries' state. */
typedef struct {
    int64_t n, size, step;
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

static void find_rate(const float_box *self, float t, float *y, float *rate) {
    const int64_t row = self->n + 2, area = row * row;
    require(wabc_scheme_begin_stage_float(self->scheme, t, (float *[]){y, y + area}, y + 2 * area,
                                          rate + 2 * area));
    for (int64_t j = 1; j <= self->n; j++) {
        for (int64_t i = j * row + 1; i <= j * row + self->n; i++) {
            rate[i] = y[area + i];
            rate[area + i] = y[i - 1] + y[i + 1] + y[i - row] + y[i + row] - 4 * y[i];
        }
    }
    t = t / 5 - 5;
    rate[area + row * (row / 2) + row / 2] += t < 5 ? 4 * t * expf(-t * t) : 0;
}

static void advance(float_box *self, int steps) {
    static const float ahead[] = {0, 0.25F, 0.25F, 0.5F, 0}, weight[] = {1, 2, 2, 1};
    float *y = self->levels, *stage = y + self->size, *rate = stage + self->size,
          *sum = rate + self->size;
    require(self->size ? WABC_OK : wabc_scheme_run_float(self->scheme, leap, self, steps));
    for (; self->size && steps > 0; steps--, self->step++) {
        for (int s = 0; s < 4; s++) {
            find_rate(self, (float)self->step / 2 + ahead[s], s ? stage : y, rate);
            for (int64_t n = 0; n < self->size; n++) {
                sum[n] = (s ? sum[n] : 0) + weight[s] * rate[n];
                stage[n] = y[n] + ahead[s + 1] * rate[n];
            }
        }
        for (int64_t n = 0; n < self->size; n++)
            y[n] += sum[n] / 12;
    }
}

static float_box create(int64_t n, const char *spec, bool stages) {
    float_box self = {.n = n};
    wabc_grid *grid = NULL;
    assert_ok(wabc_grid_create_cartesian(2, (int64_t[]){n, n}, (double[]){1, 1}, 1, &grid));
    assert_ok(wabc_grid_set_float(grid));
    assert_ok(stages ? wabc_scheme_create_runge_kutta(grid, 2, 1, 0.5, WABC_RK4, &self.scheme)
                     : wabc_scheme_create_leapfrog(grid, 2, 1, 0.5, &self.scheme));
    assert_fails(wabc_grid_set_float(grid), WABC_BAD_ORDER, "before creating");
    assert_ok(attach_spec(self.scheme, spec, WABC_ALL_SIDES));
    assert_ok(stages ? wabc_scheme_get_state_size(self.scheme, &self.size) : WABC_OK);
    self.size += stages ? 2 * (n + 2) * (n + 2) : 0;
    self.levels = allocate(stages ? 4 * self.size : 2 * (n + 2) * (n + 2), sizeof(float));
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
    snprintf(spec, sizeof spec, "matched tolerance=1e-%d duration=200 distance=20", _i / 2);
    float_box small = create(41, spec, _i % 2), large = create(281, "dirichlet", _i % 2);
    double error = 0, peak = 0;
    for (int round = 0; round < 40; round++) {
        advance(&small, 10);
        advance(&large, 10);
        double difference = 0, norm = 0;
        for (int n = 0; n < 41 * 41; n++) {
            const double exact = large.levels[(121 + n / 41) * 283 + 121 + n % 41];
            difference = hypot(difference, small.levels[(1 + n / 41) * 43 + 1 + n % 41] - exact);
            norm = hypot(norm, exact);
        }
        error = larger(error, difference);
        peak = larger(peak, norm);
    }
    assert_between(error / peak, 0, pow(10, -floor(_i / 2.0)));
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
                                      "sponge",
                                      "matched tolerance=1e-3"};

/* The pulse peaks near 0.5. The last case is of the rate coupling. */
START_TEST(a_float_host_does_not_grow)
{
    float_box self = create(21, lasting[_i % COUNT(lasting)], (_i + 1) % COUNT(lasting) == 0);
    double peaks[2] = {0};
    for (int round = 0; round < 100; round++) {
        advance(&self, _i < COUNT(lasting) ? 100 : 10000);
        for (int n = 0; n < 23 * 23; n++)
            peaks[round / 50] = larger(peaks[round / 50], fabsf(self.levels[n]));
    }
    assert_between(peaks[1], 0, smaller(1e-3, peaks[0] + 1e-6));
    destroy(&self);
}
END_TEST

void single_tests(TCase *quick, TCase *slow) {
    for (int n = 0; n < rig_case_count; n++)
        if (rig_cases[n].kind < RIG_IMPLICIT)
            tcase_add_loop_test(quick, floats_follow_doubles, n, n + 1);
    tcase_add_loop_test(quick, a_float_host_meets_its_tolerance, 4, 12);
    tcase_add_loop_test(quick, a_float_host_does_not_grow, 0, COUNT(lasting));
    tcase_add_loop_test(slow, a_float_host_does_not_grow, COUNT(lasting), 2 * COUNT(lasting));
}
