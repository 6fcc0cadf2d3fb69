#include "boundary/sphere/circle.h"

#include <math.h>

#include "numerics/bessel.h"

double complex wabc_circle_remainder_at(int degree, double complex s) {
    double complex k[2];
    wabc_bessel_scaled_k(1 / s, k);
    double complex map = s * k[1] / k[0];
    for (int n = 0; n < degree; n++)
        map = n + 1 + s * s / (map + n);
    return map - s - 0.5;
}

/* The error is largest at s = 0, where each term beyond the degree takes this factor off it. */
int wabc_circle_terms(int degree) {
    int terms = degree;
    for (double error = 1; error > 1e-9 && terms < WABC_MAX_POLES; terms++)
        error *= (terms + 0.5 - degree) / (terms + 0.5 + degree);
    return degree < 2 ? 0 : terms;
}

/* K0 and K1 have no zeros, so the remainder is the jump across the negative axis alone: the
 * integral over x of -+1 / ((s + x) (K_n(x)^2 + pi^2 I_n(x)^2)). The trapezoidal rule in log x
 * makes that a sum of poles. */
wabc_transfer_function wabc_circle_remainder_on_cut(int degree, double rate, double scale) {
    const double fastest = 12, slowest = degree ? 1e-7 : 1e-10, step = degree ? 0.2 : 0.3;
    wabc_transfer_function function = {.poles = (int)(log(fastest / slowest) / step)};
    for (int j = 0; j < function.poles; j++) {
        const double x = fastest * exp(-j * step);
        double complex k[2];
        double i[2];
        wabc_bessel_k(x, k);
        wabc_bessel_scaled_i(x, i);
        function.diagonal[j] = -rate * x;
        function.feed[j] = j > 0;
        function.output[j] = (degree ? scale : -scale) * step * x /
                             pow(hypot(creal(k[degree]), M_PI * exp(x) * i[degree]), 2);
    }
    return function;
}

/* A slow wave loses next to nothing, since the remainder's slope at 0 cancels the damper's. There
 * the error is largest too, and could tip the balance. */
void wabc_circle_keep_passive(double rate, double speed, wabc_transfer_function *remainder) {
    const double nudge = 1e-20 * rate,
                 slope = speed * cimag(wabc_transfer_function_at(remainder, I * nudge)) / nudge;
    for (int j = 0; j < remainder->poles && slope < -1; j++)
        remainder->output[j] /= 1 - 2 * (1 + slope);
}
