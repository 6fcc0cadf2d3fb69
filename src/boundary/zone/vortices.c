/* A vortex that drifts into the PML at the speed U keeps its shape, times the factor
 *
 *     W = exp(-(1 / U + beta) integral(sigma)).
 *
 * So does the low pressure in its core. But the quadratic terms that balance that pressure fall as
 * W^2, and the difference is sound. It goes if the Jacobians are those of the undamped gas, which
 * departs from the mean by e / W. That needs a W that is the same at all frequencies, so the memory
 * must hardly fade until the vortex has gone.
 *
 * With primes for the change of a Jacobian by e, the quadratic terms should then be S N, where
 *
 *     N = (A' (e_x + sigma (1 / U + beta) e) + B' e_y) / W.
 *
 * The host and the PML have A' (e_x + sigma beta e) + S B' e_y already. */
#include "boundary/zone/vortices.h"

#include "grid/points.h"
#include "numerics/vector.h"

bool wabc_zone_matches_vortices(const wabc_zone *zone, unsigned sides) {
    const wabc_zone_shape *shape = &zone->view.set->zone;
    bool matches = false;
    for (int n = 0; n < (zone->view.is_box ? shape->slab_count : shape->cap_count); n++)
        matches |= zone->size.slabs[n].vortex_decay > 0 &&
                   (zone->view.is_box ? sides >> n & 1 : wabc_cap_of(sides) == n);
    return matches;
}

enum { FIELDS = WABC_MAX_FIELDS + WABC_MAX_SCALARS };

/* Adds the change of A(c) by e, times v. */
static void add_quadratic(const wabc_local *local, int i, const double e[], const double c[3],
                          const double v[], double sum[]) {
    const int ndim = local->zone->ndim, p = ndim + 1;
    const double volume = local->volume[i],
                 per_pressure = local->batch->squared_sound
                                    ? local->stiffness[i] * volume * e[0]
                                    : wabc_stiffness(local->zone->fluid, e[p]);
    const wabc_jacobian change = {wabc_along(ndim, c, e + 1), e[0], -e[0] * volume * volume,
                                  per_pressure};
    const wabc_sound_flux sound = wabc_sound_flux_of(change, wabc_along(ndim, c, v + 1), v[p]);
    for (int f = 0; f < local->zone->field_count; f++)
        sum[f] += change.speed * v[f] + (f == 0   ? sound.density
                                         : f < p  ? c[f - 1] * sound.velocity
                                         : f == p ? sound.pressure
                                                  : 0);
}

static void match_point(const wabc_local *local, const double normal[3], double speed, int i,
                        double e[FIELDS], double slope[FIELDS]) {
    const wabc_zone *zone = local->zone;
    const wabc_batch *batch = local->batch;
    const int count = zone->field_count;
    double all[FIELDS], along[FIELDS], drifting[FIELDS], sigma = 0;
    for (int64_t f = 0; f < count; f++) {
        e[f] = batch->memory_rate[f * batch->count + i] / local->fading[i];
        all[f] = along[f] = drifting[f] = 0;
    }
    for (int axis = 0; axis < zone->ndim; axis++) {
        const double *own = zone->view.axes[axis], share = wabc_along(3, own, normal);
        for (int f = 0; f < count; f++)
            slope[f] = batch->slope[axis][f][i];
        add_quadratic(local, i, e, own, slope, all);
        add_quadratic(local, i, e,
                      (double[]){share * normal[0], share * normal[1], share * normal[2]}, slope,
                      along);
        sigma += local->scale * local->rows[WABC_SHIFT + axis][i] * local->direction[axis];
    }
    add_quadratic(local, i, e, normal, e, drifting);
    const double excess = local->rows[WABC_UNDAMPING][i],
                 decay = sigma * (1 / speed + fabs(local->beta[i]));
    double *rate =
        batch->memory_rate + (int64_t)wabc_zone_set_of(zone, 0) * count * batch->count + i;
    for (int64_t f = 0; f < count; f++) {
        const double undamped = excess * (all[f] + decay * drifting[f]),
                     share = local->matched[i] * wabc_local_per_unit(local, f)[i],
                     missing = share * sigma * (undamped + along[f] + decay * drifting[f]);
        batch->out[f][i] -=
            wabc_local_unit(local, f)[i] *
            (share * (undamped + sigma / speed * drifting[f]) + batch->span * missing);
        rate[f * batch->count] += missing;
    }
}

void wabc_zone_match_vortices(const wabc_local *local) {
    const wabc_zone *zone = local->zone;
    if (!wabc_zone_matches_vortices(zone, local->batch->sides) || !local->batch->slope[0])
        return;
    const double speed = zone->size.stream.speed, way = zone->view.is_box && speed < 0 ? -1 : 1,
                 normal[] = {way * local->direction[0], way * local->direction[1],
                             way * local->direction[2]};
    double room[2][FIELDS] = {{0}};
    for (int i = 0; i < local->batch->count; i++)
        match_point(local, normal, fabs(speed), i, room[0], room[1]);
}
