#include "numerics/keeper.h"

#include <string.h>

#include "base/error.h"
#include "numerics/backward.h"

/* The vectors with coefficients. Low storage has one slope, and then its second register. */
enum { CURRENT, START, SLOPES, REGISTER };

/* The vectors by times: the state and its rate at the latest call, at the last earlier time, and
 * while they are being worked out. */
enum { LATEST, LATEST_RATE, ANCHOR, ANCHOR_RATE, TRIAL, TRIAL_RATE, VECTORS_BY_TIMES };

/* Coefficients are often printed with few digits, and a host may keep its time in a float. */
static const double printed_rounding = 1e-4, float_rounding = 2e-7;

static wabc_status check_coefficients(int stages, int64_t count, const double a[],
                                      const double b[]) {
    if (stages < 1 || stages > WABC_MAX_KEPT_STAGES || !a || !b)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "the method needs a, b and from 1 to %d stages, not %d",
                         WABC_MAX_KEPT_STAGES, stages);
    for (int n = 0; n < count; n++)
        if (!isfinite(a[n]))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "a[%d] = %g is not finite", n, a[n]);
    return WABC_OK;
}

static wabc_status require_consistent(const wabc_keeping *method) {
    const double end = method->nodes[method->stages];
    return fabs(end - 1) <= printed_rounding
               ? WABC_OK
               : WABC_FAIL(WABC_BAD_ARGUMENT, "the weights b advance the time by %g steps, not 1",
                           end);
}

wabc_status wabc_keeping_by_tableau(int stages, const double a[], const double b[],
                                    wabc_keeping *method) {
    WABC_TRY(check_coefficients(stages, (int64_t)stages * stages, a, b));
    *method = (wabc_keeping){.kind = WABC_BY_TABLEAU, .stages = stages};
    for (int i = 0; i <= stages; i++) {
        for (int j = 0; j < stages; j++) {
            method->a[i][j] = i < stages ? a[i * stages + j] : b[j];
            method->nodes[i] += method->a[i][j];
            if (j >= i && method->a[i][j] != 0)
                return WABC_FAIL(WABC_BAD_ARGUMENT,
                                 "a[%d] = %g is not below the diagonal; give the tableau row after "
                                 "row, or for an implicit method keep the state by times",
                                 i * stages + j, method->a[i][j]);
        }
    }
    return require_consistent(method);
}

wabc_status wabc_keeping_by_low_storage(int stages, const double a[], const double b[],
                                        wabc_keeping *method) {
    WABC_TRY(check_coefficients(stages, stages, a, b));
    if (a[0] != 0)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "a[0] = %g must be 0, since a step starts afresh",
                         a[0]);
    *method = (wabc_keeping){.kind = WABC_BY_LOW_STORAGE, .stages = stages};
    double advance = 0; /* the register of t' = 1 */
    for (int i = 0; i < stages; i++) {
        method->a[0][i] = a[i];
        method->a[1][i] = b[i];
        advance = a[i] * advance + 1;
        method->nodes[i + 1] = method->nodes[i] + b[i] * advance;
    }
    return require_consistent(method);
}

wabc_status wabc_keeper_create(const wabc_keeping *method, int64_t size, double usual_step,
                               double longest_step, wabc_keeper *keeper) {
    *keeper = (wabc_keeper){*method, size, wabc_cpu_isa(), .usual_step = usual_step,
                            .longest_step = longest_step};
    if (method->kind == WABC_HOST_KEEPS)
        return WABC_OK;
    keeper->vector_count = method->kind == WABC_BY_TIMES            ? VECTORS_BY_TIMES
                           : method->kind == WABC_BY_BACKWARD_STEPS ? WABC_BACKWARD_VECTORS
                           : method->kind == WABC_BY_TABLEAU        ? SLOPES + method->stages
                                                                    : REGISTER + 1;
    const int64_t padded = wabc_pad_to_lanes(size);
    keeper->arena = wabc_allocate(keeper->vector_count * padded + WABC_CLOCK_WORDS, sizeof(double));
    if (!keeper->arena)
        return WABC_NO_MEMORY;
    for (int v = 0; v < keeper->vector_count; v++)
        keeper->vectors[v] = keeper->arena + v * padded;
    keeper->clock = keeper->arena + keeper->vector_count * padded;
    wabc_keeper_reset(keeper);
    return WABC_OK;
}

void wabc_keeper_release(wabc_keeper *keeper) {
    wabc_free(keeper->arena);
}

int wabc_keeper_stored_vectors(const wabc_keeper *keeper) {
    return keeper->method.kind == WABC_BY_TIMES            ? TRIAL
           : keeper->method.kind == WABC_BY_BACKWARD_STEPS ? WABC_HISTORY
                                                           : 1;
}

int wabc_keeper_stored_words(const wabc_keeper *keeper) {
    return keeper->method.kind == WABC_BY_TIMES            ? WABC_EARLIER_STEP
           : keeper->method.kind == WABC_BY_BACKWARD_STEPS ? WABC_CLOCK_WORDS
                                                           : 0;
}

int wabc_keeper_needed_vectors(const wabc_keeper *keeper) {
    return keeper->method.kind == WABC_BY_TIMES || keeper->method.order == 2 ? 2 : 1;
}

void wabc_keeper_resume(wabc_keeper *keeper) {
    if (keeper->method.kind == WABC_BY_BACKWARD_STEPS &&
        keeper->clock[WABC_LATEST_TIME] > keeper->clock[WABC_ANCHOR_TIME])
        keeper->clock[WABC_IS_RUNNING] = WABC_RESUMED;
    if (keeper->method.kind != WABC_BY_TIMES)
        return;
    for (int v = LATEST; v <= LATEST_RATE; v++)
        memcpy(keeper->vectors[ANCHOR + v], keeper->vectors[v],
               (size_t)keeper->size * sizeof(double));
    keeper->clock[WABC_ANCHOR_TIME] = keeper->clock[WABC_LATEST_TIME];
}

void wabc_keeper_reset(wabc_keeper *keeper) {
    for (int v = 0; v < keeper->vector_count; v++)
        memset(keeper->vectors[v], 0, (size_t)keeper->size * sizeof(double));
    if (keeper->clock)
        memset(keeper->clock, 0, WABC_CLOCK_WORDS * sizeof *keeper->clock);
    keeper->stage = keeper->method.stages;
    keeper->step_time = keeper->end_time = NAN;
    keeper->step = 0;
}

/* The last of a long run's steps are known only as well as its time. */
static bool is_near(double time, double other, double step) {
    return fabs(time - other) <= printed_rounding * step + float_rounding * fabs(time);
}

static bool is_too_long(const wabc_keeper *keeper, double time, double step) {
    return step > keeper->longest_step && !is_near(time + step, time + keeper->longest_step, step);
}

static void swap(wabc_keeper *keeper, int first, int second) {
    double *const held = keeper->vectors[first];
    keeper->vectors[first] = keeper->vectors[second];
    keeper->vectors[second] = held;
}

wabc_status wabc_keeper_begin_step(wabc_keeper *keeper, double time, double dt) {
    if (!isfinite(time) || !(dt > 0 && isfinite(dt)))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "time = %g must be finite, and dt = %g positive", time,
                         dt);
    if (is_too_long(keeper, 0, dt))
        return WABC_FAIL(WABC_UNSTABLE, "dt = %g is longer than the scheme's limit, which is %g",
                         dt, keeper->longest_step);
    const int stages = keeper->method.stages;
    const bool repeats = !isnan(keeper->step_time) && time == keeper->step_time;
    if (!repeats && keeper->stage > 0 && keeper->stage < stages)
        return WABC_FAIL(WABC_BAD_ORDER, "the step from time %g has had only %d of its %d stages",
                         keeper->step_time, keeper->stage, stages);
    keeper->step = dt;
    if (stages == 0)
        return WABC_OK;
    if (repeats && keeper->stage > 0)
        swap(keeper, START, CURRENT);
    keeper->step_time = time;
    keeper->end_time = time + dt;
    keeper->stage = 0;
    return WABC_OK;
}

/* A later time makes the latest call the anchor. */
static int anchor_for(const wabc_keeper *keeper, double time) {
    return time > keeper->clock[WABC_LATEST_TIME] || keeper->clock[WABC_IS_RUNNING] == WABC_RESUMED
               ? LATEST
               : ANCHOR;
}

static double span_to(const wabc_keeper *keeper, double time) {
    if (keeper->clock[WABC_IS_RUNNING] == 0)
        return 0;
    return time -
           keeper->clock[anchor_for(keeper, time) == LATEST ? WABC_LATEST_TIME : WABC_ANCHOR_TIME];
}

double wabc_keeper_step_at(const wabc_keeper *keeper, double time) {
    const double span = wabc_keeper_stored_words(keeper) ? fabs(span_to(keeper, time)) : 0;
    return keeper->method.kind == WABC_BY_BACKWARD_STEPS ? span : fmax(span, keeper->step);
}

wabc_status wabc_keeper_check_time(const wabc_keeper *keeper, double time, const char *caller) {
    const wabc_keeping *method = &keeper->method;
    if (method->kind == WABC_BY_BACKWARD_STEPS && span_to(keeper, time) < 0)
        return WABC_FAIL(WABC_BAD_ORDER, "%s: time = %.9g is before the step's start, at %.9g",
                         caller, time, time - span_to(keeper, time));
    if (method->kind == WABC_BY_TIMES && is_too_long(keeper, time, fabs(span_to(keeper, time))))
        return WABC_FAIL(
            WABC_UNSTABLE,
            "%s: the time has moved by %g, which is more than the scheme's limit of %g", caller,
            span_to(keeper, time), keeper->longest_step);
    if (method->stages == 0 || isnan(keeper->end_time))
        return WABC_OK;
    if (keeper->stage == method->stages)
        return is_near(time, keeper->end_time, fmax(keeper->usual_step, keeper->step))
                   ? WABC_OK
                   : WABC_FAIL(WABC_BAD_ORDER,
                               "%s: time = %g is in no step; call wabc_scheme_begin_step before "
                               "each, and give as many stages as the method has",
                               caller, time);
    /* A host whose equations do not hold the time may pass the step's start throughout. */
    const double expected = keeper->step_time + method->nodes[keeper->stage] * keeper->step;
    if (time != keeper->step_time && !is_near(time, expected, keeper->step))
        return WABC_FAIL(WABC_BAD_ORDER,
                         "%s: time = %.9g, but by the coefficients stage %d is at %.9g", caller,
                         time, keeper->stage + 1, expected);
    return WABC_OK;
}

/* out = weight base + factor slope */
WABC_INLINE void blend(int64_t size, double weight, const double *base, double factor,
                       const double *slope, double *out) {
#pragma omp simd
    for (int64_t i = 0; i < size; i++)
        out[i] = wabc_drop_negligible(weight * base[i] + factor * slope[i]);
}

WABC_COMPILE_FOR_EACH_ISA(blend,
                          (int64_t size, double weight, const double *base, double factor,
                           const double *slope, double *out),
                          (size, weight, base, factor, slope, out));

WABC_INLINE void take_low_storage_stage(const wabc_keeper *keeper) {
    const double a = keeper->method.a[0][keeper->stage], b = keeper->method.a[1][keeper->stage],
                 step = keeper->step, *slope = keeper->vectors[SLOPES],
                 *before = keeper->vectors[keeper->stage == 0 ? START : CURRENT];
    double *change = keeper->vectors[REGISTER], *state = keeper->vectors[CURRENT];
    const int64_t size = keeper->size;
#pragma omp simd
    for (int64_t i = 0; i < size; i++) {
        change[i] = a * change[i] + step * slope[i];
        state[i] = wabc_drop_negligible(before[i] + b * change[i]);
    }
}

WABC_COMPILE_FOR_EACH_ISA(take_low_storage_stage, (const wabc_keeper *keeper), (keeper));

static void combine(const wabc_keeper *keeper, double weight, int base, double factor, int slope,
                    int out) {
    double *const *vectors = keeper->vectors;
    blend_for[keeper->isa](keeper->size, weight, vectors[base], factor, vectors[slope],
                           vectors[out]);
}

static wabc_status run_stage(wabc_keeper *keeper, double time, wabc_stage_fn evaluate,
                             void *context) {
    const wabc_keeping *method = &keeper->method;
    const int i = keeper->stage;
    const bool is_between = i == method->stages, has_tableau = method->kind == WABC_BY_TABLEAU;
    WABC_TRY(evaluate(context, keeper->vectors[CURRENT],
                      keeper->vectors[SLOPES + (has_tableau && !is_between ? i : 0)], false));
    if (is_between) {
        keeper->end_time = isnan(keeper->end_time) ? time : keeper->end_time;
        return WABC_OK;
    }
    /* The step's first state is set aside, in case the host takes the step again. */
    if (i == 0)
        swap(keeper, START, CURRENT);
    for (int j = 0, base = START; has_tableau && j <= i; j++) {
        if (method->a[i + 1][j] == 0 && (j < i || base == CURRENT))
            continue;
        combine(keeper, 1, base, keeper->step * method->a[i + 1][j], SLOPES + j, CURRENT);
        base = CURRENT;
    }
    if (!has_tableau)
        take_low_storage_stage_for[keeper->isa](keeper);
    keeper->stage++;
    return WABC_OK;
}

/* A state and its rate. */
static void swap_pairs(wabc_keeper *keeper, int first, int second) {
    swap(keeper, first, second);
    swap(keeper, first + 1, second + 1);
}

/* The trapezoidal rule from the anchor, started by Euler's. One correction is stable for decay, and
 * two for oscillation too, up to a rate of 2 / span. */
static wabc_status run_to_time(wabc_keeper *keeper, double time, wabc_stage_fn evaluate,
                               void *context) {
    const int from = anchor_for(keeper, time);
    const double span = span_to(keeper, time);
    double *const *vectors = keeper->vectors;
    combine(keeper, 1, from, span, from + 1, TRIAL);
    for (int n = 0; span != 0 && n < keeper->method.corrections; n++) {
        WABC_TRY(evaluate(context, vectors[TRIAL], vectors[TRIAL_RATE], true));
        combine(keeper, 1, from, span / 2, from + 1, TRIAL);
        combine(keeper, 1, TRIAL, span / 2, TRIAL_RATE, TRIAL);
    }
    WABC_TRY(evaluate(context, vectors[TRIAL], vectors[TRIAL_RATE], false));

    if (keeper->clock[WABC_IS_RUNNING] == 0) {
        combine(keeper, 1, TRIAL_RATE, 0, TRIAL_RATE, ANCHOR_RATE);
        keeper->clock[WABC_ANCHOR_TIME] = time;
    } else if (from == LATEST) {
        swap_pairs(keeper, LATEST, ANCHOR);
        keeper->clock[WABC_ANCHOR_TIME] = keeper->clock[WABC_LATEST_TIME];
    }
    swap_pairs(keeper, TRIAL, LATEST);
    keeper->clock[WABC_LATEST_TIME] = time;
    keeper->clock[WABC_IS_RUNNING] = 1;
    return WABC_OK;
}

wabc_status wabc_keeper_run(wabc_keeper *keeper, double time, wabc_stage_fn evaluate,
                            void *context) {
    return (keeper->method.kind == WABC_BY_TIMES ? run_to_time
            : keeper->method.kind == WABC_BY_BACKWARD_STEPS
                ? wabc_backward_run
                : run_stage)(keeper, time, evaluate, context);
}
