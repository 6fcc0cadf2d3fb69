/* The rate coupling: the host integrates the boundaries' state along with its own. */
#include <math.h>

#include "base/error.h"
#include "core/scheme.h"

wabc_status wabc_scheme_get_state_size(const wabc_scheme *scheme, int64_t *size) {
    WABC_NOT_NULL(scheme);
    WABC_NOT_NULL(size);
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_RATE_COUPLING, __func__));
    *size = scheme->arrangement.state_size + scheme->arrangement.spare_size;
    return WABC_OK;
}

static wabc_status check_stage(const wabc_scheme *scheme, double time, void *const fields[],
                               const void *state, const void *rate, bool single,
                               const char *caller) {
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_RATE_COUPLING, caller));
    WABC_TRY(wabc_scheme_check_fields(scheme, fields, single, caller));
    if (scheme->arrangement.state_size > 0 && (!state || !rate || state == rate))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: state and rate must be two arrays of %lld values",
                         caller, (long long)scheme->arrangement.state_size);
    if (!isfinite(time))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: time = %g is not finite", caller, time);
    return WABC_OK;
}

wabc_status wabc_scheme_begin_stage(wabc_scheme *scheme, double time, double *const fields[],
                                    const double *state, double *rate) {
    WABC_NOT_NULL(scheme);
    void *untyped[WABC_MAX_FIELDS] = {0};
    for (int f = 0; fields && f < scheme->site.field_count; f++)
        untyped[f] = fields[f];
    WABC_TRY(wabc_scheme_exchange(
        scheme, check_stage(scheme, time, untyped, state, rate, false, __func__),
        &(wabc_exchange){sizeof(wabc_exchange), time, untyped, state, rate}));
    for (int64_t n = 0; rate && n < scheme->arrangement.spare_size; n++)
        rate[scheme->arrangement.state_size + n] = 0;
    return WABC_OK;
}

wabc_status wabc_scheme_begin_stage_float(wabc_scheme *scheme, double time, float *const fields[],
                                          const float *state, float *rate) {
    WABC_NOT_NULL(scheme);
    void *untyped[WABC_MAX_FIELDS] = {0};
    for (int f = 0; fields && f < scheme->site.field_count; f++)
        untyped[f] = fields[f];
    const wabc_status status = check_stage(scheme, time, untyped, state, rate, true, __func__);
    const int64_t size = status == WABC_OK ? scheme->arrangement.state_size : 0;
    double *const wide = scheme->arrangement.widened;
    for (int64_t n = 0; n < size; n++)
        wide[n] = state[n];
    WABC_TRY(wabc_scheme_exchange(
        scheme, status,
        &(wabc_exchange){sizeof(wabc_exchange), time, untyped, wide, size ? wide + size : NULL}));
    for (int64_t n = 0; n < size; n++)
        rate[n] = wabc_narrow(wide[size + n]);
    for (int64_t n = 0; rate && n < scheme->arrangement.spare_size; n++)
        rate[size + n] = 0;
    return WABC_OK;
}
