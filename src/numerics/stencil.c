#include "numerics/stencil.h"

#include <math.h>
#include <stdbool.h>

/* d^2/dx^2 = (2 asinh(sqrt(D) / 2))^2 = D - D^2/12 + D^3/90 - ... */
int wabc_stencil_central(int order, double polynomial[]) {
    const int reach = order / 2;
    polynomial[0] = 1;
    for (int k = 1; k < reach; k++)
        polynomial[k] = -polynomial[k - 1] * k * k / ((2.0 * k + 1) * (2.0 * k + 2));
    return reach;
}

/* Of sqrt(D) times a series in D. */
static int square(int terms, const double series[WABC_MAX_WAVE_REACH], double polynomial[]) {
    const int reach = 2 * terms - 1;
    for (int k = 0; k < reach; k++) {
        polynomial[k] = 0;
        for (int i = 0; i <= k; i++)
            polynomial[k] += series[i] * series[k - i];
    }
    return reach;
}

/* d/dx = 2 asinh(sqrt(D) / 2) = sqrt(D) (1 - D/24 + 3 D^2/640 - ...), truncated, then squared. */
int wabc_stencil_staggered(int order, double polynomial[]) {
    const int terms = order / 2;
    double series[WABC_MAX_WAVE_REACH] = {1};
    for (int k = 1; k < terms; k++)
        series[k] = -series[k - 1] * (2.0 * k - 1) * (2.0 * k - 1) / (8.0 * k * (2.0 * k + 1));
    return square(terms, series, polynomial);
}

/* The slope at 0 of Lagrange's polynomials on the odd half-integers. */
void wabc_stencil_staggered_weights(int order, double weights[]) {
    for (int k = 0; k < order / 2; k++) {
        const double own = 2 * k + 1;
        weights[k] = 1 / own;
        for (int other = 1; other < order; other += 2)
            weights[k] *= other == own ? 1 : other * other / (other * other - own * own);
    }
}

/* z^m - 2 + z^-m is the sum of (m / k) binomial(m + k - 1, 2k - 1) D^k. */
void wabc_stencil_of_weights(int reach, const double weights[], double polynomial[]) {
    for (int k = 0; k < reach; k++)
        polynomial[k] = 0;
    for (int m = reach; m > 0; m--) {
        double multiple = m * m;
        for (int k = 1; k <= m; k++) {
            polynomial[k - 1] += multiple * weights[m];
            multiple = multiple * (m + k) * (m - k) / ((2 * k + 1) * (2 * k + 2));
        }
    }
}

/* z^(m + 1/2) - z^-(m + 1/2) is sqrt(D) times the sum of (2m + 1) / (2k + 1) binomial(m + k, 2k)
 * D^k. */
int wabc_stencil_of_staggered(int half, const double weights[], double polynomial[]) {
    double series[WABC_MAX_WAVE_REACH] = {0};
    for (int m = half - 1; m >= 0; m--) {
        double multiple = 2 * m + 1;
        for (int k = 0; k <= m; k++) {
            series[k] += multiple * weights[m];
            multiple = multiple * (m + k + 1) * (m - k) / ((2 * k + 2) * (2 * k + 3));
        }
    }
    return square(half, series, polynomial);
}

double complex wabc_stencil_symbol(int reach, const double polynomial[], double complex lambda) {
    double complex sum = 0;
    for (int k = reach - 1; k >= 0; k--)
        sum = (sum + polynomial[k]) * lambda;
    return sum;
}

double complex wabc_stencil_slope(int reach, const double polynomial[], double complex lambda) {
    double complex sum = 0;
    for (int k = reach - 1; k >= 0; k--)
        sum = sum * lambda + (k + 1) * polynomial[k];
    return sum;
}

/* D^n has the weight (-1)^(n+k) binomial(2n, n+k) at offset k. */
void wabc_stencil_weights(int reach, const double polynomial[], double weights[]) {
    for (int k = 0; k <= reach; k++)
        weights[k] = 0;
    for (int power = 1; power <= reach; power++) {
        double weight = polynomial[power - 1];
        for (int k = power; k >= 0; k--) {
            weights[k] += weight;
            weight *= -(double)(power + k) / (power - k + 1);
        }
    }
}

/* Weierstrass's iteration. From a neighbour's roots it needs two or three passes, which makes it
 * far cheaper along a curve than an eigenvalue problem at each point. */
static bool polish_roots(int reach, const double polynomial[], double complex value,
                         double complex roots[], int passes) {
    bool settled = false;
    for (int pass = 0; pass < passes && !settled; pass++) {
        settled = true;
        for (int i = 0; i < reach; i++) {
            double complex slope = polynomial[reach - 1];
            for (int j = 0; j < reach; j++)
                if (j != i)
                    slope *= roots[i] - roots[j];
            const double complex change =
                (wabc_stencil_symbol(reach, polynomial, roots[i]) - value) / slope;
            roots[i] -= change;
            settled &= creal(change * conj(change)) < 1e-14 * creal(roots[i] * conj(roots[i]));
        }
    }
    return settled;
}

void wabc_stencil_solve(int reach, const double polynomial[], double complex value,
                        double complex roots[]) {
    if (roots[0] != 0 && polish_roots(reach, polynomial, value, roots, 10))
        return;
    /* Real iterates cannot reach complex roots, so a fresh start has no symmetry. */
    for (int i = 0; i < reach; i++)
        roots[i] = 5 * cexp(I * (0.4 + 2 * M_PI * i / reach));
    polish_roots(reach, polynomial, value, roots, 500);
}
