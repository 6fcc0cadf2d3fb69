/* The engine for a sphere, a circle or a patch of finite elements. */
#ifndef WABC_BOUNDARY_SPHERE_ELEMENTS_H
#define WABC_BOUNDARY_SPHERE_ELEMENTS_H

#include "boundary/sphere/listeners.h"
#include "boundary/terms/terms.h"

typedef struct {
    wabc_terms terms;
    wabc_sphere sphere;
    double lost_memory; /* 1 if the auxiliary fields had to start again from rest */
    wabc_basis basis;
    wabc_listeners listeners;
} wabc_sphere_elements;

extern const wabc_boundary_type wabc_elements_engine;
wabc_status wabc_elements_create(const wabc_site *site, const wabc_sphere_law *law, void **state);

#endif
