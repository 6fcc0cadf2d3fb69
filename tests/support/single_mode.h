/* One time-harmonic mode on an open surface of quadratic elements, against its exact impedance. */
#ifndef TESTS_SINGLE_MODE_H
#define TESTS_SINGLE_MODE_H

#include <waveabc.h>

typedef enum { MODE_IN_HALF_SPACE, MODE_IN_DUCT } single_mode;

/* With nothing attached. */
wabc_scheme *mode_scheme(single_mode mode);

double mode_reflection(single_mode mode, const char *spec);

#endif
