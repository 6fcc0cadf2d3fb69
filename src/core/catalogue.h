/* The boundaries' state as a sorted list of dense arrays, which is the same on every rank and for
 * every decomposition. */
#ifndef WABC_CORE_CATALOGUE_H
#define WABC_CORE_CATALOGUE_H

#include "core/scheme.h"

/* All the pieces of one boundary with one key, in the smallest box that holds them. */
typedef struct {
    int64_t side; /* the boundary's lowest */
    int64_t key, first[3], count[3];
    int64_t start; /* among the values of all arrays */
} wabc_state_array;

typedef struct {
    int64_t side, array;
    wabc_piece piece; /* with the whole grid's indices, and its offset in the host's whole vector */
    const int64_t *places; /* if not NULL, the indices along axis 0 of a row of points */
} wabc_state_part;

typedef struct {
    int64_t array_count, part_count, value_count;
    wabc_state_array *arrays;
    wabc_state_part *parts; /* this rank's */
    bool single;            /* the host's vector is of floats */
} wabc_catalogue;

/* Collective. It must be released even if it fails. */
wabc_status wabc_catalogue_create(const wabc_scheme *scheme, const wabc_arrangement *arrangement,
                                  wabc_catalogue *catalogue);
void wabc_catalogue_release(wabc_catalogue *catalogue);

/* Between this rank's state and the values of all arrays. */
void wabc_catalogue_read(const wabc_catalogue *catalogue, const void *state, uint64_t values[]);
void wabc_catalogue_write(const wabc_catalogue *catalogue, const uint64_t values[], void *state);

#endif
