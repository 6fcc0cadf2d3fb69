/* The rows of the compact operators, each from its rule, and their factorisation. */
#include "numerics/compact.h"

#include <lapacke.h>
#include <stdlib.h>

#include "base/error.h"
#include "numerics/taylor.h"

/* Which terms a row has, counted from its own node. Taylor matching gives the rest. */
typedef struct {
    bool below, above, slope;
    int first, taps;
} shape;

static const shape tridiagonal_sixth = {true, true, false, -2, 5};

/* By kind of end, derivative and row. */
static const shape end_shapes[3][2][2] = {
    [WABC_ONE_SIDED] = {{{false, true, false, 0, 6}, {true, true, false, -1, 5}},
                        {{false, true, false, 0, 7}, {true, true, false, -1, 6}}},
    [WABC_FROM_SLOPE] = {{{false, false, true, 0, 1}, {true, true, false, -1, 3}},
                         {{false, true, true, 0, 2}, {true, true, false, -1, 3}}},
    [WABC_FROM_GHOSTS] = {{{false, false, false, -4, 9}, {true, true, false, -2, 5}},
                          {{false, false, false, -4, 9}, {true, true, false, -2, 5}}},
};

static wabc_status match(int derivative, shape form, wabc_compact_row *result) {
    wabc_sample terms[WABC_MAX_TERMS];
    double weights[WABC_MAX_TERMS];
    int count = 0;
    if (form.slope)
        terms[count++] = (wabc_sample){1, 0};
    for (int k = 0; k < form.taps; k++)
        terms[count++] = (wabc_sample){0, form.first + k};
    wabc_compact_row row = {.first = form.first - form.slope, .taps = count};
    if (form.below)
        terms[count++] = (wabc_sample){derivative, -1};
    if (form.above)
        terms[count++] = (wabc_sample){derivative, 1};

    WABC_TRY(wabc_taylor_match((wabc_sample){derivative, 0}, count, terms, weights));
    for (int k = 0; k < row.taps; k++)
        row.weights[k] = weights[k];
    row.weights[0] *= form.slope ? -1 : 1; /* the ghost's derivative points outwards */
    row.below = form.below ? -weights[row.taps] : 0;
    row.above = form.above ? -weights[count - 1] : 0;
    *result = row;
    return WABC_OK;
}

/* The same row at the other end. Odd derivatives change sign. */
static wabc_compact_row mirror(const wabc_compact_row *row, int derivative) {
    wabc_compact_row image = {row->above, row->below, 1 - row->first - row->taps, row->taps, {0}};
    for (int k = 0; k < row->taps; k++)
        image.weights[k] = (derivative % 2 ? -1 : 1) * row->weights[row->taps - 1 - k];
    return image;
}

/* The transfer function is 1 - (1 - 2 alpha) sin^order(k / 2) / (1 + 2 alpha cos k): it is 0 for
 * the sawtooth and as flat at k = 0 as the stencil allows. */
static wabc_compact_row filter_row(int half_order, double alpha) {
    if (half_order == 0)
        return (wabc_compact_row){.taps = 1, .weights = {1}};
    wabc_compact_row row = {alpha, alpha, -half_order, 2 * half_order + 1, {0}};
    double weight = -(1 - 2 * alpha) * pow(-0.25, half_order);
    for (int k = 0; k < row.taps; k++) {
        const int offset = abs(k - half_order);
        row.weights[k] = weight + (offset == 0 ? 1 : offset == 1 ? alpha : 0);
        weight *= -(2.0 * half_order - k) / (k + 1);
    }
    return row;
}

const wabc_compact_row *wabc_compact_row_at(const wabc_compact *op, int64_t node) {
    const int64_t from_top = op->nodes - 1 - node;
    return node < op->end_rows       ? &op->ends[0][node]
           : from_top < op->end_rows ? &op->ends[1][from_top]
                                     : &op->interior;
}

/* Pivoting is needed: the one-sided second derivative meets an exact zero in its third row. */
static wabc_status factor_into(wabc_compact *op, double *bands, lapack_int *pivots) {
    const int64_t n = op->nodes;
    double *lower = bands, *diagonal = lower + n, *upper = diagonal + n, *fill = upper + n;
    for (int64_t i = 0; i < n; i++) {
        lower[i] = i + 1 < n ? wabc_compact_row_at(op, i + 1)->below : 0;
        diagonal[i] = 1;
        upper[i] = wabc_compact_row_at(op, i)->above;
    }
    if (LAPACKE_dgttrf_work((lapack_int)n, lower, diagonal, upper, fill, pivots) != 0)
        return WABC_FAIL(WABC_UNSTABLE, "a compact operator on %lld nodes is singular",
                         (long long)n);
    for (int64_t i = 0; i < n; i++)
        op->factors[i] =
            (wabc_compact_factor){lower[i], 1 / diagonal[i], upper[i], fill[i], pivots[i] != i + 1};
    return WABC_OK;
}

static wabc_status factor(wabc_compact *op) {
    if (op->nodes < WABC_COMPACT_MIN_NODES)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "the end formulas of a compact scheme need %d nodes on a line, not %lld",
                         WABC_COMPACT_MIN_NODES, (long long)op->nodes);
    op->isa = wabc_cpu_isa();
    op->factors = wabc_allocate(op->nodes, sizeof *op->factors);
    op->panel =
        wabc_allocate(2 * (op->nodes + WABC_COMPACT_GHOST) * WABC_PANEL_LINES, sizeof(double));
    double *bands = wabc_allocate(4 * op->nodes, sizeof *bands);
    lapack_int *pivots = wabc_allocate(op->nodes, sizeof *pivots);
    const wabc_status status = op->factors && op->panel && bands && pivots
                                   ? factor_into(op, bands, pivots)
                                   : WABC_NO_MEMORY;
    wabc_free(bands);
    wabc_free(pivots);
    return status;
}

wabc_status wabc_compact_derivative(int64_t nodes, int derivative, const wabc_line_end ends[2],
                                    wabc_compact *op) {
    *op = (wabc_compact){.nodes = nodes, .end_rows = 2};
    WABC_TRY(match(derivative, tridiagonal_sixth, &op->interior));
    for (int r = 0; r < op->end_rows; r++) {
        wabc_compact_row top;
        WABC_TRY(match(derivative, end_shapes[ends[1]][derivative - 1][r], &top));
        WABC_TRY(match(derivative, end_shapes[ends[0]][derivative - 1][r], &op->ends[0][r]));
        op->ends[1][r] = mirror(&top, derivative);
    }
    return factor(op);
}

wabc_status wabc_compact_filter(int64_t nodes, int order, double alpha, wabc_compact *op) {
    *op = (wabc_compact){
        .nodes = nodes, .end_rows = order / 2, .interior = filter_row(order / 2, alpha)};
    for (int r = 0; r < op->end_rows; r++)
        op->ends[0][r] = op->ends[1][r] = filter_row(r, alpha);
    return factor(op);
}

void wabc_compact_release(wabc_compact *op) {
    wabc_free(op->factors);
    wabc_free(op->panel);
    *op = (wabc_compact){0};
}
