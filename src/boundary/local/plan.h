/* What a local condition is to do on each side of a structured grid: as it describes itself, as the
 * medium allows, or as a checkpoint has it. */
#ifndef WABC_BOUNDARY_LOCAL_PLAN_H
#define WABC_BOUNDARY_LOCAL_PLAN_H

#include "boundary/local/product.h"

/* For Runge-Kutta hosts, with s the arc length along the side:
 *
 *     du/dn = -u_t / c - bend u + phi,     phi_t = c (-relax phi + spread u + u_ss / 2). */
typedef struct {
    bool second_order; /* phi is 0 otherwise */
    double bend, relax, spread;
} wabc_robin_law;

/* A condition fills in the laws under the rate coupling, and the products under the others. */
typedef struct {
    wabc_product products[WABC_MAX_SIDES];
    wabc_robin_law laws[WABC_MAX_SIDES];

    /* The rest is not the condition's. Where the medium traps waves a matched layer stands in for
     * it, or failing that it drops to first order on the `lowered` sides. */
    bool by_layer;
    unsigned lowered;
    int orders[WABC_MAX_SIDES]; /* as described */
} wabc_local_plan;

/* `first_order` asks for the condition's first order, whatever its options say. */
typedef wabc_status (*wabc_local_describe)(const wabc_site *site, int side, bool first_order,
                                           wabc_local_plan *plan);

wabc_status wabc_local_plan_for(const wabc_site *site, wabc_local_describe describe,
                                wabc_local_plan *plan);

/* Slots for an engine whose state starts with its plan. */
int wabc_local_get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]);
wabc_status wabc_local_check_assumptions(const void *state);

#endif
