/* A sphere's condition for explicit finite differences on a spherical grid. */
#ifndef WABC_BOUNDARY_SPHERE_SHELL_H
#define WABC_BOUNDARY_SPHERE_SHELL_H

#include "boundary/sphere/law.h"
#include "grid/transfer.h"
#include "numerics/fft.h"

/* Arrays over the sphere have the longitude fastest. */
typedef struct {
    int rings, degrees, orders;
    int64_t size;
    double spring; /* 2 / spacing: du/dr on the sphere is spring (u there - u at the last node) */
    wabc_transfer gather, scatter;
    wabc_recursion damper, by_degree[WABC_MAX_POLES];
    wabc_coverage coverage;
    wabc_fft fft;
    double *harmonics, *weighted; /* for each order, `degrees` columns over the rings */
    double *last, *on_sphere, *scratch;
    double complex *modes; /* by degree, then order */
    size_t bytes;
} wabc_shell;

wabc_status wabc_shell_create(const wabc_site *site, const wabc_sphere_law *law, wabc_shell *self);
void wabc_shell_release(wabc_shell *self);
void wabc_shell_fill_ghosts(wabc_shell *self, void *field);

#endif
