/* Keeping a state by backward Euler or BDF2, with steps that vary. Either has the form
 *
 *     state = history + span * rate(state),
 *
 * and whoever evaluates the rate solves that equation. So a call depends only on its own time and
 * fields, however many came before it in the step. A later time accepts the last call. */
#ifndef WABC_NUMERICS_BACKWARD_H
#define WABC_NUMERICS_BACKWARD_H

#include "numerics/keeper.h"

/* The keeper's vectors: the state at the latest call and at the two times before, and that call's
 * history and rate. */
enum {
    WABC_LATEST_LEVEL,
    WABC_LAST_LEVEL,
    WABC_EARLIER_LEVEL,
    WABC_HISTORY,
    WABC_SOLVED_RATE,
    WABC_BACKWARD_VECTORS
};

/* In place of a WABC_IS_RUNNING of 1: the earlier level is not known, so the latest is final. */
enum { WABC_RESUMED = 2 };

/* It is infinite until the time has advanced, as in a steady solver. */
double wabc_backward_span(const wabc_keeper *keeper, double time);

/* Writes WABC_HISTORY for a call at this time. */
void wabc_backward_recall(const wabc_keeper *keeper, double time);

wabc_status wabc_backward_run(wabc_keeper *keeper, double time, wabc_stage_fn evaluate,
                              void *context);

#endif
