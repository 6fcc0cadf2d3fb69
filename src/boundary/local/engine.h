/* The engines that carry out a plan, one for each coupling. */
#ifndef WABC_BOUNDARY_LOCAL_ENGINE_H
#define WABC_BOUNDARY_LOCAL_ENGINE_H

#include "boundary/local/plan.h"

typedef struct {
    size_t state_size; /* in bytes; the state starts with its plan */
    wabc_status (*check)(const wabc_site *site, const wabc_local_plan *plan); /* may be NULL */
    wabc_status (*create)(const wabc_site *site, void *state); /* which is zero but for the plan */
    wabc_boundary_type methods;
} wabc_local_engine;

#define WABC_PLAN_METHODS                                                                          \
    .get_choices = wabc_local_get_choices, .check_assumptions = wabc_local_check_assumptions

extern const wabc_local_engine wabc_one_way_engine, wabc_robin_engine, wabc_relation_engine;

#endif
