/* The example convected_pulse beside a larger domain. */
#ifndef TESTS_CONVECTED_H
#define TESTS_CONVECTED_H

#include "runs.h"

/* E over all four fields, for each spec against one reference. */
void convected_measure(const convected_problem *problem, double until, int count,
                       const char *const specs[], double errors[]);

#endif
