/* Format 2 holds any running mean, and then for each axis j of a box the memory q of the PML as
 * layers have it. The fields are the same in both forms of gas/stretch.h. With lag_j = beta_j u -
 * q,
 *
 *     T = sum of sigma_j A_j lag_j,        Q_j = (sigma - sigma_j) A_j (beta_j e - lag_j).
 *
 * Where some axis is not stretched, any e will do, and that axis's Q makes up T. Otherwise
 * (1 + beta A) e = sum of A_j lag_j. */
#include "migration/zone_memory.h"

#include <string.h>

#include "boundary/zone/local.h"
#include "grid/points.h"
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
    double u[FIELDS], fluxes[3][FIELDS]; /* A_j lag_j; the hoop is the last axis */
    int stretched;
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
    const int ndim = self->local->zone->ndim < 3 ? self->local->zone->ndim : 3, p = ndim + 1;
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

/* Of an axis's flux, in one memory. */
static double weight_at(const point *self, int memory, int axis) {
    const wabc_zone *zone = self->local->zone;
    const wabc_point_set *set = zone->view.set;
    if (axis == zone->ndim)
        return row_at(self, WABC_HOOP + memory) *
               set->coordinates[zone->view.radial_axis * set->view.count +
                                self->local->batch->setting->first + self->i];
    double sum = 0;
    for (int k = 0; k < 3; k++)
        sum += row_at(self, WABC_ACROSS + 9 * memory + 3 * axis + k) * zone->view.axes[axis][k];
    return sum;
}

/* Returns the row after the axis's own. */
static int read_axis(point *self, int axis, int row) {
    const wabc_zone *zone = self->local->zone;
    const int p = zone->ndim + 1;
    const bool has_all = had_all_rows(zone, axis);
    const double *normal = zone->view.axes[axis],
                 beta = self->local->beta[self->i] * wabc_along(3, normal, self->local->direction);
    double lag[FIELDS] = {0};
    for (int f = 0; f < zone->field_count; f++)
        lag[f] = has_all          ? beta * self->u[f] - old_at(self, row + f)
                 : f == p         ? -old_at(self, row + 1)
                 : f > 0 && f < p ? -normal[f - 1] * old_at(self, row)
                                  : 0;
    add_flux(self, 1, normal, lag, self->fluxes[axis]);
    row += has_all ? zone->field_count : 2;
    self->stretched += 1 + (axis == zone->view.radial_axis);
    if (axis != zone->view.radial_axis)
        return row;
    const wabc_sound_flux sound = wabc_sound_flux_of(
        wabc_local_jacobian(self->local, self->local->batch->flow[0], 0, self->i),
        -old_at(self, row), 0);
    self->fluxes[2][0] = sound.density;
    self->fluxes[2][p] = sound.pressure;
    return row + 1;
}

/* The matrix's eigenvalues lie between 0.1 and 1 / (1 - M), so Richardson's iteration with the
 * inverse of the last converges. */
static void solve_for_unsteady(const point *self, double e[]) {
    const wabc_zone *zone = self->local->zone;
    const double mach = fmin(fabs(zone->size.stream.speed) / zone->size.stream.sound, 0.98);
    double rest[FIELDS] = {0};
    for (int n = 0; n < 30 / (1 - mach); n++) {
        for (int f = 0; f < zone->field_count; f++)
            rest[f] = self->fluxes[0][f] + self->fluxes[1][f] + self->fluxes[2][f] - e[f];
        add_flux(self, -self->local->beta[self->i], self->local->direction, e, rest);
        for (int f = 0; f < zone->field_count; f++)
            e[f] += (1 - mach) * rest[f];
    }
}

/* Q_0 is what the rest leave of T. */
static void find_memories(const point *self, int directions, const double e[],
                          double memories[2][FIELDS]) {
    const wabc_local *local = self->local;
    const int count = local->zone->field_count;
    const double sigma = row_at(self, WABC_SIGMA), beta = local->beta[self->i];
    for (int axis = 0; axis < directions; axis++) {
        const double weights[] = {weight_at(self, 0, axis), weight_at(self, 1, axis)};
        for (int f = 0; f < count; f++) {
            memories[0][f] += (sigma - weights[0] - weights[1]) * self->fluxes[axis][f];
            memories[1][f] -= weights[1] * self->fluxes[axis][f];
        }
        if (axis < local->zone->ndim)
            add_flux(self,
                     weights[1] * beta *
                         wabc_along(3, local->zone->view.axes[axis], local->direction),
                     local->direction, e, memories[1]);
    }
    add_flux(self, -beta,
             (double[]){row_at(self, WABC_SHIFT), row_at(self, WABC_SHIFT + 1),
                        row_at(self, WABC_SHIFT + 2)},
             e, memories[0]);
    for (int f = 0; f < count; f++)
        memories[0][f] -= sigma * e[f] + memories[1][f];
}

static void convert_point(const wabc_local *local, int i) {
    const wabc_zone *zone = local->zone;
    const wabc_batch *batch = local->batch;
    const int count = zone->field_count, directions = zone->ndim + (zone->view.radial_axis >= 0);
    const int64_t set = (int64_t)count * batch->count;
    point own = {.local = local, .i = i};
    double e[FIELDS] = {0}, memories[2][FIELDS] = {{0}};
    for (int f = 0; f < count; f++)
        e[f] = own.u[f] =
            batch->departure[f][i] - (zone->view.has_running_mean ? old_at(&own, f) : 0);
    for (int axis = 0, row = zone->view.has_running_mean * count; axis < zone->ndim; axis++)
        if ((batch->sides & zone->sides) >> 2 * axis & 3)
            row = read_axis(&own, axis, row);
    if (own.stretched == directions)
        solve_for_unsteady(&own, e);
    find_memories(&own, directions, e, memories);
    for (int64_t f = 0; f < count; f++) {
        double *recent = batch->memory_rate + (zone->size.follows + f) * batch->count + i;
        *recent = batch->departure[f][i] - e[f];
        if (zone->size.follows)
            recent[set] = batch->departure[f][i] - own.u[f];
        for (int k = 0; k < wabc_zone_memories(zone, batch->sides) && k < 2; k++)
            recent[wabc_zone_set_of(zone, k) * set] =
                memories[k][f] * wabc_local_per_unit(local, f)[i];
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
