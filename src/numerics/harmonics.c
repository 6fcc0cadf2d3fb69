#include "numerics/harmonics.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>

void wabc_legendre(int m, int count, double cosine, double values[]) {
    const double sine = sqrt(fmax(0, 1 - cosine * cosine));
    double value = 1, before = 0, coupling = 0;
    for (int k = 1; k <= m; k++)
        value *= sine * sqrt(1 + 0.5 / k);
    for (int n = m; n < count; n++) {
        values[n - m] = value;
        const double next_coupling =
            sqrt((n + 1.0 - m) * (n + 1.0 + m) / ((2.0 * n + 1) * (2.0 * n + 3)));
        const double next = (cosine * value - coupling * before) / next_coupling;
        before = value;
        value = next;
        coupling = next_coupling;
    }
}

/* The columns are nearly orthogonal already, so Cholesky's factor of their products is accurate. */
int wabc_orthonormalise(int rows, int columns, double *basis, double *weighted, double *gram) {
    cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, columns, columns, rows, 1, basis, rows,
                weighted, rows, 0, gram, columns);
    const int failed = LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', columns, gram, columns);
    for (int which = 0; which < 2 && !failed; which++)
        cblas_dtrsm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit, rows,
                    columns, 1, gram, columns, which ? weighted : basis, rows);
    return failed;
}
