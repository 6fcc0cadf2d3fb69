/* A coefficient of the medium, as far as a boundary needs it: on the surface of a block. */
#ifndef WABC_GRID_COEFFICIENT_H
#define WABC_GRID_COEFFICIENT_H

#include <waveabc/plugin.h>

struct wabc_coefficient {
    double uniform; /* NAN if it varies */
    int64_t nodes[3];
    const double *on_side[WABC_MAX_SIDES]; /* NULL unless it is a side of the whole grid */
};

/* The number of nodes on a side that is normal to `axis`, and a node's place among them. */
int64_t wabc_side_size(const int64_t nodes[3], int axis);
int64_t wabc_side_place(const int64_t nodes[3], int axis, const int64_t node[3]);

bool wabc_is_on_side(const int64_t nodes[3], int side, const int64_t node[3]);

/* At the nearest node of the block; `uniform` if that lies on no side with an array. */
double wabc_coefficient_at(const wabc_coefficient *coefficient, const int64_t node[3]);

#endif
