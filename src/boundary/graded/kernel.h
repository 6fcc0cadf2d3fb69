/* Layers whose damping zeta rises smoothly from zero: the sponge and the second-order PML. */
#ifndef WABC_BOUNDARY_GRADED_KERNEL_H
#define WABC_BOUNDARY_GRADED_KERNEL_H

#include "collar/layer.h"

enum { WABC_MAX_GRADED_WIDTH = 256 };

/* At the layer's nodes, and on the faces below them. */
typedef struct {
    double node[WABC_MAX_REACH + WABC_MAX_GRADED_WIDTH],
        face[WABC_MAX_REACH + WABC_MAX_GRADED_WIDTH];
} wabc_profile;

typedef struct {
    bool matched; /* false for a sponge, which has the friction alone */
    int ndim, reach;
    double dt, spacing[3], weights[WABC_MAX_REACH + 1];
    wabc_profile zeta[WABC_MAX_SIDES], none;
} wabc_graded_rule;

extern const wabc_layer_kernel wabc_graded_kernel;

#endif
