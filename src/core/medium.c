/* A wave speed that varies. What is kept is its squares on the surface of the block, and how far
 * from each side of the whole grid it first changes along the normal. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "core/scheme.h"

static int64_t side_start(const wabc_site *site, int side) {
    int64_t start = 0;
    for (int earlier = 0; earlier < side; earlier++)
        start += wabc_side_size(site->nodes, earlier / 2);
    return start;
}

/* The root of a rounded square is the number itself. */
double wabc_site_speed(const wabc_site *site, const int64_t node[3]) {
    return sqrt(wabc_coefficient_at(&site->scheme->squared_speeds, node));
}

static wabc_status read_node(wabc_scheme *scheme, const int64_t node[3], double speed) {
    wabc_site *site = &scheme->site;
    if (wabc_require_magnitude(scheme->name, "speed", speed) != WABC_OK)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s, at node (%" PRId64 ", %" PRId64 ", %" PRId64 ")",
                         wabc_last_error(), node[0], node[1], node[2]);
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!wabc_is_on_side(site->nodes, side, node))
            continue;
        scheme->side_values[side_start(site, side) + wabc_side_place(site->nodes, side / 2, node)] =
            speed * speed;
        if (wabc_site_touches(site, side)) {
            site->slowest[side] = fmin(site->slowest[side], speed);
            site->fastest[side] = fmax(site->fastest[side], speed);
        }
    }
    return WABC_OK;
}

/* The speed changes between node `above` and the one below it. */
static void note_change(wabc_scheme *scheme, int axis, int64_t above) {
    const wabc_site *site = &scheme->site;
    above += site->link ? site->link->first[axis] : 0;
    for (int high = 0; high < 2; high++) {
        int64_t *depth = &scheme->whole_grid.uniform_depth[2 * axis + high];
        const int64_t distance = high ? site->global_nodes[axis] - above : above;
        *depth = distance < *depth ? distance : *depth;
    }
}

/* Compares the block's faces with its neighbours', which arrive after them in side_values. */
static void share_changes(wabc_scheme *scheme) {
    const wabc_site *site = &scheme->site;
    const int64_t total = side_start(site, 2 * site->ndim);
    wabc_parcel parcels[WABC_MAX_SIDES] = {0};
    for (int side = 0; side < 2 * site->ndim; side++) {
        double *own = scheme->side_values + side_start(site, side);
        if (!wabc_site_touches(site, side))
            parcels[side] = (wabc_parcel){wabc_side_size(site->nodes, side / 2), own, own + total};
    }
    site->link->swap(site->link->context, parcels);
    for (int low = 0; low < 2 * site->ndim; low += 2)
        for (int64_t n = 0; n < parcels[low].count; n++)
            if (parcels[low].in[n] != parcels[low].out[n])
                note_change(scheme, low / 2, 0);
    int64_t *depths = scheme->whole_grid.uniform_depth;
    for (int pass = 0; pass < 2; pass++) { /* the least has the largest complement */
        for (int side = 0; side < WABC_MAX_SIDES; side++)
            depths[side] = ~depths[side];
        wabc_link_merge(pass ? NULL : site->link, WABC_MAX_SIDES, depths);
    }
}

/* Positive doubles have the order of their bits. */
static void share_extremes(wabc_site *site) {
    uint64_t bits[2][WABC_MAX_SIDES];
    memcpy(bits[0], site->slowest, sizeof bits[0]);
    memcpy(bits[1], site->fastest, sizeof bits[1]);
    for (int pass = 0; pass < 2; pass++) {
        for (int side = 0; side < WABC_MAX_SIDES; side++)
            bits[0][side] = ~bits[0][side];
        wabc_link_merge(pass ? NULL : site->link, 2L * WABC_MAX_SIDES, bits);
    }
    memcpy(site->slowest, bits[0], sizeof bits[0]);
    memcpy(site->fastest, bits[1], sizeof bits[1]);
}

static wabc_status read_field(wabc_scheme *scheme, const double *field) {
    wabc_site *site = &scheme->site;
    scheme->side_values = NULL;
    if (!field)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "wabc_scheme_set_speed_field: speed is NULL");
    scheme->side_values =
        wabc_allocate((site->link ? 2 : 1) * side_start(site, 2 * site->ndim), sizeof(double));
    if (!scheme->side_values)
        return WABC_NO_MEMORY;
    scheme->squared_speeds = (wabc_coefficient){.uniform = NAN};
    memcpy(scheme->squared_speeds.nodes, site->nodes, sizeof site->nodes);
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (wabc_site_touches(site, side))
            scheme->squared_speeds.on_side[side] = scheme->side_values + side_start(site, side);
        site->slowest[side] = INFINITY;
        site->fastest[side] = 0;
        scheme->whole_grid.uniform_depth[side] = site->global_nodes[side / 2];
    }
    double fastest = 0;
    for (int64_t k = 0; k < site->nodes[2]; k++) {
        for (int64_t j = 0; j < site->nodes[1]; j++) {
            const double *row = field + site->origin + j * site->stride[1] + k * site->stride[2];
            for (int64_t i = 0; i < site->nodes[0]; i++) {
                const double *speed = row + i * site->stride[0];
                const int64_t node[3] = {i, j, k};
                WABC_TRY(read_node(scheme, node, *speed));
                fastest = fmax(fastest, *speed);
                for (int axis = 0; axis < 3; axis++)
                    if (node[axis] > 0 && speed[-site->stride[axis]] != *speed)
                        note_change(scheme, axis, node[axis]);
            }
        }
    }
    return wabc_scheme_require_stable(scheme, fastest);
}

wabc_status wabc_scheme_set_speed_field(wabc_scheme *scheme, const double *speed) {
    WABC_NOT_NULL(scheme);
    WABC_TRY(wabc_scheme_require_unstarted(scheme, __func__));
    if (scheme->site.physics != WABC_WAVE ||
        !(scheme->site.geometry & (WABC_CARTESIAN | WABC_CURVILINEAR)))
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: the %s has a uniform medium", __func__,
                         scheme->name);

    const wabc_site old_site = scheme->site;
    const wabc_whole_grid old_whole_grid = scheme->whole_grid;
    const wabc_coefficient old_speeds = scheme->squared_speeds;
    double *const old_values = scheme->side_values;
    wabc_status status = wabc_link_agree(scheme->site.link, read_field(scheme, speed));
    if (status == WABC_OK) {
        share_extremes(&scheme->site);
        if (scheme->site.link)
            share_changes(scheme);
        status = wabc_scheme_arrange(scheme, scheme->arrangement.options);
    }
    wabc_free(status == WABC_OK ? old_values : scheme->side_values);
    if (status != WABC_OK) {
        scheme->site = old_site;
        scheme->whole_grid = old_whole_grid;
        scheme->squared_speeds = old_speeds;
        scheme->side_values = old_values;
    }
    return status;
}
