#include "core/coupling/ghost_coupling.h"

#include <inttypes.h>
#include <math.h>

#include "base/error.h"
#include "core/attach/ready.h"
#include "core/coupling/exchange.h"

wabc_status wabc_scheme_announce_step(wabc_scheme *scheme, double time, double dt) {
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_GHOST_COUPLING, "whole steps"));
    for (int i = 0; i < scheme->arrangement.instance_count; i++) {
        const wabc_boundary_type *type = scheme->arrangement.instances[i].type;
        if (!(type->abilities & WABC_TAKES_ANY_FLOW))
            return WABC_FAIL(WABC_UNSUPPORTED, "%s takes only steps of dt", type->name);
    }
    if (!isfinite(time) || !(dt > 0 && dt <= scheme->site.dt * (1 + 1e-12)))
        return WABC_FAIL(
            WABC_BAD_ARGUMENT,
            "time = %g must be finite, and dt = %g above 0 and at most the scheme's %g", time, dt,
            scheme->site.dt);
    scheme->progress.announced_step = dt;
    scheme->progress.announced_end = time + dt;
    return WABC_OK;
}

/* Counted while all steps have been equal, so that no rounding gathers. */
static double next_time(const wabc_scheme *scheme) {
    const double dt = scheme->site.dt;
    if (scheme->progress.announced_step > 0)
        return scheme->progress.announced_end;
    if (scheme->watch.calls > 0 &&
        scheme->watch.time != (double)scheme->progress.levels_filled * dt)
        return scheme->watch.time + dt;
    return (double)(scheme->progress.levels_filled + 1) * dt;
}

static wabc_status fill(wabc_scheme *scheme, wabc_status so_far,
                        void *const fields[WABC_MAX_FIELDS], bool single, const char *caller) {
    if (so_far == WABC_OK)
        so_far = wabc_scheme_require_ready(scheme, WABC_GHOST_COUPLING, caller);
    if (so_far == WABC_OK)
        so_far = wabc_scheme_check_fields(scheme, fields, single, caller);
    if (so_far == WABC_OK && scheme->progress.is_transposed)
        so_far = WABC_FAIL(WABC_BAD_ORDER,
                           "%s: the scheme has been stepping backwards; reset it first", caller);
    const wabc_exchange exchange = {.size = sizeof exchange,
                                    .tape = scheme->progress.tape,
                                    .time = next_time(scheme),
                                    .fields = fields,
                                    .step = scheme->progress.announced_step > 0
                                                ? scheme->progress.announced_step
                                                : scheme->site.dt};
    WABC_TRY(wabc_scheme_exchange(scheme, so_far, &exchange));
    scheme->progress.levels_filled++;
    scheme->progress.tape = NULL;
    scheme->progress.announced_step = 0;
    return WABC_OK;
}

static wabc_status fill_one(wabc_scheme *scheme, void *field, bool single, const char *caller) {
    return fill(scheme, field ? WABC_OK : WABC_FAIL(WABC_BAD_ARGUMENT, "%s: field is NULL", caller),
                (void *[WABC_MAX_FIELDS]){field}, single, caller);
}

wabc_status wabc_scheme_fill_ghosts(wabc_scheme *scheme, double *field) {
    WABC_NOT_NULL(scheme);
    return fill_one(scheme, field, false, __func__);
}

wabc_status wabc_scheme_fill_ghosts_float(wabc_scheme *scheme, float *field) {
    WABC_NOT_NULL(scheme);
    return fill_one(scheme, field, true, __func__);
}

wabc_status wabc_scheme_fill_field_ghosts(wabc_scheme *scheme, double *const fields[]) {
    WABC_NOT_NULL(scheme);
    void *untyped[WABC_MAX_FIELDS] = {0};
    for (int f = 0; fields && f < wabc_scheme_ghosted_fields(scheme); f++)
        untyped[f] = fields[f];
    return fill(scheme, WABC_OK, untyped, false, __func__);
}

wabc_status wabc_scheme_fill_field_ghosts_float(wabc_scheme *scheme, float *const fields[]) {
    WABC_NOT_NULL(scheme);
    void *untyped[WABC_MAX_FIELDS] = {0};
    for (int f = 0; fields && f < wabc_scheme_ghosted_fields(scheme); f++)
        untyped[f] = fields[f];
    return fill(scheme, WABC_OK, untyped, true, __func__);
}

static wabc_status check_run(const wabc_scheme *scheme, bool has_step, int64_t steps, bool single,
                             const char *caller) {
    if (!has_step)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: step is NULL", caller);
    if (steps < 0)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: steps = %" PRId64 " is negative", caller, steps);
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_GHOST_COUPLING, caller));
    return wabc_scheme_check_fields(scheme, (void *[WABC_MAX_FIELDS]){&steps}, single, caller);
}

/* At most one of the two callbacks is given. */
static wabc_status run(wabc_scheme *scheme, wabc_step_fn step, wabc_float_step_fn float_step,
                       void *host, int64_t steps, const char *caller) {
    const bool single = float_step != NULL;
    WABC_TRY(wabc_link_agree(scheme->progress.running ? NULL : scheme->site.link,
                             check_run(scheme, step || single, steps, single, caller)));
    for (int64_t i = 0; i < steps && (step || single); i++, scheme->progress.steps_run++) {
        double *doubles = NULL;
        float *floats = NULL;
        scheme->progress.running = true;
        const int result = single ? float_step(host, scheme->progress.steps_run, &floats)
                                  : step(host, scheme->progress.steps_run, &doubles);
        scheme->progress.running = false;
        void *const field = single ? (void *)floats : (void *)doubles;
        const wabc_status status =
            result != 0 ? WABC_FAIL(WABC_STOPPED, "%s: the callback returned %d at step %" PRId64,
                                    caller, result, scheme->progress.steps_run)
            : !field
                ? WABC_FAIL(WABC_BAD_ARGUMENT, "%s: the callback left *field NULL at step %" PRId64,
                            caller, scheme->progress.steps_run)
                : WABC_OK;
        const bool defers = scheme->progress.deferral.is_asked;
        scheme->progress.deferral.is_asked = false; /* all ranks must leave the loop together */
        const wabc_status filled =
            fill(scheme, status, (void *[WABC_MAX_FIELDS]){field}, single, caller);
        scheme->progress.deferral.is_asked = defers;
        WABC_TRY(filled);
    }
    return WABC_OK;
}

wabc_status wabc_scheme_run(wabc_scheme *scheme, wabc_step_fn step, void *host, int64_t steps) {
    WABC_NOT_NULL(scheme);
    return run(scheme, step, NULL, host, steps, __func__);
}

wabc_status wabc_scheme_run_float(wabc_scheme *scheme, wabc_float_step_fn step, void *host,
                                  int64_t steps) {
    WABC_NOT_NULL(scheme);
    return run(scheme, NULL, step, host, steps, __func__);
}
