/* What the core sees of a run at its open sides, from which it tells whether the run has kept to
 * the boundaries' assumptions. */
#ifndef WABC_CORE_WATCH_WATCH_H
#define WABC_CORE_WATCH_WATCH_H

#include "core/scheme.h"

/* Takes note of one call. For the impedance coupling the one field is the committed solution. */
void wabc_scheme_watch(wabc_scheme *scheme, double time, const void *const fields[]);

/* The largest magnitude that it has seen anywhere. */
double wabc_watch_peak(const wabc_watch *watch);

/* Once a field of floats has died away, this keeps it from the denormal numbers, as
 * wabc_drop_negligible does for doubles. */
void wabc_scheme_level_off(const wabc_scheme *scheme, float *field);

#endif
