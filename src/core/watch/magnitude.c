#include "core/watch/magnitude.h"

#include <math.h>

#include "core/points/batch.h"
#include "gas/gas.h"
#include "grid/grid.h"
#include "numerics/line_stencil.h"

typedef struct {
    double rest, unit;
} gauge;

static gauge gas_gauge(const wabc_site *site, int f) {
    const wabc_flow *flow = site->flow;
    const wabc_fluid fluid = wabc_fluid_of(flow);
    const double sound = site->fastest[0], stiffness = wabc_stiffness(fluid, flow->pressure);
    const bool conservative = flow->variables == WABC_CONSERVATIVE;
    double speed = 0;
    for (int axis = 0; axis < site->ndim; axis++)
        speed = hypot(speed, flow->velocity[axis]);
    const double mass = conservative ? flow->density : 1, kinetic = mass * speed * speed / 2;
    gauge own = {flow->pressure, stiffness};
    if (f == 0)
        own = (gauge){flow->density, flow->density};
    else if (f <= site->ndim)
        own = (gauge){mass * flow->velocity[f - 1], mass * fmax(sound, speed)};
    else if (conservative)
        own = (gauge){wabc_energy_of(fluid, flow->pressure) + kinetic,
                      wabc_energy_of(fluid, stiffness) + kinetic};
    return (gauge){flow->variables == WABC_PERTURBATIONS ? 0 : own.rest, own.unit};
}

/* The second field of a wave is u_t. */
static gauge gauge_of(const wabc_site *site, int f) {
    return site->flow ? gas_gauge(site, f)
                      : (gauge){0, f ? site->fastest[0] / site->spacing[0] : 1};
}

static double largest_departure(const wabc_layout *layout, const wabc_box *box, const void *field,
                                double rest) {
    const wabc_transfer walk = wabc_transfer_plan(box, layout, layout, 1);
    double largest = 0;
    bool has_nan = false;
    for (int64_t k = 0; k < walk.count[2]; k++) {
        for (int64_t j = 0; j < walk.count[1]; j++) {
            int64_t at = wabc_layout_at(&walk.from, (int64_t[]){0, j, k});
            for (int64_t i = 0; i < walk.count[0]; i++, at += walk.from.stride[0]) {
                const double departure = fabs(wabc_layout_get(layout, field, at) - rest);
                has_nan |= isnan(departure);
                largest = departure > largest ? departure : largest;
            }
        }
    }
    return has_nan ? INFINITY : largest;
}

/* A gas rests in its mean flow, with any incoming wave if `with_incoming`. */
static double gas_departure_at(const wabc_scheme *scheme, const void *const fields[],
                               const int64_t node[3], const double units[], bool with_incoming) {
    const wabc_site *site = &scheme->site;
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    const wabc_layout layout = wabc_host_layout(site), dense = wabc_dense_layout(site->nodes);
    double rest[WABC_MAX_FIELDS] = {0}, point[3], largest = 0;
    for (int axis = 0; axis < 3; axis++)
        point[axis] =
            (double)(node[axis] + (site->link ? site->link->first[axis] : 0)) * site->spacing[axis];
    if (with_incoming)
        site->flow->incoming(site->flow->context, scheme->watch.time, point, rest);
    for (int f = 0; gas.nonlinear && f < site->field_count; f++) {
        const double *departures = site->mean_flow ? site->mean_flow->departures[f] : NULL;
        rest[f] +=
            wabc_gas_field(&gas, f) + (departures ? departures[wabc_layout_at(&dense, node)] : 0);
    }
    if (scheme->host.flow.variables == WABC_CONSERVATIVE)
        wabc_gas_to_conservative(&gas, rest);
    for (int f = 0; f < site->field_count; f++) {
        const double value = wabc_layout_get(&layout, fields[f], wabc_layout_at(&layout, node));
        largest = fmax(largest, isnan(value) ? INFINITY : fabs(value - rest[f]) / units[f]);
    }
    return largest;
}

static double largest_in(const wabc_scheme *scheme, const void *const fields[], const wabc_box *box,
                         bool with_incoming) {
    const wabc_site *site = &scheme->site;
    const wabc_layout layout = wabc_host_layout(site);
    const bool by_nodes =
        with_incoming || (site->mean_flow && scheme->host.flow.variables != WABC_PERTURBATIONS);
    const int count =
        scheme->host.incident.function ? 1 : site->field_count; /* u_t is not known of it */
    double largest = 0, units[WABC_MAX_FIELDS] = {0};
    for (int f = 0; f < count; f++) {
        const gauge own = gauge_of(site, f);
        units[f] = own.unit;
        if (!by_nodes)
            largest =
                fmax(largest, largest_departure(&layout, box, fields[f], own.rest) / own.unit);
    }
    for (int64_t n = 0, node[3]; by_nodes && wabc_box_node(box, n, node); n++)
        largest = fmax(largest, gas_departure_at(scheme, fields, node, units, with_incoming));
    return largest;
}

/* A host may keep anything at the nodes that no cell names. */
static double largest_on_surface(const wabc_scheme *scheme, const double *field) {
    const wabc_surface *surface = scheme->site.shape;
    const int64_t nodes = surface->mesh.node_count + scheme->site.inner_nodes,
                  stages = scheme->host.unknowns / nodes;
    double largest = 0;
    for (int64_t n = 0; n < scheme->host.unknowns; n++)
        if (n / stages >= surface->mesh.node_count || surface->twin[n / stages] >= 0)
            largest = fmax(largest, isnan(field[n]) ? INFINITY : fabs(field[n]));
    return largest;
}

static double largest_on_points(const wabc_scheme *scheme, double time, const void *const fields[],
                                unsigned sides) {
    const wabc_point_call call = {time, scheme->site.single, .fields = fields};
    const wabc_flow *flow = &scheme->host.flow;
    const int ndim = scheme->site.ndim;
    double largest = 0;
    for (int64_t b = 0; b < scheme->grid->points.batch_count; b++) {
        const wabc_batch_job job = {scheme, &call, &scheme->grid->points.batches[b],
                                    scheme->arrangement.work.spaces};
        if (!(job.plan->sides & sides))
            continue;
        wabc_batch batch;
        wabc_batch_load(&job, NULL, &batch);
        for (int f = 0; f < ndim + 2; f++) {
            double peak = 0;
#pragma omp simd reduction(max : peak)
            for (int i = 0; i < batch.count; i++)
                peak = fabs(batch.departure[f][i]) > peak ? fabs(batch.departure[f][i]) : peak;
            largest =
                fmax(largest,
                     peak / (f == 0      ? flow->density
                             : f <= ndim ? scheme->site.fastest[0]
                                         : wabc_stiffness(wabc_fluid_of(flow), flow->pressure)));
        }
    }
    return largest;
}

double wabc_magnitude(const wabc_scheme *scheme, const void *const fields[], int side) {
    const wabc_site *site = &scheme->site;
    if (site->points)
        return largest_on_points(scheme, scheme->watch.time, fields, side < 0 ? 0 : 1U << side);
    if (site->surface)
        return largest_on_surface(scheme, fields[0]);
    const wabc_box box =
        side >= 0 ? wabc_end_nodes(site, side)
                  : (wabc_box){.count = {site->nodes[0], site->nodes[1], site->nodes[2]}};
    return largest_in(scheme, fields, &box, false);
}

/* Initial data at a side reach a stencil further in by the first level. A source on an end node
 * does not, and nothing of it is missing outside. */
double wabc_magnitude_cut_off(const wabc_scheme *scheme, const void *const fields[], int side) {
    const wabc_site *site = &scheme->site;
    const int axis = side / 2;
    if (site->points || site->surface || site->nodes[axis] <= site->reach)
        return wabc_magnitude(scheme, fields, side);
    const wabc_box ends = wabc_end_nodes(site, side);
    const bool has_incoming = site->flow && site->flow->incoming;
    wabc_box own = {.count = {1, 1, 1}};
    double largest = 0;
    for (int64_t n = 0; wabc_box_node(&ends, n, own.first); n++) {
        const double at_end = largest_in(scheme, fields, &own, has_incoming);
        if (at_end <= largest)
            continue;
        wabc_box within = own;
        within.count[axis] = site->nodes[axis] > site->reach + 1 ? 2 : 1;
        within.first[axis] += side % 2 ? 1 - site->reach - within.count[axis] : site->reach;
        largest = largest_in(scheme, fields, &within, false) > 0 ? at_end : largest;
    }
    return largest;
}

static double largest_difference(const wabc_layout *layout, const wabc_box *starts,
                                 const void *field, int axis, int order) {
    double weights[WABC_MOST_ROUGHNESS_ORDER + 1], largest = 0;
    wabc_write_difference(order, weights);
    for (int64_t n = 0, node[3]; wabc_box_node(starts, n, node); n++) {
        const int64_t start = wabc_layout_at(layout, node);
        double sum = 0;
        for (int k = 0; k <= order; k++)
            sum += weights[k] * wabc_layout_get(layout, field, start + k * layout->stride[axis]);
        largest = fabs(sum) > largest ? fabs(sum) : largest;
    }
    return largest;
}

/* Along the normal the difference reaches deep into the grid, and may meet a source there. Where
 * waves spread along the side, it is enough to look along that. */
double wabc_roughness(const wabc_scheme *scheme, const void *const fields[], int side, int order) {
    const wabc_site *site = &scheme->site;
    const wabc_layout layout = wabc_host_layout(site);
    bool spreads = false;
    for (int other = 0; other < 2 * site->ndim; other++)
        spreads |= other / 2 != side / 2 && site->nodes[other / 2] > order &&
                   wabc_closure_of(&scheme->arrangement.options[other]) == WABC_OPEN;
    double largest = 0;
    for (int axis = 0; axis < site->ndim; axis++) {
        if (axis == side / 2 && spreads)
            continue;
        wabc_box starts = wabc_end_nodes(site, side);
        if (axis != side / 2)
            starts.count[axis] -= order;
        else if (side % 2)
            starts.first[axis] -= order;
        for (int f = 0; site->nodes[axis] > order && f < site->field_count; f++)
            largest = fmax(largest, largest_difference(&layout, &starts, fields[f], axis, order) /
                                        gauge_of(site, f).unit);
    }
    return largest;
}
