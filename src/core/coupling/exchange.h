/* One call's work on the host's fields, on one rank or many. */
#ifndef WABC_CORE_COUPLING_EXCHANGE_H
#define WABC_CORE_COUPLING_EXCHANGE_H

#include "core/scheme.h"

wabc_status wabc_scheme_check_fields(const wabc_scheme *scheme, void *const fields[], bool single,
                                     const char *caller);

/* Runs the boundaries, unless the call has failed `so_far` on any rank. */
wabc_status wabc_scheme_exchange(wabc_scheme *scheme, wabc_status so_far,
                                 const wabc_exchange *exchange);

/* The fields of the ghost and rate couplings, of which there are at most WABC_MAX_FIELDS. */
static inline int wabc_scheme_ghosted_fields(const wabc_scheme *scheme) {
    return scheme->site.points ? 0 : scheme->site.field_count;
}

#endif
