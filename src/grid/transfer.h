/* Copying a box of nodes between two strided arrays. */
#ifndef WABC_GRID_TRANSFER_H
#define WABC_GRID_TRANSFER_H

#include <stdint.h>

/* Node (i, j, k) is at offset + i stride[0] + j stride[1] + k stride[2]. */
typedef struct {
    int64_t offset, stride[3];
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

int64_t wabc_layout_at(const wabc_layout *layout, const int64_t node[3]);

/* Plans to set each node of the box to `sign` times the node with the same indices. To copy from
 * elsewhere, shift the offset of `from`. A sign of 0 reads nothing. */
wabc_transfer wabc_transfer_plan(const wabc_box *box, const wabc_layout *from,
                                 const wabc_layout *to, int sign);

void wabc_transfer_run(const wabc_transfer *transfer, const double *from, double *to);

/* The same for a sign of 1, with negligible values set to zero: see wabc_drop_negligible. */
void wabc_transfer_run_to_host(const wabc_transfer *transfer, const double *from, double *to);

#endif
