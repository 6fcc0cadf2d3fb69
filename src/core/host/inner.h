/* Schemes that the library steps itself, inside a solver or a boundary. Those use the public calls
 * as any host does, and these few. */
#ifndef WABC_CORE_HOST_INNER_H
#define WABC_CORE_HOST_INNER_H

#include <waveabc/plugin.h>

/* Refuses a scheme with a side unset, for `caller`, or with a speed field or anything of
 * <waveabc/waves.h>, for `owner`. */
wabc_status wabc_scheme_require_plain(const wabc_scheme *scheme, const char *caller,
                                      const char *owner);

/* For a solver that has no mean flow or filter: its scheme then refuses to be told of one. */
void wabc_scheme_fix_flow(wabc_scheme *scheme);

/* From now on the set-up cannot change, as after a first step. */
void wabc_scheme_freeze(wabc_scheme *scheme);

/* Attaches to all sides of a box that holds nothing, and so can trap no wave. The boundary takes
 * its choices from `restart`, unless that is NULL. */
wabc_status wabc_scheme_line_empty_box(wabc_scheme *scheme, wabc_boundary *boundary,
                                       const wabc_restart *restart);

/* Shows the state of all its boundaries. */
void wabc_scheme_visit_state(wabc_scheme *scheme, wabc_piece_fn visit, void *context);

/* What this rank's boundary chose for a side. Returns how many numbers. */
int wabc_scheme_get_choices(const wabc_scheme *scheme, int side, double choices[WABC_MAX_CHOICES]);

#endif
