/* Products of one-way operators for implicit hosts: one difference equation for each ghost. */
#ifndef WABC_BOUNDARY_LOCAL_RELATION_H
#define WABC_BOUNDARY_LOCAL_RELATION_H

#include "boundary/local/one_way.h"
#include "numerics/sparse.h"

typedef struct {
    int64_t count, *ghosts; /* where each equation's ghost is in the field */
    int lags;
    wabc_sparse
        by_lag[WABC_MAX_FACTORS + 1]; /* equations by field elements, from the new level back */
    double *pending; /* for each coming step, what the committed levels add to each equation */
    size_t bytes;
} wabc_relation;

wabc_status wabc_relation_create(const wabc_site *site, const wabc_product products[WABC_MAX_SIDES],
                                 wabc_relation *self);
void wabc_relation_release(wabc_relation *self);
void wabc_relation_visit(const wabc_relation *self, wabc_entry_fn visit, void *context);
void wabc_relation_add_product(const wabc_relation *self, const double *u, double *out);
void wabc_relation_add_history(const wabc_relation *self, double *right_side);
void wabc_relation_commit(wabc_relation *self, const double *u);

#endif
