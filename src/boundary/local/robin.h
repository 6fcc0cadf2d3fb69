/* Local conditions for Runge-Kutta hosts, all of the form
 *
 *     du/dn = -u_t / c - bend u + phi,     phi_t = c (-relax phi + spread u + u_ss / 2),
 *
 * with s the arc length along the side. They reach the host as ghosts that encode du/dn. */
#ifndef WABC_BOUNDARY_LOCAL_ROBIN_H
#define WABC_BOUNDARY_LOCAL_ROBIN_H

#include "grid/face.h"

typedef struct {
    bool second_order; /* phi is 0 otherwise */
    double bend, relax, spread;
} wabc_robin_law;

typedef struct {
    wabc_robin_law law;
    wabc_face face;
    wabc_transfer gather_u, gather_q, scatter;
    int64_t state;           /* where its phi starts */
    wabc_closure ends[2][2]; /* of the face, along each of its two directions */
    double *speed, *depth;   /* at each node; `depth` is the distance to the next node inside */
    double *gaps[2];    /* before each node of a direction, and after the last; NULL if no axis */
    double *across[2];  /* u on other ranks: see wabc_face_swap */
    double *planes, *q; /* u from `reach` nodes inside to `reach` outside, and u_t */
} wabc_robin_side;

typedef struct {
    int reach, count;
    wabc_robin_side sides[WABC_MAX_SIDES];
    int64_t state_size;
    size_t bytes;
} wabc_robin;

/* Refuses too few nodes, and a step at which the damping of the end nodes is unstable. */
wabc_status wabc_robin_check(const wabc_site *site);

wabc_status wabc_robin_create(const wabc_site *site, const wabc_robin_law laws[WABC_MAX_SIDES],
                              wabc_robin *self);
void wabc_robin_release(wabc_robin *self);
void wabc_robin_begin_stage(const wabc_robin *self, const wabc_exchange *exchange);

#endif
