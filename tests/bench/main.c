/* Runs the benchmarks named on the command line, or all of them. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "bench/bench.h"

#ifdef _OPENMP
#include <omp.h>
#else
#define omp_set_num_threads(threads) (void)(threads)
#endif

static const struct {
    const char *name;
    void (*run)(void);
} benchmarks[] = {
    {"cost", bench_matched_cost},
    {"thinnest", bench_thinnest},
    {"survey", bench_survey},
    {"graded", bench_graded},
    {"scaling", bench_matched_scaling},
    {"accuracy", bench_matched_accuracy},
    {"hosts", bench_wave_hosts},
    {"compact", bench_compact},
    {"higdon", bench_higdon},
    {"sphere", bench_sphere},
    {"lacunae", bench_lacunae},
    {"flow", bench_flow},
    {"flow-cost", bench_flow_cost},
    {"flow3d", bench_flow3d},
    {"zone", bench_zone},
    {"elements", bench_elements},
    {"integral", bench_integral},
};

static int misses;

const char *bench_verdict(bool met) {
    misses += !met;
    return met ? "ok" : "MISSED";
}

void bench_set_threads(int threads) {
    omp_set_num_threads(threads);
}

box_timing bench_time_box(const box_problem *problem, const char *spec, int64_t steps,
                          int threads) {
    omp_set_num_threads(threads);
    const box_timing timing =
        box_time(problem, spec, steps, problem->nodes[2] > 100 ? 1 : BOX_MAX_RUNS);
    omp_set_num_threads(1);
    return timing;
}

enum { ARRAYS = 4, LINE = 16 };

/* Like a leapfrog layer, it leaves one of four arrays as it is. Several streams at once are half as
 * fast again as one. */
static void pass_once(float *values, int64_t count) {
#pragma omp simd
    for (int64_t n = 0; n < count; n++) {
        const float now = values[n];
        for (int array = 1; array < ARRAYS; array++)
            values[array * count + n] += now;
    }
}

double bench_time_one_pass(size_t bytes, int threads) {
    const int64_t count = (int64_t)(bytes / sizeof(float)) / threads / ARRAYS / LINE * LINE,
                  share = ARRAYS * count;
    float *volatile values = wabc_allocate(threads * share, sizeof(float)); /* in large pages */
    if (!values)
        die("%s", wabc_last_error());
    double times[15];
    for (int run = 0; run < COUNT(times); run++) {
        const double start = seconds();
        if (threads == 1) { /* even a team of one would show in a pass of a microsecond */
            pass_once(values, count);
        } else {
#pragma omp parallel for num_threads(threads)
            for (int thread = 0; thread < threads; thread++)
                pass_once(values + thread * share, count);
        }
        times[run] = seconds() - start;
    }
    wabc_free(values);
    return median(COUNT(times), times);
}

int main(int argc, char **argv) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    omp_set_num_threads(1);
    int ran = 0;
    for (int i = 0; i < COUNT(benchmarks); i++) {
        if (argc < 2 || strcmp(argv[1], benchmarks[i].name) == 0) {
            printf("\n== %s\n", benchmarks[i].name);
            benchmarks[i].run();
            ran++;
        }
    }
    if (!ran)
        die("there is no benchmark named \"%s\"", argv[1]);
    printf("\n%d targets missed\n", misses);
    return misses > 0;
}
