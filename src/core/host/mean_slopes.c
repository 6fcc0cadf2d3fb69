#include "core/host/mean_slopes.h"

#include <float.h>
#include <inttypes.h>
#include <string.h>

#include "base/error.h"
#include "gas/rows.h"
#include "grid/grid.h"
#include "grid/zone/vicinity.h"
#include "numerics/vector.h"

double wabc_field_rounding(const wabc_scheme *scheme, int f) {
    const bool is_velocity = f > 0 && f <= scheme->site.ndim;
    return 4 * DBL_EPSILON *
           (is_velocity ? scheme->site.fastest[0] : fabs(scheme->points.uniform[f]));
}

/* Along one of the zone's axes at one point, in the same steps as the host's own slopes take. */
static wabc_status read_slope(const wabc_scheme *scheme, const double *const gradients[], int axis,
                              int64_t n, wabc_point_host *next) {
    const wabc_site *site = &scheme->site;
    const int64_t count = next->view.count, index = scheme->grid->points.indices[n];
    const wabc_gas_rows point = {site->ndim, site->field_count, 1,
                                 wabc_fluid_of(&scheme->host.flow)};
    double values[2][WABC_MAX_GAS_FIELDS] = {{0}}, *slope[WABC_MAX_GAS_FIELDS];
    const double *gas[WABC_MAX_GAS_FIELDS];
    for (int f = 0; f < WABC_MAX_GAS_FIELDS; f++) {
        gas[f] = &values[0][f];
        slope[f] = &values[1][f];
    }
    for (int f = 0; f < site->field_count; f++) {
        values[0][f] = next->mean[f * count + n];
        for (int k = 0; k < site->ndim; k++) {
            const double *given = gradients[k * site->field_count + f];
            if (given && next->view.axes[axis][k] != 0)
                *slope[f] += next->view.axes[axis][k] *
                             given[index * wabc_grid_gradient_stride(scheme->grid)];
        }
        if (!isfinite(*slope[f]))
            return WABC_FAIL(
                WABC_BAD_ARGUMENT,
                "mean flow: a gradient of field %d is NaN or infinite at point %" PRId64, f, index);
    }
    if (scheme->host.flow.variables == WABC_CONSERVATIVE && !next->primitive_gradients)
        wabc_changes_to_primitive(site->ndim, point, gas, (const double *const *)slope, slope);
    for (int f = 0; f < site->field_count; f++)
        next->mean_slopes[(axis * site->field_count + f) * count + n] = *slope[f];
    return WABC_OK;
}

/* The slopes at a point are the differences between its opposite neighbours, times the inverse of
 * their offsets. The point itself stands in for one that is missing. */
typedef struct {
    double inverse[3][3];
} difference;

static void plan_difference(const wabc_vicinity *vicinity, const wabc_points *view, int64_t n,
                            int64_t ids[6], difference *own) {
    double point[3], spans[3][3] = {{0}};
    wabc_hands hands;
    wabc_point_at(view->set, n, point);
    wabc_tree_find_hands(&vicinity->tree, point, view->axes, vicinity->reach, &hands);
    for (int hand = 0; hand < 6; hand++) {
        ids[hand] = hands.spots[hand] ? hands.spots[hand]->id : n;
        if (hands.spots[hand])
            wabc_add_multiple(hand % 2 ? 1 : -1, hands.offsets[hand], spans[hand / 2]);
    }
    double lengths = 1;
    for (int axis = 0; axis < 3; axis++) {
        spans[axis][axis] = spans[axis][axis] != 0 ? spans[axis][axis] : 1;
        lengths *= spans[axis][axis];
    }
    for (int axis = 0; axis < 3; axis++)
        wabc_cross(spans[(axis + 1) % 3], spans[(axis + 2) % 3], own->inverse[axis]);
    const double volume = wabc_along(3, spans[0], own->inverse[0]);
    const bool is_flat = !(volume > 0.1 * lengths);
    for (int axis = 0; axis < 3; axis++)
        for (int k = 0; k < 3; k++)
            own->inverse[axis][k] =
                is_flat ? (axis == k) / spans[axis][axis] : own->inverse[axis][k] / volume;
}

static void take_differences(const wabc_halo *halo, int ndim, const int64_t (*ids)[6],
                             const difference plans[], wabc_point_host *next) {
    const int64_t count = next->view.count, fields = halo->width;
    for (int64_t n = 0; n < count * fields; n++)
        halo->values[n] = next->mean[n % fields * count + n / fields];
    wabc_halo_exchange(halo);
    for (int64_t n = 0; n < count; n++) {
        for (int f = 0; f < fields; f++) {
            double slopes[3] = {0};
            for (int64_t axis = 0; axis < ndim; axis++)
                wabc_add_multiple(halo->values[ids[n][2 * axis + 1] * fields + f] -
                                      halo->values[ids[n][2 * axis] * fields + f],
                                  plans[n].inverse[axis], slopes);
            for (int axis = 0; axis < ndim; axis++)
                next->mean_slopes[(axis * fields + f) * count + n] = slopes[axis];
        }
    }
}

static wabc_status find_from_points(const wabc_scheme *scheme, wabc_point_host *next) {
    const wabc_link *link = scheme->site.link;
    const int64_t count = next->view.count;
    int64_t(*ids)[6] = wabc_allocate(count, sizeof *ids);
    difference *plans = wabc_allocate(count, sizeof *plans);
    wabc_vicinity vicinity = {0};
    wabc_halo halo = {0};
    wabc_status status = wabc_link_agree(link, ids && plans ? WABC_OK : WABC_NO_MEMORY);
    if (status == WABC_OK)
        status = wabc_vicinity_create(next->view.set, link, NULL, &vicinity);
    if (status == WABC_OK && ids && plans) {
        for (int64_t n = 0; n < count; n++)
            plan_difference(&vicinity, &next->view, n, ids[n], &plans[n]);
        status = wabc_halo_create(&vicinity, scheme->site.field_count, 6 * count, *ids, &halo);
        if (status == WABC_OK)
            take_differences(&halo, scheme->site.ndim, (const int64_t(*)[6])ids, plans, next);
    }
    wabc_halo_release(&halo);
    wabc_vicinity_release(&vicinity);
    wabc_free(ids);
    wabc_free(plans);
    return status;
}

/* Returns whether any is not 0. */
static bool survey_slopes(const wabc_scheme *scheme, wabc_point_host *next) {
    bool has_any = false;
    const double *slope = next->mean_slopes;
    for (int axis = 0; axis < scheme->site.ndim; axis++) {
        for (int f = 0; f < scheme->site.field_count; f++) {
            const double least = wabc_field_rounding(scheme, f) / scheme->site.spacing[0];
            for (int64_t n = 0; n < next->view.count; n++)
                next->has_slope[axis][f] |= fabs(*slope++) > least;
            has_any |= next->has_slope[axis][f];
        }
    }
    return has_any;
}

wabc_status wabc_find_mean_slopes(const wabc_scheme *scheme, const double *const gradients[],
                                  wabc_point_host *next) {
    const wabc_site *site = &scheme->site;
    const bool is_linear = site->flow->variables == WABC_PERTURBATIONS;
    memset(next->has_slope, 0, sizeof next->has_slope);
    next->mean_slopes = NULL;
    if (!gradients && !is_linear)
        return WABC_OK;
    next->mean_slopes =
        wabc_allocate(next->view.count * site->ndim * site->field_count, sizeof(double));
    wabc_status status = next->mean_slopes ? WABC_OK : WABC_NO_MEMORY;
    for (int64_t n = 0; gradients && status == WABC_OK && n < next->view.count * site->ndim; n++)
        status = read_slope(scheme, gradients, (int)(n % site->ndim), n / site->ndim, next);
    uint64_t are_given = status == WABC_OK && survey_slopes(scheme, next);
    if (!is_linear)
        return status;
    WABC_TRY(wabc_link_agree(site->link, status));
    wabc_link_merge(site->link, 1, &are_given);
    if (are_given)
        return WABC_OK;
    WABC_TRY(find_from_points(scheme, next));
    survey_slopes(scheme, next);
    return WABC_OK;
}
