/* A condition for finite elements, as a sum of terms. Each is an operator in time followed by a
 * matrix in space: a sparse one, or the projection on a group of modes. */
#ifndef WABC_BOUNDARY_TERMS_TERMS_H
#define WABC_BOUNDARY_TERMS_TERMS_H

#include "boundary/terms/projection.h"
#include "boundary/terms/state.h"
#include "boundary/terms/walls.h"

enum { WABC_MAX_SPARSE_TERMS = 12 };

/* What a group gets beyond the sparse terms. */
typedef wabc_transfer_function (*wabc_group_law)(const void *state, int group);

/* It comes first in a boundary's state, so that the functions of `state` below can be its slots.
 * The first sparse term has the mass matrix. */
typedef struct {
    const wabc_surface *surface;
    int stages, sparse_count, group_count;
    int64_t nodes, extra_unknowns; /* `nodes` counts the inner and the extra ones too */
    wabc_sparse matrices[WABC_MAX_SPARSE_TERMS];
    wabc_transfer_function functions[WABC_MAX_SPARSE_TERMS];
    wabc_recursion in_time[WABC_MAX_SPARSE_TERMS], *by_group;
    wabc_projection *projection;
    wabc_group_law law;
    bool modes_are_explicit;
    double *scratch, *modes, *responses; /* after a commit, `modes` are those of its field */
    wabc_coverage *coverage;             /* the owner's */
    wabc_wall_watch walls;
    size_t bytes;
} wabc_terms;

/* Building --------------------------------------------------------------------------------------
 */

/* With so many auxiliary fields on the surface. */
wabc_status wabc_terms_begin(const wabc_site *site, int fields, wabc_terms *self);

/* The rule by which the host integrates its mass: a lumped one if it says so, and under central
 * differences. */
wabc_status wabc_terms_sample(const wabc_site *site, bool is_lumped, wabc_care care,
                              wabc_samples *samples);

/* Between twins, so that it sees no seams. */
wabc_status wabc_terms_assemble_stiffness(const wabc_surface *surface, wabc_sparse *stiffness);

/* Ends a term: the entries in matrices[sparse_count] act after this operator. */
wabc_status wabc_terms_end_sparse(wabc_terms *self, const wabc_site *site,
                                  wabc_transfer_function function);

/* Once `projection` and `law` are set. The groups take its modes in turn; some may have none. */
wabc_status wabc_terms_add_groups(wabc_terms *self, const wabc_site *site, int count,
                                  const int sizes[]);

/* Gives a time-harmonic host's terms the site's frequency, and forgets what has been seen. */
void wabc_terms_tune(wabc_terms *self, const wabc_site *site);

/* Applying --------------------------------------------------------------------------------------
 */

void wabc_terms_visit_matrix(void *state, wabc_entry_fn visit, void *context);
void wabc_terms_add_product(void *state, const double *u, double *out);
wabc_status wabc_terms_add_history(void *state, double *right_side);
wabc_status wabc_terms_commit_step(void *state, const double *u);
int64_t wabc_terms_extra_unknowns(const void *state);
void wabc_terms_report(const void *state, int side, wabc_report *report);

/* All but the coverage. */
void wabc_terms_visit_state(wabc_terms *self, wabc_piece_fn visit, void *context);
void wabc_terms_release(wabc_terms *self);

#define WABC_TERMS_METHODS                                                                         \
    .visit_matrix = wabc_terms_visit_matrix, .add_product = wabc_terms_add_product,                \
    .add_history = wabc_terms_add_history, .extra_unknowns = wabc_terms_extra_unknowns,            \
    .report = wabc_terms_report

#endif
