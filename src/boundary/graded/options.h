/* The options of `pml` and `sponge`, which their variants for Euler hosts share. */
#ifndef WABC_BOUNDARY_GRADED_OPTIONS_H
#define WABC_BOUNDARY_GRADED_OPTIONS_H

#include <waveabc/plugin.h>

extern const wabc_option wabc_pml_options[6], wabc_sponge_options[4];

/* The choices of `vortices`, and of `mean`. */
enum { WABC_WEAK_VORTICES, WABC_STRONG_VORTICES };
enum { WABC_FOUND_MEAN, WABC_DECLARED_MEAN };

/* Refuses `vortices=strong`, for a layer that is no zone. */
wabc_status wabc_require_weak_vortices(const wabc_site *site);

#endif
