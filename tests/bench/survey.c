/* `matched` at the size of a seismic survey: 200^3 floats, order 8, and a speed that rises with
 * depth. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "bench/bench.h"

enum { NODES = 200, REACH = 4, ROW = NODES + 2 * REACH, PLANE = ROW * ROW, SIZE = ROW * PLANE };
enum { STEPS = 20 };
static const double dt = 0.4;

static void advance(const float *restrict now, const float *restrict squared_steps,
                    float *restrict other) {
    static const float weights[] = {-205.F / 72, 8.F / 5, -1.F / 5, 8.F / 315, -1.F / 560};
    for (int64_t k = REACH; k < REACH + NODES; k++) {
        for (int64_t j = REACH; j < REACH + NODES; j++) {
            const int64_t row = k * PLANE + j * ROW + REACH;
#pragma omp simd
            for (int64_t n = row; n < row + NODES; n++) {
                float sum = 3 * weights[0] * now[n];
#pragma GCC unroll 4
                for (int64_t m = 1; m <= REACH; m++)
                    sum +=
                        weights[m] * (now[n - m] + now[n + m] + now[n - m * ROW] +
                                      now[n + m * ROW] + now[n - m * PLANE] + now[n + m * PLANE]);
                other[n] = 2 * now[n] - other[n] + squared_steps[n] * sum;
            }
        }
    }
}

static wabc_scheme *connect(const char *spec, float *squared_steps) {
    double *speeds = allocate(SIZE, sizeof *speeds);
    for (int64_t n = 0; n < SIZE; n++) {
        speeds[n] = 0.4 + 0.6 * (double)clamp(n / PLANE - REACH, 0, NODES - 1) / (NODES - 1);
        squared_steps[n] = (float)pow(speeds[n] * dt, 2);
    }
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    require(wabc_grid_create_cartesian(3, (int64_t[]){NODES, NODES, NODES}, (double[]){1, 1, 1},
                                       REACH, &grid));
    require(wabc_grid_set_float(grid));
    require(wabc_scheme_create_leapfrog(grid, 2 * REACH, 1, dt, &scheme));
    require(wabc_scheme_set_speed_field(scheme, speeds));
    require(attach_spec(scheme, spec, WABC_ALL_SIDES));
    wabc_grid_destroy(grid);
    free(speeds);
    return scheme;
}

/* The field is noise, so that no page is left untouched and no number is denormal. */
static box_timing time_steps(wabc_scheme *scheme, float *levels, const float *squared_steps,
                             int threads) {
    double interior[STEPS], boundary[STEPS];
    bench_set_threads(threads);
    for (int64_t step = 0; step < STEPS; step++) {
        float *next = levels + step % 2 * SIZE;
        const double start = seconds();
        advance(levels + (1 - step % 2) * SIZE, squared_steps, next);
        const double middle = seconds();
        require(wabc_scheme_fill_ghosts_float(scheme, next));
        boundary[step] = seconds() - middle;
        interior[step] = middle - start;
    }
    bench_set_threads(1);
    return (box_timing){median(STEPS, interior), .boundary = median(STEPS, boundary)};
}

void bench_survey(void) {
    const char *specs[] = {"matched tolerance=1e-4 duration=1000",
                           "matched tolerance=1e-4 duration=1000 resolution=4"};
    float *levels = allocate(2L * SIZE, sizeof *levels),
          *squared_steps = allocate(SIZE, sizeof *squared_steps);
    puts("width interior_ms boundary_ms  cost    MB one_pass_ms two_threads setup_s");
    for (int s = 0; s < COUNT(specs); s++) {
        const double start = seconds();
        wabc_scheme *scheme = connect(specs[s], squared_steps);
        const double setup = seconds() - start;
        for (int64_t n = 0; n < 2L * SIZE; n++)
            levels[n] = (float)sin((double)(n * n % 1009));
        wabc_report report = {.size = sizeof report};
        require(wabc_scheme_get_report(scheme, WABC_ALL_SIDES, &report));
        const box_timing one = time_steps(scheme, levels, squared_steps, 1),
                         two = time_steps(scheme, levels, squared_steps, 2);
        wabc_scheme_destroy(scheme);
        const double cost = one.boundary / one.interior, megabytes = (double)report.bytes / 1e6,
                     speedup = one.boundary / two.boundary;
        printf("%5d %11.1f %11.1f %5.2f %5.0f %11.1f %11.2f %7.2f %s\n", report.width,
               1e3 * one.interior, 1e3 * one.boundary, cost, megabytes,
               1e3 * bench_time_one_pass(report.bytes), speedup, setup,
               s ? "with resolution=4"
                 : bench_verdict(cost <= 1 && megabytes <= 160 && speedup >= 1.7));
    }
    free(levels);
    free(squared_steps);
}
