#include "numerics/roots.h"

#include <math.h>

static double squared(double complex z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* Without the guards against overflow that make C's own division slow. */
static double complex inverse(double complex z) {
    return conj(z) / squared(z);
}

/* Aberth's iteration, which is of third order. From a neighbour's roots it needs three or four
 * passes, and is then ten times as fast as LAPACK on the companion matrix. */
static bool polish(int degree, const double complex coefficients[], double complex roots[],
                   int passes) {
    bool settled = false;
    for (int pass = 0; pass < passes && !settled; pass++) {
        settled = true;
        for (int i = 0; i < degree; i++) {
            double complex value = coefficients[degree], slope = 0, repulsion = 0;
            for (int k = degree - 1; k >= 0; k--) {
                slope = slope * roots[i] + value;
                value = value * roots[i] + coefficients[k];
                repulsion += k == i ? 0 : inverse(roots[i] - roots[k]);
            }
            const double complex change = value * inverse(slope - value * repulsion);
            roots[i] -= change;
            settled &= squared(change) < 1e-16 * squared(roots[i]);
        }
    }
    return settled;
}

bool wabc_find_roots(int degree, const double complex coefficients[], double complex roots[]) {
    if (roots[0] != 0 && polish(degree, coefficients, roots, 20))
        return true;
    for (int i = 0; i < degree; i++)
        roots[i] = (i % 2 ? 1.5 : 0.6) * cexp(I * (0.4 + 2 * M_PI * i / degree));
    return polish(degree, coefficients, roots, 300);
}
