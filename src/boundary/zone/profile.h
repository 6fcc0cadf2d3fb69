/* The coefficients of a zone at each point, in rows for each batch.
 *
 * The slabs that hold a point add up to a symmetric tensor L of their sigmas, and the stretch is
 * S = 1 + L r, with r = 1 / (s + alpha). Times det S, the equations hold powers of r up to the rank
 * of L. Each power is a *level*:
 *
 *     det S = 1 + sum r^k trace_k,        adj S = 1 + sum r^k across_k,
 *
 * and the time shift along a direction b brings shift_k = (trace_k - across_k) b. Round an axis of
 * symmetry, the hoop is the third direction. */
#ifndef WABC_BOUNDARY_ZONE_PROFILE_H
#define WABC_BOUNDARY_ZONE_PROFILE_H

#include "boundary/zone/sizing.h"

/* Levels count from 0 here, and vectors are in the host's axes. The last level has no `across`.
 *
 * A sponge has only two: its sigma for all fields as the first trace, and as the first `across` the
 * tensor of what it adds for sound. */
enum {
    WABC_TRACE = 0,               /* + level */
    WABC_SHIFT = WABC_TRACE + 3,  /* + 3 level + component */
    WABC_ACROSS = WABC_SHIFT + 9, /* + 9 level + 3 (the zone's axis of the slope) + component */
    WABC_HOOP = WABC_ACROSS + 18, /* + level: `across` for the hoop, over the radius */
    WABC_BACKING = WABC_HOOP + 2, /* the sponge at the end of the PML */
    WABC_HOLDING,                 /* see pml.c */
    WABC_FADING,                  /* alpha */
    WABC_PER_PUSH,                /* the step follows beta (|U| + c) up to the inverse of this */
    WABC_NORMAL,                  /* + component: of the cap, or else of the other slabs */
    WABC_PER_SPACING = WABC_NORMAL + 3,    /* + axis */
    WABC_UNDAMPING = WABC_PER_SPACING + 3, /* see vortices.c */
    WABC_PROFILE_ROWS
};

/* Rows that are alike are stored once. One of zeros is `wabc_zero_row`. */
typedef struct {
    const double *rows[WABC_PROFILE_ROWS];
    double *storage;
} wabc_batch_profile;

extern const double wabc_zero_row[WABC_BATCH_POINTS], wabc_unit_row[WABC_BATCH_POINTS];

enum { WABC_UNIFORM_ROWS = 32 };

typedef struct {
    int64_t batch_count;
    wabc_batch_profile *batches;
    int uniform_count;
    double (*uniform)[WABC_BATCH_POINTS]; /* that batches share */
    size_t bytes;
} wabc_profile;

/* It must be released even if it fails. */
wabc_status wabc_profile_create(const wabc_site *site, wabc_zone_kind kind,
                                const wabc_zone_size *size, wabc_profile *self);
void wabc_profile_release(wabc_profile *self);

/* The direction of the time shift at points with these sides. */
const double *wabc_shift_direction(const wabc_zone_shape *shape, const wabc_zone_size *size,
                                   unsigned sides);

#endif
