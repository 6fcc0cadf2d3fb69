/* What lies past the sides of a block. */
#ifndef WABC_GRID_SIDES_H
#define WABC_GRID_SIDES_H

#include "grid/transfer.h"

/* Whether the block reaches that side of the whole grid. */
bool wabc_site_touches(const wabc_site *site, int side);

/* The block's nodes on that side, if it does. */
wabc_box wabc_end_nodes(const wabc_site *site, int side);

/* The node, or the face below a node, whose medium continues to `index` on an axis with these two
 * ends. An index that lies in a neighbouring block stays as it is. */
int64_t wabc_fold_medium(const wabc_closure ends[2], int64_t nodes, bool is_face, int64_t index);

#endif
