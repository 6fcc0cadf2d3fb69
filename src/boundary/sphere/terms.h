/* A sphere's or a circle's condition for finite elements, as a sum of terms. Each is an operator in
 * time followed by a matrix in space: a sparse one, or the projection on one degree's harmonics. */
#ifndef WABC_BOUNDARY_SPHERE_TERMS_H
#define WABC_BOUNDARY_SPHERE_TERMS_H

#include "boundary/sphere/state.h"
#include "numerics/sparse.h"

enum { WABC_MAX_SPARSE_TERMS = 12 };

typedef struct {
    wabc_sphere sphere;
    double lost_memory; /* 1 if the auxiliary fields had to start again from rest */
    int stages, sparse_count, degrees, modes;
    int64_t surface_nodes, nodes,
        extra_unknowns; /* `nodes` counts the inner and the extra ones too */
    wabc_sparse matrices[WABC_MAX_SPARSE_TERMS];
    wabc_recursion in_time[WABC_MAX_SPARSE_TERMS], *by_degree;
    double *loads; /* the mass matrix times each orthonormal harmonic, one after another */
    double *scratch;
    size_t bytes;
} wabc_terms;

extern const wabc_boundary_type wabc_terms_engine;
wabc_status wabc_terms_create(const wabc_site *site, const wabc_sphere_law *law, void **state);

#endif
