/* The radiators of common/radiator.h on any mesh, in time or time-harmonic. */
#ifndef TESTS_RADIATOR_RUN_H
#define TESTS_RADIATOR_RUN_H

#include "common/radiator.h"

typedef struct {
    radiator body;
    int64_t around, outwards; /* cells, out to radius 2 */
    double dt;                /* 0 for the time-harmonic problem */
} radiator_case;

/* Over the last period. */
steady_errors radiator_measure(const radiator_case *problem, const char *spec, double until);

#endif
