/* The harmonics of a dome, and projecting a finite-element field on them. */
#ifndef WABC_BOUNDARY_SPHERE_BASIS_H
#define WABC_BOUNDARY_SPHERE_BASIS_H

#include "boundary/sphere/dome.h"
#include "boundary/terms/projection.h"

/* Degree after degree; within one, order 0 and then the sine and cosine of each order. Only those
 * that have the walls' symmetry count. */
typedef struct {
    wabc_dome dome;
    int degrees, modes;
    int *sizes, *numbers; /* of each degree; see wabc_basis_number */

    /* U, where U^T U holds their products on the mesh. The modes are the harmonics times U^-1. They
     * are orthonormal exactly, which keeps a passive condition passive. It is in LAPACK's
     * rectangular full packed form, which can be factored in place at full speed. */
    double *factor;
} wabc_basis;

wabc_status wabc_basis_create(const wabc_dome *dome, int degrees, wabc_basis *self);
void wabc_basis_release(wabc_basis *self);

/* -1 for one that the walls rule out. */
int wabc_basis_number(const wabc_basis *self, int degree, int order, bool is_sine);

/* In a direction of the dome's frame. */
void wabc_basis_evaluate(const wabc_basis *self, const double direction[3], double *values,
                         int64_t stride);

static inline wabc_status wabc_refuse_harmonics(int degrees) {
    return wabc_fail(WABC_BAD_ARGUMENT, "harmonics = %d is more than the mesh resolves", degrees);
}

wabc_status wabc_basis_allocate_factor(wabc_basis *self);

/* For row <= column. */
double *wabc_basis_factor_entry(const wabc_basis *self, int row, int column);

/* From coefficients of the modes to those of the harmonics; and from integrals against the
 * harmonics to those against the modes. Both are in place. */
void wabc_basis_to_harmonics(const wabc_basis *self, int parts, double *values);
void wabc_basis_to_modes(const wabc_basis *self, int parts, double *values);

/* Whether a surface is too large for a table of so many modes. */
bool wabc_needs_transform(const wabc_surface *surface, double modes);

/* Both find the factor, and use the rule that made the mass matrix or a finer one. If the table is
 * given no samples, its modes are the harmonics' interpolants. The transform takes the samples
 * over, and keeps the basis' address. */
wabc_status wabc_basis_tabulate(wabc_basis *self, const wabc_surface *surface,
                                const wabc_samples *samples, const wabc_sparse *mass, int parts,
                                wabc_projection **projection);
wabc_status wabc_transform_create(wabc_basis *basis, wabc_samples *samples, int64_t node_count,
                                  int parts, wabc_projection **projection);

#endif
