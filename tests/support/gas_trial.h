/* A pulse of sound and a vortex leave a plane gas host, beside a run on a large domain. */
#ifndef TESTS_GAS_TRIAL_H
#define TESTS_GAS_TRIAL_H

#include "support/gas_host.h"

typedef struct {
    gas_host own, large;
    int64_t margin;
    double first_norm, error;
} gas_trial;

/* Nothing returns from the large domain's sides before `until`. */
gas_trial gas_trial_create(const gas_problem *problem, const char *spec, double until);
void gas_trial_advance(gas_trial *self, int64_t steps);

/* Destroys it, and gives the largest L2 error so far over the norm at the start. */
double gas_trial_finish(gas_trial *self);

#endif
