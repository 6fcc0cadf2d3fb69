/* The ghost coupling: after each step of the interior, the boundaries fill the ghosts. */
#ifndef WABC_CORE_COUPLING_GHOST_COUPLING_H
#define WABC_CORE_COUPLING_GHOST_COUPLING_H

#include "core/scheme.h"

/* wabc_scheme_begin_step, for whole steps. */
wabc_status wabc_scheme_announce_step(wabc_scheme *scheme, double time, double dt);

#endif
