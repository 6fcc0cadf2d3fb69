#include "support/medium_problem.h"

#include <math.h>
#include <string.h>

#include "common/support.h"

bool medium_has_fluxes(const medium_problem *problem) {
    return problem->method == BY_STAGGERING || problem->weighting > 0 || problem->stretching > 0;
}

static double factorial(int n) {
    return tgamma(n + 1);
}

void medium_write_central(int half, double weights[]) {
    weights[0] = 0;
    for (int k = 1; k <= half; k++) {
        weights[k] = (k % 2 ? 2 : -2) * pow(factorial(half) / k, 2) /
                     (factorial(half - k) * factorial(half + k));
        weights[0] -= 2 * weights[k];
    }
}

void medium_write_weights(const medium_problem *problem, double weights[]) {
    const int half = problem->order / 2;
    if (problem->weights)
        memcpy(weights, problem->weights,
               (size_t)(half + !medium_has_fluxes(problem)) * sizeof *weights);
    else if (!medium_has_fluxes(problem))
        medium_write_central(half, weights);
    for (int k = 0; k < half && medium_has_fluxes(problem) && !problem->weights; k++)
        weights[k] = (k % 2 ? -1 : 1) *
                     pow(factorial(2 * half - 1) / factorial(half - 1) / (2 * k + 1), 2) /
                     (pow(16, half - 1) * factorial(half + k) * factorial(half - 1 - k));
}

double medium_symbol_of(bool is_staggered, int half, const double weights[], double angle) {
    double sum = is_staggered ? 0 : -weights[0];
    for (int k = 1; k <= half; k++)
        sum += is_staggered ? 2 * weights[k - 1] * sin((k - 0.5) * angle)
                            : -2 * weights[k] * cos(k * angle);
    return is_staggered ? sum * sum : sum;
}

double medium_laplacian_of(const medium_problem *problem, const double angles[3]) {
    double weights[17] = {0}, s[3] = {0};
    medium_write_weights(problem, weights);
    for (int axis = 0; axis < 3 && axis < problem->ndim; axis++)
        s[axis] =
            medium_symbol_of(medium_has_fluxes(problem), problem->order / 2, weights, angles[axis]);
    return s[0] + s[1] + s[2] - problem->pairs * (s[0] * s[1] + s[1] * s[2] + s[2] * s[0]) +
           problem->triple * s[0] * s[1] * s[2];
}

/* The modified equation's frequency rises at least while dt^2 laplacian is below 6. */
double medium_step_of(const medium_problem *problem) {
    const double highest = medium_laplacian_of(problem, (double[]){M_PI, M_PI, M_PI});
    const double limit = problem->method == BY_STAGES     ? 8
                         : problem->method == BY_MODIFIED ? 5.3
                                                          : 4;
    return problem->share * sqrt(limit / highest);
}

static int64_t fold(const medium_problem *problem, int axis, int64_t index) {
    const int64_t last = problem->nodes[axis] - 1;
    while (index < 0 || index > last) {
        const int64_t end = index < 0 ? 0 : last, way = index < 0 ? -1 : 1;
        const box_side side = problem->sides[2 * axis + (index > 0)];
        index = side == BOX_PERIODIC                          ? index - way * (last + 1)
                : side == BOX_NEUMANN                         ? 2 * end + way - index
                : side == BOX_DIRICHLET && index != end + way ? 2 * (end + way) - index
                                                              : end;
    }
    return index;
}

double medium_shade(const medium_problem *problem, int kind, const int64_t node[3]) {
    const int grain = problem->grain ? problem->grain : 1000;
    uint64_t bits = problem->seed * 8 + (uint64_t)kind;
    for (int axis = 0; axis < 3 && axis < problem->ndim; axis++) {
        if (kind < OF_GAP || kind == OF_GAP + axis)
            bits += 1 + (uint64_t)(fold(problem, axis, node[axis]) / grain);
        bits = (bits ^ bits >> 29) * UINT64_C(0xBF58476D1CE4E5B9);
    }
    return (double)((bits ^ bits >> 32) * UINT64_C(0x94D049BB133111EB) >> 11) / 0x1p53;
}

double medium_face_shade(const medium_problem *problem, int kind, const int64_t node[3], int axis,
                         int shift) {
    int64_t above[3] = {node[0], node[1], node[2]}, below[3] = {node[0], node[1], node[2]};
    below[axis] = (above[axis] += shift) - 1;
    return (medium_shade(problem, kind, above) + medium_shade(problem, kind, below)) / 2;
}

/* Leapfrog hurries the short waves of a wide stencil. */
double medium_top_group_speed(const medium_problem *problem) {
    const double dt = medium_step_of(problem), change = M_PI / 32;
    double top = 1;
    for (int n = 0; n < 32 * 9 && problem->method != BY_STAGES && problem->method != BY_MODIFIED;
         n++) {
        const int along = n % 32, across = n / 32;
        double phases[2];
        for (int end = 0; end < 2; end++) {
            const double angles[3] = {change * (along + end), 4 * change * across,
                                      4 * change * across};
            phases[end] =
                2 *
                asin(smaller(1, dt / 2 * sqrt(larger(0, medium_laplacian_of(problem, angles)))));
        }
        top = larger(top, (phases[1] - phases[0]) / (change * dt));
    }
    return top;
}
