/* Beyond first order, no local condition is passive: each feeds the evanescent waves whose normal
 * wavenumber is large enough. A uniform medium has none that stay. A speed that changes along the
 * normal, by however little, can trap them beside the side, and then they grow. */
#ifndef WABC_BOUNDARY_LOCAL_TRAPS_H
#define WABC_BOUNDARY_LOCAL_TRAPS_H

#include <waveabc/plugin.h>

/* Whether the medium can hold a wave against this side of the whole grid. */
bool wabc_medium_traps(const wabc_site *site, int side);

/* Whether a matched layer can take the place of the site's boundary, on all of its sides. */
bool wabc_layer_can_stand_in(const wabc_site *site);

/* Makes that layer, at least as accurate as conditions of these orders, for wabc_matched's slots.
 */
wabc_status wabc_create_stand_in(const wabc_site *site, const int orders[WABC_MAX_SIDES],
                                 void **layer);

#endif
