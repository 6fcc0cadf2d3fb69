/* How far a host's fields are from rest. A gas is measured against its density, speed of sound and
 * stiffness. A NaN counts as infinite. */
#ifndef WABC_CORE_WATCH_MAGNITUDE_H
#define WABC_CORE_WATCH_MAGNITUDE_H

#include "core/scheme.h"

/* Over a side's end nodes, or over all nodes if `side` is -1. */
double wabc_magnitude(const wabc_scheme *scheme, const void *const fields[], int side);

/* Of the data that would go on beyond a side, where the boundary takes there to be none. */
double wabc_magnitude_cut_off(const wabc_scheme *scheme, const void *const fields[], int side);

/* Of the central differences of this even order beside a side, scaled to be 1 for a sawtooth. */
double wabc_roughness(const wabc_scheme *scheme, const void *const fields[], int side, int order);

enum { WABC_MOST_ROUGHNESS_ORDER = 64 };

#endif
