/* The far field of a time-harmonic wave, by Green's formula with the journey taken out. */
#ifndef WABC_BOUNDARY_INTEGRAL_PATTERN_H
#define WABC_BOUNDARY_INTEGRAL_PATTERN_H

#include "boundary/integral/potential.h"

/* Refuses a distance at which the curves are not smooth. */
wabc_status wabc_pattern_check(const wabc_potential_layout *layout, double distance);

/* `input` is that of a potential with this layout, and `rate` is s / c. */
double complex wabc_pattern_at(const wabc_potential_layout *layout, double complex rate,
                               double complex direction, double distance,
                               const double complex *input);

#endif
