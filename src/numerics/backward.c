#include "numerics/backward.h"

#include "base/error.h"

/* A step is `ratio` times the one before. That is 0 for backward Euler, and for a first step. */
typedef struct {
    bool is_new;
    double length, ratio;
} step;

static step step_to(const wabc_keeper *keeper, double time) {
    const double *clock = keeper->clock;
    const bool is_new = clock[WABC_IS_RUNNING] == WABC_RESUMED ||
                        (clock[WABC_IS_RUNNING] != 0 && time > clock[WABC_LATEST_TIME]);
    const double length = wabc_keeper_step_at(keeper, time),
                 earlier = is_new ? clock[WABC_LATEST_TIME] - clock[WABC_ANCHOR_TIME]
                                  : clock[WABC_EARLIER_STEP];
    return (step){is_new, length, keeper->method.order == 2 && earlier > 0 ? length / earlier : 0};
}

double wabc_backward_span(const wabc_keeper *keeper, double time) {
    const step own = step_to(keeper, time);
    if (!own.is_new && keeper->clock[WABC_LATEST_TIME] == keeper->clock[WABC_ANCHOR_TIME])
        return INFINITY;
    return own.length * (1 + own.ratio) / (1 + 2 * own.ratio);
}

void wabc_backward_recall(const wabc_keeper *keeper, double time) {
    const step own = step_to(keeper, time);
    const double *last = keeper->vectors[WABC_LAST_LEVEL - own.is_new],
                 *earlier = keeper->vectors[WABC_EARLIER_LEVEL - own.is_new],
                 trend = own.ratio * own.ratio / (1 + 2 * own.ratio);
    double *history = keeper->vectors[WABC_HISTORY];
#pragma omp simd
    for (int64_t i = 0; i < keeper->size; i++)
        history[i] = last[i] + trend * (last[i] - earlier[i]);
}

static void accept_latest(wabc_keeper *keeper) {
    double **levels = keeper->vectors, *spare = levels[WABC_EARLIER_LEVEL], *clock = keeper->clock;
    levels[WABC_EARLIER_LEVEL] = levels[WABC_LAST_LEVEL];
    levels[WABC_LAST_LEVEL] = levels[WABC_LATEST_LEVEL];
    levels[WABC_LATEST_LEVEL] = spare;
    clock[WABC_EARLIER_STEP] = clock[WABC_LATEST_TIME] - clock[WABC_ANCHOR_TIME];
    clock[WABC_ANCHOR_TIME] = clock[WABC_LATEST_TIME];
}

wabc_status wabc_backward_run(wabc_keeper *keeper, double time, wabc_stage_fn evaluate,
                              void *context) {
    const double span = wabc_backward_span(keeper, time), *history = keeper->vectors[WABC_HISTORY];
    double *rate = keeper->vectors[WABC_SOLVED_RATE], *clock = keeper->clock;
    wabc_backward_recall(keeper, time);
    WABC_TRY(evaluate(context, history, rate, false));
    if (isinf(span)) {
        clock[WABC_LATEST_TIME] = clock[WABC_ANCHOR_TIME] = time;
        clock[WABC_IS_RUNNING] = 1;
    }
    if (isinf(span) || span == 0)
        return WABC_OK;
    if (time > clock[WABC_LATEST_TIME])
        accept_latest(keeper);
    clock[WABC_IS_RUNNING] = 1;
    clock[WABC_LATEST_TIME] = time;
    double *latest = keeper->vectors[WABC_LATEST_LEVEL];
#pragma omp simd
    for (int64_t i = 0; i < keeper->size; i++)
        latest[i] = wabc_drop_negligible(history[i] + span * rate[i]);
    return WABC_OK;
}
