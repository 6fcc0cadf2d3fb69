/* Compact operators on grid lines of unit spacing: a tridiagonal solve after an explicit stencil.
 * Each is factored once, and then solves many lines at a time in vector lanes. */
#ifndef WABC_NUMERICS_COMPACT_H
#define WABC_NUMERICS_COMPACT_H

#include <waveabc/plugin.h>

#include "base/cpu.h"

enum { WABC_COMPACT_GHOST = 4, WABC_COMPACT_MIN_NODES = 9, WABC_MAX_TAPS = 9 };

typedef enum {
    WABC_ONE_SIDED,  /* sixth order, from the line's own values */
    WABC_FROM_SLOPE, /* the first ghost holds the outward derivative at the end node */
    WABC_FROM_GHOSTS /* four ghosts continue the line */
} wabc_line_end;

/* below y[i-1] + y[i] + above y[i+1] = the sum over k of weights[k] x[i + first + k] */
typedef struct {
    double below, above;
    int first, taps;
    double weights[WABC_MAX_TAPS];
} wabc_compact_row;

/* One row of LAPACK's factors. `inverse` is that of the pivot. */
typedef struct {
    double multiplier, inverse, upper, fill;
    bool swapped;
} wabc_compact_factor;

typedef struct {
    int64_t nodes;
    int end_rows;
    wabc_compact_row interior, ends[2][WABC_COMPACT_GHOST];
    wabc_compact_factor *factors;
    double *panel; /* scratch for lines that are contiguous */
    wabc_isa isa;
} wabc_compact;

/* Sixth-order first or second derivative. */
wabc_status wabc_compact_derivative(int64_t nodes, int derivative, const wabc_line_end ends[2],
                                    wabc_compact *op);

/* A low-pass filter of order 2 to 8. It leaves the end nodes alone and drops in order near them. */
wabc_status wabc_compact_filter(int64_t nodes, int order, double alpha, wabc_compact *op);

void wabc_compact_release(wabc_compact *op);

const wabc_compact_row *wabc_compact_row_at(const wabc_compact *op, int64_t node);

/* Applies the operator along axis 0 or 1 of a plane whose axis 0 is contiguous and whose rows are
 * `pitch` apart. `in` and `out` point at node (0, 0) and must not overlap. */
void wabc_compact_apply(const wabc_compact *op, int axis, int64_t lines, int64_t pitch,
                        const double *in, double *out);

/* For compact_solve.c: the lines that are transposed together. */
enum { WABC_PANEL_LINES = 32 };

#endif
