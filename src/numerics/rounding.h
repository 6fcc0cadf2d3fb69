/* Telling from a list of numbers how they were stored. */
#ifndef WABC_NUMERICS_ROUNDING_H
#define WABC_NUMERICS_ROUNDING_H

#include <stdint.h>

/* The most by which any of them has been rounded: as a double, a float, or a decimal of six
 * significant digits or six places, or more. */
double wabc_rounding_of(int64_t count, const double values[]);

#endif
