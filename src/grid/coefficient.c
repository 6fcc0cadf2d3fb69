#include "grid/coefficient.h"

int64_t wabc_side_size(const int64_t nodes[3], int axis) {
    return nodes[(axis + 1) % 3] * nodes[(axis + 2) % 3];
}

int64_t wabc_side_place(const int64_t nodes[3], int axis, const int64_t node[3]) {
    const int first = (axis + 1) % 3, second = (axis + 2) % 3;
    return node[first] + nodes[first] * node[second];
}

bool wabc_is_on_side(const int64_t nodes[3], int side, const int64_t node[3]) {
    return node[side / 2] == (side % 2 ? nodes[side / 2] - 1 : 0);
}

double wabc_coefficient_at(const wabc_coefficient *coefficient, const int64_t node[3]) {
    const int64_t *nodes = coefficient->nodes;
    int64_t nearest[3];
    for (int axis = 0; axis < 3; axis++)
        nearest[axis] = node[axis] < 0             ? 0
                        : node[axis] < nodes[axis] ? node[axis]
                                                   : nodes[axis] - 1;
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        if (coefficient->on_side[side] && wabc_is_on_side(nodes, side, nearest))
            return coefficient->on_side[side][wabc_side_place(nodes, side / 2, nearest)];
    return coefficient->uniform;
}

double wabc_term_coefficient(const wabc_term *term, const int64_t node[3]) {
    return term->factor * (term->coefficient ? wabc_coefficient_at(term->coefficient, node) : 1);
}
