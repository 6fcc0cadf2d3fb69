/* Remez's method on the zeros, in y = log x. The logarithm of the objective is concave between
 * neighbouring zeros, so it has one peak in each of the count + 1 gaps, and the zeros are optimal
 * when the peaks are level. Newton's method levels them. */
#include "numerics/zolotarev.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { MAX_PEAKS = WABC_MAX_ZEROS + 1 };

typedef struct {
    const wabc_zolotarev *problem;
    int count;
    double fence[MAX_PEAKS + 1]; /* log low, the logarithms of the zeros, log high */
    double zeros[WABC_MAX_ZEROS];
    double peak_at[MAX_PEAKS], peak[MAX_PEAKS];
} remez;

static double log_weight(const wabc_zolotarev *problem, double x) {
    return problem->log_weight ? problem->log_weight(problem->context, x) : 0;
}

static double log_objective(const remez *state, double y) {
    const double x = exp(y);
    double product = 1;
#pragma omp simd reduction(* : product)
    for (int j = 0; j < state->count; j++)
        product *= (state->zeros[j] - x) / (state->zeros[j] + x);
    return log_weight(state->problem, x) + log(fabs(product));
}

/* Golden-section search. In the first and last gaps the peak may be the end of the interval. */
static void find_peak(remez *state, int gap) {
    const double ratio = (sqrt(5) - 1) / 2;
    double outer = state->fence[gap], far = state->fence[gap + 1];
    double best = outer + ratio * (far - outer), height = log_objective(state, best);
    for (int i = 0; i < 16; i++) {
        const double trial = far + ratio * (outer - far), value = log_objective(state, trial);
        if (value > height) {
            far = best;
            best = trial;
            height = value;
        } else {
            outer = far;
            far = trial;
        }
    }
    const double end = state->fence[gap ? gap + 1 : 0];
    if ((gap == 0 || gap == state->count) && log_objective(state, end) > height)
        best = end;
    state->peak_at[gap] = best;
    state->peak[gap] = log_objective(state, best);
}

/* Returns the highest peak, and in *spread its height above the lowest. */
static double find_peaks(remez *state, double *spread) {
    for (int j = 0; j < state->count; j++)
        state->zeros[j] = exp(state->fence[j + 1]);
    double highest = -INFINITY, lowest = INFINITY;
    for (int gap = 0; gap <= state->count; gap++) {
        find_peak(state, gap);
        highest = fmax(highest, state->peak[gap]);
        lowest = fmin(lowest, state->peak[gap]);
    }
    *spread = highest - lowest;
    return highest;
}

/* A peak at y moves by -1 / sinh(y - y_j) per unit of zero y_j. The last unknown is the level. */
static int newton_step(remez *state) {
    const int size = state->count + 1;
    double matrix[MAX_PEAKS * MAX_PEAKS], move[MAX_PEAKS + 2] = {0};
    lapack_int pivots[MAX_PEAKS];
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < state->count; j++)
            matrix[i + size * j] = 1 / sinh(state->peak_at[i] - state->fence[j + 1]);
        matrix[i + size * state->count] = 1;
        move[i + 1] = state->peak[i];
    }
    const int failed =
        LAPACKE_dgesv_work(LAPACK_COL_MAJOR, size, 1, matrix, size, pivots, move + 1, size);
    if (failed)
        return failed;

    /* No gap may lose more than half its length, which keeps the zeros in order. */
    move[size] = 0;
    double fraction = 1;
    for (int gap = 0; gap < size; gap++) {
        const double loss = move[gap] - move[gap + 1];
        if (loss > 0)
            fraction = fmin(fraction, (state->fence[gap + 1] - state->fence[gap]) / (2 * loss));
    }
    for (int j = 1; j < size; j++)
        state->fence[j] += fraction * move[j];
    return 0;
}

/* Chebyshev points in y, over the part of the interval where the weight is above the level that
 * the zeros can reach, about exp(-pi^2 count / (2 (length + log 4))). */
static void first_guess(remez *state) {
    const wabc_zolotarev *problem = state->problem;
    const double high = log(problem->high), top = log_weight(problem, problem->high);
    double length = high - log(problem->low);
    while (log_weight(problem, exp(high - length)) <
           top - M_PI * M_PI * state->count / (2 * (length + log(4))))
        length *= 0.95;
    state->fence[0] = log(problem->low);
    for (int j = 0; j < state->count; j++)
        state->fence[j + 1] = high - length * (1 + cos(M_PI * (j + 0.5) / state->count)) / 2;
    state->fence[state->count + 1] = high;
}

double wabc_zolotarev_solve(const wabc_zolotarev *problem, int count, double zeros[]) {
    remez state = {.problem = problem, .count = count};
    first_guess(&state);
    double spread = 0, highest = find_peaks(&state, &spread);
    for (int i = 0; i < 60 && spread > 1e-5 && newton_step(&state) == 0; i++)
        highest = find_peaks(&state, &spread);
    memcpy(zeros, state.zeros, (size_t)count * sizeof *zeros);
    return highest;
}
