/* The face coupling: the state outside a flow solver's boundary faces, for its Riemann solver or
 * its ghost cells.
 *
 * Each patch of faces has a grid and a scheme of its own, from wabc_scheme_create_euler, and is one
 * side: WABC_ALL_SIDES. It takes `far-field`, `inflow`, `outflow` or `characteristic`. Element n of
 * a field belongs to face n; layouts and scalars are as for a zone. */
#ifndef WAVEABC_PATCH_H
#define WAVEABC_PATCH_H

#include <waveabc/zone.h>

/* Centres and normals come face after face. Normals point out of the domain, and their lengths are
 * the faces' areas, which matter only for a mass flow. `length` is the size of the domain behind
 * the patch, which sets how slowly it can afford to pull towards its targets. */
WABC_API wabc_status wabc_grid_create_patch(int ndim, int64_t count, const double centres[],
                                            const double normals[], double length,
                                            wabc_grid **grid);

/* Replaces the uniform flow outside with a density, velocity, pressure and scalars for each face,
 * laid out as fields but always of doubles. It may be called before any stage, and sends no
 * message. A change enters at once, as sound, vorticity and entropy. */
WABC_API wabc_status wabc_scheme_set_targets(wabc_scheme *scheme, const double *const fields[]);

/* At each stage, writes the states outside the faces from those inside, both in the host's own
 * variables. They may be the same arrays. `gradients` are as in wabc_scheme_add_rates, or NULL;
 * with them an outflow lets vortices leave more quietly. `state` and `state_rate` are as in
 * wabc_scheme_begin_stage. No message is sent, so a failure is one rank's. */
WABC_API wabc_status wabc_scheme_find_outside(wabc_scheme *scheme, double time,
                                              const double *const inside[],
                                              const double *const gradients[],
                                              double *const outside[], const double *state,
                                              double *state_rate);

#endif
