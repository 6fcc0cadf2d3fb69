/* The state of a zone in a checkpoint of format 2. */
#ifndef WABC_MIGRATION_ORIGIN_H
#define WABC_MIGRATION_ORIGIN_H

#include "core/scheme.h"

/* Whether it held the first fields, from which its running mean counted. */
static inline bool wabc_captured_mean(const wabc_point_host *host) {
    return host->averaging > 0 && !host->has_mean;
}

/* Once its values are in place, moves them all into the origin. The boundaries convert them in the
 * next call, for which they need the fields. */
void wabc_migrate_to_origin(wabc_scheme *scheme, void *state);

#endif
