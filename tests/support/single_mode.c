#include "support/single_mode.h"

#include <stdlib.h>

#include "support/ring_run.h"
#include "support/surfaces.h"

/* The square of each has the integral 1. */
static double quadrupole(const double point[3]) {
    return (3 * point[2] * point[2] - 1) * sqrt(5 / (8 * M_PI));
}

static double cross_mode(const double point[3]) {
    return cos(M_PI * point[0]) / sqrt(0.3);
}

static const struct {
    surface_plan plan;
    pattern_fn pattern;
    double wavenumber;
} modes[] = {{{SPHERE, 6, 2, .walls = 1}, quadrupole, 3},
             {{RECTANGLE, 8, .degree = 2}, cross_mode, 5}};

wabc_scheme *mode_scheme(single_mode mode) {
    surface own = surface_create(modes[mode].plan);
    wabc_scheme *scheme = NULL;
    require(surface_open(&own, HARMONIC(modes[mode].wavenumber), NULL, &scheme));
    surface_destroy(&own);
    return scheme;
}

double mode_reflection(single_mode mode, const char *spec) {
    const double k = modes[mode].wavenumber;
    surface own = surface_create(modes[mode].plan);
    double complex *u = surface_values(&own, modes[mode].pattern);
    const double complex found = impedance_of(&own, spec, k, u),
                         exact = mode == MODE_IN_DUCT ? -I * sqrt(k * k - M_PI * M_PI)
                                                      : sphere_map(2, k);
    free(u);
    surface_destroy(&own);
    return cabs((found - exact) / (found - conj(exact)));
}
