/* Local conditions on structured grids. Each describes itself, and an engine does the work. */
#ifndef WABC_BOUNDARY_LOCAL_LOCAL_H
#define WABC_BOUNDARY_LOCAL_LOCAL_H

#include "boundary/delegate.h"
#include "boundary/local/plan.h"

wabc_status wabc_local_check(const wabc_site *site, wabc_local_describe describe);

/* The state is a wabc_delegate. */
wabc_status wabc_local_setup(const wabc_site *site, wabc_local_describe describe, void **state);

#define WABC_LOCAL_METHODS                                                                         \
    WABC_DELEGATES, .migrate = wabc_delegate_migrate,                                              \
                    .check_assumptions = wabc_delegate_check_assumptions

#endif
