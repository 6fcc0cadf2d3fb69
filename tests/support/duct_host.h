/* A host of the full Euler equations in a plane duct of unit cells, by finite volumes and Shu and
 * Osher's three stages. Both ends are patches, and the duct is periodic across. The density and the
 * speed of sound of the declared flow are 1. */
#ifndef TESTS_DUCT_HOST_H
#define TESTS_DUCT_HOST_H

#include <stdbool.h>

#include <waveabc.h>

enum { DUCT_FIELDS = 4 };

typedef struct {
    int length, width;
    double velocity[2];
    const char
        *specs[2]; /* at the low and the high end; NULL copies the last cell, "wall" mirrors it */
    double drag;   /* the loss of pressure at a screen in the middle */
    double throat; /* the area narrows by this share in the middle; the scheme is then of first
                      order */
    bool gives_gradients;
    wabc_incoming_fn incoming;                                  /* at the low end */
    void (*start)(double x, double y, double gas[DUCT_FIELDS]); /* changes the declared flow */
} duct_problem;

typedef struct {
    duct_problem problem;
    double dt, time;
    int64_t field_size, offsets[2], size; /* in y, the patches' states follow the cells */
    double *y, *stage, *rate, *gas, *ends[2], *slopes;
    wabc_scheme *patches[2];
} duct_host;

duct_host duct_create(const duct_problem *problem);
void duct_destroy(duct_host *self);
void duct_advance(duct_host *self, double duration);

/* The density, velocity and pressure of a cell. */
void duct_read(const duct_host *self, int i, int j, double gas[DUCT_FIELDS]);

/* The peak that an end reflects of a plane pulse of half-width 4, over the pulse's. */
double duct_reflection(const char *spec, int end, double mach, double loudness);

#endif
