/* The rate coupling: at each stage the boundaries fill the ghosts, and give their state's rate. */
#include "base/error.h"
#include "core/attach/ready.h"
#include "core/coupling/exchange.h"
#include "core/coupling/stages.h"

typedef struct {
    wabc_scheme *scheme;
    double time;
    void *fields[WABC_MAX_FIELDS];
} stage;

static wabc_status evaluate(void *context, const double *state, double *rate, bool is_trial) {
    const stage *self = context;
    (void)is_trial;
    return wabc_scheme_exchange(
        self->scheme, WABC_OK,
        &(wabc_exchange){sizeof(wabc_exchange), self->time, self->fields, state, rate, 0, NULL});
}

static wabc_status serve(stage *self, const void *state, void *rate, bool single,
                         const char *caller) {
    wabc_scheme *scheme = self->scheme;
    wabc_status status = wabc_scheme_require_ready(scheme, WABC_RATE_COUPLING, caller);
    if (status == WABC_OK)
        status = wabc_scheme_check_fields(scheme, self->fields, single, caller);
    if (status == WABC_OK)
        status = wabc_scheme_check_stage(scheme, WABC_RATE_COUPLING, self->time, state, rate,
                                         single, caller);
    if (status != WABC_OK) /* the other ranks must hear of it */
        return wabc_scheme_exchange(scheme, status, NULL);
    return wabc_scheme_run_stage(scheme, self->time, state, rate, evaluate, self);
}

wabc_status wabc_scheme_begin_stage(wabc_scheme *scheme, double time, double *const fields[],
                                    const double *state, double *rate) {
    WABC_NOT_NULL(scheme);
    stage self = {.scheme = scheme, .time = time};
    for (int f = 0; fields && f < wabc_scheme_ghosted_fields(scheme); f++)
        self.fields[f] = fields[f];
    return serve(&self, state, rate, false, __func__);
}

wabc_status wabc_scheme_begin_stage_float(wabc_scheme *scheme, double time, float *const fields[],
                                          const float *state, float *rate) {
    WABC_NOT_NULL(scheme);
    stage self = {.scheme = scheme, .time = time};
    for (int f = 0; fields && f < wabc_scheme_ghosted_fields(scheme); f++)
        self.fields[f] = fields[f];
    return serve(&self, state, rate, true, __func__);
}
