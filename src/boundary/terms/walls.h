/* Watching whether the walls that meet a surface's rim are what they were said to be. */
#ifndef WABC_BOUNDARY_TERMS_WALLS_H
#define WABC_BOUNDARY_TERMS_WALLS_H

#include "grid/surface.h"

enum { WABC_MAX_WALLS = 3 };

typedef struct {
    const wabc_surface *surface;
    int *wall_of; /* each edge of the rim; NULL if nothing is watched */
    bool is_soft[WABC_MAX_WALLS];
    double peaks[WABC_MAX_WALLS + 1]; /* of the field on each wall, and then anywhere */
    double (*edge_peaks)[2];          /* on each edge of the rim, and in its cell */
} wabc_wall_watch;

/* All edges start on wall 0. */
wabc_status wabc_wall_watch_create(const wabc_surface *surface, wabc_wall_watch *self);
void wabc_wall_watch_note(wabc_wall_watch *self, int parts, const double *u);
wabc_status wabc_wall_watch_check(const wabc_wall_watch *self);
void wabc_wall_watch_forget(wabc_wall_watch *self);

#endif
