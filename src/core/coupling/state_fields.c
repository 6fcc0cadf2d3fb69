/* The state of a zone or a patch as fields on the host's points, and a zone's depth as another. */
#include <inttypes.h>
#include <string.h>

#include "base/error.h"
#include "core/attach/ready.h"
#include "core/points/start.h"
#include "grid/grid.h"

/* The first says which of the keeper's methods wrote them. */
typedef struct {
    double method, clock[WABC_CLOCK_WORDS];
    wabc_zone_course course;
} common_numbers;
_Static_assert(sizeof(common_numbers) <= sizeof(double[WABC_STATE_NUMBERS]), "they must fit");

static double method_of(const wabc_keeper *keeper) {
    return 1 + wabc_keeper_stored_words(keeper) + keeper->method.order;
}

static wabc_status require_points(const wabc_scheme *scheme, const char *caller) {
    if (!scheme)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: scheme is NULL", caller);
    if (!scheme->site.points)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it serves zones and patches, not %s", caller,
                         wabc_geometry_name(scheme->site.geometry));
    return wabc_scheme_require_complete(scheme, caller);
}

static int field_count_of(const wabc_arrangement *arrangement) {
    return wabc_keeper_needed_vectors(&arrangement->keeper) *
           wabc_point_work_most_rows(arrangement);
}

wabc_status wabc_scheme_get_state_field_count(const wabc_scheme *scheme, int *count) {
    WABC_TRY(require_points(scheme, __func__));
    WABC_NOT_NULL(count);
    *count = field_count_of(&scheme->arrangement);
    return WABC_OK;
}

static wabc_status check_call(const wabc_scheme *scheme, const void *state, const double *fields,
                              const double *numbers, const char *caller) {
    WABC_TRY(require_points(scheme, caller));
    const wabc_arrangement *arrangement = &scheme->arrangement;
    const wabc_keeper *keeper = &arrangement->keeper;
    if (!numbers || (!fields && scheme->grid->nodes[0] * field_count_of(arrangement) > 0))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: fields or numbers is NULL", caller);
    if (arrangement->state_size > 0 && !keeper->vector_count && !state)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: state is NULL, but the host keeps it", caller);
    if (keeper->stage > 0 && keeper->stage < keeper->method.stages)
        return WABC_FAIL(WABC_BAD_ORDER, "%s: the step has had only %d of its %d stages", caller,
                         keeper->stage, keeper->method.stages);
    return WABC_OK;
}

/* One of the vectors that a run needs, wherever it is kept. */
typedef struct {
    void *values;
    wabc_layout layout;
    bool is_rate;
    double *fields;
} vector;

static vector vector_of(const wabc_scheme *scheme, const void *state, const double *fields, int v) {
    const wabc_keeper *keeper = &scheme->arrangement.keeper;
    return (vector){keeper->vector_count ? keeper->vectors[v] : (void *)state,
                    {.single = scheme->site.single && !keeper->vector_count},
                    v > 0 && keeper->method.kind == WABC_BY_TIMES,
                    (double *)fields + scheme->grid->nodes[0] * v *
                                           wabc_point_work_most_rows(&scheme->arrangement)};
}

/* A boundary's row has the same field in every batch, however many rows the others have there. */
static void move_batch(const wabc_scheme *scheme, const vector *own, int64_t number, bool reads,
                       double owed) {
    const wabc_arrangement *arrangement = &scheme->arrangement;
    const wabc_point_work *work = &arrangement->work;
    const wabc_batch_plan *plan = &scheme->grid->points.batches[number];
    const int64_t *indices = scheme->grid->points.indices + plan->first;
    int64_t at = work->offsets[number], first_field = 0;
    for (int i = -1; i < arrangement->instance_count; i++) {
        const int rows = i < 0 ? work->mean_rows : work->memory_rows[i][plan->sides];
        for (int row = 0; row < rows; row++) {
            double *field = own->fields + (first_field + row) * scheme->grid->nodes[0];
            for (int n = 0; n < plan->count; n++, at++) {
                if (reads)
                    field[indices[n]] = wabc_layout_get(&own->layout, own->values, at) +
                                        (owed != 0 ? owed * work->origin[at] : 0);
                else
                    wabc_layout_set(&own->layout, own->values, at, field[indices[n]]);
            }
        }
        first_field += i < 0 ? work->mean_rows : work->most_rows[i];
    }
}

wabc_status wabc_scheme_get_state_fields(const wabc_scheme *scheme, const void *state,
                                         double fields[], double numbers[]) {
    WABC_TRY(check_call(scheme, state, fields, numbers, __func__));
    const wabc_arrangement *arrangement = &scheme->arrangement;
    const wabc_keeper *keeper = &arrangement->keeper;
    for (int64_t n = 0; n < scheme->grid->nodes[0] * field_count_of(arrangement); n++)
        fields[n] = 0;
    for (int v = 0; arrangement->state_size > 0 && v < wabc_keeper_needed_vectors(keeper); v++) {
        const vector own = vector_of(scheme, state, fields, v);
        const double paid = arrangement->work.origin ? wabc_layout_get(&own.layout, own.values,
                                                                       arrangement->state_size - 1)
                                                     : !own.is_rate;
        for (int64_t b = 0; b < scheme->grid->points.batch_count; b++)
            move_batch(scheme, &own, b, true, own.is_rate ? -paid : wabc_share_owed(scheme, paid));
    }
    common_numbers common = {method_of(keeper), .course = scheme->progress.course};
    if (keeper->clock)
        memcpy(common.clock, keeper->clock, sizeof common.clock);
    memset(numbers, 0, sizeof(double[WABC_STATE_NUMBERS]));
    memcpy(numbers, &common, sizeof common);
    return WABC_OK;
}

static wabc_status check_values(const wabc_scheme *scheme, const double fields[],
                                const double numbers[], const common_numbers *common) {
    const wabc_point_set *set = &scheme->grid->points;
    bool are_numbers_sound =
        common->method == method_of(&scheme->arrangement.keeper) &&
        (common->course.phase == WABC_RUNNING || common->course.phase == WABC_UNSTARTED);
    for (int n = 0; n < WABC_STATE_NUMBERS; n++)
        are_numbers_sound &= isfinite(numbers[n]) != 0;
    if (!are_numbers_sound)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "state fields: the numbers are not those of a scheme that steps like this "
                         "one and, if it was loaded from release 1.1, has made a call since");
    for (int f = 0; f < field_count_of(&scheme->arrangement); f++)
        for (int64_t n = 0; n < set->view.count; n++)
            if (!isfinite(fields[f * scheme->grid->nodes[0] + set->indices[n]]))
                return WABC_FAIL(WABC_BAD_ARGUMENT,
                                 "state fields: field %d is NaN or infinite at point %" PRId64, f,
                                 set->indices[n]);
    return WABC_OK;
}

wabc_status wabc_scheme_set_state_fields(wabc_scheme *scheme, void *state, const double fields[],
                                         const double numbers[]) {
    WABC_TRY(check_call(scheme, state, fields, numbers, __func__));
    common_numbers common;
    memcpy(&common, numbers, sizeof common);
    WABC_TRY(check_values(scheme, fields, numbers, &common));
    wabc_arrangement *arrangement = &scheme->arrangement;
    wabc_keeper *keeper = &arrangement->keeper;
    wabc_keeper_reset(keeper);
    for (int v = 0; arrangement->state_size > 0 && v < wabc_keeper_needed_vectors(keeper); v++) {
        const vector own = vector_of(scheme, state, fields, v);
        for (int64_t b = 0; b < scheme->grid->points.batch_count; b++)
            move_batch(scheme, &own, b, false, 0);
        if (arrangement->work.origin)
            wabc_layout_set(&own.layout, own.values, arrangement->state_size - 1,
                            !own.is_rate && common.course.phase == WABC_RUNNING);
    }
    if (keeper->clock)
        memcpy(keeper->clock, common.clock, sizeof common.clock);
    wabc_keeper_resume(keeper);
    scheme->progress.course = common.course;
    scheme->progress.started = true;
    return WABC_OK;
}

wabc_status wabc_scheme_get_depths(const wabc_scheme *scheme, double depths[]) {
    WABC_NOT_NULL(scheme);
    if (scheme->site.geometry != WABC_ZONE)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it serves zones, not %s", __func__,
                         wabc_geometry_name(scheme->site.geometry));
    const wabc_point_set *set = &scheme->grid->points;
    if (scheme->grid->nodes[0] == 0)
        return WABC_OK;
    WABC_NOT_NULL(depths);
    memset(depths, 0, (size_t)scheme->grid->nodes[0] * sizeof *depths);
    for (int axis = 0; axis < (set->view.is_box ? scheme->site.ndim : 1); axis++)
        for (int64_t n = 0; n < set->view.count; n++)
            depths[set->indices[n]] =
                fmax(depths[set->indices[n]], set->shape[axis * set->view.count + n]);
    return WABC_OK;
}
