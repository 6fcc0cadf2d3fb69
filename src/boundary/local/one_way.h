/* Products of one-way operators, for hosts that step explicitly:
 *
 *     prod_j (time_j d/dt + normal_j d/dn + along_j . grad + damping_j) u = 0. */
#ifndef WABC_BOUNDARY_LOCAL_ONE_WAY_H
#define WABC_BOUNDARY_LOCAL_ONE_WAY_H

#include <math.h>

#include "grid/face.h"
#include "base/cpu.h"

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

typedef struct {
    wabc_face face;
    wabc_transfer gather, scatter;
    int order, rows;
    double *weights;      /* three planes for each factor */
    double *now, *before; /* for each j < order, `rows` planes of u after the first j factors */
    double *line, *storage;
    double shift[WABC_MAX_FACTORS][2]; /* along / time in one step, in cells */
    int64_t beyond[2][2]; /* which node stands in for the one past each end of the face */
    int beyond_sign[2][2];
} wabc_one_way_side;

typedef struct {
    int count;
    wabc_one_way_side sides[WABC_MAX_SIDES];
    size_t bytes;
    wabc_isa isa;
} wabc_one_way;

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

wabc_status wabc_one_way_check(const wabc_site *site, const wabc_product products[WABC_MAX_SIDES]);
wabc_status wabc_one_way_create(const wabc_site *site, const wabc_product products[WABC_MAX_SIDES],
                                wabc_one_way *self);
void wabc_one_way_release(wabc_one_way *self);
void wabc_one_way_fill_ghosts(wabc_one_way *self, void *field);

/* The damping, per unit length, that frees a product of order 2 or more from drift at zero
 * frequency. `rank` is 0 for its fastest factor. */
double wabc_one_way_damping(const wabc_site *site, int side, int order, int rank);

#endif
