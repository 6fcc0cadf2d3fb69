#include "exact.h"

#include <complex.h>
#include <math.h>

double cosine_sum_at(const cosine_sum *signal, double t) {
    double sum = 0;
    for (int i = 0; i < SIGNAL_TERMS; i++)
        sum += signal->amplitude[i] * cos(signal->frequency[i] * t);
    return sum;
}

/* The pulse's Hankel transform, w exp(-w^2 / 4b) / 2b, with three-point Gauss weights. */
static void pulse_spectrum(double b, cosine_sum *signal) {
    const double panel = 3 * sqrt(120 * b) / SIGNAL_TERMS;
    for (int i = 0; i < SIGNAL_TERMS; i++) {
        const int panels_below = i / 3, place = i % 3 - 1;
        const double w = signal->frequency[i] = panel * (panels_below + 0.5 + place * sqrt(0.15));
        signal->amplitude[i] = panel * (place ? 5 : 8) / 18 * w / (2 * b) * exp(-w * w / (4 * b));
    }
}

void exact_pulse(double b, double r, cosine_sum *signal) {
    pulse_spectrum(b, signal);
    for (int i = 0; i < SIGNAL_TERMS; i++)
        signal->amplitude[i] *= j0(signal->frequency[i] * r);
}

/* A Hankel transform, by the midpoint rule with its end correction. */
double exact_wide_pulse(double r, double t) {
    const double b = M_LN2 / 9;
    const int terms = 500 + (int)(2 * (r + t));
    double sum = 0;
    for (int n = 0; n < terms; n++) {
        const double k = 2.5 * (n + 0.5) / terms;
        sum += exp(-k * k / (4 * b)) * cos(k * t) * j0(k * r) * k;
    }
    return (sum - 2.5 / terms / 24) * 2.5 / terms / (2 * b);
}

double complex hankel(int order, double x) {
    return jn(order, x) + I * yn(order, x);
}

void exact_cylinder(double b, double centre, double radius, double x, double y,
                    cosine_sum *signal) {
    pulse_spectrum(b, signal);
    for (int i = 0; i < SIGNAL_TERMS; i++) {
        const double w = signal->frequency[i];
        double field = j0(w * hypot(x - centre, y));
        for (int k = 0; k < 1.3 * w * radius + 16; k++) {
            const double complex slope = hankel(k - 1, w * radius) - hankel(k + 1, w * radius);
            field -=
                (k ? 2 : 1) * cos(k * atan2(y, x)) *
                creal(creal(slope) / slope * hankel(k, w * centre) * hankel(k, w * hypot(x, y)));
        }
        signal->amplitude[i] *= field;
    }
}

/* The integral of signal(t - r cosh(a)) / (2 pi), over the a that look back no further than 0. */
double exact_point_source(double (*signal)(double t), double r, double t) {
    enum { POINTS = 400 };
    const double step = t > r ? acosh(t / r) / POINTS : 0;
    double sum = 0;
    for (int i = 0; i < POINTS && step > 0; i++)
        sum += signal(t - r * cosh((i + 0.5) * step));
    return sum * step / (2 * M_PI);
}

double complex spherical_hankel(int degree, double x) {
    double complex before = cexp(I * x) / x, value = -I * before;
    for (int n = 0; n < degree; n++) {
        const double complex next = (2 * n + 1) / x * value - before;
        before = value;
        value = next;
    }
    return value;
}

double legendre(int degree, double x) {
    double before = 0, value = 1;
    for (int n = 0; n < degree; n++) {
        const double next = ((2 * n + 1) * x * value - n * before) / (n + 1);
        before = value;
        value = next;
    }
    return value;
}

/* The scattered part is a sum over angular orders. Upward recurrence is stable for H, not for J. */
double complex exact_soft_disc(double wavenumber, double radius, double source,
                               const double point[2]) {
    const double arguments[] = {wavenumber * radius, wavenumber * source,
                                wavenumber * hypot(point[0], point[1])};
    double complex field = hankel(0, wavenumber * hypot(point[0] - source, point[1]));
    double complex h[3], below[3];
    for (int a = 0; a < 3; a++) {
        h[a] = hankel(0, arguments[a]);
        below[a] = hankel(-1, arguments[a]);
    }
    for (int n = 0; n < arguments[0] + 5 * cbrt(arguments[0]) + 6; n++) {
        field -= (n ? 2 : 1) * cos(n * atan2(point[1], point[0])) * jn(n, arguments[0]) / h[0] *
                 h[1] * h[2];
        for (int a = 0; a < 3; a++) {
            const double complex above = 2 * n / arguments[a] * h[a] - below[a];
            below[a] = h[a];
            h[a] = above;
        }
    }
    return I / 4 * field;
}
