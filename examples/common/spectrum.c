#include "spectrum.h"

#include "exact.h"
#include "support.h"

/* A quadrature up to `top`, which crowds towards 0, where a spectrum has a logarithm. Its weights
 * are left in the amplitudes. The last term is spare. */
static exact_signal *quadrature(double top) {
    exact_signal *self = allocate(1, sizeof *self);
    for (int i = 0; i < FREQUENCIES; i++) {
        self->frequency[i] = top * pow((i + 0.5) / FREQUENCIES, 2);
        self->amplitude[i] = 2 * self->frequency[i] / (i + 0.5);
    }
    return self;
}

double exact_signal_at(const exact_signal *self, double t) {
    double sum = 0;
    for (int i = 0; i <= FREQUENCIES; i++)
        sum += creal(self->amplitude[i] * cexp(-I * self->frequency[i] * t));
    return sum;
}

exact_signal *exact_radiating_disc(double (*motion)(double t)) {
    exact_signal *exact = quadrature(24);
    double samples[600];
    for (int n = 0; n < COUNT(samples); n++)
        samples[n] = motion(0.04 * n);
    for (int i = 0; i < FREQUENCIES; i++) {
        const double omega = exact->frequency[i];
        const double complex turn = cexp(0.04 * I * omega);
        double complex spectrum = 0;
        for (int n = COUNT(samples) - 1; n >= 0; n--)
            spectrum = spectrum * turn + 0.04 * samples[n];
        exact->amplitude[i] *= spectrum * hankel(0, omega / 2) / hankel(0, omega / 4) / M_PI;
    }
    return exact;
}

/* With the time-harmonic field G, an impulse gives 2 / pi times the integral of Im G sin(w t). The
 * hum turns that sine into (pitch sin(w t) - w sin(pitch t)) / (pitch^2 - w^2). */
exact_signal *exact_hum(double pitch, const double point[2]) {
    const double top = 160;
    exact_signal *self = quadrature(top);
    self->frequency[FREQUENCIES] = pitch;
    for (int i = 0; i < FREQUENCIES; i++) {
        const double w = self->frequency[i], taper = erfc(12 * w / top - 9) / 2;
        const double complex term = I * self->amplitude[i] * taper * 2 / M_PI *
                                    cimag(exact_soft_disc(w, 1, 10, point)) /
                                    (pitch * pitch - w * w);
        self->amplitude[i] = pitch * term;
        self->amplitude[FREQUENCIES] -= w * term;
    }
    return self;
}
