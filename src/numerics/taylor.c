#include "numerics/taylor.h"

#include <lapacke.h>
#include <math.h>

#include "base/error.h"
#include "numerics/lapack.h"

/* The term's value for (x - centre)^degree. */
static double on_monomial(wabc_sample term, int degree, double centre) {
    double factor = 1;
    for (int k = 0; k < term.derivative; k++)
        factor *= degree - k;
    return factor == 0 ? 0 : factor * pow(term.place - centre, degree - term.derivative);
}

wabc_status wabc_taylor_match(wabc_sample target, int count, const wabc_sample terms[],
                              double weights[]) {
    double matrix[WABC_MAX_TERMS * WABC_MAX_TERMS], centre = 0;
    lapack_int pivots[WABC_MAX_TERMS];
    for (int j = 0; j < count; j++)
        centre += terms[j].place;
    centre = round(centre / count); /* keeps the powers small and exact */
    for (int degree = 0; degree < count; degree++) {
        for (int j = 0; j < count; j++)
            matrix[degree + count * j] = on_monomial(terms[j], degree, centre);
        weights[degree] = on_monomial(target, degree, centre);
    }
    WABC_TRY(wabc_prepare_lapack());
    return wabc_lapack_status("dgesv", LAPACKE_dgesv_work(LAPACK_COL_MAJOR, count, 1, matrix, count,
                                                          pivots, weights, count));
}
