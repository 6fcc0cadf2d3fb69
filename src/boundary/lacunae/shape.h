/* The domain as a signed distance: the grid's own box, the user's function, or a smoothed mask. */
#ifndef WABC_BOUNDARY_LACUNAE_SHAPE_H
#define WABC_BOUNDARY_LACUNAE_SHAPE_H

#include <waveabc/plugin.h>

typedef struct {
    wabc_domain domain; /* zeroed for the grid's own box */
    int ndim;
    bool axisymmetric;
    double spacing[3], transition, fringe; /* how far outside the library sets the host's nodes */
    int64_t nodes[3];                      /* the host's */
    int64_t low[3], frame[3];              /* the frame, before any motion */
    double *sampled;                       /* a mask's distance at the frame's nodes */
} wabc_shape;

/* `transition` is in cells. */
wabc_status wabc_shape_create(const wabc_site *site, double transition, wabc_shape *self);
void wabc_shape_release(wabc_shape *self);

/* The distance at a place given in node indices, with the domain at rest, and the multiplier there:
 * 1 outside and 0 deeper than the transition. */
double wabc_shape_distance(const wabc_shape *self, const double index[3], double *multiplier);

#endif
