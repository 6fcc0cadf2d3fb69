/* What the step of a Runge-Kutta host can follow in a flow boundary's collar. */
#ifndef WABC_BOUNDARY_FLOW_STEP_H
#define WABC_BOUNDARY_FLOW_STEP_H

#include "gas/operator.h"

/* Refuses a step at which the host's own waves grow, as they would in the collar. */
wabc_status wabc_flow_check_step(const wabc_site *site);

enum { WABC_PACES = 64 };

/* Near its limit a step has little room for decay beside the fastest waves: with six stages, next
 * to none. A layer then slows all its rates down, by a factor that depends on the decay at the
 * node. That leaves the absorption of a wave for each cell as it is. */
typedef struct {
    double entries_per_decay, paces[WABC_PACES + 1];
} wabc_pacing;

/* For rates of decay up to `most_decay`. */
wabc_pacing wabc_flow_find_pacing(const wabc_site *site, double most_decay);

static inline double wabc_pace_at(const wabc_pacing *self, double decay) {
    const double place = fmin(decay * self->entries_per_decay, WABC_PACES);
    const int below = place < WABC_PACES ? (int)place : WABC_PACES - 1;
    return self->paces[below] + (place - below) * (self->paces[below + 1] - self->paces[below]);
}

#endif
