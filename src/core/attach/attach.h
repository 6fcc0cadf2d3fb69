/* Putting boundaries on sides: all of it happens, or none. */
#ifndef WABC_CORE_ATTACH_ATTACH_H
#define WABC_CORE_ATTACH_ATTACH_H

#include "core/scheme.h"

/* Checks the given boundaries and, if no side is unset, sets them up in place of the old ones.
 * That may wait for the second call. */
wabc_status wabc_scheme_arrange(wabc_scheme *scheme, const wabc_options options[WABC_MAX_SIDES]);
wabc_status wabc_scheme_arrange_now(wabc_scheme *scheme);
void wabc_arrangement_release(wabc_arrangement *arrangement);

/* Builds one aside. `restart` may be NULL. After a failure there is nothing to release. */
wabc_status wabc_arrangement_create(wabc_scheme *scheme, const wabc_options options[WABC_MAX_SIDES],
                                    const wabc_restart *restart, wabc_arrangement *next);

#endif
