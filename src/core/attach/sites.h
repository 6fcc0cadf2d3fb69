/* What each boundary is told: of the whole grid, or of this rank's block of it. */
#ifndef WABC_CORE_ATTACH_SITES_H
#define WABC_CORE_ATTACH_SITES_H

#include "core/scheme.h"

/* The site of one type: of this rank's block, or if `gathered` of the whole grid. It points to
 * *view, which this fills in. */
wabc_site wabc_site_for(const wabc_scheme *scheme, const wabc_options options[],
                        const wabc_boundary_type *type, bool gathered, wabc_whole_grid *view);

bool wabc_must_gather(const wabc_scheme *scheme, const wabc_options options[]);
wabc_status wabc_plan_gathering(const wabc_scheme *scheme, wabc_arrangement *next);
wabc_status wabc_require_same_on_all_ranks(const wabc_scheme *scheme, const wabc_options options[]);

#endif
