/* Lacunae. In three dimensions a wave leaves nothing behind it. So if a source is cut into parts in
 * time, each part's wave can be forgotten once it has left the region of interest, and a run of any
 * length needs only a box of fixed size, and gathers no error. */
#ifndef WAVEABC_LACUNAE_H
#define WAVEABC_LACUNAE_H

#include <waveabc/scheme.h>

/* A domain of any shape within a grid, for the `lacunae` boundary. The host advances at least the
 * nodes inside it, and the library sets those just outside. Points have the grid's own axes, with
 * node 0 at 0, or half a cell from an axis of symmetry. The grid wraps round along all other axes,
 * so it need only be a few cells larger than the domain, however far that moves. */
typedef struct wabc_domain {
    size_t size;
    void *context;

    /* The shape at rest, in one of two ways. Either the signed distance from its surface, negative
     * inside and smooth within the transition, and a box that holds it; */
    double (*distance)(void *context, const double point[3]);
    double low[3], high[3];
    /* or a byte for each node, nonzero inside, dense and without ghosts. It is copied. */
    const unsigned char *mask;

    /* Writes the displacement at time t. NULL for a domain at rest. */
    void (*path)(void *context, double t, double shift[3]);
    double top_speed;

    double density; /* for a staggered scheme's velocities; 0 means 1 */
} wabc_domain;

/* Allowed until the first step. */
WABC_API wabc_status wabc_scheme_set_domain(wabc_scheme *scheme, const wabc_domain *domain);

/* Lacunae-based integration of u_tt = speed^2 laplacian(u) + f in all of space, from rest, by
 * second-order leapfrog. The sources and the nodes that are read lie in a frame: a box of nodes
 * that may move. Nodes of the frame are numbered with axis 0 fastest. */
typedef struct wabc_lacunae wabc_lacunae;

typedef struct wabc_lacunae_plan {
    size_t size;
    int axisymmetric; /* nonzero for the axes of wabc_grid_create_axisymmetric */
    int64_t frame[3];
    double spacing[3], speed, dt;
    double top_speed;     /* of the frame */
    int64_t most_sources; /* in one step */

    /* 0 lets the library choose each of these. */
    double diameter; /* of the sources and the nodes read together */
    double window;   /* the duration of each part */
    double period;   /* of the auxiliary box, along every axis */
    double memory;   /* the most to use, in GB; if 0, the boxes alone may take 4 */

    /* If not NULL, each part gets a small box of its own with this boundary, in place of a share in
     * the large periodic one. Not with axial symmetry. */
    wabc_boundary *closure;
} wabc_lacunae_plan;

WABC_API wabc_status wabc_lacunae_create(const wabc_lacunae_plan *plan, wabc_lacunae **lacunae);

/* Takes one step, with f at the level before it. `corner` is the frame's first node in the endless
 * lattice, and its motion must not outrun the top speed. */
WABC_API wabc_status wabc_lacunae_step(wabc_lacunae *lacunae, const int64_t corner[3],
                                       int64_t count, const int64_t nodes[], const double f[]);

/* Reads u at the latest level, and at the one before unless `before` is NULL. */
WABC_API wabc_status wabc_lacunae_read(const wabc_lacunae *lacunae, const int64_t corner[3],
                                       int64_t count, const int64_t nodes[], double now[],
                                       double before[]);

/* The nodes of the auxiliary box, and the memory in use. Either may be NULL. */
WABC_API wabc_status wabc_lacunae_get_size(const wabc_lacunae *lacunae, int64_t nodes[3],
                                           size_t *bytes);

/* NULL is allowed. */
WABC_API void wabc_lacunae_destroy(wabc_lacunae *lacunae);

#endif
