/* The slots of the engine that are not those of its terms. weak_form.c sets it up. */
#include "boundary/sphere/elements.h"

#include <string.h>

#include "base/error.h"

static wabc_status commit_step(void *state, const double *u) {
    wabc_sphere_elements *self = state;
    WABC_TRY(wabc_terms_commit_step(state, u));
    wabc_listeners_commit(&self->listeners, self->terms.modes);
    return WABC_OK;
}

static void copy_heard(const wabc_listeners *listeners, int64_t first, int64_t end,
                       double values[]) {
    for (int64_t n = first * listeners->parts; n < end * listeners->parts; n++)
        *values++ = listeners->heard[n];
}

static void get_microphones(const void *state, double values[]) {
    const wabc_listeners *listeners = &((const wabc_sphere_elements *)state)->listeners;
    copy_heard(listeners, 0, listeners->microphones, values);
}

static void get_far_field(const void *state, double values[]) {
    const wabc_listeners *listeners = &((const wabc_sphere_elements *)state)->listeners;
    copy_heard(listeners, listeners->microphones, listeners->count, values);
}

/* The polynomial's coefficients are worked into its terms. */
static bool retune(void *state, const wabc_site *site) {
    wabc_sphere_elements *self = state;
    if (self->sphere.law.kind == WABC_POLYNOMIAL_LAW)
        return false;
    self->sphere.law.frequency = site->stepping->frequency;
    self->sphere.law.attenuation = site->attenuation;
    wabc_terms_tune(&self->terms, site);
    return true;
}

static wabc_status add_echoes(const void *state, wabc_echo waves[WABC_MAX_ECHOES], int *count) {
    wabc_dome_add_echoes(&((const wabc_sphere_elements *)state)->sphere.law.dome, waves, count);
    return WABC_OK;
}

static void destroy(void *state) {
    wabc_sphere_elements *self = state;
    wabc_terms_release(&self->terms);
    wabc_listeners_release(&self->listeners);
    wabc_basis_release(&self->basis);
    wabc_free(self);
}

static void visit_state(void *state, wabc_piece_fn visit, void *context) {
    wabc_sphere_elements *self = state;
    if (self->sphere.law.kind == WABC_EXACT_LAW)
        wabc_show_coverage(&self->sphere.coverage, visit, context);
    wabc_show_array(WABC_LOST_MEMORY_KEY, &self->lost_memory, self->sphere.law.alternates, visit,
                    context);
    wabc_terms_visit_state(&self->terms, visit, context);
    wabc_listeners_visit_state(&self->listeners, visit, context);
}

static int get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]) {
    (void)side;
    return wabc_sphere_law_to_choices(&((const wabc_sphere_elements *)state)->sphere.law, choices);
}

static void forget_auxiliaries(wabc_terms *terms) {
    const int64_t count = terms->extra_unknowns / terms->stages;
    for (const wabc_recursion *own = terms->in_time; own < terms->in_time + terms->sparse_count;
         own++)
        for (int row = own->stages; row < own->size; row++)
            memset(own->now + (row + 1) * own->count - count, 0, (size_t)count * sizeof(double));
}

/* The harmonics that format 1 lacks start from rest, and so do its auxiliary fields if rounding had
 * swamped them. */
static void migrate(void *state, int format) {
    wabc_sphere_elements *self = state;
    self->lost_memory = format == 1 && self->sphere.law.alternates;
    if (self->lost_memory != 0)
        forget_auxiliaries(&self->terms);
}

static wabc_status check_assumptions(const void *state) {
    const wabc_sphere_elements *self = state;
    if (self->lost_memory != 0)
        return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                         "rounding had swamped the auxiliary fields in the checkpoint of release "
                         "1.0, so they started again from rest");
    return wabc_wall_watch_check(&self->terms.walls);
}

const wabc_boundary_type wabc_elements_engine = {
    WABC_TERMS_METHODS,
    .commit_step = commit_step,
    .destroy = destroy,
    .visit_state = visit_state,
    .get_choices = get_choices,
    .migrate = migrate,
    .check_assumptions = check_assumptions,
    .get_microphones = get_microphones,
    .get_far_field = get_far_field,
    .retune = retune,
    .add_echoes = add_echoes,
};
