/* One call's work on the host's fields, on one rank or many. */
#include <string.h>

#include "base/cpu.h"
#include "base/error.h"
#include "core/scheme.h"

wabc_status wabc_link_failure(const wabc_link *link) {
    return link && link->failure ? link->failure(link->context) : WABC_OK;
}

wabc_status wabc_link_agree(const wabc_link *link, wabc_status status) {
    const wabc_status failure = wabc_link_failure(link);
    status = failure == WABC_OK ? status : failure;
    const wabc_status agreed = link ? link->agree(link->context, status) : status;
    return agreed == WABC_OK ? status : agreed;
}

void wabc_link_merge(const wabc_link *link, int64_t count, void *words) {
    if (link)
        link->merge(link->context, count, words);
}

/* Doubles that are not negative have the order of their bits. */
void wabc_link_most(const wabc_link *link, int64_t count, double values[]) {
    wabc_link_merge(link, count, values);
}

static void complement(int64_t count, double values[]) {
    for (unsigned char *byte = (unsigned char *)values; byte < (unsigned char *)(values + count);
         byte++)
        *byte = (unsigned char)~*byte;
}

void wabc_link_least(const wabc_link *link, int64_t count, double values[]) {
    complement(count, values);
    wabc_link_merge(link, count, values);
    complement(count, values);
}

wabc_status wabc_link_add_up(const wabc_link *link, double value, double *before, double *total) {
    const int64_t rank = link ? link->rank : 0;
    int64_t last = rank;
    wabc_link_merge(link, 1, &last);
    double *values = wabc_allocate(last + 1, sizeof *values);
    wabc_status status = wabc_link_agree(link, values ? WABC_OK : WABC_NO_MEMORY);
    if (status == WABC_OK && values) {
        values[rank] = value;
        wabc_link_merge(link, last + 1, values);
        *total = 0;
        for (int64_t other = 0; other <= last; *total += values[other++])
            *before = other == rank ? *total : *before;
        status = wabc_link_agree(link, WABC_OK);
    }
    wabc_free(values);
    return status;
}

wabc_status wabc_link_sum(const wabc_link *link, int64_t count, uint64_t words[]) {
    if (!link)
        return WABC_OK;
    int64_t last = link->rank;
    wabc_link_merge(link, 1, &last);
    uint64_t *all = wabc_allocate((last + 1) * count, sizeof *all);
    wabc_status status = wabc_link_agree(link, all ? WABC_OK : WABC_NO_MEMORY);
    if (status == WABC_OK && all) {
        memcpy(all + link->rank * count, words, (size_t)count * sizeof *words);
        wabc_link_merge(link, (last + 1) * count, all);
        memset(words, 0, (size_t)count * sizeof *words);
        for (int64_t n = 0; n < (last + 1) * count; n++)
            words[n % count] += all[n];
        status = wabc_link_agree(link, WABC_OK);
    }
    wabc_free(all);
    return status;
}

wabc_status wabc_scheme_require_precision(const wabc_scheme *scheme, bool single,
                                          const char *caller) {
    if (single != scheme->site.single)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: the grid's fields are %s; see <waveabc/single.h>",
                         caller, single ? "doubles" : "floats");
    return WABC_OK;
}

wabc_status wabc_scheme_check_fields(const wabc_scheme *scheme, void *const fields[], bool single,
                                     const char *caller) {
    WABC_TRY(wabc_scheme_require_precision(scheme, single, caller));
    for (int f = 0; f < scheme->site.field_count; f++)
        if (!fields[f])
            return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: fields[%d] is NULL or missing; the %s has %d",
                             caller, f, scheme->name, scheme->site.field_count);
    return WABC_OK;
}

static wabc_status inspect(const wabc_arrangement *arrangement, const wabc_exchange *exchange) {
    for (int i = 0; i < arrangement->instance_count; i++) {
        const wabc_instance *instance = &arrangement->instances[i];
        if (instance->active && instance->type->inspect)
            WABC_TRY(
                wabc_blame(instance->type, instance->type->inspect(instance->state, exchange)));
    }
    return WABC_OK;
}

/* Those from `first` up to `end`. It moves the exchange's vectors on past their parts. */
static wabc_status run_some(const wabc_scheme *scheme, int first, int end,
                            wabc_exchange *exchange) {
    for (int i = first; i < end; i++) {
        const wabc_instance *instance = &scheme->arrangement.instances[i];
        const wabc_boundary_type *type = instance->type;
        if (instance->active)
            WABC_TRY(wabc_blame(type, (scheme->site.coupling == WABC_RATE_COUPLING
                                           ? type->begin_stage
                                           : type->fill_ghosts)(instance->state, exchange)));
        if (instance->state_size) {
            exchange->state += instance->state_size;
            exchange->rate += instance->state_size;
        }
        if (exchange->tape)
            exchange->tape += instance->tape_size;
    }
    return WABC_OK;
}

wabc_status wabc_scheme_run_boundaries(const wabc_scheme *scheme, wabc_exchange exchange) {
    return run_some(scheme, 0, scheme->arrangement.instance_count, &exchange);
}

/* The open boundaries and the watch see the difference from the incident field, and walls the
 * whole. */
static wabc_status run_with_incident(wabc_scheme *scheme, wabc_exchange exchange) {
    const wabc_arrangement *arrangement = &scheme->arrangement;
    wabc_rim_subtract(&arrangement->rim, exchange.fields[0]);
    const wabc_status status = run_some(scheme, 0, arrangement->open_count, &exchange);
    if (status == WABC_OK)
        wabc_scheme_watch(scheme, exchange.time, (const void *const *)exchange.fields);
    wabc_rim_restore(&arrangement->rim, exchange.fields[0]);
    WABC_TRY(status);
    return run_some(scheme, arrangement->open_count, arrangement->instance_count, &exchange);
}

static wabc_status ask_for_incident(wabc_scheme *scheme, double time) {
    scheme->running = true;
    const wabc_status status = wabc_rim_evaluate(&scheme->arrangement.rim, scheme->incident, time);
    scheme->running = false;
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
    const wabc_status status = inspect(arrangement, &exchange);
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
               has_incident = scheme->incident.function != NULL;
    if (so_far == WABC_OK && has_incident)
        so_far = ask_for_incident(scheme, exchange->time);
    if (so_far == WABC_OK && !gathers)
        so_far = inspect(&scheme->arrangement, exchange);
    if (!wabc_scheme_defers(scheme))
        WABC_TRY(wabc_link_agree(scheme->site.link, so_far));
    else if (so_far != WABC_OK)
        return wabc_scheme_defer(scheme, so_far);
    WABC_TRY(gathers        ? run_gathered(scheme, *exchange)
             : has_incident ? run_with_incident(scheme, *exchange)
                            : wabc_scheme_run_boundaries(scheme, *exchange));
    scheme->started = true;
    scheme->was_reset = false;
    if (!has_incident)
        wabc_scheme_watch(scheme, exchange->time, (const void *const *)exchange->fields);
    if (!has_incident && scheme->site.single && !scheme->site.flow)
        wabc_scheme_level_off(scheme, exchange->fields[0]);
    return wabc_link_failure(scheme->site.link);
}

/* Walls copy corner ghosts before those are filled, and a host may keep signalling NaNs there. */
wabc_status wabc_scheme_exchange(wabc_scheme *scheme, wabc_status so_far,
                                 const wabc_exchange *exchange) {
    if (scheme->running) /* the other ranks are not here */
        return so_far;
    const uint64_t mode = wabc_cpu_hold_traps();
    const wabc_status status = serve(scheme, so_far, exchange);
    wabc_cpu_restore_mode(mode);
    return status;
}
