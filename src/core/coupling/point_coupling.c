/* The zone and face couplings: one call's work on all batches. */
#include <stdatomic.h>
#include <string.h>

#include "base/error.h"
#include "base/threads.h"
#include "core/coupling/stages.h"
#include "core/points/batch.h"
#include "core/watch/watch.h"
#include "grid/grid.h"

typedef struct {
    wabc_scheme *scheme;
    const char *caller;
    wabc_point_call call;
    const double *state;
    double *rate;
    bool is_trial; /* only the state's rate is wanted */
    _Atomic int64_t first_unsound;
} pass;

static wabc_batch_job job_of(const wabc_scheme *scheme, const wabc_point_call *call, int64_t number,
                             int worker) {
    return (wabc_batch_job){scheme, call, &scheme->grid->points.batches[number],
                            &scheme->arrangement.work.spaces[worker]};
}

static int64_t share_start(const pass *self, int worker, int workers) {
    return self->scheme->grid->points.batch_count * worker / workers;
}

static bool serve_batch(const pass *self, int64_t number, int worker) {
    const wabc_scheme *scheme = self->scheme;
    const wabc_arrangement *arrangement = &scheme->arrangement;
    const wabc_batch_job job = job_of(scheme, &self->call, number, worker);
    const double averaging = scheme->points.averaging;
    int64_t offset = arrangement->work.offsets[number];
    wabc_batch batch;
    if (!wabc_batch_load(&job, averaging > 0 ? self->state + offset : NULL, &batch))
        return false;
    for (int f = 0; averaging > 0 && f < scheme->site.field_count; f++, offset += batch.count)
#pragma omp simd
        for (int i = 0; i < batch.count; i++)
            self->rate[offset + i] = batch.departure[f][i] * (1 / averaging);

    /* Where two boundaries share a corner, the second writes its terms aside. */
    double *const *results = batch.out, *const *aside = job.space->incoming;
    for (int i = 0; i < arrangement->instance_count; i++) {
        const wabc_instance *instance = &arrangement->instances[i];
        if (!(instance->sides & batch.sides))
            continue;
        const int64_t rows = arrangement->work.memory_rows[i][batch.sides];
        batch.memory = rows ? self->state + offset : NULL;
        batch.memory_rate = rows ? self->rate + offset : NULL;
        (scheme->site.coupling == WABC_ZONE_COUPLING
             ? instance->type->find_terms
             : instance->type->find_outside)(instance->state, &batch);
        offset += rows * batch.count;
        for (int f = 0; batch.out == aside && f < scheme->site.field_count; f++)
            for (int n = 0; n < batch.count; n++)
                results[f][n] += aside[f][n];
        batch.out = aside;
    }
    batch.out = results;
    if (!self->is_trial)
        wabc_batch_finish(&job, &batch);
    return true;
}

static void serve_share(void *context, int worker, int workers) {
    pass *self = context;
    const wabc_fp_mode mode = wabc_cpu_flush_denormals();
    const int64_t end = share_start(self, worker + 1, workers);
    int64_t number = share_start(self, worker, workers), known = INT64_MAX;
    while (number < end && serve_batch(self, number, worker))
        number++;
    while (number < end && number < known &&
           !atomic_compare_exchange_weak(&self->first_unsound, &known, number))
        continue;
    wabc_cpu_restore_mode(mode);
}

/* Backwards, since the last results are still in the cache. */
static void deliver_share(void *context, int worker, int workers) {
    const pass *self = context;
    const wabc_fp_mode mode = wabc_cpu_hold_traps();
    for (int64_t b = share_start(self, worker + 1, workers);
         b-- > share_start(self, worker, workers);) {
        const wabc_batch_job job = job_of(self->scheme, &self->call, b, worker);
        wabc_batch_deliver(&job);
    }
    wabc_cpu_restore_mode(mode);
}

static void capture_mean(const pass *self) {
    const wabc_point_host *host = &self->scheme->points;
    for (int64_t b = 0; b < self->scheme->grid->points.batch_count; b++) {
        const wabc_batch_job job = job_of(self->scheme, &self->call, b, 0);
        wabc_batch batch;
        wabc_batch_load(&job, NULL, &batch);
        for (int f = 0; f < self->scheme->site.field_count; f++)
            memcpy(host->mean + f * host->view.count + job.plan->first, batch.flow[f],
                   (size_t)batch.count * sizeof(double));
    }
}

static wabc_status evaluate(void *context, const double *state, double *rate, bool is_trial) {
    pass *self = context;
    wabc_scheme *scheme = self->scheme;
    self->state = state;
    self->rate = rate;
    self->is_trial = is_trial;
    self->first_unsound = INT64_MAX;
    if (scheme->watch.calls == 0 && wabc_captures_mean(&scheme->points))
        capture_mean(self);
    wabc_threads_run(scheme->arrangement.work.workers, serve_share, self);
    if (self->first_unsound != INT64_MAX) {
        const wabc_batch_job job = job_of(scheme, &self->call, self->first_unsound, 0);
        return wabc_batch_blame(&job, self->caller);
    }
    if (is_trial)
        return WABC_OK;
    /* The look comes first, since the outside of a patch may overwrite its inside. */
    wabc_scheme_watch(scheme, self->call.time, self->call.fields);
    wabc_threads_run(scheme->arrangement.work.workers, deliver_share, self);
    scheme->progress.started = true;
    return WABC_OK;
}

/* Arrays may be missing on a rank that has no points. */
static wabc_status check_arrays(const wabc_scheme *scheme, wabc_point_call *call,
                                const char *caller) {
    const int count = scheme->site.field_count;
    const bool is_zone = scheme->site.coupling == WABC_ZONE_COUPLING;
    const unsigned populated = scheme->grid->points.populated,
                   axes = wabc_batch_gradient_axes(scheme, populated);
    for (int f = 0; populated && f < count; f++)
        if (!call->fields[f] || !call->out[f])
            return WABC_FAIL(
                WABC_BAD_ARGUMENT, "%s: %s[%d] is NULL or missing; there are %d fields", caller,
                call->fields[f] ? (is_zone ? "rates" : "outside") : (is_zone ? "fields" : "inside"),
                f, count);
    if (is_zone ? !axes : !call->gradients[0] && !scheme->arrangement.work.requires_gradients)
        call->gradients = NULL;
    for (int n = 0; call->gradients && n < scheme->site.ndim * count; n++)
        if (axes >> n / count & 1 && !call->gradients[n])
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "%s: gradients[%d], of field %d along axis %d, is NULL or missing; %s",
                             caller, n, n % count, n / count,
                             is_zone ? "a sponge needs none"
                                     : "give all, or none and no `transverse`");
    return WABC_OK;
}

/* Copies a host's list of arrays of either type, as far as it is given. All pointers to data are
 * alike on the machines that have a BLAS. */
static void copy_list(const void *list, int count, void *copy) {
    if (list)
        memcpy(copy, list, (size_t)count * sizeof(void *));
    else
        memset(copy, 0, (size_t)count * sizeof(void *));
}

typedef struct {
    wabc_coupling coupling;
    bool single;
    const void *fields, *gradients, *out, *state;
    void *rate;
} arguments;

static wabc_status enter(wabc_scheme *scheme, double time, arguments given, const char *caller) {
    if (!scheme)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: scheme is NULL", caller);
    WABC_TRY(wabc_scheme_check_stage(scheme, given.coupling, time, given.state, given.rate,
                                     given.single, caller));
    const void *fields[WABC_MAX_GAS_FIELDS], *gradients[3 * WABC_MAX_GAS_FIELDS];
    void *out[WABC_MAX_GAS_FIELDS];
    copy_list(given.fields, scheme->site.field_count, fields);
    copy_list(given.gradients, scheme->site.ndim * scheme->site.field_count, gradients);
    copy_list(given.out, scheme->site.field_count, out);
    pass self = {scheme, caller, .call = {time, given.single, fields, gradients, out}};
    WABC_TRY(check_arrays(scheme, &self.call, caller));
    const wabc_fp_mode mode = wabc_cpu_hold_traps();
    const wabc_status status =
        wabc_scheme_run_stage(scheme, time, given.state, given.rate, evaluate, &self);
    wabc_cpu_restore_mode(mode);
    return status;
}

wabc_status wabc_scheme_add_rates(wabc_scheme *scheme, double time, const double *const fields[],
                                  const double *const gradients[], double *const rates[],
                                  const double *state, double *state_rate) {
    return enter(
        scheme, time,
        (arguments){WABC_ZONE_COUPLING, false, fields, gradients, rates, state, state_rate},
        __func__);
}

wabc_status wabc_scheme_add_rates_float(wabc_scheme *scheme, double time,
                                        const float *const fields[], const float *const gradients[],
                                        float *const rates[], const float *state,
                                        float *state_rate) {
    return enter(scheme, time,
                 (arguments){WABC_ZONE_COUPLING, true, fields, gradients, rates, state, state_rate},
                 __func__);
}

wabc_status wabc_scheme_find_outside(wabc_scheme *scheme, double time, const double *const inside[],
                                     const double *const gradients[], double *const outside[],
                                     const double *state, double *state_rate) {
    return enter(
        scheme, time,
        (arguments){WABC_FACE_COUPLING, false, inside, gradients, outside, state, state_rate},
        __func__);
}

wabc_status wabc_scheme_find_outside_float(wabc_scheme *scheme, double time,
                                           const float *const inside[],
                                           const float *const gradients[], float *const outside[],
                                           const float *state, float *state_rate) {
    return enter(
        scheme, time,
        (arguments){WABC_FACE_COUPLING, true, inside, gradients, outside, state, state_rate},
        __func__);
}
