/* A sphere's condition for explicit finite differences on a spherical grid. */
#ifndef WABC_BOUNDARY_SPHERE_SHELL_H
#define WABC_BOUNDARY_SPHERE_SHELL_H

#include "boundary/sphere/law.h"

extern const wabc_boundary_type wabc_shell_engine;
wabc_status wabc_shell_create(const wabc_site *site, const wabc_sphere_law *law, void **state);

#endif
