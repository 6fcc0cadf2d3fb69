#include "boundary/zone/profile.h"

#include <string.h>

#include "base/error.h"
#include "grid/points.h"
#include "numerics/principal_axes.h"
#include "numerics/vector.h"

const double wabc_zero_row[WABC_BATCH_POINTS];
__extension__ const double wabc_unit_row[WABC_BATCH_POINTS] = {[0 ... WABC_BATCH_POINTS - 1] = 1};

/* In a duct sigma rises this much more steeply, until it levels off. */
static const double steepness = 3.5;

/* In a thin zone the backing takes up to 30% to have these, or its rise is not resolved. */
static const double least_backing_cells = 3;

/* In a step: the least decay that is left to the zone of an upwind host. */
static const double least_decay_per_step = 0.35;

/* The holding of pml.c, over sigma alpha. It stays passive up to 5.8. It reflects long waves, so it
 * is kept to the last cells of the ends that the stream crosses, where slow waves turn back. With a
 * power above 20 noise grows in a jet near Mach 0.9. */
static const double most_holding = 5, holding_power = 16;

/* 1 / W in vortices.c is taken by Tikhonov's rule, and so is at most half the inverse of this. What
 * is left of a vortex below it makes sound as before; a smaller one magnifies noise more. */
static const double faintest_vortex = 0.05;

/* Of a point's own sigma: what rounding leaves of an entry that should be 0. */
static const double rounding = 1e-12;

typedef struct {
    const wabc_site *site;
    const wabc_point_set *set;
    wabc_zone_kind kind;
    const wabc_zone_size *size;
    wabc_hit hits[WABC_MAX_SLABS];
    double values[WABC_PROFILE_ROWS][WABC_BATCH_POINTS];
} drafter;

/* What the slabs add up to at a point. */
typedef struct {
    double tensor[3][3], displacement[3], normal[3];
    double backing; /* or a sponge's sigma for all fields */
    double holding;
    double vortex; /* the share that is left of one */
    bool has_cap;
} overlap;

const double *wabc_shift_direction(const wabc_zone_shape *shape, const wabc_zone_size *size,
                                   unsigned sides) {
    if (shape->outline != WABC_FITTED)
        return size->direction;
    return wabc_cap_of(sides) < 0 ? wabc_zero_row : shape->slabs[wabc_cap_of(sides)].frame[0];
}

static int directions_of(const wabc_points *view) {
    return view->set->zone.ndim + (view->radial_axis >= 0);
}

/* One for the axes that are not stretched, and one for each but the most stretched of the rest. */
int wabc_count_memories(const wabc_points *view, unsigned own, unsigned sides) {
    const wabc_zone_shape *shape = &view->set->zone;
    const int radial = view->radial_axis, cap = wabc_cap_of(sides),
              most = directions_of(view) - (shape->ndim > 1);
    int stretched = shape->outline == WABC_RING ? most : 0;
    if (shape->outline == WABC_FITTED) {
        const int others = wabc_directions_of(sides) < shape->section_axes
                               ? wabc_directions_of(sides)
                               : shape->section_axes;
        const bool has_cap = cap >= 0 && cap < shape->cap_count;
        stretched =
            has_cap + others +
            (radial >= 0 && (others > 0 || (has_cap && shape->slabs[cap].frame[0][radial] > 1e-3)));
    }
    for (int axis = 0; shape->outline == WABC_BOX && axis < shape->ndim; axis++)
        stretched += (sides & own) >> 2 * axis & 3 ? 1 + (axis == radial) : 0;
    return stretched < most ? stretched : most;
}

static int find_hits(drafter *self, int64_t n, unsigned sides, const double point[3]) {
    const wabc_point_set *set = self->set;
    if (set->zone.outline == WABC_FITTED)
        return wabc_shape_find_hits(&set->zone, point, self->hits);
    int count = 0;
    for (int side = 0; side < set->zone.slab_count; side++)
        if (sides >> side & 1)
            self->hits[count++] = (wabc_hit){side, set->shape[side / 2 * set->view.count + n]};
    return count;
}

static void add_square(double factor, const double vector[3], double tensor[3][3]) {
    for (int axis = 0; axis < 3; axis++)
        wabc_add_multiple(factor * vector[axis], vector, tensor[axis]);
}

static double sigma_at(const wabc_slab_size *size, double depth) {
    return fmin(size->ceiling,
                (size->is_steep ? steepness : 1) * size->strength * depth * depth * depth);
}

/* Over the depth, where it is not steep. */
static double integral_at(const wabc_slab_size *size, double depth) {
    const double level = sigma_at(size, depth) < size->ceiling
                             ? depth
                             : cbrt(size->ceiling / size->strength),
                 squared = level * level;
    return size->strength * squared * squared / 4 + size->ceiling * (depth - level);
}

/* Round a ring's centre, the arcs are stretched as its radius is. */
static void add_slab(const drafter *self, wabc_hit hit, const double point[3], overlap *sum) {
    const wabc_zone_shape *shape = &self->set->zone;
    const wabc_slab *slab = &shape->slabs[hit.slab];
    const wabc_slab_size *size = &self->size->slabs[hit.slab];
    double normal[3], squared = hit.depth * hit.depth;
    memcpy(normal, slab->frame[0], sizeof normal);
    if (self->kind == WABC_ZONE_SPONGE) {
        /* What is for sound alone has the same integral, but lies behind where slow waves die. */
        sum->backing += slab->weight * size->strength * squared * size->slow_share;
        add_square(slab->weight * size->strength * 2 * squared * squared * hit.depth *
                       (1 - size->slow_share),
                   normal, sum->tensor);
        return;
    }
    const double sigma = slab->weight * sigma_at(size, hit.depth),
                 integral = slab->weight * slab->thickness * integral_at(size, hit.depth),
                 span = fmax(1 - WABC_BACKING_DEPTH,
                             fmin(least_backing_cells * slab->spacing / slab->thickness, 0.3)),
                 backing = fmax(0, 1 - (1 - hit.depth) / span);
    if (shape->outline == WABC_RING) {
        wabc_subtract(point, shape->centre, normal);
        const double arcs = integral / wabc_make_unit(normal);
        add_square(-arcs, normal, sum->tensor);
        for (int axis = 0; axis < shape->ndim; axis++)
            sum->tensor[axis][axis] += arcs;
    }
    add_square(sigma, normal, sum->tensor);
    wabc_add_multiple(integral, normal, sum->displacement);
    sum->backing += WABC_BACKING_SHARE * slab->weight * size->strength * backing * backing;
    if (size->vortex_decay > 0)
        sum->vortex = exp(-size->vortex_decay * squared * squared);
    const bool is_cap = shape->outline == WABC_BOX
                            ? fabs(wabc_along(3, normal, self->size->direction)) > 0.5
                            : hit.slab < shape->cap_count;
    if (is_cap) {
        sum->holding = fmax(sum->holding, most_holding * sigma * pow(hit.depth, holding_power));
        memcpy(sum->normal, normal, sizeof normal);
    } else if (!sum->has_cap) {
        wabc_add_multiple(sigma, normal, sum->normal);
    }
    sum->has_cap |= is_cap;
}

static double clean(double value, double size) {
    return fabs(value) > rounding * size ? value : 0;
}

/* Writes the rows that come from the tensor's principal axes. */
static void write_stretch(const drafter *self, overlap *sum, unsigned sides, double per_radius,
                          double values[]) {
    const wabc_points *view = self->site->points;
    const int ndim = self->site->ndim, count = directions_of(view),
              unstretched = count - wabc_count_memories(view, self->site->sides, sides);
    const double *direction = wabc_shift_direction(&self->set->zone, self->size, sides);
    double sigmas[3] = {0}, axes[3][3] = {{0}};
    wabc_find_principal_axes(count, sum->tensor, sigmas, axes);
    const double sigma = values[WABC_SIGMA] = sigmas[count - 1];
    for (int j = 0; j < count; j++) {
        const int64_t k = j < unstretched ? 0 : j + 1 - unstretched;
        const double *axis = axes[j], pole = clean(sigmas[j], sigma), weight = sigma - pole,
                     shift = pole * wabc_along(3, axis, direction);
        wabc_add_multiple(shift, axis, values + WABC_SHIFT);
        if (j == count - 1)
            break;
        values[WABC_POLE + k] = pole;
        values[WABC_HOOP + k] += weight * axis[2] * axis[2] * per_radius;
        wabc_add_multiple(weight * shift, axis, values + WABC_SHIFT_ACROSS + 3 * k);
        for (int64_t slope = 0; slope < ndim; slope++)
            wabc_add_multiple(weight * wabc_along(3, axis, view->axes[slope]), axis,
                              values + WABC_ACROSS + 9 * k + 3 * slope);
    }
    for (int row = WABC_SHIFT; row < WABC_BACKING; row++)
        values[row] = clean(values[row], row < WABC_SHIFT_ACROSS ? sigma : sigma * sigma);
}

/* All rates fall in proportion. */
static void weaken(double share, double values[]) {
    for (int row = 0; row <= WABC_HOLDING; row++)
        values[row] *= row >= WABC_SHIFT_ACROSS && row < WABC_BACKING ? share * share : share;
}

/* To seven bits, so that the rows of a uniform mesh are alike. */
static double per_spacing_at(const drafter *self, int64_t n, int axis) {
    const wabc_zone_shape *shape = &self->set->zone;
    int exponent = 0;
    const double fraction =
        frexp(1 / (shape->spacings ? shape->spacings[axis * self->set->view.count + n]
                                   : shape->slabs[0].spacing),
              &exponent);
    return ldexp(floor(128 * fraction + 0.5), exponent - 7);
}

/* An upwind host damps its shortest waves at up to twice its Courant number in a step, and the zone
 * may have only what that leaves. Beyond a sharp corner, too, more slabs may meet than their
 * strengths allow for. */
static double most_decay_at(const drafter *self, int64_t n) {
    const wabc_site *site = self->site;
    double courant = 0;
    for (int axis = 0; axis < site->ndim; axis++)
        courant += site->dt * per_spacing_at(self, n, axis) *
                   (fabs(site->flow->velocity[axis]) + self->size->stream.sound);
    return fmin(self->size->most_decay,
                fmax(least_decay_per_step, self->size->upwind_limit - 2 * courant) / site->dt);
}

static void write_fading(const drafter *self, const overlap *sum, double values[]) {
    const wabc_zone_size *size = self->size;
    const double least = faintest_vortex * faintest_vortex,
                 inverse = sum->vortex * (1 + least) / (sum->vortex * sum->vortex + least);
    values[WABC_UNDAMPING] = fmax(0, inverse - 1);
    values[WABC_FADING] =
        size->fading - (size->fading - size->least_fading) * sum->vortex * inverse;
}

static void draft_sponge(const drafter *self, int64_t n, const overlap *sum, double values[]) {
    const double of_sound = sum->tensor[0][0] + sum->tensor[1][1] + sum->tensor[2][2];
    values[WABC_SIGMA] = sum->backing;
    for (int k = 0; k < 9; k++)
        values[WABC_ACROSS + k] = clean(sum->tensor[k / 3][k % 3], of_sound);
    weaken(fmin(1, most_decay_at(self, n) / (sum->backing + of_sound)), values);
}

static void draft_point(drafter *self, int64_t n, unsigned sides, double values[]) {
    const wabc_zone_size *size = self->size;
    const int radial = self->set->view.radial_axis;
    double point[3];
    overlap sum = {0};
    wabc_point_at(self->set, n, point);
    for (int k = 0, count = find_hits(self, n, sides, point); k < count; k++)
        if (size->slabs[self->hits[k].slab].strength > 0)
            add_slab(self, self->hits[k], point, &sum);
    if (self->kind == WABC_ZONE_SPONGE) {
        draft_sponge(self, n, &sum, values);
        return;
    }
    const double per_radius = radial >= 0 && point[radial] > 0 ? 1 / point[radial] : 0;
    if (radial >= 0)
        sum.tensor[2][2] = fmax(0, sum.displacement[radial] * per_radius);
    write_stretch(self, &sum, sides, per_radius, values);
    write_fading(self, &sum, values);
    values[WABC_BACKING] = sum.backing;
    values[WABC_HOLDING] = sum.holding * values[WABC_FADING];

    const double decay =
                     values[WABC_SIGMA] * (1 + size->follows * WABC_SETTLING_FADING) + sum.backing,
                 shift = sqrt(wabc_along(3, values + WABC_SHIFT, values + WABC_SHIFT)),
                 most = most_decay_at(self, n),
                 share = fmin(1, most / (decay + size->push * shift));
    if (share < 1)
        weaken(share, values);
    values[WABC_PER_PUSH] = share * shift / fmax(most - share * decay, rounding * most);
    wabc_make_unit(sum.normal);
    for (int axis = 0; axis < self->site->ndim; axis++) {
        values[WABC_NORMAL + axis] = sum.normal[axis];
        values[WABC_PER_SPACING + axis] = per_spacing_at(self, n, axis);
    }
}

/* NULL if the row varies, or there are too many such rows. */
static const double *find_uniform(wabc_profile *self, int count, const double row[]) {
    for (int i = 1; i < count; i++)
        if (row[i] != row[0])
            return NULL;
    if (row[0] == 0)
        return wabc_zero_row;
    for (int n = 0; n < self->uniform_count; n++)
        if (self->uniform[n][0] == row[0])
            return self->uniform[n];
    if (self->uniform_count == WABC_UNIFORM_ROWS)
        return NULL;
    for (int i = 0; i < WABC_BATCH_POINTS; i++)
        self->uniform[self->uniform_count][i] = row[0];
    return self->uniform[self->uniform_count++];
}

static wabc_status store_rows(const drafter *draft, int count, wabc_profile *self,
                              wabc_batch_profile *own) {
    const size_t size = (size_t)count * sizeof(double);
    int places[WABC_PROFILE_ROWS], sources[WABC_PROFILE_ROWS], stored = 0;
    for (int row = 0; row < WABC_PROFILE_ROWS; row++) {
        own->rows[row] = find_uniform(self, count, draft->values[row]);
        places[row] = 0;
        while (!own->rows[row] && places[row] < stored &&
               memcmp(draft->values[sources[places[row]]], draft->values[row], size) != 0)
            places[row]++;
        if (!own->rows[row] && places[row] == stored)
            sources[stored++] = row;
    }
    own->storage = wabc_allocate(stored, size);
    if (!own->storage)
        return WABC_NO_MEMORY;
    self->bytes += (size_t)stored * size + sizeof *own;
    for (int64_t n = 0; n < stored; n++)
        memcpy(own->storage + n * count, draft->values[sources[n]], size);
    for (int row = 0; row < WABC_PROFILE_ROWS; row++)
        own->rows[row] =
            own->rows[row] ? own->rows[row] : own->storage + (int64_t)places[row] * count;
    return WABC_OK;
}

wabc_status wabc_profile_create(const wabc_site *site, wabc_zone_kind kind,
                                const wabc_zone_size *size, wabc_profile *self) {
    const wabc_point_set *set = site->points->set;
    drafter *draft = wabc_allocate(1, sizeof *draft);
    *self = (wabc_profile){.batches = wabc_allocate(set->batch_count, sizeof *self->batches),
                           .uniform = wabc_allocate(WABC_UNIFORM_ROWS, sizeof *self->uniform)};
    wabc_status status = draft && self->batches && self->uniform ? WABC_OK : WABC_NO_MEMORY;
    if (status == WABC_OK) {
        draft->site = site;
        draft->set = set;
        draft->kind = kind;
        draft->size = size;
    }
    for (; status == WABC_OK && self->batch_count < set->batch_count; self->batch_count++) {
        const wabc_batch_plan *plan = &set->batches[self->batch_count];
        for (int i = 0; i < plan->count; i++) {
            double values[WABC_PROFILE_ROWS] = {0};
            draft_point(draft, plan->first + i, plan->sides, values);
            for (int row = 0; row < WABC_PROFILE_ROWS; row++)
                draft->values[row][i] = values[row];
        }
        status = store_rows(draft, plan->count, self, &self->batches[self->batch_count]);
    }
    wabc_free(draft);
    return status;
}

void wabc_profile_release(wabc_profile *self) {
    for (int64_t b = 0; b < self->batch_count; b++)
        wabc_free(self->batches[b].storage);
    wabc_free(self->batches);
    wabc_free(self->uniform);
}
