/* Making a scheme, for the constructors in scheme/. */
#ifndef WABC_CORE_HOST_LIFE_H
#define WABC_CORE_HOST_LIFE_H

#include "core/scheme.h"

/* Makes a scheme like `model` on the grid, in a uniform medium. */
wabc_status wabc_scheme_create(const wabc_scheme *model, const wabc_grid *grid, double speed,
                               wabc_scheme **scheme);

/* Ends a constructor: if any rank has failed, it destroys the scheme and clears the handle. */
wabc_status wabc_scheme_finish(const wabc_grid *grid, wabc_status status, wabc_scheme **scheme);

#endif
