#include "numerics/bessel.h"

#include <math.h>

static double size_of(double complex z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

/* K0 = sum (H_n - gamma - log(z / 2)) (z / 2)^2n / n!^2, and K1 is minus its derivative. */
static void by_series(double complex z, double complex k[2]) {
    double complex term = 1, bracket = -0.57721566490153286 - clog(z / 2);
    k[0] = k[1] = 0;
    for (int n = 0; size_of(term) > 1e-18; n++) {
        k[0] += term * bracket;
        k[1] += term * (1 - 2 * n * bracket);
        term *= z * z / (4.0 * (n + 1) * (n + 1));
        bracket += 1.0 / (n + 1);
    }
    k[1] /= z;
}

/* K0 = exp(-z) times the integral over all u of exp(-u^2) / sqrt(2 z + u^2), and K1 has the further
 * factor 1 + u^2 / z. The branch points are at least sqrt |z| from the real axis, so the
 * trapezoidal rule converges fast. */
static void by_quadrature(double complex z, double complex k[2]) {
    const double step = size_of(z) > 8 ? 0.35 : 0.235;
    double complex plain = 0.5 / csqrt(2 * z), squared = 0;
    for (int n = 1; n * step < 6.2; n++) {
        const double square = n * step * n * step;
        const double complex root = csqrt(2 * z + square);
        const double complex value =
            exp(-square) / (creal(root) * creal(root) + cimag(root) * cimag(root)) * conj(root);
        plain += value;
        squared += square * value;
    }
    k[0] = 2 * step * cexp(-z) * plain;
    k[1] = k[0] + 2 * step * cexp(-z) * squared / z;
}

/* Hankel's series, whose least term is below rounding from |z| = 19 on. */
static void asymptotic_sums(double complex inverse, double complex sums[2]) {
    for (int order = 0; order < 2; order++) {
        double complex term = sums[order] = 1;
        for (int n = 1; size_of(term) > 1e-17 && n < 38; n++) {
            term *= (4.0 * order - (2 * n - 1) * (2 * n - 1)) / (8 * n) * inverse;
            sums[order] += term;
        }
    }
}

void wabc_bessel_k(double complex z, double complex k[2]) {
    const double modulus = cabs(z);
    if (modulus < 19) {
        (modulus <= 2 ? by_series : by_quadrature)(z, k);
        return;
    }
    const double complex envelope = csqrt(M_PI / (2 * z)) * cexp(-z);
    asymptotic_sums(1 / z, k);
    k[0] *= envelope;
    k[1] *= envelope;
}

void wabc_bessel_scaled_k(double complex inverse, double complex k[2]) {
    if (cabs(inverse) <= 1.0 / 19) {
        asymptotic_sums(inverse, k);
        return;
    }
    wabc_bessel_k(1 / inverse, k);
    for (int order = 0; order < 2; order++)
        k[order] *= cexp(1 / inverse) / csqrt(M_PI / 2 * inverse);
}

void wabc_bessel_scaled_i(double x, double i[2]) {
    if (x >= 19) {
        double complex sums[2];
        asymptotic_sums(-1 / x, sums);
        i[0] = creal(sums[0]) / sqrt(2 * M_PI * x);
        i[1] = creal(sums[1]) / sqrt(2 * M_PI * x);
        return;
    }
    double term = exp(-x);
    i[0] = i[1] = 0;
    for (int n = 1; term > 1e-18 * i[0]; n++) {
        i[0] += term;
        i[1] += term * x / (2 * n);
        term *= x * x / (4.0 * n * n);
    }
}
