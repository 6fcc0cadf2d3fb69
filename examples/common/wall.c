/* The control for hosts that the library's walls do not fit. It does nothing: a surface without
 * impedance is rigid, and a moving domain that nothing closes ends at its grid's edge. */
#include "wall.h"

#include <waveabc/plugin.h>

#include "support.h"

static wabc_status setup(const wabc_site *site, void **state) {
    (void)site;
    *state = wabc_allocate(1, 1);
    return *state ? WABC_OK : WABC_NO_MEMORY;
}

static void visit_matrix(void *state, wabc_entry_fn visit, void *context) {
    (void)state, (void)visit, (void)context;
}

static wabc_status fill_ghosts(void *state, const wabc_exchange *exchange) {
    (void)state, (void)exchange;
    return WABC_OK;
}

/* With this slot it accepts sources outside, which it shuts out. */
// NOLINTNEXTLINE(readability-non-const-parameter): the slot dictates the type
static void get_microphones(const void *state, double values[]) {
    (void)state, (void)values;
}

void register_wall(void) {
    static const wabc_boundary_type wall = {
        .size = sizeof wall,
        .name = "wall",
        .help = "no open boundary at all",
        .geometries = WABC_SURFACE | WABC_CYLINDRICAL,
        .abilities = WABC_TAKES_DOMAIN,
        .setup = setup,
        .fill_ghosts = fill_ghosts,
        .visit_matrix = visit_matrix,
        .get_microphones = get_microphones,
    };
    static bool registered;
    if (!registered)
        require(wabc_boundary_register(&wall));
    registered = true;
}
