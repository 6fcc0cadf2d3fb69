/* The spacing of a mesh of which only the points are known. */
#include <math.h>

#include "base/error.h"
#include "base/threads.h"
#include "grid/link.h"
#include "grid/zone/fit.h"
#include "grid/zone/vicinity.h"

/* Of the thickness: the unit in which spacings are added up. */
static const double quantum = 0x1p-20;

typedef struct {
    const wabc_vicinity *vicinity;
    const wabc_point_set *set;
} survey;

/* Returns the largest of a spot's spacings, which is `reach` if one is not found. */
static double measure_spot(const survey *self, const wabc_spot *spot, double reach) {
    const wabc_tree *tree = &self->vicinity->tree;
    wabc_hands hands;
    wabc_tree_find_hands(tree, spot->x, NULL, reach, &hands);
    double largest = 0;
    for (int64_t axis = 0; axis < tree->ndim; axis++) {
        const double *squares = hands.squares + 2 * axis,
                     spacing = hands.spots[2 * axis] || hands.spots[2 * axis + 1]
                                   ? sqrt(squares[0] < squares[1] ? squares[0] : squares[1])
                                   : reach;
        self->set->zone.spacings[axis * self->set->view.count + spot->id] = spacing;
        largest = spacing > largest ? spacing : largest;
    }
    return largest;
}

/* In the tree's order, the last spot tells how far to look at first. */
static void measure_share(void *context, int worker, int workers) {
    const survey *self = context;
    const wabc_tree *tree = &self->vicinity->tree;
    const double reach = self->vicinity->reach;
    double last = reach;
    for (int64_t n = tree->count * worker / workers; n < tree->count * (worker + 1) / workers;
         n++) {
        if (tree->spots[n].id >= self->set->view.count)
            continue;
        const double guess = 1.2 * last < reach ? 1.2 * last : reach;
        last = measure_spot(self, &tree->spots[n], guess);
        if (last >= guess && guess < reach)
            last = measure_spot(self, &tree->spots[n], reach);
    }
}

static double spacing_along(const wabc_point_set *set, int64_t n, const double normal[3]) {
    double square = 0;
    for (int axis = 0; axis < set->zone.ndim; axis++) {
        const double part = normal[axis] * set->zone.spacings[axis * set->view.count + n];
        square += part * part;
    }
    return sqrt(square);
}

/* Cells beyond the shape are only damped, and do not count. */
static wabc_status average_over_slabs(wabc_point_set *set, const wabc_link *link) {
    wabc_zone_shape *shape = &set->zone;
    uint64_t sums[WABC_MAX_SLABS][2] = {{0}};
    wabc_hit hits[WABC_MAX_SLABS];
    for (int64_t n = 0; n < set->view.count; n++) {
        double point[3];
        wabc_point_at(set, n, point);
        const uint64_t weight = wabc_zone_weight_at(set, n);
        for (int k = set->shape[n] < 1 ? wabc_shape_find_hits(shape, point, hits) : 0; k-- > 0;) {
            const wabc_slab *slab = &shape->slabs[hits[k].slab];
            sums[hits[k].slab][0] += weight;
            sums[hits[k].slab][1] +=
                weight *
                (uint64_t)(spacing_along(set, n, slab->frame[0]) / slab->thickness / quantum + 0.5);
        }
    }
    WABC_TRY(wabc_link_sum(link, 2L * shape->slab_count, *sums));
    for (int k = 0; k < shape->slab_count; k++)
        shape->slabs[k].spacing = sums[k][0] ? fmax(1, (double)sums[k][1] / (double)sums[k][0]) *
                                                   quantum * shape->slabs[k].thickness
                                             : 0;
    return WABC_OK;
}

wabc_status wabc_zone_measure(wabc_grid *fitted) {
    wabc_point_set *set = &fitted->points;
    const wabc_link *link = wabc_grid_get_link(fitted);
    const int64_t count = set->view.count;
    set->zone.spacings = wabc_allocate(fitted->ndim * count, sizeof(double));
    WABC_TRY(wabc_link_agree(link, set->zone.spacings ? WABC_OK : WABC_NO_MEMORY));
    wabc_vicinity vicinity;
    const wabc_status status = wabc_vicinity_create(set, link, NULL, &vicinity);
    if (status == WABC_OK)
        wabc_threads_run(wabc_threads_possible(), measure_share, &(survey){&vicinity, set});
    wabc_vicinity_release(&vicinity);
    WABC_TRY(status);
    for (int64_t n = 0; n < count; n++) {
        double volume = 1;
        for (int axis = 0; axis < fitted->ndim; axis++)
            volume *= set->zone.spacings[axis * count + n];
        set->zone.largest_cell = fmax(set->zone.largest_cell, volume);
    }
    wabc_link_most(link, 1, &set->zone.largest_cell);
    return average_over_slabs(set, link);
}
