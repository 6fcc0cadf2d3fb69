/* Products of one-way operators, prod_j (time_j D/Dt + normal_j d/dn + damping_j) u = 0, for hosts
 * that step explicitly. D/Dt follows a drift along the side. */
#ifndef WABC_BOUNDARY_LOCAL_ONE_WAY_H
#define WABC_BOUNDARY_LOCAL_ONE_WAY_H

#include "grid/face.h"
#include "numerics/cpu.h"

enum { WABC_MAX_FACTORS = WABC_MAX_LIST, WABC_MAX_SPAN = 2 };

/* normal > 0 and damping >= 0. In a varying medium `time` is that at the side's fastest speed. */
typedef struct {
    double time, normal, damping;
} wabc_factor;

typedef struct {
    int order;
    wabc_factor factors[WABC_MAX_FACTORS];
    double drift[3];
} wabc_product;

/* A factor on the grid, at the new level and the one before, from the outermost node inwards. The
 * first weight is 1. */
typedef struct {
    int span;
    double now[WABC_MAX_SPAN + 1], before[WABC_MAX_SPAN + 1];
} wabc_factor_stencil;

wabc_factor_stencil wabc_factor_discretise(wabc_factor factor, double spacing, double dt);

typedef struct {
    wabc_face face;
    wabc_transfer gather, scatter;
    int order, depth, rows, spans[WABC_MAX_FACTORS];
    double *weights;      /* five planes for each factor */
    double *now, *before; /* for each j < order, `rows` planes of u after the first j factors */
    double *line, *storage;
    double shift[2];      /* the drift in one step, in cells */
    int64_t beyond[2][2]; /* which node stands in for the one past each end of the face */
    int beyond_sign[2][2];
} wabc_one_way_side;

typedef struct {
    int count;
    wabc_one_way_side sides[WABC_MAX_SIDES];
    size_t bytes;
    wabc_isa isa;
} wabc_one_way;

wabc_status wabc_one_way_check(const wabc_site *site, const wabc_product products[WABC_MAX_SIDES]);
wabc_status wabc_one_way_create(const wabc_site *site, const wabc_product products[WABC_MAX_SIDES],
                                wabc_one_way *self);
void wabc_one_way_release(wabc_one_way *self);
void wabc_one_way_fill_ghosts(wabc_one_way *self, void *field);

/* The damping that frees a product of this order from drift at zero frequency, in units of its
 * `normal` coefficient: one over a length. */
double wabc_one_way_damping(const wabc_site *site, int side, int order);

#endif
