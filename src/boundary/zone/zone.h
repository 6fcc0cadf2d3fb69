/* A PML or a sponge in a zone, as it is set up. */
#ifndef WABC_BOUNDARY_ZONE_ZONE_H
#define WABC_BOUNDARY_ZONE_ZONE_H

#include "boundary/zone/drift.h"
#include "boundary/zone/profile.h"
#include "gas/fluid.h"

typedef struct wabc_zone {
    wabc_zone_size size;
    wabc_profile profile;
    wabc_drift drift;
    wabc_points view;
    int ndim, field_count;
    unsigned sides;
    bool is_linear, has_strong_vortices;
    wabc_fluid fluid;
    double density, velocity[3]; /* as declared */
    wabc_isa isa;
    unsigned char
        slope_axes[WABC_ALL_SIDES + 1]; /* bits of those that it reads, by a batch's sides */
} wabc_zone;

/* At a step that is longer than the zone was sized for, all its rates fall in proportion. */
static inline double wabc_zone_scale(const wabc_zone *self, const wabc_batch *batch) {
    const double pace = batch->setting->course->pace;
    return pace > self->size.easy_step ? self->size.easy_step / pace : 1;
}

static inline int wabc_zone_memories(const wabc_zone *self, unsigned sides) {
    return wabc_count_memories(&self->view, self->sides, sides);
}

/* The PML's state is in sets of one row for each field: the recent mean m, and then each memory's
 * Q. Under a running mean, n follows m and a G each Q, and the row of settling.h comes before them
 * all. */
static inline int wabc_zone_set_of(const wabc_zone *self, int k) {
    return (1 + k) * (1 + self->size.follows);
}

int wabc_pml_rows(const void *state, unsigned sides);
void wabc_pml_find_terms(const void *state, const wabc_batch *batch);
void wabc_pml_start_memory(const void *state, const wabc_batch *batch);

/* A sponge's state is its running mean, if it has one. */
void wabc_sponge_find_terms(const void *state, const wabc_batch *batch);
void wabc_sponge_start_memory(const void *state, const wabc_batch *batch);

#endif
