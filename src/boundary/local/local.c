#include "boundary/local/local.h"

#include <math.h>

#include "boundary/sphere/shell.h"
#include "boundary/sphere/terms.h"
#include "core/error.h"

typedef struct {
    wabc_one_way one_way;
    wabc_robin robin;
    wabc_relation relation;
    wabc_terms terms;
    wabc_shell shell;
} local;

static wabc_status describe_sides(const wabc_site *site, wabc_local_describe describe,
                                  wabc_local_plan *plan) {
    *plan = (wabc_local_plan){0};
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->options[side])
            WABC_TRY(describe(site, side, plan));
    return WABC_OK;
}

wabc_status wabc_local_check(const wabc_site *site, wabc_local_describe describe) {
    wabc_local_plan plan;
    WABC_TRY(describe_sides(site, describe, &plan));
    if (site->geometry & (WABC_SURFACE | WABC_SPHERICAL))
        return wabc_sphere_law_complete(site, &plan.sphere);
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
    wabc_local_plan plan;
    WABC_TRY(describe_sides(site, describe, &plan));
    local *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    if (site->geometry & (WABC_SURFACE | WABC_SPHERICAL)) {
        WABC_TRY(wabc_sphere_law_complete(site, &plan.sphere));
        return site->surface ? wabc_terms_create(site, &plan.sphere, &self->terms)
                             : wabc_shell_create(site, &plan.sphere, &self->shell);
    }
    if (site->coupling == WABC_IMPEDANCE_COUPLING)
        return wabc_relation_create(site, plan.products, &self->relation);
    return site->coupling == WABC_RATE_COUPLING
               ? wabc_robin_create(site, plan.laws, &self->robin)
               : wabc_one_way_create(site, plan.products, &self->one_way);
}

void wabc_local_report(const void *state, int side, wabc_report *report) {
    const local *self = state;
    (void)side;
    report->bytes = sizeof *self + self->one_way.bytes + self->robin.bytes + self->relation.bytes +
                    self->terms.bytes + self->shell.bytes;
    report->gives_slope = self->robin.count > 0;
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
    local *self = state;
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
    wabc_one_way_release(&self->one_way);
    wabc_robin_release(&self->robin);
    wabc_relation_release(&self->relation);
    wabc_terms_release(&self->terms);
    wabc_shell_release(&self->shell);
    wabc_free(self);
}

wabc_status wabc_local_fill_ghosts(void *state, const wabc_exchange *exchange) {
    local *self = state;
    if (self->shell.bytes)
        wabc_shell_fill_ghosts(&self->shell, exchange->fields[0]);
    else
        wabc_one_way_fill_ghosts(&self->one_way, exchange->fields[0]);
    return WABC_OK;
}

wabc_status wabc_local_begin_stage(void *state, const wabc_exchange *exchange) {
    wabc_robin_begin_stage(&((local *)state)->robin, exchange);
    return WABC_OK;
}

int64_t wabc_local_state_size(const void *state) {
    return ((const local *)state)->robin.state_size;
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

wabc_status wabc_local_ray_fan(const wabc_site *site, int side, wabc_ray_fan *fan) {
    const wabc_equation wave =
        wabc_equation_convected(site->ndim, site->fastest[side], (double[3]){0});
    return wabc_ray_fan_of(site->equation ? site->equation : &wave, side, fan);
}

/* Where the flow runs along a side, a third factor feeds the shortest waves along it. Nor has any
 * choice of data at a corner proved stable if the flow runs along its other side. */
static wabc_status check_flow(const wabc_site *site, int side, int order) {
    for (int other = 0; order > 2 && site->equation && other < 2 * site->ndim; other++) {
        const double(*a)[4] = site->equation->a;
        const int own_axis = 1 + side / 2, other_axis = 1 + other / 2;
        if (own_axis != other_axis && (a[0][other_axis] != 0 || a[own_axis][other_axis] != 0))
            return WABC_FAIL(WABC_UNSTABLE,
                             "order %d is unstable with this flow along side %s; use order 2 there",
                             order, wabc_side_name(side));
        if (own_axis != other_axis && a[0][own_axis] != 0 && site->closure[other] == WABC_OPEN)
            return WABC_FAIL(WABC_UNSTABLE,
                             "order %d is unstable where flow passes the corner of sides %s and "
                             "%s; use order 2 there",
                             order, wabc_side_name(side), wabc_side_name(other));
    }
    return WABC_OK;
}

wabc_status wabc_local_product(const wabc_site *site, int side, int order,
                               const double velocities[], double damping, wabc_product *product) {
    wabc_ray_fan fan;
    WABC_TRY(wabc_local_ray_fan(site, side, &fan));
    WABC_TRY(wabc_ray_fan_check(&fan, order, velocities));
    product->order = order;
    for (int j = 0; j < order; j++) {
        int rank = 0;
        for (int other = 0; other < order; other++)
            rank += velocities[other] > velocities[j] ||
                    (velocities[other] == velocities[j] && other < j);
        /* One factor alone leaves no drift, and in 1D an undamped factor is exact. */
        const bool undamped = order == 1 || (site->ndim == 1 && rank == 0);
        double terms[4];
        wabc_ray_fan_factor(&fan, velocities[j], terms);
        product->factors[j] =
            (wabc_factor){terms[0],
                          1,
                          !isnan(damping) ? damping
                          : undamped      ? 0
                                          : wabc_one_way_damping(site, side, order, rank),
                          {terms[1], terms[2], terms[3]}};
    }
    return check_flow(site, side, order);
}
