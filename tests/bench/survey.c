/* `matched` at the size of a seismic survey: 200^3 floats, order 8, and a speed that rises with
 * depth. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "bench/bench.h"

enum { NODES = 200, REACH = 4, ROW = NODES + 2 * REACH, PLANE = ROW * ROW, SIZE = ROW * PLANE };
enum { STEPS = 60, TURN = 10 };
static const double dt = 0.4;

static void advance(const float *restrict now, const float *restrict squared_steps,
                    float *restrict other) {
    static const float weights[] = {-205.F / 72, 8.F / 5, -1.F / 5, 8.F / 315, -1.F / 560};
#pragma omp parallel for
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

/* Steps on one thread and on two take turns, so that both meet the same load from outside. */
static void time_steps(wabc_scheme *scheme, float *levels, const float *squared_steps,
                       box_timing timings[2]) {
    double interior[2][STEPS / 2], boundary[2][STEPS / 2];
    for (int64_t step = 0; step < STEPS; step++) {
        const int turn = (int)(step / TURN % 2),
                  place = (int)(step / TURN / 2 * TURN + step % TURN);
        float *next = levels + step % 2 * SIZE;
        bench_set_threads(1 + turn);
        const double start = seconds();
        advance(levels + (1 - step % 2) * SIZE, squared_steps, next);
        const double middle = seconds();
        require(wabc_scheme_fill_ghosts_float(scheme, next));
        boundary[turn][place] = seconds() - middle;
        interior[turn][place] = middle - start;
    }
    bench_set_threads(1);
    for (int turn = 0; turn < 2; turn++)
        timings[turn] = (box_timing){median(STEPS / 2, interior[turn]),
                                     .boundary = median(STEPS / 2, boundary[turn])};
}

void bench_survey(void) {
    const char *specs[] = {"matched tolerance=1e-4 duration=1000",
                           "matched tolerance=1e-4 duration=1000 resolution=4"};
    float *levels = allocate(2L * SIZE, sizeof *levels),
          *squared_steps = allocate(SIZE, sizeof *squared_steps);
    puts("width interior_ms boundary_ms  cost    MB one_pass_ms two_threads for_the_host "
         "for_one_pass setup_s");
    for (int s = 0; s < COUNT(specs); s++) {
        const double start = seconds();
        wabc_scheme *scheme = connect(specs[s], squared_steps);
        const double setup = seconds() - start;
        for (int64_t n = 0; n < 2L * SIZE; n++) /* noise, so that nothing is denormal */
            levels[n] = (float)sin((double)(n * n % 1009));
        wabc_report report = {.size = sizeof report};
        require(wabc_scheme_get_report(scheme, WABC_ALL_SIDES, &report));
        box_timing timings[2];
        time_steps(scheme, levels, squared_steps, timings);
        const box_timing one = timings[0], two = timings[1];
        wabc_scheme_destroy(scheme);
        const double cost = one.boundary / one.interior, megabytes = (double)report.bytes / 1e6,
                     speedup = one.boundary / two.boundary,
                     pass = bench_time_one_pass(report.bytes, 1);
        printf("%5d %11.1f %11.1f %5.2f %5.0f %11.1f %11.2f %12.2f %12.2f %7.2f %s\n", report.width,
               1e3 * one.interior, 1e3 * one.boundary, cost, megabytes, 1e3 * pass, speedup,
               one.interior / two.interior, pass / bench_time_one_pass(report.bytes, 2), setup,
               s ? "with resolution=4" : bench_verdict(cost <= 1 && megabytes <= 160));
    }
    free(levels);
    free(squared_steps);
}
