#include "core/points/serve.h"

#include <stdatomic.h>

#include "base/threads.h"

/* sum = values + share * origin */
static void add_origin(int64_t count, const double *values, double share, const double *origin,
                       double *sum) {
#pragma omp simd
    for (int64_t i = 0; i < count; i++)
        sum[i] = values[i] + share * origin[i];
}

bool wabc_serving_begin(const wabc_batch_job *job, const wabc_point_stage *stage,
                        wabc_serving *self) {
    const wabc_point_work *work = &job->scheme->arrangement.work;
    const wabc_point_host *host = &job->scheme->points;
    const int count = job->scheme->site.field_count;
    const int64_t number = job->plan - host->view.set->batches, offset = work->offsets[number],
                  size = work->offsets[number + 1] - offset;
    self->state = stage->state && size ? stage->state + offset : NULL;
    self->rate = size ? stage->rate + offset : NULL;
    if (self->state && stage->owed != 0) {
        add_origin(size, self->state, stage->owed, work->origin + offset, job->space->state);
        self->state = job->space->state;
    }
    self->setting.number = number;
    self->setting.first = job->plan->first;
    self->setting.course = stage->course;
    self->setting.is_rehearsal = false;
    for (int axis = 0; axis < job->scheme->site.ndim; axis++)
        for (int f = 0; f < count; f++)
            self->setting.mean_slope[axis][f] =
                host->has_slope[axis][f]
                    ? host->mean_slopes + (axis * count + f) * host->view.count + job->plan->first
                    : NULL;
    const bool is_sound = wabc_batch_load(job, work->mean_rows ? self->state : NULL, &self->batch);
    self->batch.span = stage->span;
    self->batch.setting = &self->setting;
    return is_sound;
}

void wabc_serving_find(const wabc_batch_job *job, const wabc_point_stage *stage,
                       const wabc_serving *self) {
    const wabc_scheme *scheme = job->scheme;
    const wabc_arrangement *arrangement = &scheme->arrangement;
    wabc_batch batch = self->batch;
    int64_t offset = 0;
    for (int f = 0; f < arrangement->work.mean_rows; f++, offset += batch.count)
        for (int i = 0; i < batch.count; i++)
            self->rate[offset + i] =
                batch.departure[f][i] / (scheme->points.averaging + batch.span);

    /* Where two boundaries share a corner, the second writes its terms aside. */
    double *const *results = batch.out, *const *aside = job->space->incoming;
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
    if (offset > 0 && stage->payment != 0)
        add_origin(offset, self->rate, stage->payment,
                   arrangement->work.origin + arrangement->work.offsets[self->setting.number],
                   self->rate);
}

typedef struct {
    const wabc_scheme *scheme;
    const wabc_point_call *call;
    wabc_serve_fn serve;
    void *context;
    _Atomic int64_t first_unsound;
} round_of_batches;

static void serve_share(void *context, int worker, int workers) {
    round_of_batches *self = context;
    const wabc_fp_mode mode = wabc_cpu_flush_denormals();
    const int64_t end = wabc_share_start(self->scheme, worker + 1, workers);
    int64_t number = wabc_share_start(self->scheme, worker, workers), known = INT64_MAX;
    for (; number < end; number++) {
        const wabc_batch_job job = wabc_job_of(self->scheme, self->call, number, worker);
        if (!self->serve(&job, self->context))
            break;
    }
    while (number < end && number < known &&
           !atomic_compare_exchange_weak(&self->first_unsound, &known, number))
        continue;
    wabc_cpu_restore_mode(mode);
}

wabc_status wabc_serve_all(const wabc_scheme *scheme, const wabc_point_call *call,
                           wabc_serve_fn serve, void *context, const char *caller) {
    round_of_batches self = {scheme, call, serve, context, INT64_MAX};
    wabc_threads_run(scheme->arrangement.work.workers, serve_share, &self);
    if (self.first_unsound == INT64_MAX)
        return WABC_OK;
    const wabc_batch_job job = wabc_job_of(scheme, call, self.first_unsound, 0);
    return wabc_batch_blame(&job, caller);
}
