/* Layers whose damping zeta rises smoothly from zero: the sponge and the second-order PML. */
#ifndef WABC_BOUNDARY_GRADED_LAWS_H
#define WABC_BOUNDARY_GRADED_LAWS_H

#include <waveabc/collar.h>

#include "base/cpu.h"

enum { WABC_MAX_GRADED_WIDTH = 256 };

/* At the layer's nodes, and on the faces below them. */
typedef struct {
    double node[WABC_MAX_REACH + WABC_MAX_GRADED_WIDTH + WABC_LANES],
        face[WABC_MAX_REACH + WABC_MAX_GRADED_WIDTH];
} wabc_profile;

typedef struct {
    wabc_profile zeta[WABC_MAX_SIDES];
    wabc_isa isa;
} wabc_graded_rule;

/* At a node of a tile, or on the face below it. Beside the host it is 0. */
WABC_INLINE double wabc_zeta_at(const wabc_graded_rule *rule, const wabc_tile *tile, int d,
                                int64_t index, bool on_face) {
    const int side = tile->side[d];
    return side < 0 ? 0 : (on_face ? rule->zeta[side].face : rule->zeta[side].node)[index];
}

extern const wabc_layer_law wabc_pml_law, wabc_sponge_law;

#endif
