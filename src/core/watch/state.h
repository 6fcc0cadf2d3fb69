/* What the watch has seen. */
#ifndef WABC_CORE_WATCH_STATE_H
#define WABC_CORE_WATCH_STATE_H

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

#endif
