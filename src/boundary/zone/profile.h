/* The coefficients of a zone at each point, in rows for each batch.
 *
 * The slabs that hold a point add up to a symmetric tensor of their sigmas. Along each of its
 * principal axes j the stretch is S_j = 1 + sigma_j / (s + alpha). Round an axis of symmetry the
 * hoop is one of them. The equation is multiplied by the largest, S, so that the flux along each
 * other axis gains
 *
 *     S / S_j - 1 = (sigma - sigma_j) / (s + alpha + sigma_j).
 *
 * That takes one memory for each sigma_j, which is its *pole*. The product of all stretches would
 * do as well, but divides the host's own damping by two of them, and so turns it into growth. */
#ifndef WABC_BOUNDARY_ZONE_PROFILE_H
#define WABC_BOUNDARY_ZONE_PROFILE_H

#include "boundary/zone/sizing.h"

/* Vectors are in the host's axes, and k counts the memories, from the lowest pole.
 *
 * A sponge has only its sigma for all fields, and as the first `across` the tensor of what it adds
 * for sound. */
enum {
    WABC_SIGMA,
    WABC_SHIFT,                 /* + component: the tensor times the direction of the time shift */
    WABC_POLE = WABC_SHIFT + 3, /* + k */
    WABC_ACROSS =
        WABC_POLE + 2, /* + 9 k + 3 (the zone's axis of a slope) + component: its weight */
    WABC_HOOP = WABC_ACROSS + 18,         /* + k: that of the hoop, over the radius */
    WABC_SHIFT_ACROSS = WABC_HOOP + 2,    /* + 3 k + component: `across` times the shift */
    WABC_BACKING = WABC_SHIFT_ACROSS + 6, /* the sponge at the end of the PML */
    WABC_HOLDING,                         /* see pml.c */
    WABC_FADING,                          /* alpha */
    WABC_PER_PUSH, /* the step follows beta (|U| + c) up to the inverse of this */
    WABC_NORMAL,   /* + component: of the cap, or else of the other slabs */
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

static inline bool wabc_is_zero_vector(const double *const rows[3]) {
    return rows[0] == wabc_zero_row && rows[1] == wabc_zero_row && rows[2] == wabc_zero_row;
}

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

/* Of the PML at points with these sides, for a boundary on `own` sides. */
int wabc_count_memories(const wabc_points *view, unsigned own, unsigned sides);

/* The direction of the time shift at points with these sides. */
const double *wabc_shift_direction(const wabc_zone_shape *shape, const wabc_zone_size *size,
                                   unsigned sides);

#endif
