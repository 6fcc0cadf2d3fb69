/* The sphere or circle on which a surface lies, and the walls that cut it. */
#ifndef WABC_BOUNDARY_SPHERE_DOME_H
#define WABC_BOUNDARY_SPHERE_DOME_H

#include "boundary/terms/walls.h"

/* Walls are planes through the centre, each across one axis of the frame. That axis points into
 * the fluid. */
typedef struct {
    wabc_space space;
    double centre[3], radius;
    double tolerance;   /* of a length */
    double frame[3][3]; /* its last axis is the pole's */
    int parity[3];      /* across each axis: 1 for a rigid wall, -1 for a soft one, or 0 */
} wabc_dome;

/* Which walls are soft: all, or those with these normals. */
typedef struct {
    bool are_all;
    int count;
    double normals[WABC_MAX_LIST];
} wabc_soft_walls;

/* Finds the centre and radius, or refuses a surface that is not on a sphere. */
wabc_status wabc_dome_fit(const wabc_surface *surface, wabc_dome *self);

/* Finds the walls, or refuses a surface that is not all of the sphere between them. */
wabc_status wabc_dome_find_walls(const wabc_surface *surface, const wabc_soft_walls *soft,
                                 wabc_dome *self);

wabc_status wabc_dome_watch_walls(const wabc_dome *self, const wabc_surface *surface,
                                  wabc_wall_watch *watch);

/* A vector in the frame, and the way from the centre to a point in it. */
void wabc_dome_turn(const wabc_dome *self, const double vector[3], double turned[3]);
void wabc_dome_locate(const wabc_dome *self, const double point[3], double local[3]);

void wabc_dome_add_echoes(const wabc_dome *self, wabc_echo waves[WABC_MAX_ECHOES], int *count);

static inline const char *wabc_dome_name(const wabc_dome *self) {
    return self->space == WABC_PLANE ? "circle" : "sphere";
}

#endif
