/* What a local condition is to do on each side: as it describes itself, as the medium allows, or as
 * a checkpoint has it. */
#ifndef WABC_BOUNDARY_LOCAL_PLAN_H
#define WABC_BOUNDARY_LOCAL_PLAN_H

#include "boundary/local/one_way.h"
#include "boundary/local/robin.h"
#include "boundary/sphere/law.h"

/* A condition fills in the member for the site's grid and coupling. */
typedef struct {
    wabc_product products[WABC_MAX_SIDES];
    wabc_robin_law laws[WABC_MAX_SIDES];
    wabc_sphere_law sphere; /* for surface and spherical grids */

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

/* For a plan without a layer, whose choices are the layer's own. */
int wabc_local_plan_to_choices(const wabc_local_plan *plan, int side,
                               double choices[WABC_MAX_CHOICES]);

/* Whether the site must be served as release 1.0 did, to go on from its checkpoint. */
static inline bool wabc_continues_format_1(const wabc_site *site) {
    return site->restart && site->restart->format == 1;
}

#endif
