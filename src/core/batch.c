#include "core/batch.h"

#include <inttypes.h>
#include <string.h>

#include "base/error.h"
#include "grid/grid.h"
#include "grid/moves.h"
#include "numerics/gas_rows.h"

/* In spacings: the step of the difference that gives an incoming wave's slope. */
static const double probing_step = 1e-3;

WABC_INLINE wabc_gas_rows rows_of(const wabc_batch_job *job) {
    const wabc_site *site = &job->scheme->site;
    return (wabc_gas_rows){site->ndim, site->field_count, job->plan->count, site->flow->gamma};
}

WABC_INLINE wabc_point_array array_of(const wabc_batch_job *job, const void *values,
                                      int64_t stride) {
    return (wabc_point_array){job->plan, job->scheme->grid->points.indices + job->plan->first,
                              (void *)values, stride, job->call->single};
}

/* Returns the batch's values of one array: where they are if they form a row, or else in `room`. */
WABC_INLINE const double *fetch(const wabc_batch_job *job, const void *values, int64_t stride,
                                double *room) {
    const wabc_point_array array = array_of(job, values, stride);
    if (wabc_is_row(&array))
        return (const double *)values + array.indices[0];
    wabc_move_points(WABC_READ, &array, room);
    return room;
}

WABC_INLINE void subtract(int count, const double *from, const double *other, double *to) {
#pragma omp simd
    for (int i = 0; i < count; i++)
        to[i] = from[i] - other[i];
}

unsigned wabc_batch_gradient_axes(const wabc_scheme *scheme, unsigned sides) {
    const unsigned slope_axes = scheme->arrangement.work.slope_axes[sides];
    unsigned axes = 0;
    for (int axis = 0; axis < scheme->site.ndim; axis++)
        for (int k = 0; slope_axes >> axis & 1 && k < scheme->site.ndim; k++)
            axes |= scheme->points.view.axes[axis][k] != 0 ? 1U << k : 0;
    return axes;
}

WABC_INLINE double *results_of(const wabc_batch_job *job, int f) {
    const int64_t number = job->plan - job->scheme->grid->points.batches;
    return job->scheme->arrangement.work.results +
           (number * job->scheme->site.field_count + f) * WABC_BATCH_POINTS;
}

/* Checking ------------------------------------------------------------------------------------ */

/* A point's fault is 0 only if all is well there. A value that is not finite, times 0, is NaN. */
WABC_INLINE void add_faults(const wabc_batch_job *job, const double *const values[], int first) {
    const wabc_gas_rows rows = rows_of(job);
    double *faults = job->space->faults;
    for (int f = first; f < rows.field_count; f += 2) {
        const double *one = values[f], *other = values[f + (f + 1 < rows.field_count)];
#pragma omp simd
        for (int i = 0; i < rows.count; i++)
            faults[i] += 0 * one[i] + 0 * other[i];
    }
}

WABC_INLINE bool has_no_faults(const wabc_batch_job *job) {
    const double *faults = job->space->faults;
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int i = 0; i < job->plan->count; i++)
        sum += faults[i];
    return sum == 0;
}

static const char *name_fault(const wabc_batch_job *job, const wabc_batch *batch, int lane) {
    const wabc_scheme *scheme = job->scheme;
    const wabc_layout layout = {.single = job->call->single};
    const int64_t place =
        scheme->grid->points.indices[job->plan->first + lane] * scheme->grid->stride[0];
    bool is_finite = true;
    for (int f = 0; f < scheme->site.field_count; f++) {
        if (!isfinite(wabc_layout_get(&layout, job->call->fields[f], place)))
            return "a field is NaN or infinite";
        is_finite &= isfinite(batch->departure[f][lane]);
    }
    if (batch->flow[0][lane] <= 0)
        return "the density is not positive";
    if (batch->flow[scheme->site.ndim + 1][lane] <= 0)
        return "the pressure is not positive";
    return is_finite ? "a gradient is NaN or infinite" : "the incoming wave is NaN or infinite";
}

wabc_status wabc_batch_blame(const wabc_batch_job *job, const char *caller) {
    wabc_batch batch;
    const bool host_is_sound = wabc_batch_load(job, NULL, &batch);
    int lane = 0;
    while (!host_is_sound && job->space->faults[lane] == 0)
        lane++;
    return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: %s %s %" PRId64 ", time %g", caller,
                     host_is_sound ? "the state is NaN or infinite" : name_fault(job, &batch, lane),
                     job->scheme->site.geometry == WABC_PATCH ? "at face"
                     : host_is_sound                          ? "near point"
                                                              : "at point",
                     job->scheme->grid->points.indices[job->plan->first + lane], job->call->time);
}

/* Loading ------------------------------------------------------------------------------------- */

/* Writes the incoming wave at the batch's points, each moved by `distance` along an axis. */
static void find_incoming(const wabc_batch_job *job, int axis, double distance) {
    const wabc_scheme *scheme = job->scheme;
    const wabc_point_set *set = &scheme->grid->points;
    for (int i = 0; i < job->plan->count; i++) {
        double point[3] = {0}, wave[WABC_MAX_GAS_FIELDS];
        for (int k = 0; k < scheme->site.ndim; k++)
            point[k] = set->coordinates[k * set->view.count + job->plan->first + i] +
                       distance * set->view.axes[axis][k];
        memset(wave, 0, (size_t)scheme->site.field_count * sizeof *wave);
        scheme->flow.incoming(scheme->flow.context, job->call->time, point, wave);
        for (int f = 0; f < scheme->site.field_count; f++)
            job->space->incoming[f][i] = wave[f];
    }
}

static void remove_incoming_slopes(const wabc_batch_job *job, int axis) {
    const wabc_workspace *space = job->space;
    const double size = job->scheme->site.geometry == WABC_PATCH
                            ? job->scheme->site.dt * job->scheme->site.fastest[0]
                            : job->scheme->site.spacing[0];
    for (int way = -1; way <= 1; way += 2) {
        const double step = way * probing_step * size;
        find_incoming(job, axis, step);
        for (int f = 0; f < job->scheme->site.field_count; f++) {
            for (int i = 0; i < job->plan->count; i++)
                space->slope_room[axis][f][i] =
                    space->slope[axis][f][i] - space->incoming[f][i] / (2 * step);
            space->slope[axis][f] = space->slope_room[axis][f];
        }
    }
}

WABC_INLINE const double *fetch_slope(const wabc_batch_job *job, int axis, int f) {
    const wabc_gas_rows rows = rows_of(job);
    const double *direction = job->scheme->points.view.axes[axis];
    const void *const *gradients = job->call->gradients + f;
    const int64_t stride = wabc_grid_gradient_stride(job->scheme->grid), apart = rows.field_count;
    double *room = job->space->slope_room[axis][f];
    if (direction[axis] == 1)
        return fetch(job, gradients[axis * apart], stride, room);
    memset(room, 0, (size_t)rows.count * sizeof *room);
    for (int k = 0; k < rows.ndim; k++) {
        if (direction[k] == 0)
            continue;
        const double *part = fetch(job, gradients[k * apart], stride, job->space->incoming[0]);
#pragma omp simd
        for (int i = 0; i < rows.count; i++)
            room[i] += direction[k] * part[i];
    }
    return room;
}

WABC_INLINE void load_slopes(const wabc_batch_job *job, int axis) {
    const wabc_gas_rows rows = rows_of(job);
    const wabc_point_host *host = &job->scheme->points;
    const double **slope = job->space->slope[axis];
    double *const *room = job->space->slope_room[axis];
    static const double nothing[WABC_BATCH_POINTS];
    const bool *needs = job->scheme->arrangement.work.needs_slope[axis],
               converts =
                   job->scheme->flow.variables == WABC_CONSERVATIVE && !host->primitive_gradients;
    for (int f = 0; f < rows.field_count; f++)
        slope[f] = needs[f] || converts ? fetch_slope(job, axis, f) : nothing;
    if (converts) {
        WABC_FOR_NDIM(rows.ndim, wabc_changes_to_primitive, rows, job->space->flow, slope, room);
        for (int f = 0; f < rows.field_count; f++)
            slope[f] = room[f];
    }
    for (int f = 0; f < rows.field_count; f++) {
        const int row = axis * rows.field_count + f;
        if (!host->has_slope[axis][f] || !needs[f])
            continue;
        subtract(rows.count, slope[f],
                 host->mean_slopes + row * host->view.count + job->plan->first, room[f]);
        slope[f] = room[f];
    }
    if (job->scheme->flow.incoming)
        remove_incoming_slopes(job, axis);
}

WABC_INLINE void reduce_departure(const wabc_batch_job *job, int f, const double *by) {
    subtract(job->plan->count, job->space->departure[f], by, job->space->departure_room[f]);
    job->space->departure[f] = job->space->departure_room[f];
}

/* Finds the primitive variables, their departures and their faults, in one pass for speed. */
WABC_INLINE void read_gas(int ndim, bool is_conservative, const wabc_batch_job *job) {
    const wabc_workspace *space = job->space;
    const wabc_gas_rows rows = rows_of(job);
    const int p = ndim + 1;
    const double *given[WABC_MAX_FIELDS], *mean[WABC_MAX_FIELDS];
    double *flow[WABC_MAX_FIELDS], *departure[WABC_MAX_FIELDS], *faults = space->faults;
#pragma GCC unroll 5
    for (int f = 0; f <= p; f++) {
        given[f] = space->given[f];
        mean[f] = space->mean[f];
        flow[f] = space->flow_room[f];
        departure[f] = space->departure_room[f];
    }
#pragma omp simd
    for (int i = 0; i < rows.count; i++) {
        const double density = given[0][i], volume = is_conservative ? 1 / density : 1;
        double pressure = given[p][i], taint = 0 * density;
#pragma GCC unroll 3
        for (int f = 1; f < p; f++) {
            const double momentum = given[f][i], velocity = momentum * volume;
            if (is_conservative) {
                pressure -= momentum * velocity / 2;
                flow[f][i] = velocity;
            }
            departure[f][i] = velocity - mean[f][i];
            taint += 0 * velocity;
        }
        if (is_conservative)
            flow[p][i] = pressure *= rows.gamma - 1;
        departure[0][i] = density - mean[0][i];
        departure[p][i] = pressure - mean[p][i];
        faults[i] = taint + 0 * pressure + (((density > 0) & (pressure > 0)) ? 0.0 : 1.0);
    }
}

WABC_INLINE void load_gas(const wabc_batch_job *job) {
    const wabc_gas_rows rows = rows_of(job);
    const wabc_point_host *host = &job->scheme->points;
    const wabc_workspace *space = job->space;
    const wabc_variables variables = job->scheme->flow.variables;
    for (int f = 0; f < rows.field_count; f++) {
        space->mean[f] = host->varies[f] ? host->mean + f * host->view.count + job->plan->first
                                         : space->uniform[f];
        space->given[f] =
            fetch(job, job->call->fields[f], job->scheme->grid->stride[0], space->flow_room[f]);
        space->flow[f] = variables == WABC_PERTURBATIONS           ? space->mean[f]
                         : variables == WABC_CONSERVATIVE && f > 0 ? space->flow_room[f]
                                                                   : space->given[f];
        space->departure[f] =
            variables == WABC_PERTURBATIONS ? space->given[f] : space->departure_room[f];
    }
    if (variables == WABC_PERTURBATIONS) {
        memset(space->faults, 0, (size_t)rows.count * sizeof *space->faults);
        return;
    }
    if (variables == WABC_CONSERVATIVE)
        WABC_FOR_NDIM(rows.ndim, read_gas, true, job);
    else
        WABC_FOR_NDIM(rows.ndim, read_gas, false, job);
    for (int f = rows.ndim + 2; f < rows.field_count; f++) {
        for (int i = 0; variables == WABC_CONSERVATIVE && i < rows.count; i++)
            space->flow_room[f][i] = space->given[f][i] / space->given[0][i];
        subtract(rows.count, space->flow[f], space->mean[f], space->departure_room[f]);
    }
}

WABC_INLINE void load(const wabc_batch_job *job, const double *average, wabc_batch *batch,
                      bool *sound) {
    const wabc_scheme *scheme = job->scheme;
    const wabc_batch_plan *plan = job->plan;
    const wabc_workspace *space = job->space;
    *batch = (wabc_batch){.size = sizeof *batch,
                          .time = job->call->time,
                          .count = plan->count,
                          .sides = plan->sides,
                          .mean = space->mean,
                          .flow = space->flow,
                          .departure = space->departure,
                          .out = space->out};
    load_gas(job);
    const unsigned axes =
        job->call->gradients ? scheme->arrangement.work.slope_axes[plan->sides] : 0;
    for (int axis = 0; axis < scheme->site.ndim; axis++) {
        const wabc_point_set *set = &scheme->grid->points;
        (set->view.normals ? batch->normal : batch->depth)[axis] =
            set->shape + axis * set->view.count + plan->first;
        if (axes >> axis & 1) {
            load_slopes(job, axis);
            add_faults(job, space->slope[axis], 0);
            batch->slope[axis] = space->slope[axis];
        }
    }
    if (scheme->flow.incoming)
        find_incoming(job, 0, 0);
    for (int f = 0; f < scheme->site.field_count; f++) {
        if (scheme->flow.incoming)
            reduce_departure(job, f, space->incoming[f]);
        if (average)
            reduce_departure(job, f, average + (int64_t)f * plan->count);
    }
    const bool is_plain =
        !scheme->flow.incoming && !average && scheme->flow.variables != WABC_PERTURBATIONS;
    add_faults(job, space->departure, is_plain ? scheme->site.ndim + 2 : 0);
    *sound = has_no_faults(job);
    for (int f = 0; f < scheme->site.field_count; f++)
        space->out[f] = results_of(job, f);
}

WABC_COMPILE_FOR_EACH_ISA(load,
                          (const wabc_batch_job *job, const double *average, wabc_batch *batch,
                           bool *sound),
                          (job, average, batch, sound));

bool wabc_batch_load(const wabc_batch_job *job, const double *average, wabc_batch *batch) {
    bool sound = false;
    load_for[job->scheme->arrangement.work.isa](job, average, batch, &sound);
    return sound;
}

/* Storing ------------------------------------------------------------------------------------- */

WABC_INLINE void finish(const wabc_batch_job *job, const wabc_batch *batch) {
    const wabc_gas_rows rows = rows_of(job);
    const wabc_flow *flow = &job->scheme->flow;
    const bool is_zone = job->scheme->site.geometry == WABC_ZONE;
    for (int f = 0; !is_zone && f < rows.field_count; f++)
        for (int i = 0; i < rows.count; i++)
            batch->out[f][i] += (flow->incoming ? job->space->incoming[f][i] : 0) +
                                (flow->variables == WABC_PERTURBATIONS ? 0 : batch->mean[f][i]);
    if (flow->variables == WABC_CONSERVATIVE && is_zone)
        WABC_FOR_NDIM(rows.ndim, wabc_changes_to_conservative, rows, batch->flow, batch->out);
    else if (flow->variables == WABC_CONSERVATIVE)
        wabc_rows_to_conservative(rows.ndim, rows, batch->out);
}

WABC_INLINE void deliver(const wabc_batch_job *job) {
    for (int f = 0; f < job->scheme->site.field_count; f++) {
        const wabc_point_array array =
            array_of(job, job->call->out[f], job->scheme->grid->stride[0]);
        if (job->scheme->site.geometry == WABC_ZONE)
            wabc_move_points(WABC_ADD, &array, results_of(job, f));
        else
            wabc_move_points(WABC_WRITE, &array, results_of(job, f));
    }
}

WABC_COMPILE_FOR_EACH_ISA(finish, (const wabc_batch_job *job, const wabc_batch *batch),
                          (job, batch));
WABC_COMPILE_FOR_EACH_ISA(deliver, (const wabc_batch_job *job), (job));

void wabc_batch_finish(const wabc_batch_job *job, const wabc_batch *batch) {
    finish_for[job->scheme->arrangement.work.isa](job, batch);
}

void wabc_batch_deliver(const wabc_batch_job *job) {
    deliver_for[job->scheme->arrangement.work.isa](job);
}
