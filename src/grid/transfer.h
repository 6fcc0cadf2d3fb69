/* Copying a box of nodes between two strided arrays. */
#ifndef WABC_GRID_TRANSFER_H
#define WABC_GRID_TRANSFER_H

#include <float.h>
#include <math.h>

#include <waveabc/plugin.h>

/* Node (i, j, k) is at offset + i stride[0] + j stride[1] + k stride[2]. */
typedef struct {
    int64_t offset, stride[3];
    bool single; /* of floats, not doubles */
} wabc_layout;

/* Nodes first[axis] to first[axis] + count[axis] - 1. */
typedef struct {
    int64_t first[3], count[3];
} wabc_box;

typedef struct {
    wabc_layout from, to; /* of the box's first node, with the best inner loop first */
    int64_t count[3];
    int sign;
} wabc_transfer;

/* A host is given no denormal floats. A field of floats may be near them at its peak, so no more
 * can be dropped here: see core/watch/watch.h. */
#define WABC_NEGLIGIBLE_FLOAT FLT_MIN

static inline float wabc_narrow(double value) {
    return fabs(value) < WABC_NEGLIGIBLE_FLOAT ? 0 : (float)value;
}

static inline size_t wabc_value_size(bool single) {
    return single ? sizeof(float) : sizeof(double);
}

static inline void *wabc_value_at(const void *array, int64_t place, bool single) {
    return (char *)array + place * (int64_t)wabc_value_size(single);
}

static inline double wabc_layout_get(const wabc_layout *layout, const void *array, int64_t place) {
    return layout->single ? ((const float *)array)[place] : ((const double *)array)[place];
}

static inline void wabc_layout_set(const wabc_layout *layout, void *array, int64_t place,
                                   double value) {
    if (layout->single)
        ((float *)array)[place] = wabc_narrow(value);
    else
        ((double *)array)[place] = value;
}

/* With axis 0 fastest, and no ghosts. */
static inline wabc_layout wabc_dense_layout(const int64_t count[3]) {
    return (wabc_layout){.stride = {1, count[0], count[0] * count[1]}};
}

static inline int64_t wabc_box_size(const wabc_box *box) {
    return box->count[0] * box->count[1] * box->count[2];
}

/* Writes node n of the box, with axis 0 fastest. Returns false past the last. */
static inline bool wabc_box_node(const wabc_box *box, int64_t n, int64_t node[3]) {
    if (n >= wabc_box_size(box))
        return false;
    for (int axis = 0; axis < 3; n /= box->count[axis++])
        node[axis] = box->first[axis] + n % box->count[axis];
    return true;
}

bool wabc_box_holds(const wabc_box *box, const int64_t node[3]);
wabc_box wabc_box_overlap(const wabc_box *box, const wabc_box *other);

/* Of the box alone, densely, with its first node at `start`. */
wabc_layout wabc_packed_layout(const wabc_box *box, int64_t start);

wabc_layout wabc_host_layout(const wabc_site *site);
int64_t wabc_layout_at(const wabc_layout *layout, const int64_t node[3]);

/* Plans to set each node of the box to `sign` times the node with the same indices. To copy from
 * elsewhere, shift the offset of `from`. A sign of 0 reads nothing. */
wabc_transfer wabc_transfer_plan(const wabc_box *box, const wabc_layout *from,
                                 const wabc_layout *to, int sign);

void wabc_transfer_run(const wabc_transfer *transfer, const void *from, void *to);

/* The same for a sign of 1, with negligible values set to zero: see wabc_drop_negligible. */
void wabc_transfer_run_to_host(const wabc_transfer *transfer, const void *from, void *to);

/* The transpose of a run: it adds `to` onto `from`, with the sign, and clears it. */
void wabc_transfer_run_transposed(const wabc_transfer *transfer, void *from, void *to);

#endif
