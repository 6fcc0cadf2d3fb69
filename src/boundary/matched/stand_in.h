/* No condition that is accurate at oblique incidence is passive: each feeds some evanescent waves.
 * In a uniform medium none of those stay. A speed that changes along the normal can trap them
 * beside a side, and then they grow. There a guarded matched layer stands in. */
#ifndef WABC_BOUNDARY_MATCHED_STAND_IN_H
#define WABC_BOUNDARY_MATCHED_STAND_IN_H

#include <waveabc/plugin.h>

/* Whether the medium can hold a wave against this side of the whole grid long enough to grow, if
 * the boundary's own gain starts `thickness` nodes beyond the side. */
bool wabc_medium_traps(const wabc_site *site, int side, int thickness);

/* Whether a layer can take the place of the site's boundary, on all of its sides. */
bool wabc_layer_can_stand_in(const wabc_site *site);

/* Whether the site's checkpoint, of format 2 or later, had one. Boundaries that may be replaced
 * start their own choices with 0. */
bool wabc_layer_stood_in(const wabc_site *site);

/* Makes that layer, behind a wabc_delegate. */
wabc_status wabc_create_stand_in(const wabc_site *site, const double tolerances[WABC_MAX_SIDES],
                                 void **state);

#endif
