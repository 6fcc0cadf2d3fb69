/* Changing what a wave host has said of its equation: all of it happens, or none. */
#ifndef WABC_CORE_HOST_WAVE_CHANGE_H
#define WABC_CORE_HOST_WAVE_CHANGE_H

#include "core/scheme.h"

/* The scheme as it was. */
typedef struct {
    wabc_site site;
    wabc_whole_grid whole_grid;
    wabc_wave_host waves;
    wabc_incident incident;
    double stable_distance, top_speed;
} wabc_wave_change;

/* Refuses a scheme that is NULL, is under way, or is not a wave host's on one of `geometries`.
 * Otherwise the caller changes the scheme, without freeing anything, and then ends the change. */
wabc_status wabc_wave_change_begin(const wabc_scheme *scheme, unsigned geometries,
                                   const char *caller, wabc_wave_change *change);

/* Collective. If all has gone well `so_far`, it sets the boundaries up again. */
wabc_status wabc_wave_change_end(wabc_scheme *scheme, const wabc_wave_change *change,
                                 wabc_status so_far);

/* Writes the site's polynomial and operator, as far as they can describe the host. */
void wabc_scheme_describe_waves(wabc_scheme *scheme);

/* Refuses a value that is negative or not finite, or 0 unless that `may_vanish`, and names its
 * node. */
wabc_status wabc_require_medium(const wabc_site *site, const char *caller, const char *name,
                                const wabc_box *box, const double *field, bool may_vanish);

#endif
