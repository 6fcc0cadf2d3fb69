/* An exact signal that is known by its spectrum: the real part of a sum of amplitude exp(-i
 * frequency t). */
#ifndef EXAMPLES_SPECTRUM_H
#define EXAMPLES_SPECTRUM_H

#include <complex.h>

enum { FREQUENCIES = 8000 };
typedef struct {
    double frequency[FREQUENCIES + 1];
    double complex amplitude[FREQUENCIES + 1];
} exact_signal;

double exact_signal_at(const exact_signal *self, double t);

/* At radius 1/2, from a disc of radius 1/4 that moves as `motion`, which has died out by t = 24.
 * The caller frees the result, of this and of the next. */
exact_signal *exact_radiating_disc(double (*motion)(double t));

/* At a point beside a soft unit disc, from the source sin(pitch t) at (10, 0), which starts at t =
 * 0. */
exact_signal *exact_hum(double pitch, const double point[2]);

#endif
