#include "migration/origin.h"

#include "grid/transfer.h"

void wabc_migrate_to_origin(wabc_scheme *scheme, void *state) {
    wabc_point_work *work = &scheme->arrangement.work;
    wabc_keeper *keeper = &scheme->arrangement.keeper;
    const wabc_point_set *set = scheme->site.points->set;
    const wabc_layout layout = {.single = scheme->site.single && !keeper->vector_count};
    void *values = keeper->vector_count ? keeper->vectors[0] : state;
    for (int64_t b = 0; b < set->batch_count; b++) {
        for (int64_t at = work->offsets[b]; at < work->offsets[b + 1]; at++) {
            const int64_t row = (at - work->offsets[b]) / set->batches[b].count;
            const double first =
                wabc_captured_mean(&scheme->points) && row < scheme->site.field_count
                    ? work->origin[at] - scheme->points.uniform[row]
                    : 0;
            work->origin[at] = first + wabc_layout_get(&layout, values, at);
            wabc_layout_set(&layout, values, at, 0);
        }
    }
    wabc_keeper_reset(keeper);
    scheme->progress.course = (wabc_zone_course){.phase = WABC_FROM_FORMAT_2};
}
