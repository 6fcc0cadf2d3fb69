#include "numerics/trend.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

/* The logarithm of an unstable mode gains as much in each window as in the one before. That of a
 * power of time, or of a pulse on its way up, gains less and less. With these two limits a
 * Gaussian counts as growing only while it is below 1e-7 of its peak. */
static const double least_factor = 3, least_steadiness = 0.9;

void wabc_trend_add(wabc_trend *trend, double magnitude) {
    trend->count++;
    bool closes = true;
    for (int scale = 0; scale < WABC_TREND_SCALES; scale++) {
        double *peaks = trend->peaks[scale];
        if (magnitude > peaks[WABC_TREND_WINDOWS])
            peaks[WABC_TREND_WINDOWS] = magnitude;
        closes = closes && fmod(trend->count, ldexp(2, scale)) == 0;
        if (closes) {
            memmove(peaks, peaks + 1, WABC_TREND_WINDOWS * sizeof *peaks);
            peaks[WABC_TREND_WINDOWS] = 0;
        }
    }
}

double wabc_trend_latest(const wabc_trend *trend) {
    return fmax(trend->peaks[0][WABC_TREND_WINDOWS - 1], trend->peaks[0][WABC_TREND_WINDOWS]);
}

static bool grows_steadily(const double peaks[WABC_TREND_WINDOWS]) {
    enum { LAST = WABC_TREND_WINDOWS - 1 };
    for (int w = 0; w < LAST; w++)
        if (!(peaks[w] > 0 && peaks[w + 1] / least_factor > peaks[w]))
            return false;
    return log(peaks[LAST]) - log(peaks[LAST - 1]) >=
           least_steadiness * (log(peaks[1]) - log(peaks[0]));
}

double wabc_trend_growth(const wabc_trend *trend) {
    for (int scale = WABC_TREND_SCALES - 1; scale >= 0; scale--) {
        const double *peaks = trend->peaks[scale];
        if (grows_steadily(peaks))
            return exp(fmin(700, log(peaks[WABC_TREND_WINDOWS - 1]) - log(peaks[0])));
    }
    return 0;
}
