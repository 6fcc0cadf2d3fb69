/* The points of a zone or a patch that the library works on, sorted into batches. */
#ifndef WABC_GRID_POINTS_H
#define WABC_GRID_POINTS_H

#include "grid/zone_shape.h"

/* A move takes this many points that follow each other in the host's arrays, or else one. */
enum { WABC_WIDE_MOVE = 4 };

typedef struct {
    int64_t index, lane; /* in the host's arrays, and in a row */
} wabc_move;

typedef struct {
    int64_t first; /* among the sorted points */
    int count;
    unsigned sides;
    bool is_run;                /* all its points follow each other */
    int wide_count, move_count; /* the wide moves come first */
    const wabc_move *moves;
} wabc_batch_plan;

/* Arrays of vectors hold one component of all points after another. */
typedef struct wabc_point_set {
    wabc_points view;
    unsigned sides;      /* that the shape has, */
    unsigned populated;  /* and on which this rank has points */
    double size;         /* of the shape: the distance that a wave must cross */
    int64_t *indices;    /* the host's */
    double *coordinates; /* as the host gave them */
    double *shape;       /* depths in a zone, and unit normals on a patch */
    int64_t *numbers;    /* NULL unless the host gave some */
    int64_t batch_count;
    wabc_batch_plan *batches;
    wabc_move *moves;
    wabc_zone_shape zone; /* a patch has only its axes and period */

    /* A mesh that is yet to be fitted has faces. It has all its points, in the host's own layout,
     * and neither indices nor batches. */
    int64_t face_count;
    struct wabc_open_face *faces;
} wabc_point_set;

static inline void wabc_point_at(const wabc_point_set *set, int64_t n, double point[3]) {
    for (int axis = 0; axis < 3; axis++)
        point[axis] = axis < set->zone.ndim ? set->coordinates[axis * set->view.count + n] : 0;
}

/* Writes a point's share of `shape`, and returns its sides: none if it is to be left alone. */
typedef unsigned (*wabc_locate_fn)(const void *context, int64_t index, const double point[],
                                   double shape[3]);

/* Checks the arguments that all these grids have. */
wabc_status wabc_points_check(const char *caller, int ndim, int64_t count, const double points[],
                              wabc_grid **grid);

/* Makes a grid of the points that `locate` keeps. `model` has the view, sides, size and
 * shape, whose slabs are taken over in any event. */
wabc_status wabc_grid_create_points(wabc_geometry geometry, int ndim, int64_t count,
                                    const double points[], double spacing,
                                    const wabc_point_set *model, wabc_locate_fn locate,
                                    const void *context, wabc_grid **grid);

void wabc_point_set_release(wabc_point_set *set);

/* Refuses a grid that has no points, or has a scheme already. */
wabc_status wabc_grid_require_unused_points(const wabc_grid *grid, const char *caller);

/* The distance between points in the host's arrays. */
wabc_status wabc_points_check_stride(const wabc_grid *grid, const char *name, int64_t stride);

#endif
