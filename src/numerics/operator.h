/* Writing and searching the terms of <waveabc/operator.h>. */
#ifndef WABC_NUMERICS_OPERATOR_H
#define WABC_NUMERICS_OPERATOR_H

#include <waveabc/plugin.h>

enum { WABC_MAX_OPERATOR_TERMS = 40 };

/* It points into itself, so it is written where it is to stay. */
typedef struct {
    wabc_operator view;
    int time_orders[WABC_MAX_FIELDS], count;
    wabc_term terms[WABC_MAX_OPERATOR_TERMS];
} wabc_term_table;

void wabc_term_table_start(wabc_term_table *table, int field_count, int time_order);

/* Adds `term` with a central stencil, given from its centre outwards. The stencil of a first
 * derivative is odd, and any other even. */
void wabc_term_table_add(wabc_term_table *table, wabc_term term, int reach,
                         const double outwards[]);

/* The first term of the first field's equation with that axis and derivative, or NULL. */
const wabc_term *wabc_find_term(const wabc_operator *host, int axis, int derivative);

/* Its weights from the centre outwards. */
static inline const double *wabc_term_outwards(const wabc_term *term) {
    return term->weights - term->first;
}

#endif
