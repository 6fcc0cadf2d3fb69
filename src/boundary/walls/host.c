/* A side whose ghosts the host fills itself. Boundaries on the sides beside it reach past the grid,
 * where the host does nothing, and continue it there as a mirror. */
#include <math.h>

#include "base/error.h"
#include "boundary/builtin.h"

enum { UNKNOWN, RIGID, DIRICHLET };
enum { AT_FACE, AT_NODE, AT_GHOST };

static const wabc_option options[] = {
    {"like", WABC_CHOICE, .choices = "unknown|rigid|dirichlet",
     .help = "the wall that your condition equals; if unknown, no error is bounded"},
    {"at", WABC_CHOICE, .choices = "face|node|ghost",
     .help = "where that wall is: midway to the first ghost, at the end node, or at that ghost"},
};

static wabc_closure closure(const wabc_options *own) {
    const bool at_face = wabc_options_get(own, "at") == AT_FACE;
    if (wabc_options_get(own, "like") == DIRICHLET)
        return at_face ? WABC_ODD_AT_FACE : WABC_ODD_AT_GHOST;
    return at_face ? WABC_EVEN_AT_FACE : WABC_EVEN_AT_NODE;
}

static wabc_status check_side(const wabc_site *site, int side) {
    const double like = wabc_options_get(site->options[side], "like"),
                 at = wabc_options_get(site->options[side], "at");
    if (at == (like == DIRICHLET ? AT_NODE : AT_GHOST))
        return WABC_FAIL(WABC_BAD_SPEC, "on side %s, at must be face or %s", wabc_side_name(side),
                         like == DIRICHLET ? "ghost" : "node");
    if (at == AT_NODE && site->nodes[side / 2] < 2)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "at=node on side %s needs at least 2 nodes",
                         wabc_side_name(side));
    if (site->flow && like == DIRICHLET)
        return WABC_FAIL(WABC_BAD_SPEC, "a flow has no like=dirichlet; its wall is like=rigid");
    if (site->flow && like == RIGID && site->flow->velocity[side / 2] != 0)
        return WABC_FAIL(WABC_BAD_SPEC, "like=rigid, but the flow passes through side %s",
                         wabc_side_name(side));
    return WABC_OK;
}

static wabc_status check(const wabc_site *site) {
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->options[side])
            WABC_TRY(check_side(site, side));
    return WABC_OK;
}

/* The state is the set of sides whose condition is known. */
static wabc_status setup(const wabc_site *site, void **state) {
    unsigned *known = *state = wabc_allocate(1, sizeof *known);
    if (!known)
        return WABC_NO_MEMORY;
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->options[side] && wabc_options_get(site->options[side], "like") != UNKNOWN)
            *known |= 1U << side;
    return WABC_OK;
}

static void report(const void *state, int side, wabc_report *report) {
    report->error_bound = *(const unsigned *)state >> side & 1 ? 0 : INFINITY;
}

static void visit_state(void *state, wabc_piece_fn visit, void *context) {
    (void)state, (void)visit, (void)context; /* it remembers nothing */
}

static wabc_status leave_ghosts(void *state, const wabc_exchange *exchange) {
    (void)state, (void)exchange;
    return WABC_OK;
}

const wabc_boundary_type wabc_host = {
    WABC_TYPE_WITH_OPTIONS(options),
    .name = "host",
    .help = "the host fills this side's ghosts itself",
    .geometries = WABC_CARTESIAN | WABC_CURVILINEAR | WABC_CYLINDRICAL,
    .physics = WABC_WAVE | WABC_SECOND_ORDER | WABC_EULER,
    .abilities = WABC_TAKES_FLOAT | WABC_SPLITS | WABC_TAKES_ANY_FLOW | WABC_TAKES_ANY_WAVE |
                 WABC_LEAVES_GHOSTS,
    .closure = closure,
    .check = check,
    .setup = setup,
    .report = report,
    .visit_state = visit_state,
    .fill_ghosts = leave_ghosts,
    .begin_stage = leave_ghosts,
    .transpose_ghosts = leave_ghosts,
};
