/* The control for hosts whose boundary is a surface, where the library has no wall: a surface
 * without impedance is rigid. */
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

/* With this slot it accepts sources outside, which it shuts out. */
// NOLINTNEXTLINE(readability-non-const-parameter): the slot dictates the type
static void get_microphones(const void *state, double values[]) {
    (void)state, (void)values;
}

void register_wall(void) {
    static const wabc_boundary_type wall = {
        .size = sizeof wall,
        .name = "wall",
        .help = "a rigid surface",
        .geometries = WABC_SURFACE,
        .setup = setup,
        .visit_matrix = visit_matrix,
        .get_microphones = get_microphones,
    };
    static bool registered;
    if (!registered)
        require(wabc_boundary_register(&wall));
    registered = true;
}
