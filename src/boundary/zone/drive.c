#include "boundary/zone/drive.h"

#include <string.h>

/* A vector c at each point. */
typedef struct {
    const double *along[3];
} bearing;

WABC_INLINE void add_to(bool is_first, double *sum, double value) {
    *sum = is_first ? value : *sum + value;
}

/* Adds A(c) times the slopes. The Jacobian is the gas's own, or else its change from the mean's. */
WABC_INLINE void add_flux(int ndim, bool is_first, bool is_change, const wabc_local *local,
                          bearing by, const double *const slopes[], double *drive) {
    const wabc_batch *batch = local->batch;
    const int64_t count = batch->count, p = ndim + 1;
    const double *density = batch->flow[0], *mean_density = batch->mean[0], *slope[WABC_MAX_FIELDS],
                 *gas[WABC_MAX_FIELDS];
    const wabc_fluid fluid = local->zone->fluid;
    const double is_perfect = !batch->squared_sound;
    double speeds[WABC_BATCH_POINTS];
    WABC_UNROLL(5)
    for (int f = 0; f <= p; f++) {
        slope[f] = slopes[f] ? slopes[f] : wabc_zero_row;
        gas[f] = is_change ? batch->departure[f] : batch->flow[f];
    }
#pragma omp simd
    for (int64_t i = 0; i < count; i++) {
        double speed = 0, dilatation = 0;
        WABC_UNROLL(3)
        for (int k = 0; k < ndim; k++) {
            speed += by.along[k][i] * gas[1 + k][i];
            dilatation += by.along[k][i] * slope[1 + k][i];
        }
        const wabc_jacobian a =
            is_change
                ? (wabc_jacobian){speed, gas[0][i], -gas[0][i] * local->volume[i] / mean_density[i],
                                  is_perfect * wabc_stiffness(fluid, gas[p][i])}
                : wabc_local_jacobian(local, density, speed, (int)i);
        const wabc_sound_flux sound = wabc_sound_flux_of(a, dilatation, slope[p][i]);
        add_to(is_first, &drive[i], speed * slope[0][i] + sound.density);
        WABC_UNROLL(3)
        for (int k = 0; k < ndim; k++)
            add_to(is_first, &drive[(1 + k) * count + i],
                   speed * slope[1 + k][i] + by.along[k][i] * sound.velocity);
        add_to(is_first, &drive[p * count + i], speed * slope[p][i] + sound.pressure);
        speeds[i] = speed;
    }
    for (int64_t f = p + 1; f < local->zone->field_count; f++) {
        const double *scalar = slopes[f] ? slopes[f] : wabc_zero_row;
#pragma omp simd
        for (int64_t i = 0; i < count; i++)
            add_to(is_first, &drive[f * count + i], speeds[i] * scalar[i]);
    }
}

/* With axial symmetry the divergence holds v / r. */
WABC_INLINE void add_hoop(const wabc_local *local, const double *weight, double *drive) {
    const wabc_batch *batch = local->batch;
    const double *radial = batch->departure[1 + local->zone->view.radial_axis];
    double *pressure = drive + (int64_t)(local->zone->ndim + 1) * batch->count;
#pragma omp simd
    for (int i = 0; i < batch->count; i++) {
        const wabc_sound_flux sound = wabc_sound_flux_of(
            wabc_local_jacobian(local, batch->flow[0], 0, i), weight[i] * radial[i], 0);
        drive[i] += sound.density;
        pressure[i] += sound.pressure;
    }
}

/* Where the memory drifts, time is that of an observer who drifts with it. The flux along the side
 * holds that change for sigma itself. This adds it for the time shift. */
WABC_INLINE bearing add_drift(const wabc_local *local, int axis, bearing by,
                              double room[3][WABC_BATCH_POINTS]) {
    const wabc_zone *zone = local->zone;
    for (int i = 0; i < local->batch->count; i++) {
        double rate = 0;
        for (int k = 0; k < zone->ndim; k++)
            rate += local->swirl[i] * zone->view.axes[axis][k] *
                    wabc_drift_tangent(&zone->drift, local->batch, k)[i];
        for (int k = 0; k < zone->ndim; k++)
            room[k][i] = by.along[k][i] + rate * local->beta[i] * local->rows[WABC_SHIFT + k][i];
    }
    return (bearing){{room[0], room[1], room[2]}};
}

/* Gravity, or whatever else holds the mean's pressure and density, is not stretched: its waves must
 * meet the same buoyancy in the layer as outside. So those slopes count in full, in the first
 * memory. */
WABC_INLINE void add_mean_slopes(const wabc_local *local, int memory, int axis, bearing by,
                                 double *drive) {
    const wabc_zone *zone = local->zone;
    const double *const *all = local->batch->setting->mean_slope[axis];
    const double *slopes[2][WABC_MAX_FIELDS + WABC_MAX_SCALARS] = {{0}};
    bool has_any[2] = {false, false};
    for (int f = 0; f < zone->field_count; f++) {
        const bool is_buoyant = wabc_must_be_positive(zone->ndim, f);
        slopes[is_buoyant][f] = all[f];
        has_any[is_buoyant] |= all[f] && !(is_buoyant && memory > 0);
    }
    double room[3][WABC_BATCH_POINTS];
    const bearing whole = {{room[0], room[1], room[2]}};
    for (int k = 0; has_any[1] && k < zone->ndim; k++)
        for (int i = 0; i < local->batch->count; i++)
            room[k][i] =
                zone->view.axes[axis][k] * (local->rows[WABC_SIGMA][i] - local->rows[WABC_POLE][i]);
    for (int is_buoyant = wabc_is_zero_vector(by.along); is_buoyant < 2; is_buoyant++)
        if (has_any[is_buoyant])
            WABC_FOR_NDIM(zone->ndim, add_flux, false, true, local, is_buoyant ? whole : by,
                          slopes[is_buoyant], drive);
}

WABC_INLINE bearing across_of(const wabc_local *local, int memory, int axis) {
    const double *const *rows = local->rows + WABC_ACROSS + 9L * memory + 3L * axis;
    return (bearing){{rows[0], rows[1], rows[2]}};
}

WABC_INLINE void find(const wabc_local *local, int memory, double *drive) {
    const wabc_zone *zone = local->zone;
    const wabc_batch *batch = local->batch;
    bool is_first = true;
    for (int axis = 0; axis < zone->ndim; axis++) {
        bearing by = across_of(local, memory, axis);
        if (!batch->slope[axis] || wabc_is_zero_vector(by.along))
            continue;
        double room[3][WABC_BATCH_POINTS];
        by = local->drifts ? add_drift(local, axis, by, room) : by;
        if (is_first)
            WABC_FOR_NDIM(zone->ndim, add_flux, true, false, local, by, batch->slope[axis], drive);
        else
            WABC_FOR_NDIM(zone->ndim, add_flux, false, false, local, by, batch->slope[axis], drive);
        is_first = false;
    }
    if (is_first)
        memset(drive, 0, (size_t)zone->field_count * (size_t)batch->count * sizeof *drive);
    for (int axis = 0; axis < zone->ndim; axis++)
        add_mean_slopes(local, memory, axis, across_of(local, memory, axis), drive);
    if (local->rows[WABC_HOOP + memory] != wabc_zero_row)
        add_hoop(local, local->rows[WABC_HOOP + memory], drive);
    double *pressure = drive + (int64_t)(zone->ndim + 1) * batch->count;
#pragma omp simd
    for (int i = 0; i < batch->count; i++) {
        drive[i] *= local->volume[i];
        pressure[i] *= local->compliance[i];
    }
}

WABC_COMPILE_FOR_EACH_ISA(find, (const wabc_local *local, int memory, double *drive),
                          (local, memory, drive));

void wabc_find_drive(const wabc_local *local, int memory, double *drive) {
    find_for[local->zone->isa](local, memory, drive);
}
