/* The box solver as a host of the library. */
#ifndef TESTS_BOX_CONNECT_H
#define TESTS_BOX_CONNECT_H

#include "common/box.h"
#include "support/attach.h"

/* Puts `spec` on the open sides and walls on the others. */
wabc_status box_attach(const box_problem *problem, const char *spec, wabc_scheme *scheme);

/* Describes the solver to the library, with `spec` on its open sides. */
wabc_status box_connect(const box_solver *solver, const char *spec, wabc_scheme **scheme);

/* Runs each of `count` specs beside one reference. `reports` may be NULL. */
wabc_status box_measure(const box_problem *problem, int count, const char *const specs[],
                        double errors[], wabc_report reports[]);

/* Seconds per step, and for the set-up: the medians of several runs. */
enum { BOX_MAX_RUNS = 5 };
typedef struct {
    double interior, boundary, setup;
    wabc_report report;
} box_timing;

box_timing box_time(const box_problem *problem, const char *spec, int64_t steps, int runs);

#endif
