/* Finding the point that has made a batch unsound, and saying what is wrong there. */
#include <inttypes.h>

#include "base/error.h"
#include "core/points/batch.h"
#include "grid/grid.h"
#include "grid/transfer.h"

/* NULL if the point has none. */
static const char *name_fault(const wabc_batch_job *job, const wabc_batch *batch, int lane) {
    const wabc_scheme *scheme = job->scheme;
    const wabc_layout layout = {.single = job->call->single};
    const int64_t place =
        scheme->grid->points.indices[job->plan->first + lane] * scheme->grid->stride[0];
    for (int f = 0; f < scheme->site.field_count; f++)
        if (!isfinite(wabc_layout_get(&layout, job->call->fields[f], place)))
            return "a field is NaN or infinite";
    if (!(batch->flow[0][lane] > 0))
        return "the density is not positive";
    if (!batch->squared_sound && !(batch->flow[scheme->site.ndim + 1][lane] > 0))
        return "the pressure is not positive";
    for (int f = 0; f < scheme->site.field_count; f++)
        if (!isfinite(batch->departure[f][lane]))
            return "the incoming wave is NaN or infinite";
    for (int axis = 0; axis < scheme->site.ndim; axis++)
        for (int f = 0; batch->slope[axis] && f < scheme->site.field_count; f++)
            if (!isfinite(batch->slope[axis][f][lane]))
                return "a gradient is NaN or infinite";
    return NULL;
}

wabc_status wabc_batch_blame(const wabc_batch_job *job, const char *caller) {
    const int64_t *indices = job->scheme->grid->points.indices + job->plan->first;
    const bool is_patch = job->scheme->site.geometry == WABC_PATCH;
    wabc_batch batch;
    wabc_batch_load(job, NULL, &batch);
    for (int lane = 0; lane < batch.count; lane++) {
        const char *fault = name_fault(job, &batch, lane);
        if (fault)
            return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: %s at %s %" PRId64 ", time %g", caller, fault,
                             is_patch ? "face" : "point", indices[lane], job->call->time);
    }
    return WABC_FAIL(WABC_BAD_ARGUMENT,
                     "%s: the state is NaN or infinite near point %" PRId64 ", time %g", caller,
                     indices[0], job->call->time);
}
