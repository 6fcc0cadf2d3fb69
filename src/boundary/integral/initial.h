/* The wave that initial data in a disc make at points outside it, by Poisson's formula. */
#ifndef WABC_BOUNDARY_INTEGRAL_INITIAL_H
#define WABC_BOUNDARY_INTEGRAL_INITIAL_H

#include <complex.h>

#include <waveabc/plugin.h>

enum { WABC_RADII = 129, WABC_POISSON_NODES = 64 };

typedef struct {
    int count;
    double radius, speed;
    double *distances;              /* of each target from the disc's centre */
    double (*means)[WABC_RADII][2]; /* of u and u_t, on the circles about it that cross the disc */
    double nodes[WABC_POISSON_NODES], weights[WABC_POISSON_NODES];
} wabc_initial_wave;

wabc_status wabc_initial_wave_create(const wabc_exterior *exterior, double speed, int count,
                                     const double complex targets[], wabc_initial_wave *self);
void wabc_initial_wave_release(wabc_initial_wave *self);

/* Adds the wave at targets `first` to first + count - 1 to `out`. */
void wabc_initial_wave_add(const wabc_initial_wave *self, double time, int first, int count,
                           double *out);

#endif
