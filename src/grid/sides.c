/* Where mirrors and periodic sides lead. */
#include "grid/sides.h"

/* The mirror's distance beyond the end node, in half cells, and the sign of the image. */
static const struct {
    int half_cells, sign;
} mirrors[] = {
    [WABC_ODD_AT_GHOST] = {2, -1},
    [WABC_ODD_AT_FACE] = {1, -1},
    [WABC_EVEN_AT_FACE] = {1, 1},
    [WABC_EVEN_AT_NODE] = {0, 1},
};

bool wabc_site_touches(const wabc_site *site, int side) {
    const int axis = side / 2;
    return !site->link ||
           site->link->first[axis] == (side % 2 ? site->global_nodes[axis] - site->nodes[axis] : 0);
}

wabc_box wabc_end_nodes(const wabc_site *site, int side) {
    wabc_box box = {.count = {site->nodes[0], site->nodes[1], site->nodes[2]}};
    box.first[side / 2] = side % 2 ? site->nodes[side / 2] - 1 : 0;
    box.count[side / 2] = wabc_site_touches(site, side);
    return box;
}

static int64_t twice_mirror_of(wabc_closure closure, int64_t nodes, bool high) {
    return high ? 2 * (nodes - 1) + mirrors[closure].half_cells : -mirrors[closure].half_cells;
}

int wabc_site_fold(const wabc_site *site, int axis, int64_t *index) {
    const int64_t nodes = site->nodes[axis];
    int sign = 1;
    while (*index < 0 || *index >= nodes) {
        const bool high = *index >= nodes;
        const wabc_closure closure = site->closure[2 * axis + high];
        if (closure == WABC_OPEN || closure == WABC_UNSET || closure == WABC_NEIGHBOUR)
            break;
        if (closure == WABC_PERIODIC) {
            *index += high ? -nodes : nodes;
            continue;
        }
        const int64_t twice_mirror = twice_mirror_of(closure, nodes, high);
        if (2 * *index == twice_mirror)
            return 0;
        *index = twice_mirror - *index;
        sign *= mirrors[closure].sign;
    }
    return sign;
}

int64_t wabc_fold_medium(const wabc_closure ends[2], int64_t nodes, bool is_face, int64_t index) {
    const int64_t last = nodes - 1 + is_face;
    while ((index < 0 || index > last) && ends[index > 0] != WABC_NEIGHBOUR) {
        const bool high = index > 0;
        const int64_t image = ends[high] == WABC_PERIODIC ? index + (high ? -nodes : nodes)
                              : ends[high] == WABC_OPEN || ends[high] == WABC_UNSET
                                  ? index
                                  : twice_mirror_of(ends[high], nodes, high) + is_face - index;
        index = image != index ? image : high ? last : 0;
    }
    return index;
}
