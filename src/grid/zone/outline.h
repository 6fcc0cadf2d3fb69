/* Finding the slabs of a zone from the host's open faces. */
#ifndef WABC_GRID_ZONE_OUTLINE_H
#define WABC_GRID_ZONE_OUTLINE_H

#include "grid/zone_shape.h"

typedef struct wabc_open_face {
    double centre[3], normal[3], area;
} wabc_open_face;

/* The faces of all ranks, in an order that does not depend on the decomposition. */
typedef struct {
    int64_t count;
    const wabc_open_face *faces;
    double thickness;
} wabc_openings;

/* Each of these fills a shape that has room for WABC_MAX_SLABS.
 *
 * The first serves faces that make up a few flat ends, which are well apart. If they do not, it
 * returns false. The slabs then have their bounds, but are not yet marked as bounded. */
bool wabc_outline_ducts(const wabc_openings *openings, wabc_zone_shape *shape);

/* The mesh in a frame whose first axis lies along the stream. */
typedef struct {
    bool has_stream;
    double frame[3][3], low[3], high[3];
} wabc_mesh_extent;

/* A cylinder along the stream, or with no stream a convex body. It lies within the faces' planes,
 * with as much room round shape->centre as they allow. */
wabc_status wabc_outline_body(const wabc_openings *openings, const wabc_mesh_extent *mesh,
                              wabc_zone_shape *shape);

#endif
