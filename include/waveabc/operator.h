/* The host's discrete equations as data, for boundaries that continue them beyond the grid:
 *
 *     (d/dt)^time_orders[f] u_f = the sum of the terms whose `to` is f.
 *
 * A field of time order 0 is a step on the way, such as a flux. For a nonlinear host these are the
 * equations of small perturbations. */
#ifndef WAVEABC_OPERATOR_H
#define WAVEABC_OPERATOR_H

#include <waveabc.h>

#define WABC_MAX_WEIGHTS 33

/* A number at each node on the surface of the grid, which continues outwards along the normals. */
typedef struct wabc_coefficient wabc_coefficient;

/* At node i along `axis` a term is
 *
 *     its coefficient there * sum over k < count of weights[k] u_from[i + first + k]
 *
 * over spacing[axis]^derivative. */
typedef struct wabc_term {
    size_t size;
    const struct wabc_term *next; /* NULL after the last */
    int to, from, axis;
    int derivative; /* that the weights stand for; 0 for damping, which a layer must not stretch */
    int first, count;
    double weights[WABC_MAX_WEIGHTS];
    double factor;
    const wabc_coefficient *coefficient; /* times `factor`; NULL means 1 */
} wabc_term;

typedef struct wabc_operator {
    size_t size;
    int field_count;
    const int *time_orders;
    const wabc_term *terms;
} wabc_operator;

/* The term's whole coefficient, with its factor, at a node on or outside the surface of the grid.
 */
WABC_API double wabc_term_coefficient(const wabc_term *term, const int64_t node[3]);

#endif
