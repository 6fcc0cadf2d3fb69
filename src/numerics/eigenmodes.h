/* The lowest modes of a membrane: K x = value M x, with K and M sparse and not negative. */
#ifndef WABC_NUMERICS_EIGENMODES_H
#define WABC_NUMERICS_EIGENMODES_H

#include "numerics/sparse.h"

/* Values rise. Those that agree to 1e-7 are made equal and kept or dropped together, and their
 * vectors do not depend on how the machine rounds. Vectors are orthonormal in M. */
typedef struct {
    int count;
    double *values, *vectors;
} wabc_eigenmodes;

/* `scale` is of the order of the lowest value that is not 0. */
wabc_status wabc_eigenmodes_find(int size, const wabc_sparse *stiffness, const wabc_sparse *mass,
                                 double scale, int wanted, wabc_eigenmodes *self);

/* How many modes from this one on have its value. */
int wabc_eigenmodes_alike(const wabc_eigenmodes *self, int first);

void wabc_eigenmodes_release(wabc_eigenmodes *self);

#endif
