/* The Laplacian on a plane grid, by compact differences in its indices a and b:
 *
 *     g^aa u_aa + 2 g^ab u_ab + g^bb u_bb + laplacian(a) u_a + laplacian(b) u_b. */
#ifndef WABC_SOLVER_COMPACT_LAPLACIAN_H
#define WABC_SOLVER_COMPACT_LAPLACIAN_H

#include "grid/grid.h"
#include "numerics/compact.h"

enum { WABC_AA, WABC_BB, WABC_A, WABC_B, WABC_AB, WABC_TERMS };

/* All planes have four ghosts, and are held by the address of node (0, 0). */
typedef struct {
    const wabc_grid *grid;
    int64_t pitch, origin, plane_size;
    wabc_line_end ends[2][2];
    wabc_compact first[2], second[2], one_sided[2];
    double *metric[WABC_TERMS]; /* the coefficients above; NULL on a Cartesian grid */
    bool present[WABC_TERMS];
    double *work[2], *line, *storage;
} wabc_laplacian;

/* Sets the layout of the planes, which needs nothing but the grid. */
void wabc_laplacian_lay_out(const wabc_grid *grid, wabc_laplacian *self);

/* Factors the operators for self->ends, and differentiates the grid with the same scheme. */
wabc_status wabc_laplacian_prepare(wabc_laplacian *self);
void wabc_laplacian_release(wabc_laplacian *self);

/* out = factor laplacian(u). On a side that gives a slope, u's first ghosts are overwritten. */
void wabc_laplacian_apply(const wabc_laplacian *self, double factor, double *u, double *out);

/* For laplacian.c. */
wabc_status wabc_laplacian_find_metric(wabc_laplacian *self);

#endif
