/* In units of the cut-off, sqrt(s^2 + 1) - s is the integral from -1 to 1 of
 * sqrt(1 - x^2) / (pi (s - i x)). With x = tanh(u + i pi / 4) the path is a half circle of stable
 * poles, which crowd towards the cut-off, and the trapezoidal rule in u is good to 1e-7.
 *
 * Below its cut-off a mode loses nothing, so any error could feed a trapped wave. All poles are
 * therefore moved left by ten times that error. This is the law of a fluid with a trace of loss. */
#include "boundary/port/duct_law.h"

#include <math.h>

enum { PAIRS = 32 };
static const double step = 0.25, loss = 1e-6;

double complex wabc_duct_remainder_at(double cutoff, double speed, double complex s) {
    const double complex own = s / speed;
    return cutoff * cutoff / (csqrt(own + I * cutoff) * csqrt(own - I * cutoff) + own);
}

wabc_transfer_function wabc_duct_remainder(double cutoff, double speed) {
    wabc_transfer_function function = {.poles = cutoff > 0 ? 2 * PAIRS : 0};
    for (int j = 0; j < function.poles; j += 2) {
        const double complex u = step * (j + 1) / 2 + I * M_PI / 4, secant = 1 / ccosh(u);
        const double complex pole = speed * cutoff * (I * ctanh(u) - loss),
                             residue =
                                 speed * cutoff * cutoff * step / M_PI * secant * secant * secant;
        function.diagonal[j] = function.diagonal[j + 1] = creal(pole);
        function.below[j] = cimag(pole);
        function.above[j] = -cimag(pole);
        function.feed[j] = j > 0;
        function.output[j] = 2 * creal(residue);
        function.output[j + 1] = -2 * cimag(residue);
    }
    return function;
}
