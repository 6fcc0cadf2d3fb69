#include "core/checkpoint/census.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "core/attach/fingerprint.h"
#include "grid/grid.h"

/* Coordinates are rounded to these shares of a zone's spacing, or of a patch's length, since
 * another decomposition may round them otherwise. The offset keeps round numbers off the edges. */
static const double zone_quantum = 0x1p-16, patch_quantum = 0x1p-26, offset = 0.381966;

/* `origin` counts through the points of one rank after another. */
typedef struct {
    uint64_t sides, key, origin;
} entry;

static uint64_t key_of(const wabc_grid *grid, int64_t n) {
    const wabc_point_set *set = &grid->points;
    const double quantum = grid->spacing[0] * (set->view.normals ? patch_quantum : zone_quantum);
    uint64_t key = wabc_hash_step(1, set->numbers ? (uint64_t)set->numbers[n] : 0);
    for (int axis = 0; axis < grid->ndim; axis++) {
        const double cell = floor(set->coordinates[axis * set->view.count + n] / quantum + offset);
        uint64_t bits = 0;
        memcpy(&bits, &cell, sizeof bits);
        key = wabc_hash_step(wabc_hash_step(key, bits), bits >> 32);
    }
    return key;
}

static int compare_entries(const void *first, const void *second) {
    const entry *a = first, *b = second;
    if (a->sides != b->sides)
        return a->sides < b->sides ? -1 : 1;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return (a->origin > b->origin) - (a->origin < b->origin);
}

/* The points of all ranks are put in order one group after another, so that no rank holds them all.
 */
enum { GROUP_POINTS = 1 << 16, MOST_KEY_BITS = 32 };

typedef struct {
    wabc_scheme *scheme;
    int64_t first_origin, placed;
    int key_bits; /* the highest, which with the sides make a group */
    entry last;
} counter;

/* It falls as the entries rise, and is never 0. */
static uint64_t group_of(const counter *self, const entry *point) {
    return ~(point->sides << MOST_KEY_BITS |
             point->key >> MOST_KEY_BITS >> (MOST_KEY_BITS - self->key_bits));
}

/* Points that cannot be told apart tie the checkpoint to their order. */
static void place_point(counter *self, entry point) {
    wabc_census *census = &self->scheme->census;
    census->hash = wabc_hash_step(wabc_hash_step(census->hash, point.sides), point.key);
    if (self->placed > 0 && point.key == self->last.key)
        census->hash =
            wabc_hash_step(wabc_hash_step(census->hash, self->last.origin), point.origin);
    const int64_t n = (int64_t)point.origin - self->first_origin;
    if (n >= 0 && n < self->scheme->grid->points.view.count)
        census->places[n] = self->placed;
    self->last = point;
    self->placed++;
}

static wabc_status place_group(counter *self, int64_t count, const entry own[]) {
    const wabc_link *link = self->scheme->site.link;
    double before = 0, total = 0;
    WABC_TRY(wabc_link_add_up(link, (double)count, &before, &total));
    entry *all = wabc_allocate((int64_t)total, sizeof *all);
    const wabc_status status = wabc_link_agree(link, all ? WABC_OK : WABC_NO_MEMORY);
    if (status == WABC_OK && all) {
        memcpy(all + (int64_t)before, own, (size_t)count * sizeof *own);
        wabc_link_merge(link, (int64_t)total * (int64_t)(sizeof *all / sizeof(uint64_t)), all);
        qsort(all, (size_t)total, sizeof *all, compare_entries);
        for (int64_t n = 0; n < (int64_t)total; n++)
            place_point(self, all[n]);
    }
    wabc_free(all);
    return status;
}

static wabc_status place_all(counter *self, entry own[]) {
    const wabc_point_set *set = &self->scheme->grid->points;
    const wabc_link *link = self->scheme->site.link;
    const int64_t count = set->view.count;
    for (const wabc_batch_plan *plan = set->batches; plan < set->batches + set->batch_count; plan++)
        for (int64_t n = plan->first; n < plan->first + plan->count; n++)
            own[n] = (entry){plan->sides, key_of(self->scheme->grid, n),
                             (uint64_t)(self->first_origin + n)};
    qsort(own, (size_t)count, sizeof *own, compare_entries);
    self->scheme->census.hash = 1;
    for (int64_t first = 0, end = 0;; first = end) {
        uint64_t group = first < count ? group_of(self, &own[first]) : 0;
        wabc_link_merge(link, 1, &group);
        if (!group || wabc_link_failure(link) != WABC_OK)
            return wabc_link_agree(link, WABC_OK);
        while (end < count && group_of(self, &own[end]) == group)
            end++;
        WABC_TRY(place_group(self, end - first, own + first));
    }
}

wabc_status wabc_scheme_take_census(wabc_scheme *scheme) {
    if (!scheme->site.points || scheme->census.places)
        return WABC_OK;
    const wabc_link *link = scheme->site.link;
    const int64_t count = scheme->grid->points.view.count;
    double before = 0, total = 0;
    WABC_TRY(wabc_link_add_up(link, (double)count, &before, &total));
    counter self = {scheme, (int64_t)before, .key_bits = 0};
    while (self.key_bits < MOST_KEY_BITS && ldexp(GROUP_POINTS, self.key_bits) < total)
        self.key_bits++;
    entry *own = wabc_allocate(count, sizeof *own);
    scheme->census.places = wabc_allocate(count, sizeof *scheme->census.places);
    const bool has_room = own && scheme->census.places;
    wabc_status status = wabc_link_agree(link, has_room ? WABC_OK : WABC_NO_MEMORY);
    if (status == WABC_OK && has_room)
        status = place_all(&self, own);
    wabc_free(own);
    if (status != WABC_OK) {
        wabc_free(scheme->census.places);
        scheme->census.places = NULL;
    }
    return status;
}
