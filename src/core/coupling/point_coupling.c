/* The zone and face couplings: one call's work on all batches. */
#include <string.h>

#include "base/error.h"
#include "base/threads.h"
#include "core/coupling/stages.h"
#include "core/host/any_fluid.h"
#include "core/points/course.h"
#include "core/points/start.h"
#include "core/watch/watch.h"
#include "grid/grid.h"
#include "numerics/backward.h"

typedef struct {
    wabc_scheme *scheme;
    const char *caller;
    wabc_point_call call;
    wabc_zone_course course; /* becomes the scheme's if the call succeeds */
    wabc_point_stage stage;
    bool is_rehearsal, is_trial; /* in a trial only the state's rate is wanted */
} pass;

static bool serve_batch(const wabc_batch_job *job, void *context) {
    const pass *self = context;
    wabc_serving own;
    if (!wabc_serving_begin(job, &self->stage, &own))
        return false;
    own.setting.is_rehearsal = self->is_rehearsal;
    wabc_serving_find(job, &self->stage, &own);
    if (!self->is_trial && !self->is_rehearsal)
        wabc_batch_finish(job, &own.batch);
    return true;
}

/* Backwards, since the last results are still in the cache. */
static void deliver_share(void *context, int worker, int workers) {
    const pass *self = context;
    const wabc_fp_mode mode = wabc_cpu_hold_traps();
    for (int64_t b = wabc_share_start(self->scheme, worker + 1, workers);
         b-- > wabc_share_start(self->scheme, worker, workers);) {
        const wabc_batch_job job = wabc_job_of(self->scheme, &self->call, b, worker);
        wabc_batch_deliver(&job);
    }
    wabc_cpu_restore_mode(mode);
}

/* NULL if no boundary passes its terms from point to point. */
static const wabc_instance *carrier_of(const pass *self) {
    const wabc_arrangement *arrangement = &self->scheme->arrangement;
    for (const wabc_instance *own = arrangement->instances;
         own < arrangement->instances + arrangement->instance_count; own++) {
        const wabc_point_slots *slots = own->type->point_slots;
        if (slots && slots->is_carried && slots->is_carried(own->state, &self->course))
            return own;
    }
    return NULL;
}

/* Ranks that carry must fail together, or the others would wait. */
static wabc_status prepare(pass *self) {
    wabc_scheme *scheme = self->scheme;
    WABC_TRY(wabc_course_advance(scheme, &self->call, self->stage.state, &self->course));
    const wabc_instance *carrier = isinf(self->stage.span) ? NULL : carrier_of(self);
    wabc_status status = WABC_OK;
    if (self->course.phase != WABC_RUNNING)
        status =
            wabc_find_origin(scheme, &self->call, &self->course, self->stage.rate, self->caller);
    self->course.phase = WABC_RUNNING;
    wabc_stage_pay(scheme, &self->stage);
    if (!carrier)
        return status;
    self->is_rehearsal = true;
    if (status == WABC_OK)
        status = wabc_serve_all(scheme, &self->call, serve_batch, self, self->caller);
    self->is_rehearsal = false;
    WABC_TRY(wabc_link_agree(scheme->site.link, status));
    carrier->type->point_slots->carry(carrier->state, self->stage.span);
    return wabc_link_failure(scheme->site.link);
}

static wabc_status evaluate(void *context, const double *state, double *rate, bool is_trial) {
    pass *self = context;
    wabc_scheme *scheme = self->scheme;
    self->stage.state = state;
    self->stage.rate = rate;
    self->is_trial = is_trial;
    WABC_TRY(prepare(self));
    WABC_TRY(wabc_serve_all(scheme, &self->call, serve_batch, self, self->caller));
    if (is_trial)
        return WABC_OK;
    /* The look comes first, since the outside of a patch may overwrite its inside. */
    wabc_scheme_watch(scheme, self->call.time, self->call.fields);
    wabc_threads_run(scheme->arrangement.work.workers, deliver_share, self);
    scheme->progress.course = self->course;
    scheme->progress.started = true;
    return WABC_OK;
}

static wabc_status run(pass *self, const void *state, void *rate) {
    const wabc_keeper *keeper = &self->scheme->arrangement.keeper;
    self->course = self->scheme->progress.course;
    self->stage.course = &self->course;
    if (keeper->method.kind == WABC_BY_BACKWARD_STEPS)
        self->stage.span = wabc_backward_span(keeper, self->call.time);
    return wabc_scheme_run_stage(self->scheme, self->call.time, state, rate, evaluate, self);
}

/* Arrays may be missing on a rank that has no points. */
static wabc_status check_arrays(const wabc_scheme *scheme, wabc_point_call *call,
                                const char *caller) {
    const int count = scheme->site.field_count;
    const bool is_zone = scheme->site.coupling == WABC_ZONE_COUPLING;
    const unsigned populated = scheme->grid->points.populated,
                   axes = wabc_batch_gradient_axes(scheme);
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
    WABC_TRY(wabc_scheme_require_law_of_state(scheme, caller));
    const void *fields[WABC_MAX_GAS_FIELDS], *gradients[3 * WABC_MAX_GAS_FIELDS];
    void *out[WABC_MAX_GAS_FIELDS];
    copy_list(given.fields, scheme->site.field_count, fields);
    copy_list(given.gradients, scheme->site.ndim * scheme->site.field_count, gradients);
    copy_list(given.out, scheme->site.field_count, out);
    pass self = {scheme, caller, .call = {time, given.single, fields, gradients, out}};
    WABC_TRY(check_arrays(scheme, &self.call, caller));
    const wabc_fp_mode mode = wabc_cpu_hold_traps();
    const wabc_status status = run(&self, given.state, given.rate);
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
