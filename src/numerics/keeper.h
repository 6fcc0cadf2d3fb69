/* Advancing a vector in step with a host's time integration, of which only the calls are seen. */
#ifndef WABC_NUMERICS_KEEPER_H
#define WABC_NUMERICS_KEEPER_H

#include <waveabc/plugin.h>

#include "base/cpu.h"

typedef enum {
    WABC_HOST_KEEPS,
    WABC_BY_TABLEAU,
    WABC_BY_LOW_STORAGE,
    WABC_BY_TIMES,
    WABC_BY_BACKWARD_STEPS
} wabc_keeping_kind;

/* Row i of `a` makes stage i, and row `stages` the end of the step. For low storage its rows 0 and
 * 1 are Williamson's A and B. */
typedef struct {
    wabc_keeping_kind kind;
    int stages;
    double a[WABC_MAX_KEPT_STAGES + 1][WABC_MAX_KEPT_STAGES];
    double nodes[WABC_MAX_KEPT_STAGES + 1]; /* the stages' times, as shares of a step */
    int corrections;                        /* by times: iterations of the trapezoidal rule */
    int order;                              /* of backward steps: 1 or 2 */
} wabc_keeping;

/* Check the coefficients, and refuse a method that is not explicit and consistent. */
wabc_status wabc_keeping_by_tableau(int stages, const double a[], const double b[],
                                    wabc_keeping *method);
wabc_status wabc_keeping_by_low_storage(int stages, const double a[], const double b[],
                                        wabc_keeping *method);

/* Both methods that are told only times keep the latest call's time, the last earlier one, and
 * whether those are set. Backward steps add the length of the step before. */
enum { WABC_LATEST_TIME, WABC_ANCHOR_TIME, WABC_IS_RUNNING, WABC_EARLIER_STEP, WABC_CLOCK_WORDS };

typedef struct {
    wabc_keeping method;
    int64_t size;
    wabc_isa isa;
    int vector_count; /* 0 if the host keeps the state */
    double *arena, *vectors[WABC_MAX_KEPT_STAGES + 2];
    double *clock;
    double usual_step, longest_step, step_time, step, end_time;
    int stage; /* the next; between steps, the number of stages */
} wabc_keeper;

wabc_status wabc_keeper_create(const wabc_keeping *method, int64_t size, double usual_step,
                               double longest_step, wabc_keeper *keeper);
void wabc_keeper_release(wabc_keeper *keeper);

/* How many of the first vectors, and of the clock's words, a checkpoint needs between steps. */
int wabc_keeper_stored_vectors(const wabc_keeper *keeper);
int wabc_keeper_stored_words(const wabc_keeper *keeper);

/* A run can go on from fewer: the state, and by times its rate or for BDF2 the level before it.
 * Once they and the clock are in place, the second call makes the rest. */
int wabc_keeper_needed_vectors(const wabc_keeper *keeper);
void wabc_keeper_resume(wabc_keeper *keeper);

/* All is 0 again, between steps at no known time. */
void wabc_keeper_reset(wabc_keeper *keeper);

wabc_status wabc_keeper_begin_step(wabc_keeper *keeper, double time, double dt);

/* Refuses a call at a time that does not fit the method. */
wabc_status wabc_keeper_check_time(const wabc_keeper *keeper, double time, const char *caller);

/* The step that a call at this time belongs to, as far as it is known; otherwise 0. */
double wabc_keeper_step_at(const wabc_keeper *keeper, double time);

/* Writes the rate of a state. A trial is one that the host need not see. */
typedef wabc_status (*wabc_stage_fn)(void *context, const double *state, double *rate,
                                     bool is_trial);

/* Serves one call of the host's. If `evaluate` fails, nothing has changed. */
wabc_status wabc_keeper_run(wabc_keeper *keeper, double time, wabc_stage_fn evaluate,
                            void *context);

#endif
