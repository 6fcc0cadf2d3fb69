#include "numerics/circle.h"

#include <lapacke.h>
#include <math.h>
#include <stdbool.h>

/* About the points' mean, 2 centre . p = |p|^2 - constant is linear, and the constant drops out of
 * its normal equations. */
wabc_circle wabc_circle_fit(int ndim, int64_t count, const double *const coordinates[],
                            int64_t stride) {
    double mean[3] = {0}, moments[9] = {0}, right[3] = {0}, mean_square = 0;
    for (int a = 0; a < ndim; a++)
        for (int64_t p = 0; p < count; p++)
            mean[a] += coordinates[a][p * stride] / (double)count;
    for (int64_t p = 0; p < count; p++) {
        double point[3] = {0}, square = 0;
        for (int a = 0; a < ndim; a++) {
            point[a] = coordinates[a][p * stride] - mean[a];
            square += point[a] * point[a];
        }
        mean_square += square / (double)count;
        for (int a = 0; a < ndim; a++) {
            right[a] += square * point[a] / 2;
            for (int b = 0; b < ndim; b++)
                moments[a + 3 * b] += point[a] * point[b];
        }
    }
    const bool flat = LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', ndim, 1, moments, 3, right, 3) != 0;
    wabc_circle circle = {.radius = sqrt(mean_square + right[0] * right[0] + right[1] * right[1] +
                                         right[2] * right[2])};
    if (flat || !(circle.radius < 1e5 * sqrt(mean_square)))
        return (wabc_circle){.radius = INFINITY, .misfit = INFINITY};
    for (int a = 0; a < ndim; a++)
        circle.centre[a] = mean[a] + right[a];
    for (int64_t p = 0; p < count; p++) {
        double distance = 0;
        for (int a = 0; a < ndim; a++)
            distance = hypot(distance, coordinates[a][p * stride] - circle.centre[a]);
        if (fabs(distance / circle.radius - 1) > circle.misfit) {
            circle.misfit = fabs(distance / circle.radius - 1);
            circle.worst = p;
        }
    }
    return circle;
}
