/* How many harmonics a sphere's condition treats. */
#ifndef WABC_BOUNDARY_SPHERE_DEGREES_H
#define WABC_BOUNDARY_SPHERE_DEGREES_H

#include "boundary/sphere/law.h"

/* Sets law->harmonics unless it is given, or refuses it. The rest of the law must be complete. */
wabc_status wabc_choose_harmonics(const wabc_site *site, wabc_sphere_law *law);

#endif
