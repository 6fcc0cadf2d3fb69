/* How a zone's terms change with the gas at their own point, for implicit hosts.
 *
 * With its coefficients held, a law is linear in the departure. So one more pass of the batch, with
 * a departure that is changed, gives a column of the Jacobian, for any boundary. */
#include <string.h>

#include "base/error.h"
#include "core/attach/ready.h"
#include "core/points/start.h"
#include "grid/grid.h"
#include "numerics/backward.h"

/* Of each variable's own size. Terms of second order leave an error of about this share. */
static const double probe = 1e-6;

typedef struct {
    wabc_point_stage stage;
    double *diagonal, *blocks; /* one of them is wanted */
} request;

/* Leaves in `out` the change of the terms, whose `usual` values are known. */
static void respond(const wabc_batch_job *job, const request *self, wabc_serving *own,
                    double *const change[], double *const usual[]) {
    const int count = job->scheme->site.field_count;
    const double *const *departure = own->batch.departure;
    for (int f = 0; f < count; f++)
        for (int i = 0; i < own->batch.count; i++)
            change[f][i] += departure[f][i];
    own->batch.departure = (const double *const *)change;
    wabc_serving_find(job, &self->stage, own);
    own->batch.departure = departure;
    for (int f = 0; f < count; f++)
        for (int i = 0; i < own->batch.count; i++)
            own->batch.out[f][i] -= usual[f][i];
}

static double probe_of(const wabc_scheme *scheme, int f) {
    const int p = scheme->site.ndim + 1;
    const double sound = scheme->points.view.usual_sound, density = scheme->host.flow.density,
                 mass = scheme->host.flow.variables == WABC_CONSERVATIVE ? density : 1;
    return probe * (f == 0   ? density
                    : f < p  ? mass * sound
                    : f == p ? density * sound * sound
                             : mass);
}

static bool serve_batch(const wabc_batch_job *job, void *context) {
    const request *self = context;
    const wabc_scheme *scheme = job->scheme;
    const int count = scheme->site.field_count, p = scheme->site.ndim + 1;
    const int64_t *indices = scheme->grid->points.indices + job->plan->first;
    double *const *usual = job->space->slope_room[0], *const *change = job->space->slope_room[1];
    wabc_serving own;
    if (!wabc_serving_begin(job, &self->stage, &own))
        return false;
    wabc_serving_find(job, &self->stage, &own);
    for (int f = 0; f < count; f++)
        memcpy(usual[f], own.batch.out[f], (size_t)own.batch.count * sizeof(double));
    for (int column = self->blocks ? 0 : p; column < (self->blocks ? count : p + 1); column++) {
        const double size = probe_of(scheme, column);
        for (int f = 0; f < count; f++)
            for (int i = 0; i < own.batch.count; i++)
                change[f][i] = f == column ? size : 0;
        if (self->blocks)
            wabc_batch_make_primitive(job, change);
        respond(job, self, &own, change, usual);
        if (self->blocks)
            wabc_batch_finish(job, &own.batch);
        for (int i = 0; i < own.batch.count; i++) {
            for (int f = 0; self->blocks && f < count; f++)
                self->blocks[(indices[i] * count + f) * count + column] =
                    own.batch.out[f][i] / size;
            if (self->diagonal)
                self->diagonal[indices[i]] = -own.batch.out[p][i] / size;
        }
    }
    return true;
}

static wabc_status check_call(const wabc_scheme *scheme, bool single, const void *const fields[],
                              const char *caller) {
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_ZONE_COUPLING, caller));
    WABC_TRY(wabc_scheme_require_precision(scheme, single, caller));
    if (scheme->arrangement.keeper.method.kind != WABC_BY_BACKWARD_STEPS)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it serves WABC_BDF2 and WABC_BACKWARD_EULER",
                         caller);
    if (scheme->progress.course.phase != WABC_RUNNING)
        return WABC_FAIL(WABC_BAD_ORDER, "%s: call wabc_scheme_add_rates first", caller);
    for (int f = 0; scheme->grid->points.populated && f < scheme->site.field_count; f++)
        if (!fields[f])
            return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: fields[%d] is NULL or missing; there are %d",
                             caller, f, scheme->site.field_count);
    return WABC_OK;
}

static wabc_status find(wabc_scheme *scheme, bool single, const void *list, request self,
                        const char *caller) {
    if (!scheme || (scheme->grid->nodes[0] > 0 && !self.diagonal && !self.blocks))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: the scheme or the result is NULL", caller);
    const int64_t count = scheme->site.field_count;
    const void *fields[WABC_MAX_GAS_FIELDS] = {0};
    if (list)
        memcpy(fields, list, (size_t)count * sizeof *fields);
    WABC_TRY(check_call(scheme, single, fields, caller));
    const wabc_keeper *keeper = &scheme->arrangement.keeper;
    const wabc_point_call call = {keeper->clock[WABC_LATEST_TIME], single, .fields = fields};
    self.stage = (wabc_point_stage){&scheme->progress.course, wabc_backward_span(keeper, call.time),
                                    keeper->vectors[WABC_HISTORY],
                                    .rate = keeper->vectors[WABC_SOLVED_RATE]};
    double *results = self.blocks ? self.blocks : self.diagonal;
    for (int64_t n = 0; results && n < scheme->grid->nodes[0] * (self.blocks ? count * count : 1);
         n++)
        results[n] = 0;
    const wabc_fp_mode mode = wabc_cpu_hold_traps();
    wabc_backward_recall(keeper, call.time);
    wabc_stage_pay(scheme, &self.stage);
    const wabc_status status = wabc_serve_all(scheme, &call, serve_batch, &self, caller);
    wabc_cpu_restore_mode(mode);
    return status;
}

wabc_status wabc_scheme_get_diagonal(wabc_scheme *scheme, const double *const fields[],
                                     double diagonal[]) {
    return find(scheme, false, fields, (request){.diagonal = diagonal}, __func__);
}

wabc_status wabc_scheme_get_diagonal_float(wabc_scheme *scheme, const float *const fields[],
                                           double diagonal[]) {
    return find(scheme, true, fields, (request){.diagonal = diagonal}, __func__);
}

wabc_status wabc_scheme_get_jacobian(wabc_scheme *scheme, const double *const fields[],
                                     double blocks[]) {
    return find(scheme, false, fields, (request){.blocks = blocks}, __func__);
}

wabc_status wabc_scheme_get_jacobian_float(wabc_scheme *scheme, const float *const fields[],
                                           double blocks[]) {
    return find(scheme, true, fields, (request){.blocks = blocks}, __func__);
}
