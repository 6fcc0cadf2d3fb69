#include "numerics/wave_stencil.h"

#include <math.h>

/* Waves that are tried along one axis alone, and along each of three. */
enum { FINE = 2048, COARSE = 32 };

/* Rounding, in a symbol of order 1. */
static const double negligible = 1e-13;

/* D on wave n of those from the constant one to the sawtooth. */
static double eigenvalue(int n, int count) {
    return 2 * cos(M_PI * n / count) - 2;
}

static void add_correction(const wabc_difference *inner, double scale, double epsilon, double rest,
                           wabc_difference *along) {
    for (int k = 0; k < inner->reach; k++) {
        along->polynomial[k] += 2 * epsilon * rest * scale * inner->polynomial[k];
        for (int m = 0; m < inner->reach; m++)
            along->polynomial[k + m + 1] +=
                epsilon * scale * scale * inner->polynomial[k] * inner->polynomial[m];
    }
}

double wabc_stencil_along(const wabc_wave_stencil *stencil, const double scales[3], double epsilon,
                          const double others[2], wabc_difference *along) {
    const double a = scales[1] > 0 ? others[0] : 0, b = scales[2] > 0 ? others[1] : 0;
    const double corrected = scales[1] * wabc_difference_symbol(&stencil->correction, a) +
                             scales[2] * wabc_difference_symbol(&stencil->correction, b);
    *along = (wabc_difference){WABC_MAX_WAVE_REACH, {0}};
    for (int k = 0; k < stencil->line.reach; k++)
        along->polynomial[k] = scales[0] * stencil->line.polynomial[k];
    along->polynomial[0] += scales[0] * (stencil->pairs * (a + b) + stencil->triple * a * b);
    add_correction(&stencil->correction, scales[0], epsilon, corrected, along);
    while (along->reach > 1 && fabs(ldexp(along->polynomial[along->reach - 1], 2 * along->reach)) <
                                   negligible * scales[0])
        along->reach--;
    return scales[1] * wabc_difference_symbol(&stencil->line, a) +
           scales[2] * wabc_difference_symbol(&stencil->line, b) +
           scales[0] * stencil->pairs * a * b + epsilon * corrected * corrected;
}

void wabc_difference_range(const wabc_difference *difference, double *least, double *most) {
    *least = INFINITY;
    *most = 0;
    for (int n = 1; n <= FINE; n++) {
        const double value = -wabc_difference_symbol(difference, eigenvalue(n, FINE));
        *least = fmin(*least, value);
        *most = fmax(*most, value);
    }
}

/* The largest x up to which plain x - correction x^2 / 12 stays between 0 and 4. */
static double squared_limit(double plain, double correction) {
    const double discriminant = plain * plain - 4 * correction / 3;
    return discriminant >= 0 ? 8 / (plain + sqrt(discriminant)) : 12 * plain / correction;
}

double wabc_stencil_leapfrog_limit(const wabc_wave_stencil *stencil, const double scales[3]) {
    double limit = INFINITY;
    for (int n = 0; n < (COARSE + 1) * (COARSE + 1); n++) {
        const double others[2] = {eigenvalue(n % (COARSE + 1), COARSE),
                                  eigenvalue(n / (COARSE + 1), COARSE)};
        wabc_difference along;
        const double rest = wabc_stencil_along(stencil, scales, 0, others, &along);
        for (int i = 0; i <= COARSE; i++) {
            const double own = eigenvalue(i, COARSE),
                         plain = -rest - wabc_difference_symbol(&along, own);
            double inner = 0;
            for (int axis = 0; axis < 3; axis++)
                inner += scales[axis] * wabc_difference_symbol(&stencil->correction,
                                                               axis ? others[axis - 1] : own);
            if (plain < -negligible * scales[0])
                return 0;
            if (plain > 0)
                limit = fmin(limit, squared_limit(plain, inner * inner));
        }
    }
    return sqrt(limit);
}

bool wabc_stencil_runs_forwards(const wabc_wave_stencil *stencil, const double scales[3],
                                double epsilon) {
    const int last = wabc_stencil_diagonal_reach(stencil) ? 2 : 0;
    for (int n = 0; n < (last + 1) * (last + 1); n++) {
        const int first = n % (last + 1), second = n / (last + 1);
        wabc_difference along;
        wabc_stencil_along(stencil, scales, epsilon, (double[]){-2.0 * first, -2.0 * second},
                           &along);
        for (int i = 0; i <= FINE; i++)
            if (creal(wabc_stencil_slope(along.reach, along.polynomial, eigenvalue(i, FINE))) <
                -negligible * scales[0])
                return false;
    }
    return true;
}
