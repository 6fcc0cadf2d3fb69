/* What the host has declared. The site points into it. */
#ifndef WABC_CORE_HOST_STATE_H
#define WABC_CORE_HOST_STATE_H

#include "core/incoming/plane_waves.h"
#include "core/incoming/rim.h"
#include "grid/wave_host.h"
#include "numerics/equation.h"
#include "numerics/operator.h"

typedef struct {
    wabc_whole_grid
        whole_grid;         /* but for the closures, which each site gets from its own options */
    double stable_distance; /* the limit on speed * dt */
    double top_speed;       /* on a uniform grid, or the one that would be as hard to step */
    wabc_term_table terms;

    /* Of waves on a grid. */
    wabc_wave_host waves;
    wabc_incident incident;
    wabc_equation equation;
    wabc_domain domain;
    unsigned char *mask;
    bool staggered;

    /* Of a flow. */
    wabc_flow flow;
    double filter[WABC_MAX_FLOW_REACH + 1];
    wabc_mean_flow mean_flow;
    double *mean_values; /* its arrays */
    bool flow_is_fixed;
    bool holds_walls_still; /* through the stages of a whole step */

    /* Of the impedance coupling. */
    int64_t unknowns; /* without the boundaries' own */
    wabc_stepping stepping;
    wabc_exterior exterior;
    wabc_directions far_field;
    wabc_plane_waves plane_waves;
    double *exterior_points, *far_units;
} wabc_host;

#endif
