/* A speed, a density or a spacing that varies. What is kept is the medium under the sides, the
 * speed that limits the step, and how far from each side the medium first changes along the normal.
 */
#include <string.h>

#include "base/error.h"
#include "core/attach/fingerprint.h"
#include "core/host/wave_change.h"
#include "core/host/wide_bound.h"
#include "grid/grid.h"

/* As the host gives it. Without a stiffness, that of the scheme is uniform. */
typedef struct {
    const double *stiffness, *buoyancy[3];
    bool is_speed;
} medium;

/* The root of a rounded square is the number itself. */
double wabc_site_speed(const wabc_site *site, const int64_t node[3]) {
    return sqrt(wabc_coefficient_at(&site->wave_host->stiffness, node));
}

typedef struct {
    wabc_scheme *scheme;
    const medium *given;
    double most[2];                /* of the two bounds on a node's squared frequency */
    uint64_t ends[WABC_MAX_SIDES]; /* hashes of the medium on the block's sides */
    double depths[WABC_MAX_SIDES]; /* over which it stays the same */
} survey;

static double stiffness_at(const survey *self, int64_t place) {
    const double *field = self->given->stiffness;
    return !field ? self->scheme->host.waves.stiffness.uniform
                  : field[place] * (self->given->is_speed ? field[place] : 1);
}

static double buoyancy_at(const survey *self, int axis, int64_t place) {
    return self->given->buoyancy[axis] ? self->given->buoyancy[axis][place] : 1;
}

/* The medium changes between node `above` and the one below it. */
static void note_change(survey *self, int axis, int64_t above) {
    const wabc_site *site = &self->scheme->site;
    above += site->link ? site->link->first[axis] : 0;
    for (int side = 2 * axis; side < 2 * axis + 2; side++) {
        const double distance = (double)(side % 2 ? site->global_nodes[axis] - above : above);
        self->depths[side] = distance < self->depths[side] ? distance : self->depths[side];
    }
}

static uint64_t hash_number(uint64_t hash, double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return wabc_hash_step(hash, bits);
}

/* Of what a node has, apart from its two faces along the axis. */
static uint64_t hash_node(const survey *self, int axis, int64_t place) {
    const wabc_site *site = &self->scheme->site;
    uint64_t hash = hash_number(0, stiffness_at(self, place));
    for (int other = 0; other < site->ndim; other++)
        if (other != axis && self->given->buoyancy[other])
            hash = hash_number(hash_number(hash, buoyancy_at(self, other, place)),
                               buoyancy_at(self, other, place + site->stride[other]));
    return hash;
}

static bool differs_from_below(const survey *self, int axis, int64_t place) {
    const int64_t *stride = self->scheme->site.stride, below = place - stride[axis];
    bool differs = stiffness_at(self, place) != stiffness_at(self, below);
    for (int other = 0; other < 3; other++) {
        const double *faces = self->given->buoyancy[other];
        if (faces && other != axis)
            differs |= faces[place] != faces[below] ||
                       faces[place + stride[other]] != faces[below + stride[other]];
    }
    return differs;
}

static void look_for_changes(survey *self, int axis, int64_t index, int64_t place) {
    const wabc_site *site = &self->scheme->site;
    if (index > 0 && differs_from_below(self, axis, place))
        note_change(self, axis, index);
    if (buoyancy_at(self, axis, place) != buoyancy_at(self, axis, place + site->stride[axis])) {
        note_change(self, axis, index);
        note_change(self, axis, index + 1);
    }
    for (int high = 0; high < 2; high++)
        if (index == (high ? site->nodes[axis] - 1 : 0))
            self->ends[2 * axis + high] =
                wabc_hash_step(self->ends[2 * axis + high], hash_node(self, axis, place));
}

static void look_at_spacing(survey *self, int axis) {
    const wabc_site *site = &self->scheme->site;
    for (int64_t index = 0; index < site->nodes[axis]; index++) {
        const double gap = wabc_gap_below(site, axis, index);
        if (gap != wabc_gap_below(site, axis, index + 1) ||
            gap != wabc_width_at(site, axis, index)) {
            note_change(self, axis, index);
            note_change(self, axis, index + 1);
        }
    }
}

/* At second order no eigenvalue exceeds the largest (|A| x)_i / x_i, for any positive x. With x = 1
 * that is sharp where the density is uniform, and with x = the stiffness where only the density
 * jumps. Past an end of the grid both faces are like the last one. */
static void bound_frequency(survey *self, const int64_t node[3], int64_t place) {
    const wabc_site *site = &self->scheme->site;
    const double own = stiffness_at(self, place);
    double sums[2] = {0};
    for (int axis = 0; axis < site->ndim && own > 0; axis++) {
        const double width = wabc_width_at(site, axis, node[axis]);
        double inside[2] = {0}, outside = 0;
        for (int high = 0; high < 2; high++) {
            const bool is_end = node[axis] == (high ? site->nodes[axis] - 1 : 0);
            const double gap = wabc_gap_below(site, axis, node[axis] + high),
                         face = buoyancy_at(self, axis, place + high * site->stride[axis]) / gap,
                         other = is_end ? own
                                        : stiffness_at(self,
                                                       place + (2 * high - 1) * site->stride[axis]);
            inside[0] += face * own / (2 * width);
            inside[1] += face * (own + other) / (4 * width);
            if (is_end && wabc_site_touches(site, 2 * axis + high))
                outside = fmax(outside, face * own / gap);
        }
        for (int n = 0; n < 2; n++)
            sums[n] += fmax(inside[n], outside);
    }
    for (int n = 0; n < 2; n++)
        self->most[n] = fmax(self->most[n], sums[n]);
}

/* Each block's sides are compared with its neighbours'. */
static void share_changes(survey *self) {
    const wabc_site *site = &self->scheme->site;
    double own[WABC_MAX_SIDES] = {0}, theirs[WABC_MAX_SIDES] = {0};
    wabc_parcel parcels[WABC_MAX_SIDES] = {0};
    for (int side = 0; side < 2 * site->ndim; side++) {
        own[side] = (double)(self->ends[side] >> 11);
        if (!wabc_site_touches(site, side))
            parcels[side] = (wabc_parcel){1, &own[side], &theirs[side]};
    }
    site->link->swap(site->link->context, parcels);
    for (int low = 0; low < 2 * site->ndim; low += 2)
        if (parcels[low].count && own[low] != theirs[low])
            note_change(self, low / 2, 0);
    wabc_link_least(site->link, WABC_MAX_SIDES, self->depths);
}

/* Collective. The medium has been checked. */
static wabc_status survey_medium(wabc_scheme *scheme, const medium *given) {
    wabc_site *site = &scheme->site;
    survey self = {.scheme = scheme, .given = given};
    bool has_fluxes = false;
    for (int axis = 0; axis < 3; axis++) {
        self.depths[2L * axis] = self.depths[2 * axis + 1] = (double)site->global_nodes[axis];
        has_fluxes |= wabc_has_fluxes(&scheme->host.waves, axis);
    }
    for (int axis = 0; axis < site->ndim; axis++)
        look_at_spacing(&self, axis);
    const wabc_layout host = wabc_host_layout(site);
    const wabc_box rows = {.count = {1, site->nodes[1], site->nodes[2]}};
    double stiffest = 0, softest = INFINITY;
    for (int64_t n = 0, node[3]; wabc_box_node(&rows, n, node); n++) {
        for (int64_t place = wabc_layout_at(&host, node); node[0] < site->nodes[0];
             node[0]++, place += host.stride[0]) {
            for (int axis = 0; axis < 3 && axis < site->ndim; axis++)
                look_for_changes(&self, axis, node[axis], place);
            stiffest = fmax(stiffest, stiffness_at(&self, place));
            softest = fmin(softest, stiffness_at(&self, place));
            if (has_fluxes)
                bound_frequency(&self, node, place);
        }
    }
    if (site->link)
        share_changes(&self);
    wabc_link_least(site->link, 1, &softest);
    wabc_link_most(site->link, 1, &stiffest);
    scheme->host.whole_grid.contrast = softest > 0 ? stiffest / softest - 1 : INFINITY;
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        scheme->host.whole_grid.uniform_depth[side] = (int64_t)fmax(1, self.depths[side]);
    scheme->host.top_speed =
        sqrt(has_fluxes ? fmin(self.most[0], self.most[1]) / wabc_grid_stiffness(scheme->grid)
                        : stiffest);
    if (has_fluxes && scheme->host.waves.stencil.half > 1 && !given->is_speed)
        WABC_TRY(wabc_bound_wide_stencil(scheme, given->stiffness, given->buoyancy));
    return wabc_scheme_require_stable(scheme, scheme->host.top_speed);
}

/* The modified equation's inner Laplacian has the speed of nodes round the layer. A staggered
 * difference in the layer has the buoyancy of faces inside the grid. */
static wabc_status keep_medium(wabc_scheme *scheme, const medium *given, const char *caller) {
    static const char *const names[3] = {"buoyancy[0]", "buoyancy[1]", "buoyancy[2]"};
    const wabc_site *site = &scheme->site;
    wabc_wave_host *host = &scheme->host.waves;
    const int inner = host->stencil.correction.reach;
    wabc_shell_shape shape = {.depth = {inner, inner, inner}, .halo = {inner, inner, inner}};
    wabc_box extent = wabc_shell_extent(&shape, site->nodes);
    WABC_TRY(wabc_require_medium(site, caller, given->is_speed ? "speed" : "stiffness", &extent,
                                 given->stiffness, !given->is_speed));
    WABC_TRY(wabc_coefficient_create(site, shape, given->stiffness, 1, 1 + given->is_speed,
                                     &host->stiffness));
    host->has_speed_field = given->is_speed;
    for (int axis = 0; axis < 3; axis++) {
        host->buoyancy[axis] = (wabc_coefficient){.uniform = 1};
        if (!given->buoyancy[axis])
            continue;
        shape = (wabc_shell_shape){0};
        shape.on_faces[axis] = true;
        shape.depth[axis] = host->stencil.half;
        shape.halo[axis] = host->stencil.half - 1;
        extent = wabc_shell_extent(&shape, site->nodes);
        WABC_TRY(
            wabc_require_medium(site, caller, names[axis], &extent, given->buoyancy[axis], true));
        WABC_TRY(wabc_coefficient_create(site, shape, given->buoyancy[axis], 1, 1,
                                         &host->buoyancy[axis]));
    }
    return WABC_OK;
}

/* Collective. Ranks exchange the halos of each buoyancy, and would wait for one that has none. */
static wabc_status require_same_buoyancies(const wabc_link *link, const medium *given) {
    uint64_t somewhere[3][2];
    for (int axis = 0; axis < 3; axis++)
        for (int is_null = 0; is_null < 2; is_null++)
            somewhere[axis][is_null] = is_null == !given->buoyancy[axis];
    wabc_link_merge(link, 6, somewhere);
    for (int axis = 0; axis < 3; axis++)
        if (somewhere[axis][0] && somewhere[axis][1])
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "buoyancy[%d] is NULL on some ranks and not on others; give those an "
                             "array of ones",
                             axis);
    return WABC_OK;
}

static wabc_status finish(wabc_scheme *scheme, const wabc_wave_change *change, const medium *given,
                          wabc_status so_far) {
    so_far = wabc_link_agree(scheme->site.link, so_far);
    if (so_far == WABC_OK)
        so_far = require_same_buoyancies(scheme->site.link, given);
    return wabc_wave_change_end(scheme, change,
                                so_far == WABC_OK ? survey_medium(scheme, given) : so_far);
}

static wabc_status require_fluxes(const wabc_scheme *scheme, const char *caller) {
    if (scheme->host.waves.stencil.half)
        return WABC_OK;
    return WABC_FAIL(WABC_UNSUPPORTED,
                     "%s: the %s has no differences on faces; order 2 and staggered schemes do",
                     caller, scheme->name);
}

wabc_status wabc_scheme_set_speed_field(wabc_scheme *scheme, const double *speed) {
    wabc_wave_change change;
    WABC_TRY(wabc_wave_change_begin(scheme, WABC_CARTESIAN | WABC_CURVILINEAR, __func__, &change));
    const medium given = {speed, .is_speed = true};
    return finish(scheme, &change, &given, keep_medium(scheme, &given, __func__));
}

wabc_status wabc_scheme_set_medium(wabc_scheme *scheme, const double *stiffness,
                                   const double *const buoyancy[]) {
    wabc_wave_change change;
    WABC_TRY(wabc_wave_change_begin(scheme, WABC_CARTESIAN, __func__, &change));
    WABC_TRY(require_fluxes(scheme, __func__));
    medium given = {.stiffness = stiffness};
    for (int axis = 0; buoyancy && axis < scheme->site.ndim; axis++)
        given.buoyancy[axis] = buoyancy[axis];
    return finish(scheme, &change, &given,
                  buoyancy ? keep_medium(scheme, &given, __func__)
                           : WABC_FAIL(WABC_BAD_ARGUMENT, "%s: buoyancy is NULL", __func__));
}

static wabc_status keep_gaps(wabc_scheme *scheme, int axis, const double *gaps,
                             const double *widths) {
    const int64_t nodes = scheme->site.global_nodes[axis];
    double *own = scheme->host.waves.gaps[axis] =
        gaps ? wabc_allocate(2 * nodes + 1, sizeof *own) : NULL;
    if (!gaps)
        return widths ? WABC_FAIL(WABC_BAD_ARGUMENT,
                                  "wabc_scheme_set_spacing: axis %d has widths but no gaps", axis)
                      : WABC_OK;
    if (!own)
        return WABC_NO_MEMORY;
    for (int64_t n = 0; n <= 2 * nodes; n++) {
        const bool is_gap = n <= nodes;
        const int64_t node = is_gap ? n : n - nodes - 1;
        own[n] = is_gap ? gaps[n] : widths ? widths[node] : (gaps[node] + gaps[node + 1]) / 2;
        if (wabc_require_magnitude("wabc_scheme_set_spacing", is_gap ? "gap" : "width", own[n]) !=
            WABC_OK)
            return WABC_FAIL(WABC_BAD_ARGUMENT, "%s, at node %lld of axis %d", wabc_last_error(),
                             (long long)node, axis);
    }
    return WABC_OK;
}

wabc_status wabc_scheme_set_spacing(wabc_scheme *scheme, const double *const gaps[],
                                    const double *const widths[]) {
    wabc_wave_change change;
    WABC_TRY(wabc_wave_change_begin(scheme, WABC_CARTESIAN, __func__, &change));
    WABC_TRY(require_fluxes(scheme, __func__));
    if (scheme->host.waves.stiffness.values)
        return WABC_FAIL(WABC_BAD_ORDER, "%s: call this before giving a speed field or a medium",
                         __func__);
    wabc_status status =
        gaps ? WABC_OK : WABC_FAIL(WABC_BAD_ARGUMENT, "%s: gaps is NULL", __func__);
    for (int axis = 0; axis < scheme->site.ndim && status == WABC_OK; axis++)
        status = keep_gaps(scheme, axis, gaps[axis], widths ? widths[axis] : NULL);
    return finish(scheme, &change, &(medium){0}, status);
}
