/* The nearest neighbours of a point on every hand, in a cloud of any grading or aspect ratio. */
#ifndef WABC_NUMERICS_NEIGHBOURS_H
#define WABC_NUMERICS_NEIGHBOURS_H

#include <waveabc/plugin.h>

typedef struct {
    double x[3];
    int64_t id;
} wabc_spot;

typedef struct {
    double low[3], high[3];
} wabc_bounds;

/* A balanced k-d tree. Node n has the children 2 n and 2 n + 1, which halve its spots. */
typedef struct {
    int ndim;
    int64_t count;
    wabc_spot *spots;
    wabc_bounds *bounds;
} wabc_tree;

/* Sorts the spots, which the caller has allocated and filled in. */
wabc_status wabc_tree_grow(wabc_tree *self);
void wabc_tree_release(wabc_tree *self);

/* Hand 2 a has the offsets whose largest component is the negative one along axis a of a frame, and
 * hand 2 a + 1 the positive. An offset is in that frame; a spot is NULL if none is within reach. */
typedef struct {
    const wabc_spot *spots[6];
    double offsets[6][3], squares[6];
} wabc_hands;

/* A NULL frame is the cloud's own. Spots that all but coincide with `from` are passed over. The
 * answer does not depend on the spots' order. */
void wabc_tree_find_hands(const wabc_tree *self, const double from[3], const double (*frame)[3],
                          double reach, wabc_hands *hands);

#endif
