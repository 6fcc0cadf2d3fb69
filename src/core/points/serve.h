/* Passing one batch through the boundaries. */
#ifndef WABC_CORE_POINTS_SERVE_H
#define WABC_CORE_POINTS_SERVE_H

#include "core/points/batch.h"

/* The state vector in one call. See start.h for the last two. */
typedef struct {
    const wabc_zone_course *course;
    double span;
    const double *state;
    double *rate;
    double owed, payment;
} wabc_point_stage;

typedef struct {
    wabc_batch batch;
    wabc_batch_setting setting;
    const double *state; /* the batch's rows */
    double *rate;
} wabc_serving;

/* Loads the batch, and returns whether it is sound. */
bool wabc_serving_begin(const wabc_batch_job *job, const wabc_point_stage *stage,
                        wabc_serving *self);

/* Writes the batch's `out` in primitive variables, and the rate of its state. */
void wabc_serving_find(const wabc_batch_job *job, const wabc_point_stage *stage,
                       const wabc_serving *self);

/* Runs `serve` on every batch, in threads. If one is not sound, this says why. */
typedef bool (*wabc_serve_fn)(const wabc_batch_job *job, void *context);
wabc_status wabc_serve_all(const wabc_scheme *scheme, const wabc_point_call *call,
                           wabc_serve_fn serve, void *context, const char *caller);

/* The batches of one thread. */
static inline int64_t wabc_share_start(const wabc_scheme *scheme, int worker, int workers) {
    return scheme->site.points->set->batch_count * worker / workers;
}

static inline wabc_batch_job wabc_job_of(const wabc_scheme *scheme, const wabc_point_call *call,
                                         int64_t number, int worker) {
    return (wabc_batch_job){scheme, call, &scheme->site.points->set->batches[number],
                            &scheme->arrangement.work.spaces[worker]};
}

#endif
