/* K0 and K1, against other integrals in extended precision and against the C library. */
#include "numerics/bessel.h"
#include "support/testing.h"

/* K_n(z) is the integral of exp(-z cosh w) cosh(n w) from 0 on. The path w = t - i arg(z) tanh(t)
 * turns z cosh w towards the real axis, so that the integrand decays fast. */
static long double complex by_contour(int n, double complex z) {
    const long double step = 0.02L / sqrtl(1 + cabs(z)), turn = carg(z);
    long double complex sum = (1 - I * turn) / 2;
    for (int k = 1; k * step < 40; k++) {
        const long double bend = tanhl(k * step);
        const long double complex w = k * step - I * turn * bend, exponent = -z * (ccoshl(w) - 1);
        if (creall(exponent) < -60)
            break;
        sum += cexpl(exponent) * ccoshl(n * w) * (1 - I * turn * (1 - bend * bend));
    }
    return sum * step * cexpl(-z);
}

START_TEST(they_hold_to_thirteen_digits_in_the_right_half_plane)
{
    static const double moduli[] = {1e-12, 1e-6, 0.01, 0.3,  1,    1.999, 2.001, 3,  5.6,
                                    5.7,   8.1,  12,   18.9, 19.1, 45,    200,   600};
    double worst = 0;
    for (int m = 0; m < COUNT(moduli); m++) {
        for (int a = -8; a <= 8; a++) {
            const double complex z = moduli[m] * cexp(I * M_PI * a / 16);
            double complex k[2];
            wabc_bessel_k(z, k);
            for (int n = 0; n < 2; n++)
                worst = larger(worst, (double)cabsl(k[n] / by_contour(n, z) - 1));
        }
    }
    assert_between(worst, 0, 1e-13);
}
END_TEST

START_TEST(they_are_hankel_functions_on_the_imaginary_axis)
{
    double worst = 0;
    for (int n = 0; n < 400; n++) {
        const double x = 1e-4 * pow(1.045, n);
        double complex k[2];
        double i[2];
        wabc_bessel_k(-I * x, k);
        worst = larger(worst, cabs(k[0] / (I * M_PI / 2 * (j0(x) + I * y0(x))) - 1));
        worst = larger(worst, cabs(k[1] / (-M_PI / 2 * (j1(x) + I * y1(x))) - 1));
        wabc_bessel_k(smaller(x, 500), k);
        wabc_bessel_scaled_i(smaller(x, 500), i); /* the Wronskian */
        worst = larger(
            worst,
            fabs(creal(i[0] * k[1] + i[1] * k[0]) * exp(smaller(x, 500)) * smaller(x, 500) - 1));
    }
    assert_between(worst, 0, 1e-13);
}
END_TEST

void bessel_tests(TCase *quick, TCase *slow) {
    (void)slow;
    tcase_add_test(quick, they_hold_to_thirteen_digits_in_the_right_half_plane);
    tcase_add_test(quick, they_are_hankel_functions_on_the_imaginary_axis);
}
