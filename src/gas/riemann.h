/* The gas on a boundary face, between that inside and that outside. Gases are a density, a velocity
 * and a pressure, and the normal points outwards. */
#ifndef WABC_GAS_RIEMANN_H
#define WABC_GAS_RIEMANN_H

#include "gas/fluid.h"

typedef struct {
    int ndim;
    wabc_fluid fluid;
    double normal[3];
} wabc_face_frame;

/* Each takes the waves that leave from inside and those that enter from outside. The second is for
 * perturbations of a mean flow. Both return the gas's speed outwards. */
double wabc_meet_gases(const wabc_face_frame *face, const double inside[], const double outside[],
                       double met[]);
double wabc_meet_perturbations(const wabc_face_frame *face, const double mean[],
                               const double inside[], const double outside[], double met[]);

/* Sends sound into a gas from outside, which takes it to this pressure. */
void wabc_compress_from_outside(const wabc_face_frame *face, double pressure, double gas[]);

#endif
