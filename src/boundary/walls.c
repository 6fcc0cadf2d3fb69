/* Closed sides: each ghost is a copy of some node, in a mirror or a period away. */
#include <string.h>

#include "boundary/builtin.h"
#include "core/error.h"
#include "grid/transfer.h"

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

typedef struct {
    wabc_closure closure[WABC_MAX_SIDES];
    int count, field_count;
    wabc_transfer planes[WABC_MAX_SIDES * WABC_MAX_REACH];
    int reversed[WABC_MAX_SIDES *
                 WABC_MAX_REACH]; /* the field that a slip wall turns round, or -1 */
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
    for (int side = 0; side < 2 * site->ndim; side++) {
        const wabc_closure own = site->closure[side], opposite = site->closure[side ^ 1];
        if (!site->options[side])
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
static wabc_transfer plan_plane(const wabc_site *site, int side, int depth) {
    const int normal = side / 2;
    wabc_box plane;
    wabc_layout field = {.offset = site->origin};
    for (int axis = 0; axis < 3; axis++) {
        const bool owned = site->coupling != WABC_IMPEDANCE_COUPLING || axis > normal;
        const int64_t reach = axis < site->ndim && owned ? site->reach : 0;
        plane.first[axis] = -reach;
        plane.count[axis] = site->nodes[axis] + 2 * reach;
        field.stride[axis] = site->stride[axis];
    }
    plane.first[normal] = side % 2 ? site->nodes[normal] + depth : -1 - depth;
    plane.count[normal] = 1;

    int64_t image = plane.first[normal];
    const int sign = wabc_site_fold(site, normal, &image);
    wabc_layout source = field;
    source.offset += (image - plane.first[normal]) * site->stride[normal];
    return wabc_transfer_plan(&plane, &source, &field, sign);
}

static wabc_status setup(const wabc_site *site, void **state) {
    walls *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    self->field_count = site->flow ? site->field_count : 1;
    memcpy(self->closure, site->closure, sizeof self->closure);
    for (int side = 0; side < 2 * site->ndim; side++)
        for (int depth = 0; site->options[side] && depth < site->reach; depth++) {
            self->reversed[self->count] =
                site->flow && site->closure[side] != WABC_PERIODIC ? 1 + side / 2 : -1;
            self->planes[self->count++] = plan_plane(site, side, depth);
        }
    return WABC_OK;
}

static wabc_status fill_ghosts(void *state, const wabc_exchange *exchange) {
    const walls *self = state;
    for (int f = 0; f < self->field_count; f++) {
        for (int i = 0; i < self->count; i++) {
            wabc_transfer plane = self->planes[i];
            plane.sign *= f == self->reversed[i] ? -1 : 1;
            wabc_transfer_run(&plane, exchange->fields[f], exchange->fields[f]);
        }
    }
    return WABC_OK;
}

static void visit_matrix(void *state, wabc_entry_fn visit, void *context) {
    const walls *self = state;
    for (const wabc_transfer *plane = self->planes; plane < self->planes + self->count; plane++) {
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
    .geometries = WABC_CARTESIAN | WABC_CURVILINEAR, .check = check, .setup = setup,               \
    .report = report, .visit_state = visit_state, .fill_ghosts = fill_ghosts,                      \
    .begin_stage = fill_ghosts, .visit_matrix = visit_matrix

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
