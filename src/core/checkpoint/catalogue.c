#include "core/checkpoint/catalogue.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/piece.h"
#include "core/arrangement.h"
#include "grid/grid.h"
#include "migration/origin.h"

/* Keys are within 2^56 of 0, so these steps keep those of the keeper's vectors apart. */
static const int64_t key_per_vector = INT64_C(1) << 57;

/* After those of any vectors. The share that is paid has a key that no batch's row has. */
enum { CLOCK_PLACE = 4, ORIGIN_PLACE, PAID_KEY = 0, COURSE_KEY = 1 };

typedef struct {
    wabc_catalogue *catalogue;
    const wabc_keeper *keeper;
    double *followed;
    const int64_t *first, *places;
    int64_t side, offset;
} collector;

/* Only counts while there is no array. */
static void add_part(wabc_catalogue *catalogue, wabc_state_part part) {
    if (catalogue->parts)
        catalogue->parts[catalogue->part_count] = part;
    catalogue->part_count++;
}

/* A state that the library keeps is stored as the host's would be, and so is each further vector.
 */
static void collect(void *context, const wabc_piece *piece) {
    const collector *self = context;
    wabc_state_part part = {
        .side = self->side, .piece = wabc_copy_piece(piece), .places = self->places};
    part.piece.offset += self->offset;
    for (int axis = 0; self->first && axis < 3; axis++)
        part.piece.first[axis] += piece->grid_axes >> axis & 1 ? self->first[axis] : 0;
    const bool is_kept = !piece->data && self->keeper->vector_count;
    const int vectors = is_kept ? wabc_keeper_stored_vectors(self->keeper) : 1;
    for (int v = 0; v < vectors; v++, part.piece.key += key_per_vector) {
        part.piece.data = is_kept ? self->keeper->vectors[v] + part.piece.offset
                          : !piece->data && self->followed ? self->followed + part.piece.offset
                                                           : piece->data;
        add_part(self->catalogue, part);
    }
}

/* Each row of the batches of one set of sides makes an array, and so does each of a zone's origin.
 * In format 2 the origin's first rows take the fields that a running mean started from. */
static void collect_batch(const wabc_scheme *scheme, const wabc_point_work *work, int64_t number,
                          collector *self) {
    const wabc_batch_plan *plan = &scheme->grid->points.batches[number];
    const bool is_old = self->catalogue->format < 3;
    wabc_piece row = {sizeof row, plan->sides, .offset = work->offsets[number],
                      .count = {plan->count, 1, 1}, .stride = {1}};
    self->places = scheme->census.places + plan->first;
    for (int64_t n = 0; row.offset < work->offsets[number + 1]; n++, row.offset += plan->count) {
        collect(self, &row);
        if (work->origin &&
            (!is_old || (n < scheme->site.field_count && wabc_captured_mean(&scheme->points))))
            wabc_show_array(is_old ? -1 - n : ORIGIN_PLACE * key_per_vector + row.key,
                            work->origin + row.offset, plan->count, collect, self);
        row.key += WABC_ALL_SIDES + 1;
    }
}

static void collect_points(const wabc_scheme *scheme, const wabc_arrangement *arrangement,
                           collector *self) {
    const wabc_point_set *set = &scheme->grid->points;
    const wabc_point_work *work = &arrangement->work;
    const int format = self->catalogue->format;
    if (scheme->site.geometry == WABC_ZONE && format >= 3)
        wabc_show_array(CLOCK_PLACE * key_per_vector + COURSE_KEY, (void *)&scheme->progress.course,
                        sizeof(wabc_zone_course) / sizeof(double), collect, self);
    if (work->origin && format >= 3)
        collect(self, &(wabc_piece){sizeof(wabc_piece), PAID_KEY,
                                    .offset = arrangement->state_size - 1, .count = {1, 1, 1}});
    self->places = scheme->census.places;
    for (int f = 0; wabc_holds_targets(scheme, format) && f < scheme->site.field_count; f++)
        wabc_show_array(-1 - f, scheme->points.mean + f * set->view.count, set->view.count, collect,
                        self);
    for (int64_t b = 0; b < set->batch_count; b++)
        collect_batch(scheme, work, b, self);
}

static void collect_all(const wabc_scheme *scheme, const wabc_arrangement *arrangement,
                        wabc_catalogue *catalogue) {
    collector self = {catalogue, &arrangement->keeper, arrangement->follower.state,
                      .first = scheme->site.link && !arrangement->whole ? scheme->site.link->first
                                                                        : NULL};
    catalogue->part_count = 0;
    if (wabc_keeper_stored_words(&arrangement->keeper))
        wabc_show_array(CLOCK_PLACE * key_per_vector, arrangement->keeper.clock,
                        wabc_keeper_stored_words(&arrangement->keeper), collect, &self);
    if (scheme->site.points) {
        collect_points(scheme, arrangement, &self);
        return;
    }
    for (const wabc_instance *instance = arrangement->instances;
         instance < arrangement->instances + arrangement->instance_count; instance++) {
        self.side = __builtin_ctz(instance->sides);
        if (instance->active)
            instance->type->visit_state(instance->state, collect, &self);
        self.offset += instance->state_size;
    }
    const wabc_coefficient *gradients[4];
    self.side = WABC_MAX_SIDES;
    for (int64_t n = 0; catalogue->format >= 3 && n < wabc_scheme_list_gradients(scheme, gradients);
         n++)
        wabc_coefficient_show_shares(&scheme->site, gradients[n], n * WABC_MAX_SIDES, collect,
                                     &self);
}

/* Maps signed numbers to unsigned ones in the same order, and back. */
static const uint64_t bias = UINT64_C(1) << 63;

/* It falls as the side and the key rise, and is never 0. */
static uint64_t precedence(const wabc_state_part *part) {
    return ~(((uint64_t)part->side << 60) + (UINT64_C(1) << 58) + (uint64_t)part->piece.key);
}

static int compare_parts(const void *a, const void *b) {
    return (precedence(a) < precedence(b)) - (precedence(a) > precedence(b));
}

/* Raises the ends of a box, which are its negated starts and then its ends, to hold a part. */
static void enclose(const wabc_state_part *part, uint64_t ends[6]) {
    for (int axis = 0; axis < 3; axis++) {
        const int64_t count = part->piece.count[axis];
        for (int64_t n = 0; n < (part->places ? count : 1); n++) {
            const int64_t start = wabc_part_index(part, axis, n);
            const uint64_t low = bias ^ (uint64_t)-start,
                           high = bias ^ (uint64_t)(start + (part->places ? 1 : count));
            ends[axis] = low > ends[axis] ? low : ends[axis];
            ends[3 + axis] = high > ends[3 + axis] ? high : ends[3 + axis];
        }
    }
}

/* The ranks agree on one array after another, each time the first that any of them has left. */
static void list_arrays(const wabc_link *link, wabc_catalogue *self) {
    self->array_count = self->value_count = 0;
    for (int64_t n = 0;; self->array_count++) {
        uint64_t next = n < self->part_count ? precedence(&self->parts[n]) : 0, ends[6] = {0};
        wabc_link_merge(link, 1, &next);
        if (!next || wabc_link_failure(link) != WABC_OK)
            return;
        for (; n < self->part_count && precedence(&self->parts[n]) == next; n++) {
            self->parts[n].array = self->array_count;
            enclose(&self->parts[n], ends);
        }
        wabc_link_merge(link, 6, ends);
        wabc_state_array array = {(int64_t)(~next >> 60),
                                  (int64_t)(~next << 4 >> 4) - (INT64_C(1) << 58),
                                  .start = self->value_count};
        for (int axis = 0; axis < 3; axis++) {
            array.first[axis] = -(int64_t)(bias ^ ends[axis]);
            array.count[axis] = (int64_t)(bias ^ ends[3 + axis]) - array.first[axis];
        }
        self->value_count += array.count[0] * array.count[1] * array.count[2];
        if (self->arrays)
            self->arrays[self->array_count] = array;
    }
}

wabc_status wabc_catalogue_create(const wabc_scheme *scheme, const wabc_arrangement *arrangement,
                                  int format, wabc_catalogue *catalogue) {
    const wabc_link *link = scheme->site.link;
    *catalogue = (wabc_catalogue){.single = scheme->site.single, .format = format};
    collect_all(scheme, arrangement, catalogue);
    catalogue->parts = wabc_allocate(catalogue->part_count + 1, sizeof *catalogue->parts);
    WABC_TRY(wabc_link_agree(link, catalogue->parts ? WABC_OK : WABC_NO_MEMORY));
    collect_all(scheme, arrangement, catalogue);
    qsort(catalogue->parts, (size_t)catalogue->part_count, sizeof *catalogue->parts, compare_parts);
    for (wabc_state_part *part = catalogue->parts; part < catalogue->parts + catalogue->part_count;
         part++) {
        part->start = catalogue->share;
        catalogue->share += part->piece.count[0] * part->piece.count[1] * part->piece.count[2];
    }
    list_arrays(link, catalogue);
    catalogue->arrays = wabc_allocate(catalogue->array_count + 1, sizeof *catalogue->arrays);
    WABC_TRY(wabc_link_agree(link, catalogue->arrays ? WABC_OK : WABC_NO_MEMORY));
    list_arrays(link, catalogue);
    return wabc_link_agree(link, WABC_OK);
}

void wabc_catalogue_release(wabc_catalogue *catalogue) {
    wabc_free(catalogue->parts);
    wabc_free(catalogue->arrays);
}
