/* The options of `pml` and `sponge`, which their variants for Euler hosts share. */
#ifndef WABC_BOUNDARY_GRADED_OPTIONS_H
#define WABC_BOUNDARY_GRADED_OPTIONS_H

#include <waveabc/plugin.h>

extern const wabc_option wabc_pml_options[4], wabc_sponge_options[3];

#endif
