/* Where mirrors and periodic sides lead. */
#include <waveabc/plugin.h>

/* The mirror's distance beyond the end node, in half cells, and the sign of the image. */
static const struct {
    int half_cells, sign;
} mirrors[] = {
    [WABC_ODD_AT_GHOST] = {2, -1},
    [WABC_ODD_AT_FACE] = {1, -1},
    [WABC_EVEN_AT_FACE] = {1, 1},
    [WABC_EVEN_AT_NODE] = {0, 1},
};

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
        const int64_t twice_mirror =
            high ? 2 * (nodes - 1) + mirrors[closure].half_cells : -mirrors[closure].half_cells;
        if (2 * *index == twice_mirror)
            return 0;
        *index = twice_mirror - *index;
        sign *= mirrors[closure].sign;
    }
    return sign;
}
