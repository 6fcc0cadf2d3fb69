/* The field outside a dome, from its harmonics: at microphones, and far away. */
#ifndef WABC_BOUNDARY_SPHERE_LISTENERS_H
#define WABC_BOUNDARY_SPHERE_LISTENERS_H

#include "boundary/sphere/basis.h"
#include "boundary/sphere/law.h"

typedef struct {
    double distance;
    int64_t first, length; /* of a microphone's line among the delays */
    double weights[4];     /* of its four oldest values */
} wabc_listener;

/* Microphones come first, and then the directions of the far field. */
typedef struct {
    const wabc_sphere_law *law;
    const wabc_basis *basis;
    int stages, parts; /* of the host's vectors, and of what is heard */
    int64_t count, microphones;
    wabc_listener *list;
    double *harmonics, *coefficients; /* of each listener's direction, and of the field */

    /* In time. */
    double dt;
    int sections;
    double complex (*poles)[2]; /* each with 1 / (2 / dt - itself) */
    int64_t step, state_size;
    double *heard, *delays; /* the state, which ends with each section's memory */
    double complex *memory;
    size_t bytes;
} wabc_listeners;

/* Refuses what cannot be served. */
wabc_status wabc_listeners_check(const wabc_site *site, const wabc_sphere_law *law);

/* It keeps the addresses of the law and the basis. */
wabc_status wabc_listeners_create(const wabc_site *site, const wabc_sphere_law *law,
                                  const wabc_basis *basis, wabc_listeners *self);
void wabc_listeners_release(wabc_listeners *self);

/* Takes the modes of a step's field. */
void wabc_listeners_commit(wabc_listeners *self, const double *modes);

void wabc_listeners_visit_state(wabc_listeners *self, wabc_piece_fn visit, void *context);

#endif
