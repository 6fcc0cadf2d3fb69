/* The shape of a zone: slabs that lie behind planes. A point may be in several.
 *
 * A layer that stretches the normal of each slab is matched wherever they overlap, at any angle. So
 * a box has one for each side, and a convex body as many as follow its outline. */
#ifndef WABC_GRID_ZONE_SHAPE_H
#define WABC_GRID_ZONE_SHAPE_H

#include <waveabc/plugin.h>

/* Caps are the slabs that a stream passes through. */
enum { WABC_MAX_CAPS = 7, WABC_MAX_SLABS = 2048 };

typedef struct {
    double frame[3][3];      /* the outward normal, and two directions across it */
    double inner, thickness; /* along the normal */
    double weight;           /* below 1 where slabs of like normals share their work */
    double spacing;          /* of the cells, along the normal */

    /* Where the mesh goes on past its plane, it reaches only this far across. */
    bool is_bounded;
    double low[3], high[3];

    /* The end of a round or annular duct. */
    bool is_round;
    double centre[3];
} wabc_slab;

/* The motion after which a passage repeats: a shift, or a turn about an axis through `centre`. */
typedef struct {
    bool exists;
    double shift[3], centre[3], axis[3], angle;
} wabc_period;

typedef enum { WABC_BOX, WABC_RING, WABC_GIVEN_DEPTHS, WABC_FITTED } wabc_outline;

/* A box has slab n on side n. A ring and given depths have one, without a normal. A fitted shape
 * lists its caps first; the other slabs are perpendicular to those, and span `section_axes`. */
typedef struct {
    wabc_outline outline;
    int ndim, slab_count, cap_count, section_axes;
    wabc_slab *slabs;
    double centre[3], clear_radius; /* no slab comes nearer to the centre */
    wabc_period period;
    double *spacings;    /* along the host's axes, one for all points after another; or NULL */
    double largest_cell; /* the product of a point's spacings, on any rank */
} wabc_zone_shape;

/* The depth is 1 at the outer plane, and stays so beyond. */
typedef struct {
    int slab;
    double depth;
} wabc_hit;

/* Lists the slabs of a fitted shape that hold a point, and returns their number. */
int wabc_shape_find_hits(const wabc_zone_shape *shape, const double point[3], wabc_hit hits[]);

/* Points of a fitted zone are all on side 0. The higher bits of their sides hold their cap plus 1,
 * and then the number of other directions in which they may be stretched. */
static inline unsigned wabc_fitted_sides(int cap, int directions) {
    return 1U | (unsigned)(cap + 1) << 1 | (unsigned)directions << 4;
}

static inline int wabc_cap_of(unsigned sides) {
    return (int)(sides >> 1 & WABC_MAX_CAPS) - 1;
}

static inline int wabc_directions_of(unsigned sides) {
    return (int)(sides >> 4);
}

/* Moves a point one period on, or back if `way` is -1. */
void wabc_period_move(const wabc_period *period, int way, double point[3]);

#endif
