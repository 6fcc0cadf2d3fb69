/* What a call needs of the boundaries. Each of these sets up any that have been waiting. */
#ifndef WABC_CORE_ATTACH_READY_H
#define WABC_CORE_ATTACH_READY_H

#include "core/scheme.h"

wabc_status wabc_scheme_require_complete(const wabc_scheme *scheme, const char *caller);

/* Complete, of the caller's coupling, and not inside its own step callback. */
wabc_status wabc_scheme_require_ready(const wabc_scheme *scheme, wabc_coupling coupling,
                                      const char *caller);

wabc_status wabc_scheme_require_visible_state(const wabc_scheme *scheme, const char *caller);

#endif
