/* The strength of a zone, from its thickness, spacing, flow and step. */
#ifndef WABC_BOUNDARY_ZONE_SIZING_H
#define WABC_BOUNDARY_ZONE_SIZING_H

#include <waveabc/plugin.h>

typedef enum { WABC_ZONE_PML, WABC_ZONE_SPONGE } wabc_zone_kind;

/* Below the fading rate the PML only delays a wave, and the host's own boundary would return it. In
 * a shear layer, which amplifies on the way out, that loop grows. So the PML ends in a sponge,
 * which starts at this depth and reaches this share of its strength. */
#define WABC_BACKING_DEPTH 0.85
#define WABC_BACKING_SHARE 0.3

/* sigma = strength depth^power, where the power is 3 for the PML and 2 for the sponge. */
typedef struct {
    double strength[WABC_MAX_SIDES];

    /* Of the PML. */
    double fading[WABC_MAX_SIDES], beta[3];
    double fastest_matched[3]; /* by axis, the squared Mach number at which it starts to give way */
    double giving_way[3];      /* and the range over which it does */
    bool is_crossed[3];        /* a flow may cross the sides of this axis */
    /* Of a side that strong vortices leave: they decay as exp(-this depth^4). Otherwise 0. */
    double vortex_decay[WABC_MAX_SIDES];
    double least_fading[WABC_MAX_SIDES]; /* until they have gone */

    double advised[WABC_MAX_SIDES]; /* thickness for the user's tolerance; 0 if there is none */
} wabc_zone_size;

/* Refuses a flow or a step for which the zone would grow, or hardly absorb. */
wabc_status wabc_zone_choose_size(const wabc_site *site, wabc_zone_kind kind, wabc_zone_size *size);

#endif
