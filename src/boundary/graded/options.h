/* The options of `pml` and `sponge`, which their variants for Euler hosts share. */
#ifndef WABC_BOUNDARY_GRADED_OPTIONS_H
#define WABC_BOUNDARY_GRADED_OPTIONS_H

#include <waveabc/plugin.h>

extern const wabc_option wabc_pml_options[5], wabc_sponge_options[3];

/* The choices of `vortices`. */
enum { WABC_WEAK_VORTICES, WABC_STRONG_VORTICES };

/* Refuses `vortices=strong`, for a layer that is no zone. */
wabc_status wabc_require_weak_vortices(const wabc_site *site);

#endif
