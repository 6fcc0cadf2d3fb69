/* Benchmarks. Times are compared only within one run. */
#ifndef TESTS_BENCH_H
#define TESTS_BENCH_H

#include "common/support.h"
#include "support/box_connect.h"

void bench_set_threads(int threads);
box_timing bench_time_box(const box_problem *problem, const char *spec, int64_t steps, int threads);

/* The time of one bare pass over that many bytes: the limit that the memory sets to a step. */
double bench_time_one_pass(size_t bytes, int threads);

/* Returns "ok" or "MISSED", and remembers a miss for the exit status. */
const char *bench_verdict(bool met);

void bench_matched_cost(void);
void bench_matched_scaling(void);
void bench_matched_accuracy(void);
void bench_thinnest(void);
void bench_graded(void);
void bench_survey(void);
void bench_wave_hosts(void);

void bench_compact(void);

void bench_higdon(void);
void bench_sphere(void);
void bench_integral(void);
void bench_elements(void);
void bench_lacunae(void);
void bench_flow(void);
void bench_flow_cost(void);
void bench_flow3d(void);
void bench_zone(void);
#endif
