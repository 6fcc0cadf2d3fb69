/* Wave hosts that use explicit differences. */
#ifndef WABC_SCHEME_EXPLICIT_H
#define WABC_SCHEME_EXPLICIT_H

#include "core/scheme.h"

/* The limit on speed * dt, for the scheme's stencil and integrator. */
double wabc_stable_distance(const wabc_scheme *scheme, const wabc_grid *grid);

#endif
