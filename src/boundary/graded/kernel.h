/* Layers whose damping zeta rises smoothly from zero: the sponge and the second-order PML. */
#ifndef WABC_BOUNDARY_GRADED_KERNEL_H
#define WABC_BOUNDARY_GRADED_KERNEL_H

#include <waveabc/collar.h>

enum { WABC_MAX_GRADED_WIDTH = 256 };

/* At the layer's nodes, and on the faces below them. */
typedef struct {
    double node[WABC_MAX_REACH + WABC_MAX_GRADED_WIDTH],
        face[WABC_MAX_REACH + WABC_MAX_GRADED_WIDTH];
} wabc_profile;

typedef struct {
    bool stretches; /* as a PML does; a sponge has the friction alone */
    wabc_profile zeta[WABC_MAX_SIDES], none;
} wabc_graded_rule;

extern const wabc_layer_law wabc_graded_law;

#endif
