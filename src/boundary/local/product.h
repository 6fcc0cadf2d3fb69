/* Products of one-way operators, and choosing their factors:
 *
 *     prod_j (time_j d/dt + normal_j d/dn + along_j . grad + damping_j) u = 0. */
#ifndef WABC_BOUNDARY_LOCAL_PRODUCT_H
#define WABC_BOUNDARY_LOCAL_PRODUCT_H

#include <math.h>

#include "numerics/equation.h"

enum { WABC_MAX_FACTORS = WABC_MAX_ORDER };

/* normal > 0 and damping >= 0. In a varying medium `time` is that at the side's fastest speed. */
typedef struct {
    double time, normal, damping, along[3];
} wabc_factor;

typedef struct {
    int order;
    wabc_factor factors[WABC_MAX_FACTORS];
    double less_square[3]; /* for implicit hosts, (this . grad)^2 is subtracted from two factors */
} wabc_product;

/* A factor is centred in the outermost cell and the last step. One whose `time` is negative, as
 * slow ones are at an outflow, would be unstable so; it takes d/dt at the cell's inner node and the
 * rest at the new level, which is of first order. These are the shares of the ghost in d/dt, and of
 * the new level in the rest. */
static inline double wabc_factor_ghost_share(const wabc_factor *factor) {
    return factor->time < 0 ? 0 : 0.5;
}

static inline double wabc_factor_new_share(const wabc_factor *factor, double spacing) {
    /* Leaning forwards does for the sawtooth in space and time what damping does for a constant. */
    return factor->time > 0 ? fmin(1, 0.5 + factor->damping * spacing / 4) : 1;
}

/* Whether the site must be served as release 1.0 did, to go on from its checkpoint. */
static inline bool wabc_continues_format_1(const wabc_site *site) {
    return site->restart && site->restart->format == 1;
}

/* The damping, per unit length, that frees a product of order 2 or more from drift at zero
 * frequency. `rank` is 0 for its fastest factor. */
double wabc_one_way_damping(const wabc_site *site, int side, int order, int rank);

/* The product that lets through waves with these outward group velocities. The equation of a wave
 * host is taken at the side's fastest speed. `damping` is per unit length, NAN for the default. */
wabc_status wabc_local_product(const wabc_site *site, int side, int order,
                               const double velocities[], double damping, wabc_product *product);

/* The side's view of the host's equation. */
wabc_status wabc_local_ray_fan(const wabc_site *site, int side, wabc_ray_fan *fan);

/* Whether a plane wave leaves through the side without spreading, as in 1D or between rigid or
 * periodic walls. A source with a mean then leaves a constant behind, which must stay. */
bool wabc_keeps_constants(const wabc_site *site, int side);

#endif
