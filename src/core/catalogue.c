#include "core/catalogue.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"

typedef struct {
    wabc_catalogue *catalogue;
    const int64_t *first;
    int64_t side, offset;
} collector;

/* Only counts while there is no array. */
static void collect(void *context, const wabc_piece *piece) {
    const collector *self = context;
    wabc_state_part part = {self->side, 0, *piece};
    part.piece.offset += self->offset;
    for (int axis = 0; self->first && axis < 3; axis++)
        part.piece.first[axis] += piece->grid_axes >> axis & 1 ? self->first[axis] : 0;
    if (self->catalogue->parts)
        self->catalogue->parts[self->catalogue->part_count] = part;
    self->catalogue->part_count++;
}

static void collect_all(const wabc_scheme *scheme, const wabc_arrangement *arrangement,
                        wabc_catalogue *catalogue) {
    collector self = {catalogue,
                      scheme->site.link && !arrangement->whole ? scheme->site.link->first : NULL, 0,
                      0};
    catalogue->part_count = 0;
    for (const wabc_instance *instance = arrangement->instances;
         instance < arrangement->instances + arrangement->instance_count; instance++) {
        self.side = __builtin_ctz(instance->sides);
        if (instance->active)
            instance->type->visit_state(instance->state, collect, &self);
        self.offset += instance->state_size;
    }
}

/* Maps signed numbers to unsigned ones in the same order, and back. */
static const uint64_t bias = UINT64_C(1) << 63;

/* It falls as the side and the key rise, and is never 0. Keys are within 2^56. */
static uint64_t precedence(const wabc_state_part *part) {
    return ~(((uint64_t)part->side << 60) + (UINT64_C(1) << 58) + (uint64_t)part->piece.key);
}

static int compare_parts(const void *a, const void *b) {
    return (precedence(a) < precedence(b)) - (precedence(a) > precedence(b));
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
            const wabc_piece *piece = &self->parts[n].piece;
            self->parts[n].array = self->array_count;
            for (int e = 0; e < 6; e++) {
                const uint64_t end =
                    bias ^ (uint64_t)(e < 3 ? -piece->first[e]
                                            : piece->first[e - 3] + piece->count[e - 3]);
                ends[e] = end > ends[e] ? end : ends[e];
            }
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
                                  wabc_catalogue *catalogue) {
    const wabc_link *link = scheme->site.link;
    *catalogue = (wabc_catalogue){.single = scheme->site.single};
    collect_all(scheme, arrangement, catalogue);
    catalogue->parts = wabc_allocate(catalogue->part_count + 1, sizeof *catalogue->parts);
    WABC_TRY(wabc_link_agree(link, catalogue->parts ? WABC_OK : WABC_NO_MEMORY));
    collect_all(scheme, arrangement, catalogue);
    qsort(catalogue->parts, (size_t)catalogue->part_count, sizeof *catalogue->parts, compare_parts);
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

/* Where value n of a part is: among the values of all arrays, and from the part's own start. */
static int64_t locate(const wabc_catalogue *catalogue, const wabc_state_part *part, int64_t n,
                      int64_t *own) {
    const wabc_state_array *array = &catalogue->arrays[part->array];
    int64_t place = array->start, stride = 1;
    *own = part->piece.data ? 0 : part->piece.offset;
    for (int axis = 0; axis < 3; stride *= array->count[axis], n /= part->piece.count[axis++]) {
        const int64_t index = n % part->piece.count[axis];
        place += (part->piece.first[axis] + index - array->first[axis]) * stride;
        *own += index * part->piece.stride[axis];
    }
    return place;
}

static int64_t size_of(const wabc_state_part *part) {
    return part->piece.count[0] * part->piece.count[1] * part->piece.count[2];
}

void wabc_catalogue_read(const wabc_catalogue *catalogue, const void *state, uint64_t values[]) {
    for (const wabc_state_part *part = catalogue->parts;
         part < catalogue->parts + catalogue->part_count; part++) {
        for (int64_t n = 0, own = 0; n < size_of(part); n++) {
            uint64_t *value = values + locate(catalogue, part, n, &own);
            if (part->piece.data || !catalogue->single)
                memcpy(value, (const double *)(part->piece.data ? part->piece.data : state) + own,
                       sizeof *value);
            else
                memcpy(value, &(double){((const float *)state)[own]}, sizeof *value);
        }
    }
}

void wabc_catalogue_write(const wabc_catalogue *catalogue, const uint64_t values[], void *state) {
    for (const wabc_state_part *part = catalogue->parts;
         part < catalogue->parts + catalogue->part_count; part++) {
        for (int64_t n = 0, own = 0; n < size_of(part); n++) {
            const uint64_t *value = values + locate(catalogue, part, n, &own);
            const bool narrows = !part->piece.data && catalogue->single;
            double wide = 0;
            memcpy(narrows ? &wide : (double *)(part->piece.data ? part->piece.data : state) + own,
                   value, sizeof *value);
            if (narrows)
                ((float *)state)[own] = (float)wide;
        }
    }
}
