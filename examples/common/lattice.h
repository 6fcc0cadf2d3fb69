/* Values on a uniform grid of two or three axes. */
#ifndef EXAMPLES_LATTICE_H
#define EXAMPLES_LATTICE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int ndim;
    int64_t nodes[3], stride[3];
    double corner[3], spacing[3];
    const double *values; /* at the first node */
    const double *x, *y;  /* if not NULL, where a dense plane lattice's nodes really are */
} lattice;

/* Lagrange interpolation through `points` nodes along each axis. */
double lattice_interpolate(const lattice *field, int points, const double point[3]);

#endif
