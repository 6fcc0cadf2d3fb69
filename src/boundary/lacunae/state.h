/* The lacunae boundary's state. Its arrays cover the frame, with axis 0 fastest. */
#ifndef WABC_BOUNDARY_LACUNAE_STATE_H
#define WABC_BOUNDARY_LACUNAE_STATE_H

#include "boundary/lacunae/integrator.h"
#include "boundary/lacunae/shape.h"

typedef struct {
    int64_t count, *nodes;
} wabc_node_list;

typedef struct {
    wabc_shape shape;
    wabc_lacunae *auxiliary;
    bool has_velocities; /* then the auxiliary field is their potential */
    double speed, dt, density;
    int64_t size, stride[3], corner[3];
    wabc_layout host;

    double *distance, *multiplier[3]; /* at the level before, the present one and the next */
    int64_t surveyed;                 /* the step that these are for; 0 for none */
    int64_t *host_places;
    /* Outside and near; inside and near; where the multiplier varies. */
    wabc_node_list fringe, band, sources;

    double *now, *before, *values[2];
    double *forced[2]; /* by the host's source within the transition, in this step and the last */
    unsigned char *known;
    wabc_transfer wraps[WABC_MAX_SIDES];
    int wrap_count;
    size_t bytes;
} wabc_lacunae_state;

/* Finds the multipliers and the lists for this step, counted from 1. It changes nothing else if it
 * fails. */
wabc_status wabc_lacunae_survey(wabc_lacunae_state *self, int64_t step);

#endif
