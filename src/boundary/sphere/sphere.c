#include "boundary/sphere/sphere.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "boundary/sphere/elements.h"
#include "boundary/sphere/shell.h"

wabc_status wabc_sphere_create(const wabc_site *site, const wabc_sphere_law *law, void **state) {
    wabc_delegate *delegate = *state =
        wabc_delegate_to(site->surface ? &wabc_elements_engine : &wabc_shell_engine);
    if (!delegate)
        return WABC_NO_MEMORY;
    return (site->surface ? wabc_elements_create : wabc_shell_create)(site, law, &delegate->state);
}

/* A shell's state starts with it. */
wabc_sphere *wabc_sphere_of(const void *state) {
    const wabc_delegate *delegate = state;
    return delegate->engine == &wabc_elements_engine
               ? &((wabc_sphere_elements *)delegate->state)->sphere
               : delegate->state;
}

wabc_status wabc_sphere_check(const wabc_site *site, wabc_sphere_law law) {
    return wabc_sphere_law_complete(site, &law);
}

wabc_status wabc_sphere_setup(const wabc_site *site, wabc_sphere_law law, void **state) {
    WABC_TRY(wabc_sphere_law_complete(site, &law));
    return wabc_sphere_create(site, &law, state);
}

/* Lumping serves a host that may lump, and must only add mass. Round an axis it leaves the end of a
 * quadratic cell with none. */
static bool gains_by_lumping(const wabc_surface *surface) {
    return !surface->has_consistent_host && wabc_surface_can_lump(surface) &&
           !(surface->mesh.space == WABC_AXISYMMETRIC && surface->mesh.nodes_per_cell == 3);
}

bool wabc_has_lumped_mass(const wabc_site *site, bool has_stiffness) {
    const double mass = wabc_options_get(wabc_sphere_options(site), "mass");
    return mass == WABC_LUMPED_MASS ||
           (mass == WABC_SAFE_MASS && has_stiffness && site->shape &&
            site->integrator != WABC_TIME_HARMONIC && gains_by_lumping(site->shape));
}

double wabc_sphere_usual_value(const char *option, int format) {
    return format < 3 && strcmp(option, "mass") == 0 ? WABC_CONSISTENT_MASS : NAN;
}
