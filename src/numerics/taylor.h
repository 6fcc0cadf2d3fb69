/* Difference formulas by Taylor matching. */
#ifndef WABC_NUMERICS_TAYLOR_H
#define WABC_NUMERICS_TAYLOR_H

#include <waveabc/status.h>

enum { WABC_MAX_TERMS = 12 };

/* The derivative of this order at this place, with unit spacing. */
typedef struct {
    int derivative;
    double place;
} wabc_sample;

/* Finds the weights with which the terms add up to `target` for all polynomials of degree below
 * `count`. The terms must determine them. */
wabc_status wabc_taylor_match(wabc_sample target, int count, const wabc_sample terms[],
                              double weights[]);

#endif
