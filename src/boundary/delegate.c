#include "boundary/delegate.h"

wabc_delegate *wabc_delegate_to(const wabc_boundary_type *engine) {
    wabc_delegate *self = wabc_allocate(1, sizeof *self);
    if (self)
        self->engine = engine;
    return self;
}

void wabc_delegate_destroy(void *state) {
    wabc_delegate *self = state;
    if (self->state)
        self->engine->destroy(self->state);
    wabc_free(self);
}

void wabc_delegate_report(const void *state, int side, wabc_report *report) {
    const wabc_delegate *self = state;
    self->engine->report(self->state, side, report);
}

void wabc_delegate_visit_state(void *state, wabc_piece_fn visit, void *context) {
    const wabc_delegate *self = state;
    self->engine->visit_state(self->state, visit, context);
}

int wabc_delegate_get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]) {
    const wabc_delegate *self = state;
    return self->engine->get_choices ? self->engine->get_choices(self->state, side, choices) : 0;
}

void wabc_delegate_migrate(void *state, int format) {
    const wabc_delegate *self = state;
    if (self->engine->migrate)
        self->engine->migrate(self->state, format);
}

wabc_status wabc_delegate_check_assumptions(const void *state) {
    const wabc_delegate *self = state;
    return self->engine->check_assumptions ? self->engine->check_assumptions(self->state) : WABC_OK;
}

wabc_status wabc_delegate_inspect(const void *state, const wabc_exchange *exchange) {
    const wabc_delegate *self = state;
    return self->engine->inspect(self->state, exchange);
}

wabc_status wabc_delegate_fill_ghosts(void *state, const wabc_exchange *exchange) {
    const wabc_delegate *self = state;
    return self->engine->fill_ghosts(self->state, exchange);
}

wabc_status wabc_delegate_begin_stage(void *state, const wabc_exchange *exchange) {
    const wabc_delegate *self = state;
    return self->engine->begin_stage(self->state, exchange);
}

int64_t wabc_delegate_state_size(const void *state) {
    const wabc_delegate *self = state;
    return self->engine->state_size(self->state);
}

void wabc_delegate_visit_matrix(void *state, wabc_entry_fn visit, void *context) {
    const wabc_delegate *self = state;
    self->engine->visit_matrix(self->state, visit, context);
}

void wabc_delegate_add_product(void *state, const double *u, double *out) {
    const wabc_delegate *self = state;
    self->engine->add_product(self->state, u, out);
}

int64_t wabc_delegate_extra_unknowns(const void *state) {
    const wabc_delegate *self = state;
    return self->engine->extra_unknowns ? self->engine->extra_unknowns(self->state) : 0;
}

wabc_status wabc_delegate_add_history(void *state, double *right_side) {
    const wabc_delegate *self = state;
    return self->engine->add_history(self->state, right_side);
}

wabc_status wabc_delegate_commit_step(void *state, const double *u) {
    const wabc_delegate *self = state;
    return self->engine->commit_step(self->state, u);
}

void wabc_delegate_get_microphones(const void *state, double values[]) {
    const wabc_delegate *self = state;
    self->engine->get_microphones(self->state, values);
}

void wabc_delegate_get_far_field(const void *state, double values[]) {
    const wabc_delegate *self = state;
    self->engine->get_far_field(self->state, values);
}

bool wabc_delegate_retune(void *state, const wabc_site *site) {
    const wabc_delegate *self = state;
    return self->engine->retune && self->engine->retune(self->state, site);
}

wabc_status wabc_delegate_add_echoes(const void *state, wabc_echo waves[WABC_MAX_ECHOES],
                                     int *count) {
    const wabc_delegate *self = state;
    return self->engine->add_echoes ? self->engine->add_echoes(self->state, waves, count) : WABC_OK;
}
