/* Format 2 holds any running mean, and then for each axis j of a box the memory q of the PML as
 * layers have it, where the slope gains c_j = sigma_j (beta u - q). The fields are the same in both
 * forms of gas/stretch.h, and
 *
 *     T_k = sum over j of across_(k-1) A_j c_j,    with 1 for across_(-1).
 */
#include "migration/zone_memory.h"

#include <string.h>

#include "boundary/zone/local.h"
#include "numerics/vector.h"

enum { FIELDS = WABC_MAX_FIELDS + WABC_MAX_SCALARS };

static const double negligible_mach = 1e-5;

void wabc_convert_sponge_memory(const void *state, const wabc_batch *batch) {
    const wabc_zone *zone = state;
    const size_t size = (size_t)zone->field_count * (size_t)batch->count * sizeof(double);
    if (zone->view.has_running_mean)
        memcpy(batch->memory_rate, batch->memory, size);
    else
        memset(batch->memory_rate, 0, size);
}

/* Otherwise q has only the normal velocity and the pressure. */
static bool had_all_rows(const wabc_zone *zone, int axis) {
    const double sound = zone->view.usual_sound;
    double fastest = 0, own = 0;
    for (int k = 0; k < zone->ndim; k++) {
        const double speed = fmax(zone->view.top_velocity[k],
                                  fabs(wabc_along(3, zone->view.axes[k], zone->velocity)));
        fastest = fmax(fastest, speed);
        own = k == axis ? speed : own;
    }
    return own > negligible_mach * sound ||
           (!zone->is_linear && fastest <= negligible_mach * sound);
}

typedef struct {
    const wabc_local *local;
    int i;
    double u[FIELDS], terms[3][FIELDS];
} point;

static double row_at(const point *self, int row) {
    return self->local->rows[row][self->i];
}

static double old_at(const point *self, int64_t row) {
    return self->local->batch->memory[row * self->local->batch->count + self->i];
}

/* sum += factor A(c) v */
static void add_flux(const point *self, double factor, const double c[3], const double v[],
                     double sum[]) {
    const wabc_batch *batch = self->local->batch;
    const int ndim = self->local->zone->ndim, p = ndim + 1;
    double speed = 0;
    for (int k = 0; k < ndim; k++)
        speed += c[k] * batch->flow[1 + k][self->i];
    const wabc_sound_flux sound =
        wabc_sound_flux_of(wabc_local_jacobian(self->local, batch->flow[0], speed, self->i),
                           wabc_along(ndim, c, v + 1), v[p]);
    for (int f = 0; f < self->local->zone->field_count; f++)
        sum[f] += factor * (speed * v[f] + (f == 0   ? sound.density
                                            : f < p  ? c[f - 1] * sound.velocity
                                            : f == p ? sound.pressure
                                                     : 0));
}

static double across_at(const point *self, int level, int axis) {
    double sum = level < 0;
    for (int k = 0; level >= 0 && k < 3; k++)
        sum += row_at(self, WABC_ACROSS + 9 * level + 3 * axis + k) *
               self->local->zone->view.axes[axis][k];
    return sum;
}

/* Returns the row after the axis's own. */
static int add_axis(point *self, int axis, int row) {
    const wabc_zone *zone = self->local->zone;
    const wabc_batch *batch = self->local->batch;
    const int p = zone->ndim + 1;
    const bool has_all = had_all_rows(zone, axis);
    const double *normal = zone->view.axes[axis],
                 sigma = row_at(self, WABC_TRACE) - across_at(self, 0, axis),
                 beta = self->local->beta[self->i] * wabc_along(3, normal, self->local->direction);
    double c[FIELDS] = {0};
    for (int f = 0; f < zone->field_count; f++)
        c[f] = sigma * (has_all          ? beta * self->u[f] - old_at(self, row + f)
                        : f == p         ? -old_at(self, row + 1)
                        : f > 0 && f < p ? -normal[f - 1] * old_at(self, row)
                                         : 0);
    for (int level = 0; level < 3; level++)
        add_flux(self, across_at(self, level - 1, axis), normal, c, self->terms[level]);
    row += has_all ? zone->field_count : 2;
    if (axis != zone->view.radial_axis)
        return row;
    const double sigmas[] = {sigma, row_at(self, WABC_TRACE) - across_at(self, 0, !axis)},
                 hoop = row_at(self, WABC_TRACE) - sigmas[0] - sigmas[1],
                 weights[] = {1, sigmas[0] + sigmas[1], sigmas[0] * sigmas[1]};
    for (int level = 0; level < 3; level++) {
        const wabc_sound_flux sound =
            wabc_sound_flux_of(wabc_local_jacobian(self->local, batch->flow[0], 0, self->i),
                               -weights[level] * hoop * old_at(self, row), 0);
        self->terms[level][0] += sound.density;
        self->terms[level][p] += sound.pressure;
    }
    return row + 1;
}

/* Takes (trace + beta A(shift)) e off a level's T. */
static void take_off(const point *self, int level, const double e[], double rest[]) {
    const double shift[] = {row_at(self, WABC_SHIFT + 3 * level),
                            row_at(self, WABC_SHIFT + 3 * level + 1),
                            row_at(self, WABC_SHIFT + 3 * level + 2)};
    for (int f = 0; f < self->local->zone->field_count; f++)
        rest[f] = self->terms[level][f] - row_at(self, WABC_TRACE + level) * e[f];
    add_flux(self, -self->local->beta[self->i], shift, e, rest);
}

/* A highest level without a memory fixes e. The matrix's eigenvalues lie between 0.1 and 1 / (1 -
 * M) times its trace, so Richardson's iteration with the inverse of the last converges. */
static void solve_for_unsteady(const point *self, int level, double e[]) {
    const wabc_zone *zone = self->local->zone;
    const double mach = fmin(fabs(zone->size.stream.speed) / zone->size.stream.sound, 0.98),
                 trace = row_at(self, WABC_TRACE + level);
    double rest[FIELDS];
    for (int n = 0; trace > 0 && n < 30 / (1 - mach); n++) {
        take_off(self, level, e, rest);
        for (int f = 0; f < zone->field_count; f++)
            e[f] += (1 - mach) / trace * rest[f];
    }
}

static void convert_point(const wabc_local *local, int i) {
    const wabc_zone *zone = local->zone;
    const wabc_batch *batch = local->batch;
    const int count = zone->field_count, memories = wabc_zone_memories(zone, batch->sides);
    const int64_t set = (int64_t)count * batch->count;
    point own = {local, i, {0}, {{0}}};
    double e[FIELDS] = {0}, rest[FIELDS];
    for (int f = 0; f < count; f++)
        e[f] = own.u[f] =
            batch->departure[f][i] - (zone->view.has_running_mean ? old_at(&own, f) : 0);
    for (int axis = 0, row = zone->view.has_running_mean * count; axis < zone->ndim; axis++)
        if ((batch->sides & zone->sides) >> 2 * axis & 3)
            row = add_axis(&own, axis, row);
    if (wabc_zone_levels(zone, batch->sides) > memories)
        solve_for_unsteady(&own, memories, e);
    for (int level = 0; level < memories; level++) {
        take_off(&own, level, e, rest);
        for (int64_t f = 0; f < count; f++) {
            double *recent = batch->memory_rate + (zone->size.follows + f) * batch->count + i,
                   *memory = recent + wabc_zone_set_of_level(zone, level) * set;
            *recent = batch->departure[f][i] - e[f];
            *memory = rest[f] * wabc_local_per_unit(local, f)[i];
            if (zone->size.follows)
                recent[set] = batch->departure[f][i] - own.u[f];
        }
    }
}

void wabc_convert_pml_memory(const void *state, const wabc_batch *batch) {
    const double *recent[WABC_MAX_FIELDS];
    for (int f = 0; f < WABC_MAX_FIELDS; f++)
        recent[f] = wabc_zero_row;
    memset(batch->memory_rate, 0,
           (size_t)wabc_pml_rows(state, batch->sides) * (size_t)batch->count * sizeof(double));
    wabc_local local;
    wabc_local_find(state, batch, recent, &local);
    for (int i = 0; i < batch->count; i++)
        convert_point(&local, i);
}
