/* A leapfrog host on a spherical grid, between a sphere of radius 1, where u is given, and one of
 * radius 2. Near the poles its step is tiny, as for any such grid without a filter. */
#ifndef TESTS_GLOBE_H
#define TESTS_GLOBE_H

#include <waveabc.h>

/* The longitude is fastest, then the radius; nodes[2] is 1 for axial symmetry. */
typedef struct {
    int64_t nodes[3], stride[3], origin, size;
    double dr, dt, *now, *before;
    wabc_scheme *scheme;
} globe;

globe globe_create(int64_t layers, int64_t rings, int64_t meridians, const char *spec);
void globe_destroy(globe *host);

/* The position of a node; layer -1 is on the inner sphere. */
void globe_point(const globe *host, int64_t layer, int64_t ring, int64_t meridian, double point[3]);

/* Advances the interior and returns the new level, whose inner ghosts the caller sets. */
double *globe_advance(globe *host);

#endif
