/* A sphere's or a circle's condition for finite elements, as a sum of terms. Each is an operator in
 * time followed by a matrix in space: a sparse one, or the projection on one degree's harmonics. */
#ifndef WABC_BOUNDARY_SPHERE_TERMS_H
#define WABC_BOUNDARY_SPHERE_TERMS_H

#include "boundary/sphere/law.h"
#include "numerics/sparse.h"

enum { WABC_MAX_SPARSE_TERMS = 12 };

typedef struct {
    int stages, sparse_count, degrees, modes;
    int64_t surface_nodes, nodes,
        extra_unknowns; /* `nodes` counts the inner and the extra ones too */
    wabc_sparse matrices[WABC_MAX_SPARSE_TERMS];
    wabc_recursion in_time[WABC_MAX_SPARSE_TERMS], *by_degree;
    wabc_coverage coverage;
    double *loads; /* the mass matrix times each orthonormal harmonic, one after another */
    double *scratch;
    size_t bytes;
} wabc_terms;

wabc_status wabc_terms_create(const wabc_site *site, const wabc_sphere_law *law, wabc_terms *self);
void wabc_terms_release(wabc_terms *self);

void wabc_terms_visit(const wabc_terms *self, wabc_entry_fn visit, void *context);
void wabc_terms_add_product(const wabc_terms *self, const double *u, double *out);
void wabc_terms_add_history(const wabc_terms *self, double *right_side);
void wabc_terms_commit(wabc_terms *self, const double *u);

/* Puts the memory of the auxiliary fields at rest. */
void wabc_terms_forget_auxiliaries(wabc_terms *self);

#endif
