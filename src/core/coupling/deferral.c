#include <stdio.h>
#include <stdlib.h>

#include "core/coupling/deferral.h"
#include "core/coupling/instances.h"
#include "grid/grid.h"

wabc_status wabc_scheme_defer_agreement(wabc_scheme *scheme) {
    WABC_NOT_NULL(scheme);
    scheme->progress.deferral.is_asked = true;
    return WABC_OK;
}

/* Gathering needs reductions anyway. A state that is kept by times takes a number of exchanges that
 * a rank which has failed cannot know. */
bool wabc_scheme_defers(const wabc_scheme *scheme) {
    const wabc_arrangement *arrangement = &scheme->arrangement;
    return scheme->progress.deferral.is_asked && scheme->site.link && arrangement->instance_count &&
           !arrangement->whole && arrangement->keeper.method.kind != WABC_BY_TIMES;
}

/* The host's arguments may be at fault, so the boundaries run on zeros. */
static void run_blind(wabc_scheme *scheme) {
    const wabc_site *site = &scheme->site;
    const int64_t size = scheme->arrangement.state_size;
    int64_t span = 1;
    for (int axis = 0; axis < site->ndim; axis++)
        span += llabs(site->stride[axis]) * (site->nodes[axis] + 2L * scheme->grid->ghost);
    double *zeros = wabc_allocate(2 * (size + span), sizeof *zeros);
    if (!zeros)
        return;
    void *fields[WABC_MAX_FIELDS];
    for (int f = 0; f < WABC_MAX_FIELDS; f++)
        fields[f] = zeros + 2 * size + span; /* a stride may be negative */
    (void)wabc_scheme_run_boundaries(scheme,
                                     (wabc_exchange){sizeof(wabc_exchange), scheme->watch.time,
                                                     fields, zeros, zeros + size, site->dt, NULL});
    wabc_free(zeros);
}

wabc_status wabc_scheme_defer(wabc_scheme *scheme, wabc_status failure) {
    wabc_deferral own = {true, failure, ""};
    snprintf(own.message, sizeof own.message, "%s", wabc_last_error());
    if (scheme->progress.deferral.status == WABC_OK)
        scheme->progress.deferral = own;
    run_blind(scheme);
    return wabc_fail(failure, "%s", own.message);
}
