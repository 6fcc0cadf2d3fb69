/* Putting a law on a sphere or a circle: of finite elements, or at the end of a spherical grid. */
#ifndef WABC_BOUNDARY_SPHERE_SPHERE_H
#define WABC_BOUNDARY_SPHERE_SPHERE_H

#include "boundary/delegate.h"
#include "boundary/sphere/law.h"

static inline bool wabc_ends_at_sphere(const wabc_site *site) {
    return site->geometry & (WABC_SURFACE | WABC_SPHERICAL);
}

static inline const wabc_options *wabc_sphere_options(const wabc_site *site) {
    return site->all_options[wabc_sphere_side(site)];
}

/* A condition with a derivative along the surface is not passive. It is stable only if it sees no
 * higher wavenumber there than the host does. A lumped mass sees the lower ones, so it serves any
 * host. */
#define WABC_MASS_OPTION                                                                           \
    {                                                                                              \
        "mass", WABC_CHOICE,                                                                       \
            .fallback = WABC_SAFE_MASS, .choices = "consistent|lumped|auto",                       \
            .help = "of the surface; auto lumps it in time, which is stable for any host"          \
    }

enum { WABC_CONSISTENT_MASS, WABC_LUMPED_MASS, WABC_SAFE_MASS };

/* For a condition that has the option. `has_stiffness` says whether it has such a derivative. */
bool wabc_has_lumped_mass(const wabc_site *site, bool has_stiffness);
double wabc_sphere_usual_value(const char *option, int format);

/* For a complete law. The state is a wabc_delegate. */
wabc_status wabc_sphere_create(const wabc_site *site, const wabc_sphere_law *law, void **state);

wabc_sphere *wabc_sphere_of(const void *state);

/* These two complete the law first. */
wabc_status wabc_sphere_check(const wabc_site *site, wabc_sphere_law law);
wabc_status wabc_sphere_setup(const wabc_site *site, wabc_sphere_law law, void **state);

#define WABC_SPHERE_METHODS                                                                        \
    .geometries = WABC_SPHERICAL | WABC_SURFACE, .migrate = wabc_delegate_migrate, WABC_DELEGATES, \
    WABC_DELEGATES_GHOSTS, WABC_DELEGATES_IMPEDANCE

#endif
