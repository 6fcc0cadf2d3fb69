/* Looking at the host's fields now and then. */
#include "core/watch.h"

#include <math.h>

#include "core/scheme.h"
#include "numerics/euler.h"

/* Rare enough to cost nothing, and prime, so that it meets every stage of a Runge-Kutta step. */
enum { CALLS_BETWEEN_LOOKS = 31 };

typedef struct {
    double rest, unit;
} gauge;

static gauge gas_gauge(const wabc_site *site, int f) {
    const wabc_flow *flow = site->flow;
    const double sound = site->fastest[0], stiffness = flow->gamma * flow->pressure;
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
        own = (gauge){flow->pressure / (flow->gamma - 1) + kinetic,
                      stiffness / (flow->gamma - 1) + kinetic};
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

/* For a nonlinear host whose rest is a mean flow. */
static double largest_off_the_mean(const wabc_site *site, const wabc_box *box,
                                   const void *const fields[]) {
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    const wabc_layout layout = wabc_host_layout(site), dense = wabc_dense_layout(site->nodes);
    const int64_t *count = box->count;
    double largest = 0, units[WABC_MAX_FIELDS] = {0};
    for (int f = 0; f < site->field_count; f++)
        units[f] = gas_gauge(site, f).unit;
    for (int64_t n = 0; n < count[0] * count[1] * count[2]; n++) {
        const int64_t node[3] = {box->first[0] + n % count[0],
                                 box->first[1] + n / count[0] % count[1],
                                 box->first[2] + n / count[0] / count[1]};
        double rest[WABC_MAX_FIELDS] = {0};
        for (int f = 0; f < site->field_count; f++) {
            const double *departures = site->mean_flow->departures[f];
            rest[f] = wabc_gas_field(&gas, f) +
                      (departures ? departures[wabc_layout_at(&dense, node)] : 0);
        }
        if (site->flow->variables == WABC_CONSERVATIVE)
            wabc_gas_to_conservative(&gas, rest);
        for (int f = 0; f < site->field_count; f++) {
            const double value = wabc_layout_get(&layout, fields[f], wabc_layout_at(&layout, node));
            largest = fmax(largest, isnan(value) ? INFINITY : fabs(value - rest[f]) / units[f]);
        }
    }
    return largest;
}

/* A host may keep anything at the nodes that no cell names. */
static double largest_on_surface(const wabc_scheme *scheme, const double *field) {
    const wabc_surface *surface = scheme->site.shape;
    const int64_t nodes = surface->mesh.node_count + scheme->site.inner_nodes,
                  stages = scheme->unknowns / nodes;
    double largest = 0;
    for (int64_t n = 0; n < scheme->unknowns; n++)
        if (n / stages >= surface->mesh.node_count || surface->twin[n / stages] >= 0)
            largest = fmax(largest, isnan(field[n]) ? INFINITY : fabs(field[n]));
    return largest;
}

/* Over a side's end nodes, or over all nodes if `side` is -1. */
static double magnitude(const wabc_scheme *scheme, const void *const fields[], int side) {
    const wabc_site *site = &scheme->site;
    if (site->points)
        return wabc_points_magnitude(scheme, scheme->watch.time, fields, side < 0 ? 0 : 1U << side);
    if (site->surface)
        return largest_on_surface(scheme, fields[0]);
    const wabc_layout layout = wabc_host_layout(site);
    wabc_box box = {.count = {site->nodes[0], site->nodes[1], site->nodes[2]}};
    if (side >= 0) {
        box.first[side / 2] = side % 2 ? site->nodes[side / 2] - 1 : 0;
        box.count[side / 2] = 1;
    }
    if (site->mean_flow && site->flow->variables != WABC_PERTURBATIONS)
        return largest_off_the_mean(site, &box, fields);
    double largest = 0;
    const int count =
        scheme->incident.function ? 1 : site->field_count; /* u_t is not known of it */
    for (int f = 0; f < count; f++) {
        const gauge own = gauge_of(site, f);
        largest = fmax(largest, largest_departure(&layout, &box, fields[f], own.rest) / own.unit);
    }
    return largest;
}

static void look(wabc_scheme *scheme, const void *const fields[], bool is_first) {
    wabc_watch *watch = &scheme->watch;
    double largest = 0;
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        if (wabc_closure_of(&scheme->arrangement.options[side]) != WABC_OPEN ||
            !wabc_site_touches(&scheme->site, side))
            continue;
        const double edge = magnitude(scheme, fields, side);
        watch->first_edge[side] = is_first ? edge : watch->first_edge[side];
        watch->edge[side] = fmax(watch->edge[side], edge);
        largest = fmax(largest, edge);
    }
    if (is_first)
        watch->first_peak = magnitude(scheme, fields, -1);
    wabc_trend_add(&watch->trend, largest);
}

void wabc_scheme_watch(wabc_scheme *scheme, double time, const void *const fields[]) {
    const wabc_site *site = &scheme->site;
    wabc_watch *watch = &scheme->watch;
    const bool is_first = watch->calls == 0;
    if (is_first && (site->coupling == WABC_RATE_COUPLING || site->points))
        watch->first_time = time;
    if (is_first && scheme->announced_step > 0)
        watch->first_time = time - scheme->announced_step;
    watch->time = time;
    /* The sides of a domain within the grid are not the grid's. A step that solves a linear system
     * dwarfs a look. */
    const bool has_sides = !site->domain && !scheme->whole_grid.empty;
    if (has_sides &&
        (site->coupling == WABC_IMPEDANCE_COUPLING || fmod(watch->calls, CALLS_BETWEEN_LOOKS) == 0))
        look(scheme, fields, is_first);
    watch->calls++;
}
