#include "boundary/local/local.h"

#include <math.h>

#include "boundary/local/relation.h"
#include "boundary/matched/stand_in.h"
#include "boundary/sphere/shell.h"
#include "boundary/sphere/terms.h"
#include "base/error.h"
#include "collar/layer.h"

typedef struct {
    wabc_local_plan plan;
    wabc_one_way one_way;
    wabc_robin robin;
    wabc_relation relation;
    wabc_terms terms;
    wabc_shell shell;
    void *layer; /* if not NULL, it stands in for all of those */
    double lost_memory;
} local;

wabc_status wabc_local_check(const wabc_site *site, wabc_local_describe describe) {
    wabc_local_plan plan;
    WABC_TRY(wabc_local_plan_for(site, describe, &plan));
    if (site->geometry & (WABC_SURFACE | WABC_SPHERICAL))
        return WABC_OK;
    if (site->coupling == WABC_RATE_COUPLING)
        return wabc_robin_check(site);
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->options[side] && site->nodes[side / 2] <= plan.products[side].order)
            return WABC_FAIL(
                WABC_BAD_ARGUMENT, "order %d on side %s needs more than %d nodes along the normal",
                plan.products[side].order, wabc_side_name(side), plan.products[side].order);
    return site->coupling == WABC_GHOST_COUPLING ? wabc_one_way_check(site, plan.products)
                                                 : WABC_OK;
}

wabc_status wabc_local_setup(const wabc_site *site, wabc_local_describe describe, void **state) {
    local *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    const wabc_local_plan *plan = &self->plan;
    WABC_TRY(wabc_local_plan_for(site, describe, &self->plan));
    if (plan->by_layer) {
        double tolerances[WABC_MAX_SIDES]; /* no factor gains more than a digit at all angles */
        for (int side = 0; side < WABC_MAX_SIDES; side++)
            tolerances[side] = pow(10, -plan->orders[side]);
        return wabc_create_stand_in(site, tolerances, &self->layer);
    }
    if (site->geometry & (WABC_SURFACE | WABC_SPHERICAL))
        return site->surface ? wabc_terms_create(site, &plan->sphere, &self->terms)
                             : wabc_shell_create(site, &plan->sphere, &self->shell);
    if (site->coupling == WABC_IMPEDANCE_COUPLING)
        return wabc_relation_create(site, plan->products, &self->relation);
    return site->coupling == WABC_RATE_COUPLING
               ? wabc_robin_create(site, plan->laws, &self->robin)
               : wabc_one_way_create(site, plan->products, &self->one_way);
}

void wabc_local_report(const void *state, int side, wabc_report *report) {
    const local *self = state;
    if (self->layer)
        wabc_matched_report_size(self->layer, side, report);
    report->bytes += sizeof *self + self->one_way.bytes + self->robin.bytes + self->relation.bytes +
                     self->terms.bytes + self->shell.bytes;
    report->gives_slope = self->robin.count > 0;
}

int wabc_local_get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]) {
    const local *self = state;
    return self->layer ? wabc_matched_get_choices(self->layer, side, choices)
                       : wabc_local_plan_to_choices(&self->plan, side, choices);
}

/* The harmonics that format 1 lacks start from rest, and so do its auxiliary fields if rounding had
 * swamped them. */
void wabc_local_migrate(void *state, int format) {
    local *self = state;
    self->lost_memory = format == 1 && self->plan.sphere.alternates;
    if (self->lost_memory != 0)
        wabc_terms_forget_auxiliaries(&self->terms);
}

wabc_status wabc_local_check_assumptions(const void *state) {
    const local *self = state;
    if (self->plan.lowered) {
        const int side = __builtin_ctz(self->plan.lowered);
        return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                         "the speed varies along the normal of side %s, where order %d would feed "
                         "trapped waves, so it runs at order 1",
                         wabc_side_name(side), self->plan.orders[side]);
    }
    if (self->lost_memory != 0)
        return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                         "rounding had swamped the auxiliary fields in the checkpoint of release "
                         "1.0, so they started again from rest");
    return wabc_sphere_law_check(&self->plan.sphere,
                                 self->shell.size ? &self->shell.coverage : &self->terms.coverage);
}

static void show_recursions(wabc_recursion recursions[], int count, int64_t first_key,
                            wabc_piece_fn visit, void *context) {
    for (int n = 0; n < count; n++) {
        const wabc_recursion *own = &recursions[n];
        wabc_show_array(first_key + n, own->now + own->stages * own->count,
                        (own->size - own->stages) * own->count, visit, context);
    }
}

void wabc_local_visit_state(void *state, wabc_piece_fn visit, void *context) {
    enum { COVERAGE_KEY = -2, LOST_MEMORY_KEY = -3 };
    local *self = state;
    if (self->layer)
        wabc_layer_visit_state(self->layer, visit, context);
    if (self->plan.sphere.kind == WABC_EXACT_LAW)
        wabc_show_array(COVERAGE_KEY,
                        self->shell.size ? &self->shell.coverage : &self->terms.coverage,
                        sizeof(wabc_coverage) / sizeof(double), visit, context);
    wabc_show_array(LOST_MEMORY_KEY, &self->lost_memory, self->plan.sphere.alternates, visit,
                    context);
    for (wabc_one_way_side *side = self->one_way.sides;
         side < self->one_way.sides + self->one_way.count; side++)
        for (int64_t plane = 0; plane < (int64_t)side->order * side->rows; plane++)
            if (plane % side->rows >= plane / side->rows)
                wabc_face_show(&side->face, plane, side->now + plane * side->face.size, 0, visit,
                               context);
    for (const wabc_robin_side *side = self->robin.sides;
         side < self->robin.sides + self->robin.count; side++)
        if (side->law.second_order)
            wabc_face_show(&side->face, 0, NULL, side->state, visit, context);
    wabc_show_array(0, self->relation.pending, self->relation.lags * self->relation.count, visit,
                    context);
    show_recursions(self->terms.in_time, self->terms.sparse_count, 0, visit, context);
    show_recursions(self->terms.by_degree, self->terms.degrees, 100, visit, context);
    show_recursions(&self->shell.damper, self->shell.size > 0, 0, visit, context);
    show_recursions(self->shell.by_degree, self->shell.degrees, 100, visit, context);
}

void wabc_local_destroy(void *state) {
    local *self = state;
    if (self->layer)
        wabc_layer_destroy(self->layer);
    wabc_one_way_release(&self->one_way);
    wabc_robin_release(&self->robin);
    wabc_relation_release(&self->relation);
    wabc_terms_release(&self->terms);
    wabc_shell_release(&self->shell);
    wabc_free(self);
}

wabc_status wabc_local_fill_ghosts(void *state, const wabc_exchange *exchange) {
    local *self = state;
    if (self->layer)
        return wabc_layer_fill_ghosts(self->layer, exchange);
    if (self->shell.bytes)
        wabc_shell_fill_ghosts(&self->shell, exchange->fields[0]);
    else
        wabc_one_way_fill_ghosts(&self->one_way, exchange->fields[0]);
    return WABC_OK;
}

wabc_status wabc_local_begin_stage(void *state, const wabc_exchange *exchange) {
    const local *self = state;
    if (self->layer)
        return wabc_layer_begin_stage(self->layer, exchange);
    wabc_robin_begin_stage(&self->robin, exchange);
    return WABC_OK;
}

int64_t wabc_local_state_size(const void *state) {
    const local *self = state;
    return self->layer ? wabc_layer_state_size(self->layer) : self->robin.state_size;
}

/* Of the two engines for implicit hosts, the one that was not set up is empty. */
void wabc_local_visit_matrix(void *state, wabc_entry_fn visit, void *context) {
    wabc_terms_visit(&((local *)state)->terms, visit, context);
    wabc_relation_visit(&((local *)state)->relation, visit, context);
}

void wabc_local_add_product(void *state, const double *u, double *out) {
    wabc_terms_add_product(&((local *)state)->terms, u, out);
    wabc_relation_add_product(&((local *)state)->relation, u, out);
}

int64_t wabc_local_extra_unknowns(const void *state) {
    return ((const local *)state)->terms.extra_unknowns;
}

wabc_status wabc_local_add_history(void *state, double *right_side) {
    wabc_terms_add_history(&((local *)state)->terms, right_side);
    wabc_relation_add_history(&((local *)state)->relation, right_side);
    return WABC_OK;
}

wabc_status wabc_local_commit_step(void *state, const double *u) {
    wabc_terms_commit(&((local *)state)->terms, u);
    wabc_relation_commit(&((local *)state)->relation, u);
    return WABC_OK;
}
