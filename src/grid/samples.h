/* A surface as quadrature points, with the values of the shape functions there. */
#ifndef WABC_GRID_SAMPLES_H
#define WABC_GRID_SAMPLES_H

#include "grid/mesh.h"

/* Sample q is in cell q / points. Weights have the factor 2 pi r of axial symmetry. */
typedef struct {
    int64_t count;
    int points, nodes; /* of a cell */
    const int64_t *cells;
    double (*places)[3], *weights;
    double *values; /* by sample and node; if `are_alike`, of one cell only */
    bool are_alike;
    double (*normals)[3], (*gradients)[3]; /* either may be NULL */
    double *storage;                       /* NULL if it is another's */
    int64_t *own_cells;                    /* NULL unless the cells are parts of a mesh's */
    size_t bytes;
} wabc_samples;

typedef enum { WABC_WITH_NORMALS = 1, WABC_WITH_GRADIENTS = 2 } wabc_sample_extras;

/* For samples whose fields up to `cells`, and `are_alike`, are set. */
wabc_status wabc_samples_allocate(unsigned extras, wabc_samples *self);
void wabc_samples_release(wabc_samples *self);

/* Normals are those of the cells as they are numbered. */
wabc_status wabc_samples_of_mesh(const wabc_mesh *mesh, wabc_care care, unsigned extras,
                                 wabc_samples *self);

/* Each cell is cut into parts whose nodes would be at most this far apart. */
wabc_status wabc_samples_of_parts(const wabc_mesh *mesh, wabc_care care, double spacing,
                                  wabc_samples *self);

/* Vectors of the nodes and of the samples hold `parts` values together for each. The first writes
 * the field times the weights. The second is its transpose, and adds. */
void wabc_samples_weigh(const wabc_samples *self, int parts, const double *u, double *weighted);
void wabc_samples_integrate(const wabc_samples *self, int parts, const double *function,
                            double *loads);

/* The integrals of products of shape functions, or of their gradients. */
typedef enum { WABC_MASS, WABC_STIFFNESS } wabc_product_kind;
wabc_status wabc_samples_assemble(const wabc_samples *self, wabc_product_kind kind,
                                  wabc_sparse *matrix);

#endif
