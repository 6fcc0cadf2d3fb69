/* Setting a drift up: its direction at each point, and the upwind differences along that. */
#include <string.h>

#include "base/error.h"
#include "boundary/zone/drift.h"
#include "grid/link.h"
#include "numerics/vector.h"

/* Of the decay that an explicit step can follow. */
static const double share_for_the_drift = 0.5;

/* A difference of first order carries short waves more slowly than the host does, and the layer
 * amplifies what lies between the two speeds. Half as much diffusion again outdoes that. */
static const double smoothing = 0.25;

enum { SWEEPS = 40 };

/* Fills in the frame. Returns the radius of the drift's path, which is infinite if it is straight,
 * or 0 if there is none. */
static double find_frame(const wabc_zone_shape *shape, const wabc_slab *slab, const double point[3],
                         double frame[3][3]) {
    const wabc_period *period = &shape->period;
    const bool turns = period->exists ? period->angle != 0 : slab->is_round;
    double arm[3], tangent[3];
    memcpy(frame[0], slab->frame[0], sizeof frame[0]);
    memcpy(tangent, period->shift, sizeof tangent);
    wabc_subtract(point, period->exists ? period->centre : slab->centre, arm);
    if (turns)
        wabc_cross(period->exists ? period->axis : frame[0], arm, tangent);
    wabc_add_multiple(-wabc_along(3, tangent, frame[0]), frame[0], tangent);
    const double length = wabc_make_unit(tangent);
    if (!(length > 1e-6 * slab->thickness)) {
        wabc_complete_frame(shape->ndim, frame);
        return 0;
    }
    memcpy(frame[1], tangent, sizeof tangent);
    wabc_cross(frame[0], frame[1], frame[2]);
    if (turns && wabc_along(3, frame[2], arm) < 0)
        wabc_cross(frame[1], frame[0], frame[2]);
    return turns ? length : INFINITY;
}

/* Into the arc and the radius. */
static void bend(double radius, double offset[3]) {
    const double arc = radius * atan2(offset[1], radius + offset[2]);
    offset[2] = hypot(offset[1], radius + offset[2]) - radius;
    offset[1] = arc;
}

/* The neighbour on one hand along the drift, and those beside it that cancel its offset across:
 * weights that are not negative, whose offsets add up to a unit step. By descent, one weight at a
 * time. */
static void find_step(const wabc_hands *hands, int way, double weights[WABC_DRIFT_POINTS]) {
    const int order[] = {2 + way, 0, 1, 4, 5};
    double missing[3] = {0, way ? 1 : -1, 0};
    for (int n = 0; n < 5 * SWEEPS && wabc_along(3, missing, missing) > 1e-18; n++) {
        const int hand = order[n % 5];
        const double *offset = hands->offsets[hand];
        if (!hands->spots[hand])
            continue;
        const double change =
            fmax(wabc_along(3, missing, offset) / wabc_along(3, offset, offset), -weights[hand]);
        weights[hand] += change;
        wabc_add_multiple(-change, offset, missing);
    }
}

static void plan_point(const wabc_point_set *set, const wabc_vicinity *vicinity,
                       const wabc_slab *slab, int64_t n, wabc_drift *self) {
    wabc_drift_point *own = &self->points[n];
    double point[3];
    wabc_hands hands = {0};
    wabc_point_at(set, n, point);
    const double radius = find_frame(&set->zone, slab, point, own->frame);
    if (radius > 0)
        wabc_tree_find_hands(&vicinity->tree, point, (const double(*)[3])own->frame,
                             vicinity->reach, &hands);
    if (!hands.spots[2] || !hands.spots[3])
        hands = (wabc_hands){0};
    for (int hand = 0; isfinite(radius) && hand < 6; hand++)
        if (hands.spots[hand])
            bend(radius, hands.offsets[hand]);
    double steps[2][WABC_DRIFT_POINTS] = {{0}};
    find_step(&hands, 0, steps[0]);
    find_step(&hands, 1, steps[1]);
    for (int hand = 0; hand < WABC_DRIFT_POINTS; hand++) {
        self->neighbours[n][hand] = hands.spots[hand] ? hands.spots[hand]->id : n;
        for (int way = 0; way < 2; way++)
            own->weights[way][hand] =
                (1 + smoothing) * steps[!way][hand] + smoothing * steps[way][hand];
    }
    for (int axis = 0; hands.spots[2] && axis < self->ndim; axis++)
        self->tangents[axis * self->count + n] = own->frame[1][axis];
}

static bool may_swirl(const wabc_site *site, const wabc_zone_size *size) {
    const wabc_zone_shape *shape = &site->points->set->zone;
    bool repeats = shape->period.exists;
    for (int cap = 0; cap < shape->cap_count; cap++)
        repeats |= shape->slabs[cap].is_round;
    return repeats && size->is_duct && site->ndim > 1 && site->points->radial_axis < 0 &&
           (shape->cap_count > 0 || size->stream.speed != 0);
}

wabc_status wabc_drift_create(const wabc_site *site, const wabc_zone_size *size, wabc_drift *self) {
    const wabc_point_set *set = site->points->set;
    const int64_t count = set->view.count;
    *self = (wabc_drift){
        may_swirl(site, size),       site->ndim, site->field_count,
        set->zone.cap_count,         count,      share_for_the_drift * size->most_decay,
        .easy_step = size->easy_step};
    if (!self->exists)
        return WABC_OK;
    self->points = wabc_allocate(count, sizeof *self->points);
    self->neighbours = wabc_allocate(count, sizeof *self->neighbours);
    self->tangents = wabc_allocate((site->ndim + 2L * site->field_count) * count, sizeof(double));
    const bool has_room = self->points && self->neighbours && self->tangents;
    WABC_TRY(wabc_link_agree(site->link, has_room ? WABC_OK : WABC_NO_MEMORY));
    self->gains = self->tangents + site->ndim * count;
    self->alone = self->gains + site->field_count * count;
    wabc_vicinity vicinity;
    wabc_status status = wabc_vicinity_create(set, site->link, &set->zone.period, &vicinity);
    for (const wabc_batch_plan *plan = set->batches;
         status == WABC_OK && has_room && plan < set->batches + set->batch_count; plan++) {
        const int slab = set->view.is_box ? __builtin_ctz(plan->sides) : wabc_cap_of(plan->sides);
        for (int64_t n = plan->first; n < plan->first + plan->count; n++)
            plan_point(set, &vicinity, &set->zone.slabs[slab], n, self);
    }
    if (status == WABC_OK)
        status = wabc_halo_create(&vicinity, site->field_count, count * WABC_DRIFT_POINTS,
                                  (int64_t *)self->neighbours, &self->halo);
    wabc_vicinity_release(&vicinity);
    return status;
}

void wabc_drift_release(wabc_drift *self) {
    wabc_free(self->points);
    wabc_free(self->neighbours);
    wabc_free(self->tangents);
    wabc_halo_release(&self->halo);
}
