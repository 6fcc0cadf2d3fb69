#include "core/census.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "core/fingerprint.h"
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

/* Points that cannot be told apart tie the checkpoint to their order. */
static uint64_t hash_entries(int64_t count, const entry all[]) {
    uint64_t hash = 1;
    for (int64_t n = 0; n < count; n++) {
        hash = wabc_hash_step(wabc_hash_step(hash, all[n].sides), all[n].key);
        if (n > 0 && all[n].key == all[n - 1].key)
            hash = wabc_hash_step(wabc_hash_step(hash, all[n - 1].origin), all[n].origin);
    }
    return hash;
}

static void find_places(wabc_scheme *scheme, int64_t first, int64_t total, entry all[]) {
    const wabc_point_set *set = &scheme->grid->points;
    for (const wabc_batch_plan *plan = set->batches; plan < set->batches + set->batch_count; plan++)
        for (int64_t n = plan->first; n < plan->first + plan->count; n++)
            all[first + n] = (entry){plan->sides, key_of(scheme->grid, n), (uint64_t)(first + n)};
    wabc_link_merge(scheme->site.link, total * (int64_t)(sizeof *all / sizeof(uint64_t)), all);
    qsort(all, (size_t)total, sizeof *all, compare_entries);
    for (int64_t place = 0; place < total; place++) {
        const int64_t n = (int64_t)all[place].origin - first;
        if (n >= 0 && n < set->view.count)
            scheme->census.places[n] = place;
    }
    scheme->census.hash = hash_entries(total, all);
}

wabc_status wabc_scheme_take_census(wabc_scheme *scheme) {
    if (!scheme->site.points || scheme->census.places)
        return WABC_OK;
    const wabc_link *link = scheme->site.link;
    const int64_t count = scheme->grid->points.view.count;
    double before = 0, total = 0;
    WABC_TRY(wabc_link_add_up(link, (double)count, &before, &total));
    entry *all = wabc_allocate((int64_t)total, sizeof *all);
    scheme->census.places = wabc_allocate(count, sizeof *scheme->census.places);
    const bool has_room = all && scheme->census.places;
    wabc_status status = wabc_link_agree(link, has_room ? WABC_OK : WABC_NO_MEMORY);
    if (status == WABC_OK && has_room) {
        find_places(scheme, (int64_t)before, (int64_t)total, all);
        status = wabc_link_agree(link, WABC_OK);
    }
    wabc_free(all);
    if (status != WABC_OK) {
        wabc_free(scheme->census.places);
        scheme->census.places = NULL;
    }
    return status;
}
