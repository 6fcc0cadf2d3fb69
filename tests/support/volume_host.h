/* A finite-volume host of the Euler equations on a structured mesh of quadrilaterals, with a fitted
 * zone: MUSCL with the HLLC flux, and Heun's method or BDF2. Its variables are conservative, and
 * the gas outside has the density 1 and the speed of sound 1. */
#ifndef TESTS_VOLUME_HOST_H
#define TESTS_VOLUME_HOST_H

#include <stdbool.h>

#include <waveabc.h>

/* All but the first two are open, unless the problem keeps the zone off them. */
typedef enum {
    SLIP_SIDE,
    JOINED_SIDE,
    COPIED_SIDE,   /* plain extrapolation */
    GIVEN_SIDE,    /* the gas `outside` meets the host's */
    TOTAL_SIDE,    /* an inflow along x, with the total pressure and enthalpy of that gas */
    PRESSURE_SIDE, /* an outflow at its pressure */
} side_kind;

/* Changes the declared gas: its density, velocity and pressure. */
typedef void (*plane_gas_fn)(double time, const double point[2], double gas[4]);

typedef struct {
    int cells[2];
    side_kind sides[4];
    void (*map)(double i, double j, double point[2]); /* of the corners */
    double velocity[2];
    plane_gas_fn outside, start; /* either may be NULL */
    double friction;      /* over the velocity, at the first corner's y and falling from it */
    double courant;       /* along both axes together, for the fastest gas */
    double fastest;       /* |u| + c */
    double implicit_step; /* 0 for Heun's method */
    int iterations;       /* in pseudo-time, for each such step */
    bool is_steady;       /* its time stands still */
    bool has_limiter, one_sided; /* the second is of the gradients in the end cells */
    double thickness;
    unsigned bare_sides; /* that are open, but have no zone */
} volume_problem;

typedef struct {
    volume_problem problem;
    int64_t count, size, step;
    double dt, (*corners)[2], (*centres)[2], *areas, *pseudo_steps, *diagonal;
    double (*gas)[4], (*gradients)[2][4]; /* the gas has ghosts */
    double *y, *rate, *earlier, *history;
    wabc_scheme *scheme;
} volume_host;

/* A NULL spec leaves the zone out. It must be destroyed even if this fails. */
wabc_status volume_host_create(const volume_problem *problem, const char *spec, volume_host *self);
void volume_host_destroy(volume_host *self);

/* Returns false once the gas is no longer positive, or the zone has failed. */
bool volume_host_run(volume_host *self, int64_t steps);

/* The primitive variables of a cell, or of a ghost beside one. */
const double *volume_host_gas(const volume_host *self, int i, int j);

#endif
