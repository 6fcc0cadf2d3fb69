/* A wave speed that varies. What is kept is its values on the surface of the block, and how far
 * from each side of the whole grid it first changes along the normal. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "core/scheme.h"

static int64_t face_size(const wabc_site *site, int axis) {
    return site->nodes[(axis + 1) % 3] * site->nodes[(axis + 2) % 3];
}

static int64_t face_start(const wabc_site *site, int side) {
    int64_t start = 0;
    for (int earlier = 0; earlier < side; earlier++)
        start += face_size(site, earlier / 2);
    return start;
}

static int64_t face_index(const wabc_site *site, int side, const int64_t node[3]) {
    const int first = (side / 2 + 1) % 3, second = (side / 2 + 2) % 3;
    return face_start(site, side) + node[first] + site->nodes[first] * node[second];
}

static bool is_on_side(const wabc_site *site, int side, const int64_t node[3]) {
    return node[side / 2] == (side % 2 ? site->nodes[side / 2] - 1 : 0);
}

double wabc_site_speed(const wabc_site *site, const int64_t node[3]) {
    if (!site->scheme->face_speeds)
        return site->fastest[0];
    int64_t nearest[3];
    for (int axis = 0; axis < 3; axis++) {
        const int64_t last = site->nodes[axis] - 1;
        nearest[axis] = node[axis] < 0 ? 0 : node[axis] > last ? last : node[axis];
    }
    for (int side = 0; side < 2 * site->ndim; side++)
        if (is_on_side(site, side, nearest) && wabc_site_touches(&site->scheme->site, side))
            return site->scheme->face_speeds[face_index(site, side, nearest)];
    return NAN;
}

static wabc_status read_node(wabc_scheme *scheme, const int64_t node[3], double speed) {
    wabc_site *site = &scheme->site;
    if (wabc_require_magnitude(scheme->name, "speed", speed) != WABC_OK)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s, at node (%" PRId64 ", %" PRId64 ", %" PRId64 ")",
                         wabc_last_error(), node[0], node[1], node[2]);
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!is_on_side(site, side, node))
            continue;
        scheme->face_speeds[face_index(site, side, node)] = speed;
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
        int64_t *depth = &scheme->interior.uniform_depth[2 * axis + high];
        const int64_t distance = high ? site->global_nodes[axis] - above : above;
        *depth = distance < *depth ? distance : *depth;
    }
}

/* Compares the block's faces with its neighbours', which arrive after them in face_speeds. */
static void share_changes(wabc_scheme *scheme) {
    const wabc_site *site = &scheme->site;
    const int64_t total = face_start(site, 2 * site->ndim);
    wabc_parcel parcels[WABC_MAX_SIDES] = {0};
    for (int side = 0; side < 2 * site->ndim; side++) {
        double *own = scheme->face_speeds + face_start(site, side);
        if (!wabc_site_touches(site, side))
            parcels[side] = (wabc_parcel){face_size(site, side / 2), own, own + total};
    }
    site->link->swap(site->link->context, parcels);
    for (int low = 0; low < 2 * site->ndim; low += 2)
        for (int64_t n = 0; n < parcels[low].count; n++)
            if (parcels[low].in[n] != parcels[low].out[n])
                note_change(scheme, low / 2, 0);
    int64_t *depths = scheme->interior.uniform_depth;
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
    scheme->face_speeds = NULL;
    if (!field)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "wabc_scheme_set_speed_field: speed is NULL");
    scheme->face_speeds =
        wabc_allocate((site->link ? 2 : 1) * face_start(site, 2 * site->ndim), sizeof(double));
    if (!scheme->face_speeds)
        return WABC_NO_MEMORY;
    for (int side = 0; side < 2 * site->ndim; side++) {
        site->slowest[side] = INFINITY;
        site->fastest[side] = 0;
        scheme->interior.uniform_depth[side] = site->global_nodes[side / 2];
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
    const wabc_interior old_interior = scheme->interior;
    double *const old_speeds = scheme->face_speeds;
    wabc_status status = wabc_link_agree(scheme->site.link, read_field(scheme, speed));
    if (status == WABC_OK) {
        share_extremes(&scheme->site);
        if (scheme->site.link)
            share_changes(scheme);
        status = wabc_scheme_arrange(scheme, scheme->arrangement.options);
    }
    wabc_free(status == WABC_OK ? old_speeds : scheme->face_speeds);
    if (status != WABC_OK) {
        scheme->site = old_site;
        scheme->interior = old_interior;
        scheme->face_speeds = old_speeds;
    }
    return status;
}
