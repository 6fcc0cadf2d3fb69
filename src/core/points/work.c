/* Setting up the work on a zone or a patch: the layout of the state, and each thread's rows. */
#include "base/error.h"
#include "base/threads.h"
#include "core/points/batch.h"
#include "grid/grid.h"
#include "numerics/runge_kutta.h"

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
        if (site->points->has_running_mean && !instance->type->point_slots)
            next->work.mean_rows = site->field_count;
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
            if (rows > next->work.most_rows[i])
                next->work.most_rows[i] = rows;
        }
    }
    return WABC_OK;
}

static void lay_out_state(const wabc_scheme *scheme, wabc_arrangement *next) {
    const wabc_point_set *set = &scheme->grid->points;
    for (int64_t b = 0; b < set->batch_count; b++) {
        int64_t rows = next->work.mean_rows;
        for (int i = 0; i < next->instance_count; i++)
            rows += next->work.memory_rows[i][set->batches[b].sides];
        next->work.needed_axes |= next->work.slope_axes[set->batches[b].sides];
        next->work.offsets[b] = next->state_size;
        next->state_size += rows * set->batches[b].count;
    }
    next->work.offsets[set->batch_count] = next->state_size;
    next->state_size += scheme->site.geometry == WABC_ZONE && next->state_size > 0; /* start.h */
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
        .enthalpy = rows + LISTS_OF_ROOM * count * WABC_BATCH_POINTS,
        .state = rows + (LISTS_OF_ROOM * count + 1) * WABC_BATCH_POINTS,
    };
    for (int64_t n = 0; n < LISTS_OF_ROOM * count; n++)
        rooms[n] = rows + n * WABC_BATCH_POINTS;
    for (int f = 0; f < count; f++)
        for (int i = 0; i < WABC_BATCH_POINTS; i++)
            space->uniform[f][i] = scheme->points.uniform[f];
}

int wabc_point_work_most_rows(const wabc_arrangement *arrangement) {
    int rows = arrangement->work.mean_rows;
    for (int i = 0; i < arrangement->instance_count; i++)
        rows += arrangement->work.most_rows[i];
    return rows;
}

double wabc_point_work_longest_step(const wabc_site *site, const wabc_arrangement *arrangement) {
    double longest = INFINITY;
    for (int i = 0; i < arrangement->instance_count && !wabc_steps_backwards(site->integrator);
         i++) {
        const wabc_instance *own = &arrangement->instances[i];
        const wabc_point_slots *slots = own->type->point_slots;
        longest = fmin(longest,
                       slots && slots->longest_step ? slots->longest_step(own->state) : site->dt);
    }
    return longest;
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
    const int64_t rows = rooms + 1 + wabc_point_work_most_rows(next);
    work->offsets = wabc_allocate(set->batch_count + 1, sizeof *work->offsets);
    work->spaces = wabc_allocate(work->workers, sizeof *work->spaces);
    work->lists = wabc_allocate(work->workers * lists, sizeof *work->lists);
    work->rooms = wabc_allocate(work->workers * rooms, sizeof *work->rooms);
    work->rows = wabc_allocate(work->workers * rows * WABC_BATCH_POINTS, sizeof *work->rows);
    work->results = wabc_allocate(set->batch_count * scheme->site.field_count,
                                  sizeof(double[WABC_BATCH_POINTS]));
    work->survey_room = wabc_allocate(scheme->points.ranks, sizeof(uint64_t[WABC_SURVEY_WORDS]));
    if (!work->results || !work->survey_room || !work->offsets || !work->spaces || !work->lists ||
        !work->rooms || !work->rows)
        return WABC_NO_MEMORY;
    for (int w = 0; w < work->workers; w++)
        furnish(scheme, work->lists + w * lists, work->rooms + w * rooms,
                work->rows + w * rows * WABC_BATCH_POINTS, &work->spaces[w]);
    lay_out_state(scheme, next);
    if (scheme->site.geometry == WABC_ZONE && next->state_size > 0) {
        work->origin = wabc_allocate(next->state_size, sizeof *work->origin);
        if (!work->origin)
            return WABC_NO_MEMORY;
    }

    const int ndim = scheme->site.ndim,
              means = 1 + (scheme->points.mean != NULL) + (scheme->points.mean_slopes ? ndim : 0);
    work->bytes =
        sizeof(double) *
        (size_t)(work->workers * rows * WABC_BATCH_POINTS + (work->origin ? next->state_size : 0) +
                 set->view.count * (1 + 2 * ndim + means * scheme->site.field_count));
    return WABC_OK;
}

void wabc_point_work_release(wabc_point_work *work) {
    wabc_free(work->offsets);
    wabc_free(work->origin);
    wabc_free(work->survey_room);
    wabc_free(work->spaces);
    wabc_free(work->lists);
    wabc_free(work->rooms);
    wabc_free(work->rows);
    wabc_free(work->results);
}
