/* The impedance coupling: a constant matrix, and a history vector at each step. */
#include "base/error.h"
#include "core/arrangement.h"
#include "core/attach/ready.h"
#include "core/watch/watch.h"

#define FOR_EACH_INSTANCE(instance, scheme)                                                        \
    for (const wabc_instance *(instance) = (scheme)->arrangement.instances;                        \
         (instance) < (scheme)->arrangement.instances + (scheme)->arrangement.instance_count;      \
         (instance)++)

wabc_status wabc_scheme_get_unknowns(const wabc_scheme *scheme, int64_t *count) {
    WABC_NOT_NULL(scheme);
    WABC_NOT_NULL(count);
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_IMPEDANCE_COUPLING, __func__));
    *count = scheme->host.unknowns;
    FOR_EACH_INSTANCE (instance, scheme)
        *count +=
            instance->type->extra_unknowns ? instance->type->extra_unknowns(instance->state) : 0;
    return WABC_OK;
}

wabc_status wabc_scheme_visit_matrix(wabc_scheme *scheme, wabc_entry_fn visit, void *context) {
    WABC_NOT_NULL(scheme);
    WABC_NOT_NULL(visit);
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_IMPEDANCE_COUPLING, __func__));
    scheme->progress.started = scheme->progress.gave_matrix =
        true; /* the host now depends on these boundaries */
    FOR_EACH_INSTANCE (instance, scheme)
        instance->type->visit_matrix(instance->state, visit, context);
    return WABC_OK;
}

typedef struct {
    const double *u;
    double *out;
} product;

static void multiply_entry(void *context, int64_t row, int64_t column, double value) {
    const product *self = context;
    self->out[row] += value * self->u[column];
}

wabc_status wabc_scheme_add_product(wabc_scheme *scheme, const double *u, double *out) {
    WABC_NOT_NULL(scheme);
    WABC_NOT_NULL(u);
    WABC_NOT_NULL(out);
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_IMPEDANCE_COUPLING, __func__));
    FOR_EACH_INSTANCE (instance, scheme) {
        if (instance->type->add_product)
            instance->type->add_product(instance->state, u, out);
        else
            instance->type->visit_matrix(instance->state, multiply_entry, &(product){u, out});
    }
    return WABC_OK;
}

static double time_of(const wabc_scheme *scheme) {
    return (double)scheme->progress.levels_filled * scheme->site.dt;
}

wabc_status wabc_scheme_add_history(wabc_scheme *scheme, double *right_side) {
    WABC_NOT_NULL(scheme);
    WABC_NOT_NULL(right_side);
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_IMPEDANCE_COUPLING, __func__));
    const wabc_arrivals *arrivals = &scheme->arrangement.arrivals;
    scheme->progress.started = true;
    if (arrivals->count) {
        WABC_TRY(wabc_arrivals_find_field(arrivals, &scheme->site, time_of(scheme)));
        WABC_TRY(wabc_arrivals_add_load(arrivals, &scheme->site, time_of(scheme), right_side));
    }
    FOR_EACH_INSTANCE (instance, scheme)
        if (instance->type->add_history)
            WABC_TRY(wabc_blame(instance->type,
                                instance->type->add_history(instance->state, right_side)));
    return arrivals->count ? wabc_scheme_add_product(scheme, arrivals->field, right_side) : WABC_OK;
}

wabc_status wabc_scheme_commit_step(wabc_scheme *scheme, const double *u) {
    WABC_NOT_NULL(scheme);
    WABC_NOT_NULL(u);
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_IMPEDANCE_COUPLING, __func__));
    const wabc_arrivals *arrivals = &scheme->arrangement.arrivals;
    scheme->progress.started = true;
    if (arrivals->count) {
        WABC_TRY(wabc_arrivals_find_field(arrivals, &scheme->site, time_of(scheme)));
        for (int64_t n = 0; n < arrivals->unknowns; n++)
            arrivals->field[n] = u[n] - arrivals->field[n];
        u = arrivals->field;
    }
    FOR_EACH_INSTANCE (instance, scheme)
        if (instance->type->commit_step)
            WABC_TRY(wabc_blame(instance->type, instance->type->commit_step(instance->state, u)));
    scheme->progress.levels_filled++;
    wabc_scheme_watch(scheme, time_of(scheme), (const void *[]){u});
    return WABC_OK;
}
