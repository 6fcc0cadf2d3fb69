/* Falletta and Monegato's examples, for their drivers and the tests. Errors are largest values over
 * the largest value of the reference. */
#ifndef EXAMPLES_INTEGRAL_CASES_H
#define EXAMPLES_INTEGRAL_CASES_H

#include "rings.h"

/* A disc of radius 1/4 inside a boundary that passes through P = (1, 1) / sqrt(8). */
typedef enum { CIRCLE, SQUARE, L_SHAPE, POLAR_GRID } outline;

/* `around` must be a multiple of 16. */
ring_mesh outline_mesh(outline shape, int64_t around);

/* Example 1, at P, against the exact solution. */
double disk_measure(outline shape, int64_t around, double dt, const cli *settings);

/* Example 2: a source at (10, 0) outside a boundary of radius 2, against the exact series. */
double distant_measure(int64_t rays, const cli *settings);

/* Example 3: a boundary round each of two discs, in the L2 norm against one domain round both,
 * from whose walls nothing returns in time. */
double scatterers_measure(int64_t rays, double sharpness, const cli *settings);

/* Example 4: the field of a source at (0, 1/2) between radii 1 and 2, against the exact one, in the
 * L2 norm. */
double helmholtz_measure(double wavenumber, int64_t rays, int64_t rings, const cli *settings);

#endif
