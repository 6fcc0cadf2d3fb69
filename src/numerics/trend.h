/* Telling exponential growth from a signal that rises for other reasons, in fixed memory. */
#ifndef WABC_NUMERICS_TREND_H
#define WABC_NUMERICS_TREND_H

enum { WABC_TREND_SCALES = 24, WABC_TREND_WINDOWS = 5 };

/* On each scale the samples are cut into windows, twice as long as on the scale before. It starts
 * as zeros. Trends of equal counts can be merged by taking the larger of each member. */
typedef struct {
    double count;
    double peaks[WABC_TREND_SCALES][WABC_TREND_WINDOWS + 1]; /* the last window is still open */
} wabc_trend;

void wabc_trend_add(wabc_trend *trend, double magnitude);

/* The largest of the last two or three samples. */
double wabc_trend_latest(const wabc_trend *trend);

/* The factor of a steady exponential growth over the latest windows of some scale, or 0. */
double wabc_trend_growth(const wabc_trend *trend);

#endif
