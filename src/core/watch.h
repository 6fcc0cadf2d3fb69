/* What the core sees of a run at its open sides, from which it tells whether the run has kept to
 * the boundaries' assumptions. */
#ifndef WABC_CORE_WATCH_H
#define WABC_CORE_WATCH_H

#include <waveabc/plugin.h>

#include "numerics/trend.h"

/* Magnitudes are of the departure from rest or from the declared flow, and infinite after a NaN.
 * It starts as zeros. Checkpoints store it whole, and ranks merge it word by word, so it holds only
 * doubles that are the same on all ranks or are not negative. */
typedef struct {
    double calls, first_time, time;
    double first_peak;                 /* over the whole grid, at the first call */
    double first_edge[WABC_MAX_SIDES]; /* over each side, at the first call */
    double edge[WABC_MAX_SIDES];       /* over each side, since */
    wabc_trend trend;                  /* over all sides */
    double rough[WABC_MAX_SIDES];      /* of the waves that are too short for a side's bound */
} wabc_watch;

enum { WABC_WATCH_WORDS = sizeof(wabc_watch) / sizeof(double) };

/* Takes note of one call. For the impedance coupling the one field is the committed solution. */
void wabc_scheme_watch(wabc_scheme *scheme, double time, const void *const fields[]);

/* The largest magnitude that it has seen anywhere. */
double wabc_watch_peak(const wabc_watch *watch);

/* Once a field of floats has died away, this keeps it from the denormal numbers, as
 * wabc_drop_negligible does for doubles. */
void wabc_scheme_level_off(const wabc_scheme *scheme, float *field);

/* Whether this rank knows of a broken assumption. It leaves the last message as it is. */
bool wabc_scheme_is_broken(const wabc_scheme *scheme);

#endif
