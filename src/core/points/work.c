/* Setting up the work on a zone or a patch: the layout of the state, and each thread's rows. */
#include "base/error.h"
#include "base/threads.h"
#include "core/points/batch.h"
#include "grid/grid.h"

enum { LISTS_TO_READ = 7, LISTS_OF_ROOM = 8 };

/* Fewer points take less time than waking a thread does. */
enum { LEAST_POINTS_FOR_THREADS = 8192, MOST_MEMORY_ROWS = 1 << 16 };

/* A patch takes all the gradients that it is given. */
static void ask_for_slopes(const wabc_site *site, const wabc_instance *instance, unsigned sides,
                           wabc_point_work *work) {
    for (int axis = 0; axis < site->ndim; axis++) {
        for (int f = 0; f < site->field_count; f++) {
            const bool needs = instance->type->needs_slope &&
                               instance->type->needs_slope(instance->state, sides, axis, f),
                       gets = needs || site->geometry == WABC_PATCH;
            work->requires_gradients |= needs;
            work->slope_axes[sides] |= (unsigned)gets << axis;
            work->needs_slope[axis][f] |= gets;
        }
    }
}

static wabc_status ask_boundaries(const wabc_site *site, wabc_arrangement *next) {
    for (int i = 0; i < next->instance_count; i++) {
        const wabc_instance *instance = &next->instances[i];
        for (unsigned sides = 1; sides <= WABC_ALL_SIDES; sides++) {
            if (!(sides & instance->sides))
                continue;
            ask_for_slopes(site, instance, sides, &next->work);
            const int rows = instance->type->memory_rows
                                 ? instance->type->memory_rows(instance->state, sides)
                                 : 0;
            if (rows < 0 || rows > MOST_MEMORY_ROWS)
                return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: it asks for %d rows of memory",
                                 instance->type->name, rows);
            next->work.memory_rows[i][sides] = rows;
        }
    }
    return WABC_OK;
}

static void lay_out_state(const wabc_scheme *scheme, wabc_arrangement *next) {
    const wabc_point_set *set = &scheme->grid->points;
    for (int64_t b = 0; b < set->batch_count; b++) {
        int64_t rows = scheme->points.averaging > 0 ? scheme->site.field_count : 0;
        for (int i = 0; i < next->instance_count; i++)
            rows += next->work.memory_rows[i][set->batches[b].sides];
        next->work.offsets[b] = next->state_size;
        next->state_size += rows * set->batches[b].count;
    }
    next->work.offsets[set->batch_count] = next->state_size;
}

static void furnish(const wabc_scheme *scheme, const double **lists, double **rooms, double *rows,
                    wabc_workspace *space) {
    const int64_t count = scheme->site.field_count;
    *space = (wabc_workspace){
        .mean = lists,
        .given = lists + count,
        .flow = lists + 2 * count,
        .departure = lists + 3 * count,
        .slope = {lists + 4 * count, lists + 5 * count, lists + 6 * count},
        .uniform = rooms,
        .flow_room = rooms + count,
        .departure_room = rooms + 2 * count,
        .out = rooms + 3 * count,
        .slope_room = {rooms + 4 * count, rooms + 5 * count, rooms + 6 * count},
        .incoming = rooms + 7 * count,
    };
    for (int64_t n = 0; n < LISTS_OF_ROOM * count; n++)
        rooms[n] = rows + n * WABC_BATCH_POINTS;
    for (int f = 0; f < count; f++)
        for (int i = 0; i < WABC_BATCH_POINTS; i++)
            space->uniform[f][i] = scheme->points.uniform[f];
}

wabc_status wabc_point_work_create(const wabc_scheme *scheme, wabc_arrangement *next) {
    const wabc_point_set *set = &scheme->grid->points;
    wabc_point_work *work = &next->work;
    WABC_TRY(ask_boundaries(&scheme->site, next));
    work->isa = wabc_cpu_isa();
    /* The host's callback need not be safe in threads. */
    work->workers = scheme->host.flow.incoming || set->view.count < LEAST_POINTS_FOR_THREADS
                        ? 1
                        : wabc_threads_possible();

    /* The lists are padded, so that no two threads write to one cache line. */
    const int64_t lists = wabc_pad_to_lanes((int64_t)LISTS_TO_READ * scheme->site.field_count),
                  rooms = (int64_t)LISTS_OF_ROOM * scheme->site.field_count;
    work->offsets = wabc_allocate(set->batch_count + 1, sizeof *work->offsets);
    work->spaces = wabc_allocate(work->workers, sizeof *work->spaces);
    work->lists = wabc_allocate(work->workers * lists, sizeof *work->lists);
    work->rooms = wabc_allocate(work->workers * rooms, sizeof *work->rooms);
    work->rows = wabc_allocate(work->workers * rooms * WABC_BATCH_POINTS, sizeof *work->rows);
    work->results = wabc_allocate(set->batch_count * scheme->site.field_count,
                                  sizeof(double[WABC_BATCH_POINTS]));
    if (!work->results || !work->offsets || !work->spaces || !work->lists || !work->rooms ||
        !work->rows)
        return WABC_NO_MEMORY;
    for (int w = 0; w < work->workers; w++)
        furnish(scheme, work->lists + w * lists, work->rooms + w * rooms,
                work->rows + w * rooms * WABC_BATCH_POINTS, &work->spaces[w]);
    lay_out_state(scheme, next);

    const int ndim = scheme->site.ndim,
              means = 1 + (scheme->points.mean != NULL) + (scheme->points.mean_slopes ? ndim : 0);
    work->bytes = sizeof(double) *
                  (size_t)(work->workers * rooms * WABC_BATCH_POINTS +
                           set->view.count * (1 + 2 * ndim + means * scheme->site.field_count));
    return WABC_OK;
}

void wabc_point_work_release(wabc_point_work *work) {
    wabc_free(work->offsets);
    wabc_free(work->spaces);
    wabc_free(work->lists);
    wabc_free(work->rooms);
    wabc_free(work->rows);
    wabc_free(work->results);
}
