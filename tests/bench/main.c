/* Runs the benchmarks named on the command line, or all of them. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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
    {"scaling", bench_matched_scaling},
    {"accuracy", bench_matched_accuracy},
    {"compact", bench_compact},
    {"higdon", bench_higdon},
    {"sphere", bench_sphere},
    {"lacunae", bench_lacunae},
    {"flow", bench_flow},
    {"integral", bench_integral},
};

static int misses;

const char *bench_verdict(bool met) {
    misses += !met;
    return met ? "ok" : "MISSED";
}

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double bench_median(int count, double values[]) {
    qsort(values, (size_t)count, sizeof *values, compare);
    return values[count / 2];
}

bench_timing bench_time_box(const box_problem *problem, const char *spec, int64_t steps,
                            int threads) {
    enum { RUNS = 5 };
    double interior[RUNS] = {0}, boundary[RUNS] = {0}, setup[RUNS];
    bench_timing timing = {.report.size = sizeof timing.report};
    omp_set_num_threads(threads);
    const int runs = problem->nodes[2] > 100 ? 1 : RUNS;
    for (int run = 0; run < runs; run++) {
        box_solver solver = box_create(problem);
        wabc_scheme *scheme = NULL;
        double start = seconds();
        require(box_connect(&solver, spec, &scheme));
        setup[run] = seconds() - start;
        start = seconds();
        for (int64_t step = 0; step < steps; step++) {
            double *field = box_advance(&solver);
            const double middle = seconds();
            require(wabc_scheme_fill_ghosts(scheme, field));
            const double end = seconds();
            interior[run] += (middle - start) / (double)steps;
            boundary[run] += (end - middle) / (double)steps;
            start = end;
        }
        require(wabc_scheme_get_report(scheme, WABC_ALL_SIDES, &timing.report));
        wabc_scheme_destroy(scheme);
        box_destroy(&solver);
    }
    omp_set_num_threads(1);
    timing.interior = bench_median(runs, interior);
    timing.boundary = bench_median(runs, boundary);
    timing.setup = bench_median(runs, setup);
    return timing;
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
