/* The mean flow of an Euler host on a Cartesian or axisymmetric grid. */
#include <float.h>
#include <inttypes.h>

#include "base/error.h"
#include "core/attach/attach.h"
#include "core/host/mean_flow.h"
#include "gas/gas.h"

/* Boundaries read no deeper than the stencil's reach, and a body further in may hold anything. */
static bool is_near_a_side(const wabc_site *site, const int64_t node[3]) {
    for (int axis = 0; axis < 3 && axis < site->ndim; axis++) {
        const int64_t index = node[axis] + (site->link ? site->link->first[axis] : 0);
        if (index < site->reach || index >= site->global_nodes[axis] - site->reach)
            return true;
    }
    return false;
}

static wabc_status note_gas(const wabc_site *site, const int64_t node[3], const double gas[],
                            wabc_mean_flow *view) {
    const int p = site->ndim + 1;
    for (int f = 0; f <= p; f++)
        if (!wabc_admits(site->ndim, f, gas[f]))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "mean flow: the %s is %g at node (%" PRId64 ", %" PRId64 ", %" PRId64
                             "), but must be %sfinite",
                             f == 0   ? "density"
                             : f == p ? "pressure"
                                      : "velocity",
                             gas[f], node[0], node[1], node[2], f % p ? "" : "positive and ");
    const double sound = wabc_sound_speed(wabc_fluid_of(site->flow), gas[0], gas[p]);
    double speed = 0;
    for (int axis = 0; axis < site->ndim; axis++) {
        view->top_velocity[axis] = fmax(view->top_velocity[axis], fabs(gas[1 + axis]));
        speed = hypot(speed, gas[1 + axis]);
    }
    view->top_sound = fmax(view->top_sound, sound);
    view->top_mach = fmax(view->top_mach, speed / sound);
    return WABC_OK;
}

/* A departure of the size of rounding counts as none. */
static wabc_status read_nodes(const wabc_site *site, const double *const fields[], double *values,
                              wabc_mean_flow *view) {
    const wabc_gas uniform = wabc_gas_of(site->flow, site->ndim);
    const wabc_layout layout = wabc_host_layout(site);
    const int64_t *nodes = site->nodes, count = nodes[0] * nodes[1] * nodes[2];
    for (int64_t n = 0; n < count; n++) {
        const int64_t node[3] = {n % nodes[0], n / nodes[0] % nodes[1], n / nodes[0] / nodes[1]};
        const bool matters = is_near_a_side(site, node);
        double gas[WABC_MAX_FIELDS] = {0};
        for (int f = 0; f < site->field_count; f++) {
            const double rest = wabc_gas_field(&uniform, f);
            gas[f] = fields[f][wabc_layout_at(&layout, node)];
            values[f * count + n] = gas[f] - rest;
            if (fabs(gas[f] - rest) > 4 * DBL_EPSILON * wabc_gas_unit(&uniform, f)) {
                view->departures[f] = values + f * count;
                view->top_departure = fmax(view->top_departure, matters * fabs(gas[f] - rest) /
                                                                    wabc_gas_unit(&uniform, f));
            }
        }
        if (matters)
            WABC_TRY(note_gas(site, node, gas, view));
    }
    return WABC_OK;
}

static wabc_status read_fields(const wabc_site *site, const double *const fields[], double **values,
                               wabc_mean_flow *view) {
    for (int f = 0; f < site->field_count; f++)
        if (!fields || !fields[f])
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "mean flow: fields[%d] is NULL or missing; there are %d", f,
                             site->field_count);
    *values = wabc_allocate(site->field_count * site->nodes[0] * site->nodes[1] * site->nodes[2],
                            sizeof **values);
    return *values ? read_nodes(site, fields, *values, view) : WABC_NO_MEMORY;
}

/* By area. The sums are of integers, so that every decomposition gets the same bits. */
static wabc_status average_over_sides(const wabc_site *site, wabc_mean_flow *view) {
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    const wabc_layout dense = wabc_dense_layout(site->nodes);
    const int64_t *whole = site->global_nodes;
    const double quantum = 0x1p-48;
    uint64_t sums[WABC_MAX_SIDES][WABC_MAX_FIELDS] = {{0}};
    for (int side = 0; side < 2 * site->ndim; side++) {
        const wabc_box ends = wabc_end_nodes(site, side);
        const int axis = side / 2;
        const double even = (double)whole[axis] / (double)(whole[0] * whole[1] * whole[2]);
        for (int64_t n = 0, node[3]; wabc_box_node(&ends, n, node); n++) {
            const double radius = (double)(node[0] + (site->link ? site->link->first[0] : 0)) + 0.5,
                         share = site->geometry == WABC_CYLINDRICAL && side / 2 == 1
                                     ? 2 * radius * even * even
                                     : even;
            for (int f = 0; f < site->field_count; f++)
                if (view->departures[f])
                    sums[side][f] += (uint64_t)llround(
                        share * view->departures[f][wabc_layout_at(&dense, node)] /
                        (quantum * wabc_gas_unit(&gas, f)));
        }
    }
    WABC_TRY(wabc_link_sum(site->link, (int64_t)WABC_MAX_SIDES * WABC_MAX_FIELDS, *sums));
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        for (int f = 0; f < site->field_count; f++)
            view->averages[side][f] =
                (double)(int64_t)sums[side][f] * quantum * wabc_gas_unit(&gas, f);
    return WABC_OK;
}

wabc_status wabc_scheme_set_mean_on_nodes(wabc_scheme *scheme, const double *const fields[]) {
    wabc_site *site = &scheme->site;
    const wabc_mean_flow old_view = scheme->host.mean_flow, *const old_mean = site->mean_flow;
    wabc_mean_flow view = {.size = sizeof view};
    double *values = NULL;
    wabc_status status = wabc_link_agree(site->link, read_fields(site, fields, &values, &view));
    if (status == WABC_OK)
        status = average_over_sides(site, &view);
    if (status == WABC_OK) {
        wabc_link_merge(site->link, 1, &view.top_departure);
        wabc_link_merge(site->link, 3, view.top_velocity);
        wabc_link_merge(site->link, 1, &view.top_sound);
        wabc_link_merge(site->link, 1, &view.top_mach);
        scheme->host.mean_flow = view;
        site->mean_flow = view.top_departure > 0 ? &scheme->host.mean_flow : NULL;
        status = wabc_scheme_arrange(scheme, scheme->arrangement.options);
    }
    wabc_free(status == WABC_OK ? scheme->host.mean_values : values);
    if (status == WABC_OK) {
        scheme->host.mean_values = values;
    } else {
        scheme->host.mean_flow = old_view;
        site->mean_flow = old_mean;
    }
    return status;
}
