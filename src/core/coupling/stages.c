#include "core/coupling/stages.h"

#include <string.h>

#include "base/error.h"
#include "core/arrangement.h"
#include "core/attach/attach.h"
#include "core/attach/ready.h"
#include "core/coupling/ghost_coupling.h"

static wabc_status require_stages(const wabc_scheme *scheme, const char *caller) {
    if (!scheme)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: scheme is NULL", caller);
    return scheme->site.points ? WABC_OK
                               : wabc_scheme_require_coupling(scheme, WABC_RATE_COUPLING, caller);
}

wabc_status wabc_scheme_get_state_size(const wabc_scheme *scheme, int64_t *size) {
    WABC_TRY(require_stages(scheme, __func__));
    WABC_NOT_NULL(size);
    WABC_TRY(wabc_scheme_require_ready(scheme, scheme->site.coupling, __func__));
    *size = wabc_arrangement_host_size(&scheme->arrangement);
    return WABC_OK;
}

wabc_status wabc_scheme_check_stage(const wabc_scheme *scheme, wabc_coupling coupling, double time,
                                    const void *state, const void *rate, bool single,
                                    const char *caller) {
    const wabc_arrangement *arrangement = &scheme->arrangement;
    WABC_TRY(wabc_scheme_require_ready(scheme, coupling, caller));
    WABC_TRY(wabc_scheme_require_precision(scheme, single, caller));
    if (arrangement->state_size > 0 && !arrangement->keeper.vector_count &&
        (!state || !rate || state == rate))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "%s: state and rate must be two arrays of %lld values, unless the library "
                         "keeps them: see <waveabc/kept_state.h>",
                         caller, (long long)arrangement->state_size);
    if (!isfinite(time))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: time = %g is not finite", caller, time);
    return wabc_keeper_check_time(&arrangement->keeper, time, caller);
}

void wabc_scheme_follow_host(wabc_scheme *scheme, const void *state) {
    if (!scheme->arrangement.follower.state)
        return;
    double slots[WABC_FOLLOWER_SLOTS];
    for (int n = 0; n < WABC_FOLLOWER_SLOTS; n++)
        slots[n] = wabc_layout_get(&(wabc_layout){.single = scheme->site.single}, state, n);
    wabc_follower_catch_up(&scheme->arrangement.follower, slots);
}

static wabc_status run_followed(wabc_scheme *scheme, const void *state, void *rate,
                                wabc_stage_fn evaluate, void *context) {
    wabc_follower *follower = &scheme->arrangement.follower;
    double marks[WABC_FOLLOWER_SLOTS];
    wabc_scheme_follow_host(scheme, state);
    WABC_TRY(evaluate(context, follower->state, wabc_follower_rate(follower), false));
    wabc_follower_mark(follower, marks);
    for (int64_t n = 0; n < wabc_arrangement_host_size(&scheme->arrangement); n++)
        wabc_layout_set(&(wabc_layout){.single = scheme->site.single}, rate, n,
                        n < WABC_FOLLOWER_SLOTS ? marks[n] : 0);
    return WABC_OK;
}

wabc_status wabc_scheme_run_stage(wabc_scheme *scheme, double time, const void *state, void *rate,
                                  wabc_stage_fn evaluate, void *context) {
    wabc_arrangement *arrangement = &scheme->arrangement;
    if (arrangement->keeper.vector_count)
        return wabc_keeper_run(&arrangement->keeper, time, evaluate, context);
    if (arrangement->follower.state)
        return run_followed(scheme, state, rate, evaluate, context);
    const int64_t size = arrangement->state_size;
    const bool single = scheme->site.single;
    double *const own_rate = arrangement->staging, *const own_state =
                                                       own_rate && single ? own_rate + size : NULL;
    for (int64_t n = 0; own_state && n < size; n++)
        own_state[n] = ((const float *)state)[n];
    WABC_TRY(evaluate(context, own_state ? own_state : state, own_rate ? own_rate : rate, false));
    for (int64_t n = 0; own_state && n < size; n++)
        ((float *)rate)[n] = wabc_narrow(own_rate[n]);
    if (own_rate && !single)
        memcpy(rate, own_rate, (size_t)size * sizeof *own_rate);
    for (int64_t n = 0; rate && n < arrangement->spare_size; n++)
        wabc_layout_set(&(wabc_layout){.single = single}, rate, size + n, 0);
    return WABC_OK;
}

static wabc_status name_caller(wabc_status status, const char *caller) {
    return status == WABC_OK ? status : wabc_fail(status, "%s: %s", caller, wabc_last_error());
}

static wabc_status keep(wabc_scheme *scheme, wabc_status so_far, const wabc_keeping *method,
                        const char *caller) {
    WABC_TRY(require_stages(scheme, caller));
    WABC_TRY(wabc_scheme_require_unstarted(scheme, caller));
    WABC_TRY(wabc_link_agree(scheme->site.link, name_caller(so_far, caller)));
    const wabc_keeping old = scheme->progress.keeping;
    if (old.kind == WABC_BY_BACKWARD_STEPS) /* which are by times too */
        return method->kind == WABC_BY_TIMES
                   ? WABC_OK
                   : WABC_FAIL(WABC_UNSUPPORTED, "%s: the scheme's steps are implicit", caller);
    scheme->progress.keeping = *method;
    const wabc_status status = wabc_scheme_arrange(scheme, scheme->arrangement.options);
    if (status != WABC_OK)
        scheme->progress.keeping = old;
    return status;
}

wabc_status wabc_scheme_keep_state_by_tableau(wabc_scheme *scheme, int stages, const double a[],
                                              const double b[]) {
    wabc_keeping method = {0};
    return keep(scheme, wabc_keeping_by_tableau(stages, a, b, &method), &method, __func__);
}

wabc_status wabc_scheme_keep_state_by_low_storage(wabc_scheme *scheme, int stages, const double a[],
                                                  const double b[]) {
    wabc_keeping method = {0};
    return keep(scheme, wabc_keeping_by_low_storage(stages, a, b, &method), &method, __func__);
}

/* The state of a zone or a patch only decays. That of the rate coupling carries waves. */
wabc_status wabc_scheme_keep_state_by_times(wabc_scheme *scheme) {
    WABC_NOT_NULL(scheme);
    const wabc_keeping method = {.kind = WABC_BY_TIMES, .corrections = scheme->site.points ? 1 : 2};
    return keep(scheme, WABC_OK, &method, __func__);
}

wabc_status wabc_scheme_begin_step(wabc_scheme *scheme, double time, double dt) {
    if (scheme && scheme->site.flow && scheme->site.coupling == WABC_GHOST_COUPLING)
        return name_caller(wabc_scheme_announce_step(scheme, time, dt), __func__);
    WABC_TRY(require_stages(scheme, __func__));
    WABC_TRY(wabc_scheme_require_ready(scheme, scheme->site.coupling, __func__));
    wabc_keeper *keeper = &scheme->arrangement.keeper;
    WABC_TRY(name_caller(wabc_keeper_begin_step(keeper, time, dt), __func__));
    scheme->progress.started = true;
    return WABC_OK;
}
