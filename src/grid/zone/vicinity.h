/* The neighbours of a zone's points, on any rank and across a period. */
#ifndef WABC_GRID_ZONE_VICINITY_H
#define WABC_GRID_ZONE_VICINITY_H

#include "grid/points.h"
#include "numerics/neighbours.h"

/* A spot's id is the index of one of this rank's sorted points. From `own_count` on, it counts
 * through those that the ranks have offered each other. */
typedef struct {
    wabc_tree tree;
    double reach; /* of a search: no point further off is known */
    const wabc_link *link;
    int64_t own_count, first_offer, offer_count, *offers;
} wabc_vicinity;

/* Collective. `period` may be NULL. It must be released even if it fails. */
wabc_status wabc_vicinity_create(const wabc_point_set *set, const wabc_link *link,
                                 const wabc_period *period, wabc_vicinity *self);
void wabc_vicinity_release(wabc_vicinity *self);

/* Values for this rank's points, and after them a slot for each point that any rank reads of
 * another. A point's values follow each other. */
typedef struct {
    const wabc_link *link;
    int width;
    int64_t own_count, slot_count;
    int64_t *sources; /* of each slot: this rank's point, or -1 */
    double *values;
} wabc_halo;

/* Collective. Turns the ids into indices of points in the halo's values. */
wabc_status wabc_halo_create(const wabc_vicinity *vicinity, int width, int64_t count, int64_t ids[],
                             wabc_halo *self);
void wabc_halo_release(wabc_halo *self);

/* Collective: fills the slots, by one reduction. */
void wabc_halo_exchange(const wabc_halo *self);

#endif
