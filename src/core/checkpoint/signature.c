#include "core/checkpoint/signature.h"

#include <string.h>

#include "core/attach/fingerprint.h"
#include "gas/gas.h"
#include "grid/grid.h"

/* Values are in units of their own size. They may differ by about ten roundings of a float. */
static const double quantum = 0x1p-32, leeway = 1e-6;

static void add(wabc_signature *self, int64_t row, int64_t place, double value) {
    uint64_t bits = wabc_hash_step(wabc_hash_step(1, (uint64_t)row), (uint64_t)place);
    for (int n = 0; n < WABC_SUMS; n++) {
        bits = wabc_hash_step(wabc_hash_step(bits, bits >> 32), (uint64_t)n);
        const double weight = (double)(bits >> 11) * 0x1p-52 - 1;
        self->sums[n] += (uint64_t)llround(weight * fmod(value, 1 / quantum / 4) / quantum);
    }
    self->count++;
}

/* What all ranks have is counted once. */
static void add_common(const wabc_site *site, wabc_signature *self, int64_t row, int64_t count,
                       const double values[], double unit) {
    for (int64_t n = 0; n < count && !(site->link && site->link->rank > 0); n++)
        add(self, -1 - row, n, values[n] / unit);
}

static double unit_of(const wabc_site *site, int f) {
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    return f >= gas.field_count ? 1 : wabc_gas_unit(&gas, f);
}

/* A patch's targets are state. */
static void sign_points(const wabc_scheme *scheme, wabc_signature signatures[]) {
    const wabc_site *site = &scheme->site;
    const wabc_point_host *host = &scheme->points;
    const int64_t count = host->view.count, *places = scheme->census.places;
    const bool has_mean = site->geometry == WABC_ZONE && host->has_mean;
    const int scalars = site->ndim + 2;
    wabc_signature *mean = &signatures[WABC_OF_MEAN_FLOW];
    add_common(site, mean, 0, site->field_count - scalars, host->uniform + scalars, 1);
    for (int f = 0; has_mean && f < site->field_count; f++) {
        const double unit = unit_of(site, f);
        for (int64_t n = 0; n < count; n++)
            add(mean, f, places[n], (host->mean[f * count + n] - host->uniform[f]) / unit);
    }
    for (int row = 0; host->mean_slopes && row < site->ndim * site->field_count; row++) {
        const double unit = unit_of(site, row % site->field_count) / site->spacing[0];
        for (int64_t n = 0; n < count; n++)
            add(mean, site->field_count + row, places[n],
                host->mean_slopes[row * count + n] / unit);
    }
    for (int64_t n = 0; n < site->ndim * count; n++)
        add(&signatures[WABC_OF_SHAPE], n / count, places[n % count],
            scheme->grid->points.shape[n]);
}

static void sign_end_node(const wabc_site *site, const int64_t node[3], int64_t place,
                          wabc_signature signatures[]) {
    const wabc_layout dense = wabc_dense_layout(site->nodes);
    for (int f = 0; site->mean_flow && f < site->field_count; f++) {
        const double *departures = site->mean_flow->departures[f];
        add(&signatures[WABC_OF_MEAN_FLOW], f, place,
            departures ? departures[wabc_layout_at(&dense, node)] / unit_of(site, f) : 0);
    }
    const wabc_wave_host *host = site->wave_host;
    for (int n = 0; n < 4 + WABC_LOSSES; n++) {
        const wabc_coefficient *own = n < 3    ? &host->buoyancy[n]
                                      : n == 3 ? &host->stiffness
                                               : &host->losses[n - 4];
        if (own->values)
            add(&signatures[WABC_OF_MEDIUM], n, place,
                log(wabc_coefficient_at(own, node) + 1e-300));
    }
}

/* Boundaries continue the flow and the medium from the end nodes. */
static void sign_sides(const wabc_site *site, wabc_signature signatures[]) {
    wabc_layout whole = wabc_dense_layout(site->global_nodes);
    whole.offset = site->link ? wabc_layout_at(&whole, site->link->first) : 0;
    for (int side = 0; side < 2 * site->ndim; side++) {
        const wabc_box ends = wabc_end_nodes(site, side);
        for (int64_t n = 0, node[3]; wabc_box_node(&ends, n, node); n++)
            sign_end_node(site, node, wabc_layout_at(&whole, node), signatures);
    }
}

static void sign_mask(const wabc_scheme *scheme, wabc_signature *shape) {
    const int64_t *nodes = scheme->site.global_nodes;
    for (int64_t n = 0; scheme->host.mask && n < nodes[0] * nodes[1] * nodes[2]; n++)
        if (scheme->host.mask[n])
            add_common(&scheme->site, shape, n, 1, &(double){1}, 1);
}

/* Of a callback only its presence is known. A time-harmonic host has no past. */
static void sign_outside(const wabc_scheme *scheme, wabc_signature *outside) {
    const wabc_site *site = &scheme->site;
    if (site->integrator == WABC_TIME_HARMONIC)
        return;
    add_common(site, outside, 0, scheme->host.flow.incoming || scheme->host.incident.function,
               &(double){1}, 1);
    if (site->exterior)
        add_common(site, outside, 1, 2 * site->exterior->source_count, site->exterior->sources,
                   wabc_surface_diameter(site->shape));
    for (int n = 0; n < scheme->host.plane_waves.count; n++)
        add_common(site, outside, 2 + n, 3, scheme->host.plane_waves.list[n].direction, 1);
}

wabc_status wabc_scheme_sign(const wabc_scheme *scheme, wabc_signature signatures[WABC_TOPICS]) {
    memset(signatures, 0, WABC_TOPICS * sizeof *signatures);
    const wabc_fp_mode mode = wabc_cpu_hold_traps();
    if (scheme->site.points)
        sign_points(scheme, signatures);
    else
        sign_sides(&scheme->site, signatures);
    sign_mask(scheme, &signatures[WABC_OF_SHAPE]);
    sign_outside(scheme, &signatures[WABC_OF_OUTSIDE]);
    wabc_cpu_restore_mode(mode);
    return wabc_link_sum(scheme->site.link, WABC_TOPICS * (1L + WABC_SUMS), (uint64_t *)signatures);
}

/* Roundings add up as a random walk. */
static bool agree(const wabc_signature *a, const wabc_signature *b) {
    const double most = leeway / quantum * sqrt((double)(a->count > b->count ? a : b)->count);
    for (int n = 0; n < WABC_SUMS; n++)
        if (fabs((double)(int64_t)(a->sums[n] - b->sums[n])) > most)
            return false;
    return true;
}

/* A run that nothing came into may go on with something that does. */
const char *wabc_signatures_compare(const wabc_signature then[WABC_TOPICS],
                                    const wabc_signature now[WABC_TOPICS]) {
    static const char *const names[WABC_TOPICS] = {
        [WABC_OF_MEAN_FLOW] = "the mean flow",
        [WABC_OF_MEDIUM] = "the medium on the sides",
        [WABC_OF_SHAPE] = "the shape of the zone, patch or domain",
        [WABC_OF_OUTSIDE] = "what comes in from outside"};
    for (int topic = 0; topic < WABC_TOPICS; topic++)
        if ((topic != WABC_OF_OUTSIDE || then[topic].count) && !agree(&then[topic], &now[topic]))
            return names[topic];
    return NULL;
}
