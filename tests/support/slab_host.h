/* A host of bilinear elements with a lumped mass, between a wall and an open surface. It hands the
 * library all its nodes, so that their numbers are the same for both. */
#ifndef TESTS_SLAB_HOST_H
#define TESTS_SLAB_HOST_H

#include <complex.h>

#include "common/support.h"
#include "numerics/sparse.h"

/* Rings and shells go from radius 0.6 to 1. Ducts are 1 wide, and go along y from 0.6 to 1. */
typedef enum { RING, HALF_RING, SHELL, HALF_SHELL, DUCT, PIPE } slab_kind;
typedef enum { CENTRAL, ALPHA, TRAPEZOID, TONE } slab_stepper;

typedef struct {
    slab_kind kind;
    slab_stepper stepper;
    const char *spec; /* NULL leaves a rigid wall */
    int layers;
    double courant;      /* the share of its own limit under central differences */
    bool is_rough;       /* inside, density and stiffness vary fourfold from cell to cell */
    double complex rate; /* d/dt of a tone */
} slab_plan;

typedef struct {
    slab_plan plan;
    int parts;
    int64_t across, nodes, unknowns; /* the first `across` nodes are on the wall */
    double dt, (*points)[2], *mass;
    double *u, *before, *v, *a, *flux, *right_side; /* `flux` is h - Z u - K u */
    wabc_sparse stiffness;
    wabc_band band;
    wabc_scheme *scheme;
} slab_host;

slab_host slab_create(slab_plan plan);
void slab_destroy(slab_host *self);

/* Once the scheme knows all. `u` may then hold initial data, which are at rest. */
void slab_start(slab_host *self);

/* With the new level on the wall; NULL for zeros. */
void slab_step(slab_host *self, const double *wall);

/* The one that the stepper conserves between walls, if it does. */
double slab_energy(const slab_host *self);

#endif
