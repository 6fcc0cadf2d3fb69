/* Running this rank's boundaries in turn. */
#ifndef WABC_CORE_COUPLING_INSTANCES_H
#define WABC_CORE_COUPLING_INSTANCES_H

#include "core/scheme.h"

wabc_status wabc_inspect_fields(const wabc_arrangement *arrangement, const wabc_exchange *exchange);

/* Those from `first` up to `end`. It moves the exchange's vectors on past their parts. */
wabc_status wabc_run_instances(const wabc_scheme *scheme, int first, int end,
                               wabc_exchange *exchange);

/* All of this rank's, with no checks. */
wabc_status wabc_scheme_run_boundaries(const wabc_scheme *scheme, wabc_exchange exchange);

#endif
