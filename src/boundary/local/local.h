/* What the conditions that are local in time share: each describes itself, and one of the engines
 * does the work. */
#ifndef WABC_BOUNDARY_LOCAL_LOCAL_H
#define WABC_BOUNDARY_LOCAL_LOCAL_H

#include "boundary/local/plan.h"

wabc_status wabc_local_check(const wabc_site *site, wabc_local_describe describe);
wabc_status wabc_local_setup(const wabc_site *site, wabc_local_describe describe, void **state);

void wabc_local_report(const void *state, int side, wabc_report *report);
void wabc_local_visit_state(void *state, wabc_piece_fn visit, void *context);
void wabc_local_destroy(void *state);
int wabc_local_get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]);
void wabc_local_migrate(void *state, int format);
wabc_status wabc_local_check_assumptions(const void *state);
wabc_status wabc_local_fill_ghosts(void *state, const wabc_exchange *exchange);
wabc_status wabc_local_begin_stage(void *state, const wabc_exchange *exchange);
int64_t wabc_local_state_size(const void *state);

void wabc_local_visit_matrix(void *state, wabc_entry_fn visit, void *context);
void wabc_local_add_product(void *state, const double *u, double *out);
int64_t wabc_local_extra_unknowns(const void *state);
wabc_status wabc_local_add_history(void *state, double *right_side);
wabc_status wabc_local_commit_step(void *state, const double *u);

/* Defines the slots that WABC_LOCAL_METHODS names for this condition. */
#define WABC_LOCAL_CONDITION(describe)                                                             \
    static wabc_status describe##_and_check(const wabc_site *site) {                               \
        return wabc_local_check(site, describe);                                                   \
    }                                                                                              \
    static wabc_status describe##_and_set_up(const wabc_site *site, void **state) {                \
        return wabc_local_setup(site, describe, state);                                            \
    }

#define WABC_LOCAL_METHODS(describe)                                                               \
    .abilities = WABC_TAKES_FLOAT | WABC_SPLITS, .check = describe##_and_check,                    \
    .setup = describe##_and_set_up, .report = wabc_local_report, .destroy = wabc_local_destroy,    \
    .visit_state = wabc_local_visit_state, .get_choices = wabc_local_get_choices,                  \
    .migrate = wabc_local_migrate, .check_assumptions = wabc_local_check_assumptions

#define WABC_LOCAL_IMPEDANCE                                                                       \
    .visit_matrix = wabc_local_visit_matrix, .add_product = wabc_local_add_product,                \
    .extra_unknowns = wabc_local_extra_unknowns, .add_history = wabc_local_add_history,            \
    .commit_step = wabc_local_commit_step

#endif
