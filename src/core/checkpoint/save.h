/* What saving and loading share. */
#ifndef WABC_CORE_CHECKPOINT_SAVE_H
#define WABC_CORE_CHECKPOINT_SAVE_H

#include "core/checkpoint/format.h"

/* Collective. It checks the arguments of a call, and describes the scheme as it is. */
wabc_status wabc_checkpoint_begin(wabc_scheme *scheme, bool has_state, bool has_target,
                                  const char *caller, wabc_heading *heading);

/* Gathered boundaries have their whole state on every rank anyway. */
static inline bool wabc_scheme_shares_files(const wabc_scheme *scheme) {
    const wabc_link *link = scheme->site.link;
    return link && link->open_file && link->ranks > 1 && !scheme->arrangement.whole;
}

#endif
