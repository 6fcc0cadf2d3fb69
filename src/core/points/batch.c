#include "core/points/batch.h"

#include <string.h>

#include "gas/any_fluid.h"
#include "gas/rows.h"
#include "grid/grid.h"
#include "grid/moves.h"

/* In spacings: the step of the difference that gives an incoming wave's slope. */
static const double probing_step = 1e-3;

WABC_INLINE wabc_gas_rows rows_of(const wabc_batch_job *job) {
    const wabc_site *site = &job->scheme->site;
    return (wabc_gas_rows){site->ndim, site->field_count, job->plan->count,
                           job->scheme->points.pressure ? wabc_fluid_of_energy()
                                                        : wabc_fluid_of(site->flow)};
}

WABC_INLINE wabc_any_fluid fluid_at(const wabc_batch_job *job, int i) {
    const wabc_point_host *host = &job->scheme->points;
    const int64_t n = job->plan->first + i;
    return (wabc_any_fluid){host->squared_sound[n],
                            host->grueneisen
                                ? host->grueneisen[n]
                                : wabc_ideal_grueneisen(job->space->flow[0][i], host->pressure[n],
                                                        host->squared_sound[n]),
                            job->space->enthalpy[i]};
}

WABC_INLINE wabc_point_layout layout_of(const wabc_batch_job *job, int64_t stride) {
    return (wabc_point_layout){job->plan, job->scheme->grid->points.indices + job->plan->first,
                               stride, job->call->single};
}

/* See moves.h. Four rows at a time, since each sum must wait for the last. */
WABC_INLINE double taint_of(const wabc_batch_job *job, int count, const double *const rows[]) {
    const int last = count - 1;
    double taint = 0;
    for (int n = 0; n < count; n += 4) {
        const double *a = rows[n], *b = rows[n + 1 < last ? n + 1 : last],
                     *c = rows[n + 2 < last ? n + 2 : last], *d = rows[n + 3 < last ? n + 3 : last];
#pragma omp simd reduction(+ : taint)
        for (int i = 0; i < job->plan->count; i++)
            taint += 0 * a[i] + 0 * b[i] + 0 * c[i] + 0 * d[i];
    }
    return taint;
}

/* Points `rows` at the batch's values in the wanted arrays, or in all if `wanted` is NULL. They
 * stay where they are if they form a row, and otherwise go to `room`. Returns their taint. */
WABC_INLINE double fetch(const wabc_batch_job *job, const void *const arrays[], int64_t stride,
                         const bool wanted[], double *const room[], const double *rows[]) {
    static const double nothing[WABC_BATCH_POINTS];
    const wabc_point_layout layout = layout_of(job, stride);
    void *from[WABC_MAX_GAS_FIELDS];
    double *to[WABC_MAX_GAS_FIELDS];
    int count = 0;
    for (int f = 0; f < job->scheme->site.field_count; f++) {
        if (wanted && !wanted[f]) {
            rows[f] = nothing;
        } else if (wabc_is_row(&layout)) {
            rows[f] = (const double *)arrays[f] + layout.indices[0];
        } else {
            from[count] = (void *)arrays[f];
            rows[f] = to[count++] = room[f];
        }
    }
    return wabc_is_row(&layout) ? taint_of(job, job->scheme->site.field_count, rows)
                                : wabc_move_rows(WABC_READ, &layout, count, from, to);
}

WABC_INLINE void subtract(int count, const double *from, const double *other, double *to) {
#pragma omp simd
    for (int i = 0; i < count; i++)
        to[i] = from[i] - other[i];
}

unsigned wabc_batch_gradient_axes(const wabc_scheme *scheme) {
    const unsigned slope_axes = scheme->arrangement.work.needed_axes;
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
        scheme->host.flow.incoming(scheme->host.flow.context, job->call->time, point, wave);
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

/* Along an axis of a turned zone, from those along the host's. */
WABC_INLINE double fetch_turned_slopes(const wabc_batch_job *job, int axis, const bool wanted[]) {
    const wabc_gas_rows rows = rows_of(job);
    const double *direction = job->scheme->points.view.axes[axis],
                 **parts = job->space->slope[axis];
    double *const *sums = job->space->slope_room[axis], taint = 0;
    for (int f = 0; f < rows.field_count; f++)
        memset(sums[f], 0, (size_t)rows.count * sizeof(double));
    for (int64_t k = 0; k < rows.ndim; k++) {
        if (direction[k] == 0)
            continue;
        taint += fetch(job, job->call->gradients + k * rows.field_count,
                       wabc_grid_gradient_stride(job->scheme->grid), wanted, job->space->incoming,
                       parts);
        for (int f = 0; f < rows.field_count; f++) {
#pragma omp simd
            for (int i = 0; i < rows.count; i++)
                sums[f][i] += direction[k] * parts[f][i];
        }
    }
    for (int f = 0; f < rows.field_count; f++)
        job->space->slope[axis][f] = sums[f];
    return taint;
}

WABC_INLINE double load_slopes(const wabc_batch_job *job, int axis) {
    const wabc_gas_rows rows = rows_of(job);
    const wabc_point_host *host = &job->scheme->points;
    const double **slope = job->space->slope[axis];
    double *const *room = job->space->slope_room[axis];
    const bool *needs = job->scheme->arrangement.work.needs_slope[axis],
               converts = job->scheme->host.flow.variables == WABC_CONSERVATIVE &&
                          !host->primitive_gradients;
    const bool *wanted = converts ? NULL : needs;
    const double taint =
        host->view.axes[axis][axis] == 1
            ? fetch(job, job->call->gradients + (int64_t)axis * rows.field_count,
                    wabc_grid_gradient_stride(job->scheme->grid), wanted, room, slope)
            : fetch_turned_slopes(job, axis, wanted);
    if (converts) {
        WABC_FOR_NDIM(rows.ndim, wabc_changes_to_primitive, rows, job->space->flow, slope, room);
        for (int f = 0; f < rows.field_count; f++)
            slope[f] = room[f];
    }
    for (int f = 0; f < rows.field_count; f++) {
        const int row = axis * rows.field_count + f;
        if (!host->has_slope[axis][f] || !needs[f] ||
            job->scheme->host.flow.variables == WABC_PERTURBATIONS)
            continue;
        subtract(rows.count, slope[f],
                 host->mean_slopes + row * host->view.count + job->plan->first, room[f]);
        slope[f] = room[f];
    }
    if (!job->scheme->host.flow.incoming)
        return taint;
    remove_incoming_slopes(job, axis);
    return taint + taint_of(job, rows.field_count, slope);
}

WABC_INLINE void reduce_departure(const wabc_batch_job *job, int f, const double *by) {
    subtract(job->plan->count, job->space->departure[f], by, job->space->departure_room[f]);
    job->space->departure[f] = job->space->departure_room[f];
}

/* Finds the primitive variables and their departures, and counts the points that are no gas. */
WABC_INLINE double read_gas(int ndim, bool is_conservative, const wabc_batch_job *job) {
    const wabc_workspace *space = job->space;
    const wabc_gas_rows rows = rows_of(job);
    const int p = ndim + 1;
    const double *given[WABC_MAX_FIELDS], *mean[WABC_MAX_FIELDS];
    double *flow[WABC_MAX_FIELDS], *departure[WABC_MAX_FIELDS], faults = 0;
    const double tension = job->scheme->points.squared_sound ? INFINITY : 0; /* a liquid's */
    WABC_UNROLL(5)
    for (int f = 0; f <= p; f++) {
        given[f] = space->given[f];
        mean[f] = space->mean[f];
        flow[f] = space->flow_room[f];
        departure[f] = space->departure_room[f];
    }
#pragma omp simd reduction(+ : faults)
    for (int i = 0; i < rows.count; i++) {
        const double density = given[0][i], volume = is_conservative ? 1 / density : 1;
        double pressure = given[p][i];
        WABC_UNROLL(3)
        for (int f = 1; f < p; f++) {
            const double momentum = given[f][i], velocity = momentum * volume;
            if (is_conservative) {
                pressure -= momentum * velocity / 2;
                flow[f][i] = velocity;
            }
            departure[f][i] = velocity - mean[f][i];
        }
        if (is_conservative)
            flow[p][i] = pressure = wabc_pressure_of(rows.fluid, pressure);
        departure[0][i] = density - mean[0][i];
        departure[p][i] = pressure - mean[p][i];
        faults += wabc_is_admissible(density, pressure + tension) ? 0.0 : 1.0;
    }
    return faults;
}

/* The row of the pressure has held the internal energy until now. */
WABC_INLINE void take_host_pressure(const wabc_batch_job *job) {
    const wabc_workspace *space = job->space;
    const int p = job->scheme->site.ndim + 1;
    const double *pressure = job->scheme->points.pressure + job->plan->first;
#pragma omp simd
    for (int i = 0; i < job->plan->count; i++)
        space->enthalpy[i] = (space->flow[p][i] + pressure[i]) / space->flow[0][i];
    space->flow[p] = pressure;
    subtract(job->plan->count, pressure, space->mean[p], space->departure_room[p]);
}

/* Returns 0 if all is well. */
WABC_INLINE double load_gas(const wabc_batch_job *job) {
    const wabc_gas_rows rows = rows_of(job);
    const wabc_point_host *host = &job->scheme->points;
    const wabc_workspace *space = job->space;
    const wabc_variables variables = job->scheme->host.flow.variables;
    const double taint = fetch(job, job->call->fields, job->scheme->grid->stride[0], NULL,
                               space->flow_room, space->given);
    for (int f = 0; f < rows.field_count; f++) {
        space->mean[f] = host->varies[f] ? host->mean + f * host->view.count + job->plan->first
                                         : space->uniform[f];
        space->flow[f] = variables == WABC_PERTURBATIONS           ? space->mean[f]
                         : variables == WABC_CONSERVATIVE && f > 0 ? space->flow_room[f]
                                                                   : space->given[f];
        space->departure[f] =
            variables == WABC_PERTURBATIONS ? space->given[f] : space->departure_room[f];
    }
    if (variables == WABC_PERTURBATIONS)
        return taint;
    const double faults = variables == WABC_CONSERVATIVE
                              ? WABC_FOR_NDIM(rows.ndim, read_gas, true, job)
                              : WABC_FOR_NDIM(rows.ndim, read_gas, false, job);
    if (host->pressure)
        take_host_pressure(job);
    for (int f = rows.ndim + 2; f < rows.field_count; f++) {
        for (int i = 0; variables == WABC_CONSERVATIVE && i < rows.count; i++)
            space->flow_room[f][i] = space->given[f][i] / space->given[0][i];
        subtract(rows.count, space->flow[f], space->mean[f], space->departure_room[f]);
    }
    const int first_scalar = rows.ndim + 2; /* a quotient may overflow */
    return taint + faults +
           (variables == WABC_CONSERVATIVE
                ? taint_of(job, rows.field_count - first_scalar, space->flow + first_scalar)
                : 0);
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
    if (scheme->points.squared_sound)
        batch->squared_sound = scheme->points.squared_sound + plan->first;
    double taint = load_gas(job);
    const unsigned axes =
        job->call->gradients ? scheme->arrangement.work.slope_axes[plan->sides] : 0;
    for (int axis = 0; axis < scheme->site.ndim; axis++) {
        const wabc_point_set *set = &scheme->grid->points;
        (set->view.normals ? batch->normal : batch->depth)[axis] =
            set->shape + axis * set->view.count + plan->first;
        if (axes >> axis & 1) {
            taint += load_slopes(job, axis);
            batch->slope[axis] = space->slope[axis];
        }
    }
    if (scheme->host.flow.incoming)
        find_incoming(job, 0, 0);
    for (int f = 0; f < scheme->site.field_count; f++) {
        if (scheme->host.flow.incoming)
            reduce_departure(job, f, space->incoming[f]);
        if (average)
            reduce_departure(job, f, average + (int64_t)f * plan->count);
    }
    if (scheme->host.flow.incoming || average)
        taint += taint_of(job, scheme->site.field_count, space->departure);
    *sound = taint == 0;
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
    const wabc_flow *flow = &job->scheme->host.flow;
    const bool is_zone = job->scheme->site.geometry == WABC_ZONE;
    for (int f = 0; !is_zone && f < rows.field_count; f++)
        for (int i = 0; i < rows.count; i++)
            batch->out[f][i] += (flow->incoming ? job->space->incoming[f][i] : 0) +
                                (flow->variables == WABC_PERTURBATIONS ? 0 : batch->mean[f][i]);
    double *pressure = batch->out[rows.ndim + 1];
    for (int i = 0; job->scheme->points.pressure && i < rows.count; i++)
        pressure[i] = wabc_energy_change(fluid_at(job, i), batch->out[0][i], pressure[i]);
    if (flow->variables == WABC_CONSERVATIVE && is_zone)
        WABC_FOR_NDIM(rows.ndim, wabc_changes_to_conservative, rows, batch->flow, batch->out);
    else if (flow->variables == WABC_CONSERVATIVE)
        wabc_rows_to_conservative(rows.ndim, rows, batch->out);
}

WABC_INLINE void deliver(const wabc_batch_job *job) {
    const wabc_point_layout layout = layout_of(job, job->scheme->grid->stride[0]);
    const int count = job->scheme->site.field_count;
    double **results = job->space->out;
    for (int f = 0; f < count; f++)
        results[f] = results_of(job, f);
    if (job->scheme->site.geometry == WABC_ZONE)
        wabc_move_rows(WABC_ADD, &layout, count, job->call->out, results);
    else
        wabc_move_rows(WABC_WRITE, &layout, count, job->call->out, results);
}

WABC_COMPILE_FOR_EACH_ISA(finish, (const wabc_batch_job *job, const wabc_batch *batch),
                          (job, batch));
WABC_COMPILE_FOR_EACH_ISA(deliver, (const wabc_batch_job *job), (job));

void wabc_batch_finish(const wabc_batch_job *job, const wabc_batch *batch) {
    finish_for[job->scheme->arrangement.work.isa](job, batch);
}

void wabc_batch_make_primitive(const wabc_batch_job *job, double *const change[]) {
    const wabc_gas_rows rows = rows_of(job);
    if (job->scheme->host.flow.variables != WABC_CONSERVATIVE)
        return;
    wabc_changes_to_primitive(rows.ndim, rows, job->space->flow, (const double *const *)change,
                              change);
    double *energy = change[rows.ndim + 1];
    for (int i = 0; job->scheme->points.pressure && i < rows.count; i++)
        energy[i] = wabc_pressure_change(fluid_at(job, i), change[0][i], energy[i]);
}

void wabc_batch_deliver(const wabc_batch_job *job) {
    deliver_for[job->scheme->arrangement.work.isa](job);
}
