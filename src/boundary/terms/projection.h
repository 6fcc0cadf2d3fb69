/* Projecting a field on modes of the surface that are orthonormal in its mass matrix. */
#ifndef WABC_BOUNDARY_TERMS_PROJECTION_H
#define WABC_BOUNDARY_TERMS_PROJECTION_H

#include "grid/surface.h"

/* With L the integrals of the shape functions against the modes. Vectors of nodes and of modes hold
 * `parts` values together for each. */
typedef struct wabc_projection wabc_projection;
struct wabc_projection {
    int modes, parts;
    size_t bytes;
    void (*analyse)(const wabc_projection *self, const double *u, double *modes);      /* L^T u */
    void (*synthesise)(const wabc_projection *self, const double *modes, double *out); /* += L m */

    /* Writes a node's row of L into the first part of `modes`. */
    void (*find_row)(const wabc_projection *self, int64_t node, double *modes);
    void (*destroy)(wabc_projection *self);
};

/* One that stores L. The caller fills in *loads: mode after mode, over the used nodes. */
wabc_status wabc_table_create(const wabc_surface *surface, int modes, int parts,
                              wabc_projection **projection, double **loads);

#endif
