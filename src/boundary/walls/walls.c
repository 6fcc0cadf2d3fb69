/* Closed sides: each ghost is a copy of some node, in a mirror or a period away. */
#include <string.h>

#include "base/error.h"
#include "boundary/builtin.h"
#include "grid/transfer.h"
#include "numerics/stencil.h"

static const wabc_option dirichlet_options[] = {
    {"at", WABC_CHOICE, .choices = "ghost|face",
     .help = "where the field is zero: at the first ghost node, or midway to it"},
};

static const wabc_option neumann_options[] = {
    {"at", WABC_CHOICE, .choices = "face|node",
     .help = "where the slope is zero: midway to the first ghost node, or at the end node"},
};

static const wabc_option rigid_options[] = {
    {"at", WABC_CHOICE, .choices = "node|face",
     .help = "where the wall is: at the end node, or midway to the first ghost node"},
};

enum { MOST_PLANES = WABC_MAX_SIDES * WABC_MAX_WAVE_REACH };

/* A periodic side whose image is on another rank. */
typedef struct {
    int64_t size;
    wabc_transfer pack, unpack;
} wrap;

typedef struct {
    wabc_closure closure[WABC_MAX_SIDES];
    int count[3], field_count; /* of planes, up to the end of each axis */
    wabc_transfer planes[MOST_PLANES];
    int reversed[MOST_PLANES]; /* the field that a slip wall turns round, or -1 */
    const wabc_link *link;
    wrap wraps[WABC_MAX_SIDES];
    double parcels[];
} walls;

static wabc_closure dirichlet_closure(const wabc_options *options) {
    return wabc_options_get(options, "at") == 0 ? WABC_ODD_AT_GHOST : WABC_ODD_AT_FACE;
}

static wabc_closure neumann_closure(const wabc_options *options) {
    return wabc_options_get(options, "at") == 0 ? WABC_EVEN_AT_FACE : WABC_EVEN_AT_NODE;
}

static wabc_closure rigid_closure(const wabc_options *options) {
    return wabc_options_get(options, "at") == 0 ? WABC_EVEN_AT_NODE : WABC_EVEN_AT_FACE;
}

static wabc_closure periodic_closure(const wabc_options *options) {
    (void)options;
    return WABC_PERIODIC;
}

static wabc_status check(const wabc_site *site) {
    if (site->geometry == WABC_CYLINDRICAL && !site->flow)
        return WABC_FAIL(WABC_UNSUPPORTED, "on axisymmetric grids it serves only Euler hosts");
    for (int side = 0; side < 2 * site->ndim; side++) {
        const wabc_closure own = site->closure[side], opposite = site->closure[side ^ 1];
        if (!site->options[side] || site->link) /* the whole grid has been checked */
            continue;
        if (own == WABC_PERIODIC && opposite != WABC_PERIODIC && opposite != WABC_UNSET)
            return WABC_FAIL(WABC_BAD_ARGUMENT, "side %s is periodic, so side %s must be too",
                             wabc_side_name(side), wabc_side_name(side ^ 1));
        if (site->flow && own != WABC_PERIODIC && site->flow->velocity[side / 2] != 0)
            return WABC_FAIL(WABC_UNSUPPORTED, "the flow passes through every node of side %s",
                             wabc_side_name(side));
        if (own == WABC_EVEN_AT_FACE && site->geometry == WABC_CURVILINEAR)
            return WABC_FAIL(WABC_UNSUPPORTED, "on a curvilinear grid the wall must be at=node");
        if (own == WABC_EVEN_AT_NODE && site->nodes[side / 2] < 2)
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "a wall through the end node on side %s needs at least 2 nodes",
                             wabc_side_name(side));
    }
    return WABC_OK;
}

/* A plane takes in the ghosts of the other axes, so the last wall to run completes each edge.
 * An implicit host needs one equation for each ghost, and there the lowest axis has the edge. */
static wabc_box plane_of(const wabc_site *site, int side, int depth) {
    const int normal = side / 2;
    wabc_box plane;
    for (int axis = 0; axis < 3; axis++) {
        const bool owned = site->coupling != WABC_IMPEDANCE_COUPLING || axis > normal;
        const int64_t reach = axis < site->ndim && owned ? site->reach : 0;
        plane.first[axis] = -reach;
        plane.count[axis] = site->nodes[axis] + 2 * reach;
    }
    plane.first[normal] = side % 2 ? site->nodes[normal] + depth : -1 - depth;
    plane.count[normal] = 1;
    return plane;
}

static wabc_transfer plan_plane(const wabc_site *site, int side, int depth) {
    const int normal = side / 2;
    const wabc_box plane = plane_of(site, side, depth);
    int64_t image = plane.first[normal];
    const int sign = wabc_site_fold(site, normal, &image);
    wabc_layout field = wabc_host_layout(site), source = field;
    source.offset += (image - plane.first[normal]) * site->stride[normal];
    return wabc_transfer_plan(&plane, &source, &field, sign);
}

static wrap plan_wrap(const wabc_site *site, int side) {
    if (!site->options[side] || site->closure[side] != WABC_NEIGHBOUR)
        return (wrap){0};
    wabc_box ghosts = plane_of(site, side, side % 2 ? 0 : site->reach - 1);
    ghosts.count[side / 2] = site->reach;
    wabc_layout field = wabc_host_layout(site), inner = field,
                dense = {.stride = {1, ghosts.count[0], ghosts.count[0] * ghosts.count[1]}};
    dense.offset = -wabc_layout_at(&dense, ghosts.first);
    inner.offset += (side % 2 ? -1 : 1) * site->stride[side / 2] * site->reach;
    return (wrap){dense.stride[2] * ghosts.count[2], wabc_transfer_plan(&ghosts, &inner, &dense, 1),
                  wabc_transfer_plan(&ghosts, &dense, &field, 1)};
}

static wabc_status setup(const wabc_site *site, void **state) {
    int64_t largest = 0;
    for (int side = 0; side < 2 * site->ndim; side++)
        largest = plan_wrap(site, side).size > largest ? plan_wrap(site, side).size : largest;
    walls *self = *state = wabc_allocate(1, sizeof *self + 2 * (size_t)largest * sizeof(double));
    if (!self)
        return WABC_NO_MEMORY;
    self->field_count = site->flow ? site->field_count : 1;
    self->link = site->link;
    memcpy(self->closure, site->closure, sizeof self->closure);
    for (int side = 0, count = 0; side < WABC_MAX_SIDES; side++) {
        self->wraps[side] = plan_wrap(site, side);
        for (int depth = 0; site->options[side] && !self->wraps[side].size && depth < site->reach;
             depth++) {
            self->reversed[count] =
                site->flow && site->closure[side] != WABC_PERIODIC ? 1 + side / 2 : -1;
            self->planes[count++] = plan_plane(site, side, depth);
        }
        self->count[side / 2] = count;
    }
    return WABC_OK;
}

static void wrap_round(walls *self, int side, void *field) {
    const wrap *own = &self->wraps[side];
    if (!own->size)
        return;
    wabc_parcel parcels[WABC_MAX_SIDES] = {0};
    parcels[side] = (wabc_parcel){own->size, self->parcels, self->parcels + own->size};
    wabc_transfer_run(&own->pack, field, self->parcels);
    self->link->swap(self->link->context, parcels);
    wabc_transfer_run(&own->unpack, parcels[side].in, field);
}

static wabc_status fill_ghosts(void *state, const wabc_exchange *exchange) {
    walls *self = state;
    for (int f = 0; f < self->field_count; f++) {
        for (int side = 0, i = 0; side < WABC_MAX_SIDES; side++) {
            wrap_round(self, side, exchange->fields[f]);
            for (; i < self->count[side / 2]; i++) {
                wabc_transfer plane = self->planes[i];
                plane.sign *= f == self->reversed[i] ? -1 : 1;
                wabc_transfer_run(&plane, exchange->fields[f], exchange->fields[f]);
            }
        }
    }
    return WABC_OK;
}

static void unwrap(walls *self, int side, void *field) {
    const wrap *own = &self->wraps[side];
    if (!own->size)
        return;
    wabc_parcel parcels[WABC_MAX_SIDES] = {0};
    parcels[side] = (wabc_parcel){own->size, self->parcels, self->parcels + own->size};
    memset(self->parcels, 0, (size_t)own->size * sizeof *self->parcels);
    wabc_transfer_run_transposed(&own->unpack, self->parcels, field);
    self->link->swap(self->link->context, parcels);
    wabc_transfer_run_transposed(&own->pack, field, parcels[side].in);
}

static wabc_status transpose_ghosts(void *state, const wabc_exchange *exchange) {
    walls *self = state;
    void *field = exchange->fields[0];
    for (int axis = 2; axis >= 0; axis--) {
        unwrap(self, 2 * axis + 1, field);
        for (int i = self->count[axis] - 1; i >= (axis ? self->count[axis - 1] : 0); i--)
            wabc_transfer_run_transposed(&self->planes[i], field, field);
        unwrap(self, 2 * axis, field);
    }
    return WABC_OK;
}

static void visit_matrix(void *state, wabc_entry_fn visit, void *context) {
    const walls *self = state;
    for (const wabc_transfer *plane = self->planes; plane < self->planes + self->count[2];
         plane++) {
        for (int64_t n = 0; n < plane->count[0] * plane->count[1] * plane->count[2]; n++) {
            const int64_t rest = n / plane->count[0],
                          node[3] = {n % plane->count[0], rest % plane->count[1],
                                     rest / plane->count[1]};
            const int64_t ghost = wabc_layout_at(&plane->to, node);
            visit(context, ghost, ghost, 1);
            if (plane->sign)
                visit(context, ghost, wabc_layout_at(&plane->from, node), -plane->sign);
        }
    }
}

static void visit_state(void *state, wabc_piece_fn visit, void *context) {
    (void)state, (void)visit, (void)context; /* a wall remembers nothing */
}

static void report(const void *state, int side, wabc_report *report) {
    report->bytes = sizeof(walls);
    report->error_bound = 0;
    report->gives_slope = ((const walls *)state)->closure[side] == WABC_EVEN_AT_NODE;
}

#define WALL_METHODS                                                                               \
    .geometries = WABC_CARTESIAN | WABC_CURVILINEAR | WABC_CYLINDRICAL,                            \
    .abilities = WABC_TAKES_FLOAT | WABC_SPLITS | WABC_TAKES_ANY_FLOW | WABC_TAKES_ANY_WAVE,       \
    .check = check, .setup = setup, .report = report, .visit_state = visit_state,                  \
    .fill_ghosts = fill_ghosts, .begin_stage = fill_ghosts, .visit_matrix = visit_matrix,          \
    .transpose_ghosts = transpose_ghosts

const wabc_boundary_type wabc_dirichlet = {
    WABC_TYPE_WITH_OPTIONS(dirichlet_options),
    .name = "dirichlet",
    .help = "a soft wall, where the field is zero",
    .physics = WABC_WAVE | WABC_SECOND_ORDER,
    .closure = dirichlet_closure,
    WALL_METHODS,
};

const wabc_boundary_type wabc_neumann = {
    WABC_TYPE_WITH_OPTIONS(neumann_options),
    .name = "neumann",
    .help = "a wall where the normal derivative is zero",
    .physics = WABC_WAVE | WABC_SECOND_ORDER,
    .closure = neumann_closure,
    WALL_METHODS,
};

const wabc_boundary_type wabc_rigid = {
    WABC_TYPE_WITH_OPTIONS(rigid_options),
    .name = "rigid",
    .help = "a rigid wall, along which a flow slips",
    .physics = WABC_WAVE | WABC_SECOND_ORDER | WABC_EULER,
    .closure = rigid_closure,
    WALL_METHODS,
};

const wabc_boundary_type wabc_periodic = {
    .size = sizeof(wabc_boundary_type),
    .name = "periodic",
    .help = "the field continues from the opposite side",
    .physics = WABC_WAVE | WABC_SECOND_ORDER | WABC_EULER,
    .closure = periodic_closure,
    WALL_METHODS,
};
