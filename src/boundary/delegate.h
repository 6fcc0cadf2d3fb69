/* A boundary whose work one of several engines does, by the host that it meets. An engine is a
 * method table with the slots that it needs. It is chosen once, at set-up. */
#ifndef WABC_BOUNDARY_DELEGATE_H
#define WABC_BOUNDARY_DELEGATE_H

#include <waveabc/plugin.h>

typedef struct {
    const wabc_boundary_type *engine;
    void *state; /* the engine's */
} wabc_delegate;

/* A boundary's state, for the slots below. NULL if there is no memory. */
wabc_delegate *wabc_delegate_to(const wabc_boundary_type *engine);

void wabc_delegate_report(const void *state, int side, wabc_report *report);
void wabc_delegate_destroy(void *state);
void wabc_delegate_visit_state(void *state, wabc_piece_fn visit, void *context);
int wabc_delegate_get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]);
void wabc_delegate_migrate(void *state, int format);
wabc_status wabc_delegate_check_assumptions(const void *state);

wabc_status wabc_delegate_inspect(const void *state, const wabc_exchange *exchange);
wabc_status wabc_delegate_fill_ghosts(void *state, const wabc_exchange *exchange);

wabc_status wabc_delegate_begin_stage(void *state, const wabc_exchange *exchange);
int64_t wabc_delegate_state_size(const void *state);

void wabc_delegate_visit_matrix(void *state, wabc_entry_fn visit, void *context);
void wabc_delegate_add_product(void *state, const double *u, double *out);
int64_t wabc_delegate_extra_unknowns(const void *state);
wabc_status wabc_delegate_add_history(void *state, double *right_side);
wabc_status wabc_delegate_commit_step(void *state, const double *u);
void wabc_delegate_get_microphones(const void *state, double values[]);
void wabc_delegate_get_far_field(const void *state, double values[]);
bool wabc_delegate_retune(void *state, const wabc_site *site);
wabc_status wabc_delegate_add_echoes(const void *state, wabc_echo waves[WABC_MAX_ECHOES],
                                     int *count);

/* For the boundary's own table: the first always, and then the couplings that it serves. */
#define WABC_DELEGATES                                                                             \
    .abilities = WABC_TAKES_FLOAT | WABC_SPLITS | WABC_TAKES_ANY_ELEMENTS,                         \
    .report = wabc_delegate_report, .destroy = wabc_delegate_destroy,                              \
    .visit_state = wabc_delegate_visit_state, .get_choices = wabc_delegate_get_choices

#define WABC_DELEGATES_GHOSTS .fill_ghosts = wabc_delegate_fill_ghosts

#define WABC_DELEGATES_RATES                                                                       \
    .begin_stage = wabc_delegate_begin_stage, .state_size = wabc_delegate_state_size

#define WABC_DELEGATES_IMPEDANCE                                                                   \
    .visit_matrix = wabc_delegate_visit_matrix, .add_product = wabc_delegate_add_product,          \
    .extra_unknowns = wabc_delegate_extra_unknowns, .add_history = wabc_delegate_add_history,      \
    .commit_step = wabc_delegate_commit_step, .add_echoes = wabc_delegate_add_echoes

#endif
