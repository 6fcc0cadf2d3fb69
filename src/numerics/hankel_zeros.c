/* They are those of a polynomial with z p'' - 2 (z + n) p' + 2 n p = 0. Its coefficients fix them
 * very badly. But by that equation each zero has sum_j 1 / (z - z_j) = 1 + n / z over the others,
 * and this system is well conditioned, as Pasquini saw. */
#include "numerics/hankel_zeros.h"

#include <lapacke.h>
#include <math.h>

#include "base/error.h"
#include "numerics/lapack.h"

enum { MOST_PASSES = 40 };

static void linearise(int n, const double complex zeros[], double complex *jacobian,
                      double complex *residual) {
    for (int i = 0; i < n; i++) {
        double complex own = n / (zeros[i] * zeros[i]);
        residual[i] = -1 - n / zeros[i];
        for (int j = 0; j < n; j++) {
            const double complex pull = j == i ? 0 : 1 / (zeros[i] - zeros[j]);
            residual[i] += pull;
            jacobian[i + (ptrdiff_t)n * j] = pull * pull;
            own -= pull * pull;
        }
        jacobian[i + (ptrdiff_t)n * i] = own;
    }
}

/* Newton's method, from points on an arc that passes through -0.66 n and ends near +-i n. */
static wabc_status iterate(int n, double complex zeros[], double complex *jacobian,
                           lapack_int *pivots) {
    double complex *step = jacobian + (ptrdiff_t)n * n;
    for (int j = 0; j < n; j++) {
        const double place = (2.0 * j + 1 - n) / (n + 0.5);
        zeros[j] = (n + 0.5) * (-0.6627 * pow(1 - place * place, 2.0 / 3) +
                                I * place * (0.87 + 0.13 * place * place));
    }
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        linearise(n, zeros, jacobian, step);
        WABC_TRY(wabc_lapack_status(
            "zgesv", LAPACKE_zgesv_work(LAPACK_COL_MAJOR, n, 1, jacobian, n, pivots, step, n)));
        double change = 0;
        for (int j = 0; j < n; j++) {
            zeros[j] -= step[j];
            change = hypot(change, cabs(step[j]));
        }
        if (change < 1e-8)
            return WABC_OK;
    }
    return WABC_FAIL(WABC_UNSTABLE, "the poles of degree %d were not found", n);
}

wabc_status wabc_hankel_zeros(int n, double complex zeros[]) {
    double complex *jacobian = wabc_allocate((int64_t)n * (n + 1), sizeof *jacobian);
    lapack_int *pivots = wabc_allocate(n, sizeof *pivots);
    const wabc_status status = !jacobian || !pivots ? WABC_NO_MEMORY
                               : n == 0             ? WABC_OK
                                                    : iterate(n, zeros, jacobian, pivots);
    wabc_free(jacobian);
    wabc_free(pivots);
    return status;
}
