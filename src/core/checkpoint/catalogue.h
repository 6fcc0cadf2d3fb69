/* The boundaries' state as a sorted list of dense arrays, which is the same on every rank and for
 * every decomposition. */
#ifndef WABC_CORE_CHECKPOINT_CATALOGUE_H
#define WABC_CORE_CHECKPOINT_CATALOGUE_H

#include "core/scheme.h"

/* All the pieces of one boundary with one key, in the smallest box that holds them. */
typedef struct {
    int64_t side; /* the boundary's lowest; WABC_MAX_SIDES for the share of a gradient */
    int64_t key, first[3], count[3];
    int64_t start; /* among the values of all arrays */
} wabc_state_array;

typedef struct {
    int64_t side, array;
    int64_t start;    /* among the values of this rank's parts */
    wabc_piece piece; /* with the whole grid's indices, and its offset in the host's whole vector */
    const int64_t *places; /* if not NULL, the indices along axis 0 of a row of points */
} wabc_state_part;

typedef struct {
    int64_t array_count, part_count, value_count;
    int64_t share; /* the values of this rank's parts */
    wabc_state_array *arrays;
    wabc_state_part *parts; /* this rank's */
    bool single;            /* the host's vector is of floats */
    int format;
} wabc_catalogue;

static inline bool wabc_holds_targets(const wabc_scheme *scheme, int format) {
    return scheme->site.geometry == WABC_PATCH && format >= 3;
}

/* Collective: what a checkpoint of this format holds. It must be released even if it fails. */
wabc_status wabc_catalogue_create(const wabc_scheme *scheme, const wabc_arrangement *arrangement,
                                  int format, wabc_catalogue *catalogue);
void wabc_catalogue_release(wabc_catalogue *catalogue);

/* The index in its array of a part's index n. */
static inline int64_t wabc_part_index(const wabc_state_part *part, int axis, int64_t n) {
    return part->places && axis == 0 ? part->places[n] : part->piece.first[axis] + n;
}

#endif
