/* What the library has found out about a host's surface. */
#ifndef WABC_GRID_SURFACE_H
#define WABC_GRID_SURFACE_H

#include "grid/samples.h"

/* An edge that only one cell has. For a segment it is an end, and a linear one has no middle: the
 * first node then stands in. */
typedef struct {
    int64_t cell, nodes[3];
} wabc_free_edge;

typedef struct wabc_surface {
    wabc_mesh mesh; /* of a general surface, the counts, the cells, and any coordinates */
    double *coordinates;
    int64_t *cells;
    wabc_samples general; /* its count is 0 unless the host gave a quadrature */

    int64_t used_count, *used; /* the nodes that cells name, rising */
    int64_t *twin;             /* for each node the first at its place, or -1 if it is unused */
    double rounding;           /* how far it may have moved a point */
    double spacing[2];         /* between nodes, by wabc_extreme */
    double cell_size;          /* the largest */

    /* Not of a general surface. An end on the axis of symmetry is not free. */
    wabc_free_edge *rim;
    int64_t rim_count;
    int *facing; /* 1 or -1, to turn a cell's normal outwards */

    /* A flat piece faces one way throughout, but only points off it can say which. This has for
     * each cell the one that stands for its flat piece, or -1. */
    int64_t *flat_piece;
    bool lacks_inside;

    enum { WABC_NO_SEAMS, WABC_UNKNOWN_SEAMS, WABC_JOINED_SEAMS, WABC_WALL_SEAMS } seams;
    bool *is_soft; /* of each node; NULL unless the host has listed them */

    bool has_consistent_host; /* known only of the library's own solver */
    const char *novelty;      /* what release 1.0 would have refused, or NULL */
} wabc_surface;

static inline bool wabc_is_general(const wabc_surface *surface) {
    return surface->general.count > 0;
}

/* Fills in `used` and `twin`, with no node yet another's twin. */
wabc_status wabc_surface_list_nodes(wabc_surface *self);

/* Finds the twins, the rim and the facing of a mesh. */
wabc_status wabc_surface_connect(wabc_surface *self);

/* Makes no node another's twin, so that the seams become part of the rim. */
wabc_status wabc_surface_open_seams(wabc_surface *self);

/* Points as the host gave them. Each has `stride` coordinates, of which the surface lacks `idle`.
 */
typedef struct {
    int64_t count;
    const double *coordinates;
    int stride, idle;
} wabc_given_points;

static inline void wabc_given_point(const wabc_given_points *given, int ndim, int64_t n,
                                    double point[]) {
    for (int axis = 0; axis < ndim; axis++)
        point[axis] = given->coordinates[given->stride * n + axis + (axis >= given->idle)];
}

/* Turns each flat piece away from the nearest of the mesh's unused nodes, if those are on one side.
 */
void wabc_surface_face_away_from_nodes(wabc_surface *self, const wabc_given_points *nodes);

/* Fails if it has seams that may be thin walls. */
wabc_status wabc_surface_require_known_seams(const wabc_surface *self);

bool wabc_is_soft_edge(const wabc_surface *self, int64_t edge);

void wabc_surface_release(wabc_surface *self);

/* Normals point outwards. Refuses extras that a general surface lacks. */
wabc_status wabc_surface_sample(const wabc_surface *self, wabc_care care, unsigned extras,
                                wabc_samples *samples);

/* Whether an explicit host would lump the mass by rows. If so, the second gives the matching rule,
 * with a sample at each node. */
bool wabc_surface_can_lump(const wabc_surface *self);
wabc_status wabc_surface_sample_nodes(const wabc_surface *self, wabc_samples *samples);

/* Points that outline it: the used nodes, or the samples of a general surface. */
int64_t wabc_outline_count(const wabc_surface *self);
void wabc_outline_point(const wabc_surface *self, int64_t index, double point[3]);

/* To within a factor of 2. */
double wabc_surface_diameter(const wabc_surface *self);

/* For messages: the first cell that has such a point, or a node. */
int64_t wabc_outline_cell(const wabc_surface *self, int64_t index);
int64_t wabc_surface_cell_of(const wabc_surface *self, int64_t node);

/* Fails, naming a cell, unless it lies in one plane; with axial symmetry, one across the axis. */
wabc_status wabc_surface_require_flat(const wabc_surface *self, double normal[3]);

#endif
