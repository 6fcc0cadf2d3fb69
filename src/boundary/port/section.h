/* The modes of a duct's section, as the host's own elements have them. */
#ifndef WABC_BOUNDARY_PORT_SECTION_H
#define WABC_BOUNDARY_PORT_SECTION_H

#include "boundary/terms/terms.h"

/* Modes of one cut-off make a group. */
typedef struct {
    int groups, *sizes;
    double *cutoffs; /* wavenumbers */
    bool has_all;    /* that the mesh can carry */
    bool has_soft_walls;
} wabc_section;

typedef struct {
    int modes;
    bool is_soft;
    double highest_cutoff;
} wabc_section_request;

/* Gives the terms, which have their mass matrix, the projection on the lowest modes. */
wabc_status wabc_section_create(wabc_section_request request, wabc_terms *terms,
                                wabc_section *self);
void wabc_section_release(wabc_section *self);

#endif
