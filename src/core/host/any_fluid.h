/* A zone in a fluid that is no perfect gas. */
#ifndef WABC_CORE_HOST_ANY_FLUID_H
#define WABC_CORE_HOST_ANY_FLUID_H

#include "core/scheme.h"

/* Refuses a conservative host that has given only part of what its fluid needs. */
wabc_status wabc_scheme_require_law_of_state(const wabc_scheme *scheme, const char *caller);

#endif
