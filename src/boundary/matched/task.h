/* From the host and what is asked of a side to the task of its design. */
#ifndef WABC_BOUNDARY_MATCHED_TASK_H
#define WABC_BOUNDARY_MATCHED_TASK_H

#include "boundary/matched/design.h"
#include "numerics/runge_kutta.h"

/* As the options of `matched`, in the host's units. */
typedef struct {
    double tolerance, duration, distance, resolution;
    double guarded_time; /* over which no trapped wave may grow */
    bool may_narrow;     /* nobody asked for the whole band, so a narrower one will do at a pinch */

    /* The plan adds these, which make the layer cheaper. */
    wabc_transition transition;
    bool single;
} wabc_layer_request;

/* The shortest time in which a filter may decay for a Runge-Kutta host. It is the same for every
 * method, and checkpoints depend on it. */
static inline double wabc_filter_lag(double dt) {
    return dt / wabc_decay_per_step(WABC_WHOLE_STEPS);
}

/* The time in which the slowest wave on a side crosses the grid's diagonal. */
double wabc_crossing_time(const wabc_site *site, int side);

/* Refuses a host for which no layer on that side can be stable. */
wabc_status wabc_check_host_on(const wabc_site *site, int side);

/* A field that is all but steady hears a transition from every side at once. */
static inline int wabc_transition_echoes(const wabc_site *site) {
    return 2 * site->ndim;
}

/* The error that a layer of floats would add. */
double wabc_float_error(const wabc_site *site, const wabc_layer_request *request);

void wabc_describe_task(const wabc_site *site, int side, const wabc_layer_request *request,
                        wabc_layer_task *task);

#endif
