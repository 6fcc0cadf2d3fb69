#include "core/points/start.h"

#include <float.h>
#include <string.h>

#include "base/error.h"

/* Of what is owed. Every explicit method follows this rate. */
static const double share_paid_in_a_step = 0.5;

static void copy_rows(const wabc_batch *batch, int64_t rows, const double *from, double *to) {
    const size_t size = (size_t)(rows * batch->count) * sizeof *to;
    if (from)
        memcpy(to, from, size);
    else
        memset(to, 0, size);
}

/* A plug-in's rows stay as they are, unless another boundary's have moved them. */
static bool start_batch(const wabc_batch_job *job, void *context) {
    const wabc_point_stage *stage = context;
    const wabc_arrangement *arrangement = &job->scheme->arrangement;
    wabc_serving own;
    if (!wabc_serving_begin(job, stage, &own))
        return false;
    wabc_batch batch = own.batch;
    batch.memory = own.state;
    batch.memory_rate = own.rate;
    for (int64_t f = 0; f < arrangement->work.mean_rows; f++, batch.memory_rate += batch.count)
        copy_rows(&batch, 1,
                  own.state                      ? own.state + f * batch.count
                  : job->scheme->points.has_mean ? NULL
                                                 : batch.departure[f],
                  batch.memory_rate);
    bool keeps_places = own.state;
    for (int i = 0; i < arrangement->instance_count; i++) {
        const wabc_instance *instance = &arrangement->instances[i];
        const wabc_point_slots *slots = instance->type->point_slots;
        const int64_t rows = arrangement->work.memory_rows[i][batch.sides];
        if (rows == 0)
            continue;
        keeps_places &= !slots;
        if (slots)
            (own.state ? slots->convert_memory : slots->start_memory)(instance->state, &batch);
        else
            copy_rows(&batch, rows,
                      keeps_places ? own.state + (batch.memory_rate - own.rate) : NULL,
                      batch.memory_rate);
        batch.memory_rate += rows * batch.count;
    }
    return true;
}

void wabc_survey_origin(wabc_arrangement *arrangement) {
    wabc_point_work *work = &arrangement->work;
    work->has_origin = false;
    for (int64_t n = 0; work->origin && !work->has_origin && n < arrangement->state_size; n++)
        work->has_origin = work->origin[n] != 0;
}

wabc_status wabc_find_origin(wabc_scheme *scheme, const wabc_point_call *call,
                             const wabc_zone_course *course, double *room, const char *caller) {
    double *origin = scheme->arrangement.work.origin;
    if (!origin)
        return WABC_OK;
    wabc_point_stage stage = {course, .state = course->phase == WABC_FROM_FORMAT_2 ? origin : NULL,
                              .rate = room};
    WABC_TRY(wabc_serve_all(scheme, call, start_batch, &stage, caller));
    memcpy(origin, room, (size_t)(scheme->arrangement.state_size - 1) * sizeof *origin);
    wabc_survey_origin(&scheme->arrangement);
    return WABC_OK;
}

double wabc_share_owed(const wabc_scheme *scheme, double paid) {
    const bool single = scheme->site.single && !scheme->arrangement.keeper.vector_count;
    return fabs(1 - paid) > 8 * (single ? FLT_EPSILON : DBL_EPSILON) ? 1 - paid : 0;
}

void wabc_stage_pay(const wabc_scheme *scheme, wabc_point_stage *stage) {
    const int64_t last = scheme->arrangement.state_size - 1;
    if (!scheme->arrangement.work.origin)
        return;
    const double step =
        stage->span > 0 ? stage->course->pace : fmax(stage->course->pace, scheme->site.dt);
    stage->owed = wabc_share_owed(scheme, stage->state[last]);
    stage->rate[last] = stage->payment = stage->owed / (step / share_paid_in_a_step + stage->span);
    if (!scheme->arrangement.work.has_origin)
        stage->owed = stage->payment = 0;
}
