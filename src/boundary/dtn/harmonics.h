/* How many harmonics leave exactly. */
#ifndef WABC_BOUNDARY_DTN_HARMONICS_H
#define WABC_BOUNDARY_DTN_HARMONICS_H

#include "boundary/sphere/law.h"

/* As the options of dtn; 0 if not given. */
typedef struct {
    int harmonics;
    double frequency, memory;
} wabc_dtn_request;

/* Sets the harmonics of a complete law unless they are given, and refuses more than the memory
 * holds. */
wabc_status wabc_choose_harmonics(const wabc_site *site, wabc_dtn_request request,
                                  wabc_sphere_law *law);

#endif
