#include "core/coupling/exchange.h"

#include <string.h>

#include "base/cpu.h"
#include "base/error.h"
#include "core/coupling/deferral.h"
#include "core/coupling/instances.h"
#include "core/watch/watch.h"

wabc_status wabc_scheme_check_fields(const wabc_scheme *scheme, void *const fields[], bool single,
                                     const char *caller) {
    WABC_TRY(wabc_scheme_require_precision(scheme, single, caller));
    for (int f = 0; f < scheme->site.field_count; f++)
        if (!fields[f])
            return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: fields[%d] is NULL or missing; the %s has %d",
                             caller, f, scheme->name, scheme->site.field_count);
    return WABC_OK;
}

/* The open boundaries and the watch see the difference from the incident field, and walls the
 * whole. */
static wabc_status run_with_incident(wabc_scheme *scheme, wabc_exchange exchange) {
    const wabc_arrangement *arrangement = &scheme->arrangement;
    wabc_rim_subtract(&arrangement->rim, exchange.fields[0]);
    const wabc_status status = wabc_run_instances(scheme, 0, arrangement->open_count, &exchange);
    if (status == WABC_OK)
        wabc_scheme_watch(scheme, exchange.time, (const void *const *)exchange.fields);
    wabc_rim_restore(&arrangement->rim, exchange.fields[0]);
    WABC_TRY(status);
    return wabc_run_instances(scheme, arrangement->open_count, arrangement->instance_count,
                              &exchange);
}

static wabc_status ask_for_incident(wabc_scheme *scheme, double time) {
    scheme->progress.running = true;
    const wabc_status status =
        wabc_rim_evaluate(&scheme->arrangement.rim, scheme->host.incident, time);
    scheme->progress.running = false;
    return status;
}

/* Every rank assembles the whole fields, runs the boundaries on them, and takes its share back. */
static wabc_status run_gathered(const wabc_scheme *scheme, wabc_exchange exchange) {
    const wabc_arrangement *arrangement = &scheme->arrangement;
    const int count = scheme->site.field_count;
    void *const *own = exchange.fields;
    void *whole[WABC_MAX_FIELDS] = {0};
    memset(arrangement->whole, 0, (size_t)(count * arrangement->whole_size) * sizeof(double));
    for (int f = 0; f < count; f++) {
        whole[f] = arrangement->whole + f * arrangement->whole_size;
        wabc_transfer_run(&arrangement->gather, own[f], whole[f]);
    }
    wabc_link_merge(scheme->site.link, count * arrangement->whole_size, arrangement->whole);
    exchange.fields = whole;
    const wabc_status status = wabc_inspect_fields(arrangement, &exchange);
    WABC_TRY(wabc_link_agree(scheme->site.link, status == WABC_OK
                                                    ? wabc_scheme_run_boundaries(scheme, exchange)
                                                    : status));
    for (int f = 0; f < count; f++)
        wabc_transfer_run(&arrangement->scatter, whole[f], own[f]);
    return WABC_OK;
}

static wabc_status serve(wabc_scheme *scheme, wabc_status so_far, const wabc_exchange *exchange) {
    if (scheme->site.points) /* its calls are not collective, and this one has been refused */
        return so_far;
    const bool gathers = scheme->arrangement.whole != NULL,
               has_incident = scheme->host.incident.function != NULL;
    if (so_far == WABC_OK && has_incident)
        so_far = ask_for_incident(scheme, exchange->time);
    if (so_far == WABC_OK && !gathers)
        so_far = wabc_inspect_fields(&scheme->arrangement, exchange);
    if (!wabc_scheme_defers(scheme))
        WABC_TRY(wabc_link_agree(scheme->site.link, so_far));
    else if (so_far != WABC_OK)
        return wabc_scheme_defer(scheme, so_far);
    WABC_TRY(gathers        ? run_gathered(scheme, *exchange)
             : has_incident ? run_with_incident(scheme, *exchange)
                            : wabc_scheme_run_boundaries(scheme, *exchange));
    scheme->progress.started = true;
    scheme->progress.was_reset = false;
    if (!has_incident)
        wabc_scheme_watch(scheme, exchange->time, (const void *const *)exchange->fields);
    if (!has_incident && scheme->site.single && !scheme->site.flow)
        wabc_scheme_level_off(scheme, exchange->fields[0]);
    return wabc_link_failure(scheme->site.link);
}

/* Walls copy corner ghosts before those are filled, and a host may keep signalling NaNs there. */
wabc_status wabc_scheme_exchange(wabc_scheme *scheme, wabc_status so_far,
                                 const wabc_exchange *exchange) {
    if (scheme->progress.running) /* the other ranks are not here */
        return so_far;
    const wabc_fp_mode mode = wabc_cpu_hold_traps();
    const wabc_status status = serve(scheme, so_far, exchange);
    wabc_cpu_restore_mode(mode);
    return status;
}
