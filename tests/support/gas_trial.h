/* A gas host beside a run on a large domain. */
#ifndef TESTS_GAS_TRIAL_H
#define TESTS_GAS_TRIAL_H

#include "support/gas_host.h"

typedef struct {
    gas_host own, large;
    double norm,
        error; /* the largest so far, of the large run on the small grid and of the error */
} gas_trial;

/* Nothing returns from the large domain's sides before `until`. A problem with neither a start nor
 * a source starts from a pulse of sound and a vortex. */
gas_trial gas_trial_create(const gas_problem *problem, const char *spec, double until);
void gas_trial_advance(gas_trial *self, int64_t steps);

/* Destroys it, and gives E: the largest L2 error so far over the largest norm. */
double gas_trial_finish(gas_trial *self);

/* E for each spec against one large run, and if `reports` is not NULL what each promised. */
void gas_measure(const gas_problem *problem, double until, int count, const char *const specs[],
                 double errors[], wabc_report reports[]);

/* A pulse of sound with a half-width of 3. */
void gas_pulse(int ndim, const double point[3], double fields[]);

/* That pulse in a periodic strip at Mach 0.5. */
extern const gas_problem gas_strip;

#endif
