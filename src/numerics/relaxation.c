/* Mechanisms for a constant Q. The modulus is M = 1 - sum y / (1 + i omega tau), and the condition
 * Im M = Re M / Q is linear in the strengths y (Emmerich and Korn, 1987). */
#include <lapacke.h>
#include <math.h>

#include "base/cpu.h"
#include "base/error.h"
#include "numerics/lapack.h"

enum { FREQUENCIES = 64, MOST = WABC_MAX_MECHANISMS, WORK = 4 * FREQUENCIES };

/* A mechanism acts over about a decade. Closer than this ratio, the fit would play neighbours
 * against each other with strengths of either sign. */
static const double least_ratio = 4;

static wabc_status fit(double quality, double centre, double span, int count, const double times[],
                       double strengths[]) {
    double matrix[MOST][FREQUENCIES], wanted[FREQUENCIES], work[WORK];
    for (int n = 0; n < FREQUENCIES; n++) {
        const double omega = centre * pow(span, n / (FREQUENCIES - 1.0) - 0.5);
        wanted[n] = 1 / quality;
        for (int l = 0; l < count; l++)
            matrix[l][n] = (omega * times[l] + 1 / quality) / (1 + pow(omega * times[l], 2));
    }
    WABC_TRY(wabc_prepare_lapack());
    WABC_TRY(wabc_lapack_status("dgels", LAPACKE_dgels_work(LAPACK_COL_MAJOR, 'N', FREQUENCIES,
                                                            count, 1, matrix[0], FREQUENCIES,
                                                            wanted, FREQUENCIES, work, WORK)));
    double sum = 0;
    for (int l = 0; l < count; l++)
        sum += strengths[l] = wanted[l] >= 0 ? wanted[l] : NAN;
    if (!(sum < 1))
        return WABC_FAIL(
            WABC_UNREACHABLE,
            "%d passive mechanisms cannot give Q = %g over that band; take fewer, or a wider band",
            count, quality);
    return WABC_OK;
}

wabc_status wabc_fit_relaxation(double quality, double low_frequency, double high_frequency,
                                int count, double times[], double strengths[]) {
    WABC_NOT_NULL(times);
    WABC_NOT_NULL(strengths);
    WABC_TRY(wabc_require_magnitude(__func__, "quality", quality));
    WABC_TRY(wabc_require_magnitude(__func__, "low_frequency", low_frequency));
    WABC_TRY(wabc_require_magnitude(__func__, "high_frequency", high_frequency));
    if (high_frequency < low_frequency)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: high_frequency = %g is below low_frequency = %g",
                         __func__, high_frequency, low_frequency);
    if (count < 1 || count > MOST)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: count = %d must be from 1 to %d", __func__, count,
                         MOST);
    /* The band is widened to hold the mechanisms, which then reach from one end to the other. */
    const double centre = 2 * M_PI * sqrt(low_frequency * high_frequency),
                 span = fmax(high_frequency / low_frequency, pow(least_ratio, count - 1));
    double own_times[MOST], own_strengths[MOST];
    for (int l = 0; l < count; l++)
        own_times[l] = pow(span, count > 1 ? 0.5 - l / (count - 1.0) : 0) / centre;
    const wabc_fp_mode mode = wabc_cpu_hold_traps();
    const wabc_status status = fit(quality, centre, span, count, own_times, own_strengths);
    wabc_cpu_restore_mode(mode);
    for (int l = 0; l < count && status == WABC_OK; l++) {
        times[l] = own_times[l];
        strengths[l] = own_strengths[l];
    }
    return status;
}
